// What the compiler warns of, in plain words.

import { writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import type { Warning } from '../../../../engine/target/study';
import { copyOf } from '../target/copy';
import type { Source } from '../target/sources';

/** By the compiler's own name for each. Only these say anything about a failure. */
const MEANINGS: Partial<Record<string, string>> = {
  'incompatible-pointer-types': 'a pointer is given where another kind of pointer is wanted',
  'int-conversion': 'a number is used as a pointer, or a pointer as a number',
  parentheses: 'a test there may not mean what it seems to',
  'return-local-addr': 'the address of a local variable is returned',
  'return-stack-address': 'the address of a local variable is returned',
  'dangling-pointer': 'the address of a local variable outlives it',
  'return-type': 'a function can end without returning its value',
  format: 'an argument is not of the type that its % asks for',
  uninitialized: 'a variable is used before it is set',
  'sizeof-pointer-memaccess': 'sizeof gives the size of a pointer, and not of what it points at',
  address: 'an address is compared, and not what is there',
  'string-compare': 'an address is compared, and not the text that is there',
  'unused-value': 'a statement has no effect',
  'unused-comparison': 'a comparison has no effect',
  'empty-body': 'a semicolon ends the if, so what follows always runs',
  'misleading-indentation': 'an indented line is not part of the if or the loop above it',
  'unused-but-set-parameter': 'a parameter is set, which its caller never sees',
  'use-after-free': 'a pointer is used after it was freed',
};
const WARNING = /^(.+?):(\d+):\d+: (?:warning|error): .*\[-W(?:error[=,])?(?:-W)?([a-z-]+)/;

export async function warningsOf(source: Source, index: number): Promise<Warning[]> {
  const { compiler, folder, files } = source;
  const path = join(folder, 'warned.txt');
  await writeFile(path, copyOf(source, index, {}));
  const flags = ['-Wall', '-Wextra', '-Wincompatible-pointer-types', '-Wint-conversion'];
  const { errorLines } = await compiler.warn(['-fsyntax-only', ...flags, path]);
  return errorLines.flatMap((text) => {
    const [, name, line, kind] = WARNING.exec(text) ?? [];
    const [file, meaning] = [resolve(compiler.base, name ?? ''), MEANINGS[kind]];
    return meaning && files.includes(file)
      ? { location: { file, line: Number(line), column: 1 }, meaning }
      : [];
  });
}
