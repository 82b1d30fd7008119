// Starts the command from the bytecode that the build saved, since parsing the bundle takes longer than most answers.
// Another version of Node finds no such file, and parses it.

import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

const filename = join(__dirname, 'cli-main.js');
const bytecode = join(__dirname, `cli-${process.version}-${process.platform}-${process.arch}.bytecode`);

const script = new Script(
  `(function (require, __dirname, __filename) {${readFileSync(filename, 'utf8')}\n})`,
  {
    filename,
    cachedData: existsSync(bytecode) ? readFileSync(bytecode) : undefined,
  },
);

/** Saves every function that has been compiled so far. */
export function saveBytecode(): void {
  writeFileSync(bytecode, script.createCachedData());
}

const main = script.runInThisContext() as (load: typeof require, folder: string, file: string) => void;
main(require, __dirname, filename);
