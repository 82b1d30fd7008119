import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { check } from '../../src/system/check/check';
import { cleanUp } from '../../src/system/own-hash/scratch';
import { ROOT, scratch } from './system';

export const soundTable = (name) => readFileSync(join(ROOT, 'test/programs/tables', name), 'utf8');
export const codesOf = ({ findings }) => findings.map(({ code }) => code);

/** Gives a function that writes some files, and checks the first as `hashscope check` does.
 * `isPlain`: with a compiler that cannot add the hooks. */
export function checker() {
  const { write } = scratch();
  let folders = 0;
  afterAll(cleanUp);
  const plain = (name) => {
    const script = write(
      `plain-${name}`,
      `#!/bin/sh\ncase "$*" in *-fsanitize=*) exit 1;; esac\nexec ${name} "$@"\n`,
    );
    chmodSync(script, 0o755);
    return script;
  };
  return async (files, { input = '', isPlain = false, ...request } = {}) => {
    const folder = ++folders;
    const [file] = Object.entries(files).map(([name, text]) => write(`${folder}/${name}`, text));
    const toolchain = isPlain ? { compiler: plain(file.endsWith('.c') ? 'cc' : 'c++') } : {};
    return (await check({ files: [file], input: async () => input, ...request }, toolchain)).report;
  };
}
