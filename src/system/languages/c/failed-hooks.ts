// Remembers the compilers whose programs hang or crash at their start if they have the hooks, since finding that out
// takes seconds. Each check has a process or thread of its own, so the memory is an empty file.

import { createHash } from 'node:crypto';
import { lstat, rm, writeFile } from 'node:fs/promises';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Compiler } from './compiler';

/** The compiler may be mended, or the machine may only have been busy. */
const REMEMBERED_MS = 3600_000;

function markOf({ identity }: Compiler): string {
  const name = createHash('sha256').update(`${homedir()}${identity}`).digest('hex').slice(0, 16);
  return join(tmpdir(), `hashscope-failed-hooks-${name}`);
}

export const failedHooks = {
  async has(compiler: Compiler): Promise<boolean> {
    const mark = await lstat(markOf(compiler)).catch(() => undefined);
    const isOurs = mark !== undefined && mark.uid === (process.getuid?.() ?? mark.uid);
    return isOurs && Date.now() - mark.mtimeMs < REMEMBERED_MS;
  },

  async add(compiler: Compiler): Promise<void> {
    await failedHooks.forget(compiler);
    // The temporary folder may be shared, so a link that is there is not followed.
    await writeFile(markOf(compiler), '', { flag: 'wx' }).catch(() => undefined);
  },

  forget: (compiler: Compiler): Promise<void> => rm(markOf(compiler), { force: true }).catch(() => undefined),
};
