import { rmSync } from 'node:fs';
import { mkdir, mkdtemp } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import type { Toolchain } from '../../engine/own-hash/toolchain';
import { janitor } from './janitor';
import { killAll } from './process';

const folders = new Set<string>();

/** An empty folder for what is built from a user's code. */
export async function scratchFolder({ scratch }: Toolchain): Promise<string> {
  if (scratch) await mkdir(scratch, { recursive: true, mode: 0o700 });
  const folder = await mkdtemp(join(scratch ?? tmpdir(), 'hashscope-'));
  folders.add(folder);
  janitor.wouldRemove(resolve(folder));
  return folder;
}

/** Stops the user's code and removes what was built from it. */
export function cleanUp(): void {
  killAll();
  for (const folder of folders) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  folders.clear();
  janitor.dismiss();
}
