// The programs that every toolchain must judge alike. They are in programs/toolchains, where `here` marks the line to change.

import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { times31 } from '../support/programs';
import { ROOT } from '../support/system';

const KEYS = ['a', 'dog', 'polygenelubricants'];
const CS50_LINES = ['seven', '7', '-8', '9000000000', '0.5', '1e3', '2.25', 'yes', 'y', 'Ada L', 'end', ''];

/** `finds` is the code of the one finding. With `hashes`, only the hash is tested, and gives these codes. */
export const PROGRAMS = {
  c: [
    { file: 'short-allocation.c', finds: 'short-allocation' },
    { file: 'use-after-free.c', finds: 'use-after-free' },
    { file: 'double-free.c', finds: 'use-after-free' },
    { file: 'unset-read.c', finds: 'uninitialised' },
    { file: 'leak.c', finds: 'leak' },
    { file: 'crash-line.c', finds: 'crash' },
    { file: 'old-table.c', structure: 'hash-table' },
    { file: 'cs50.c', input: CS50_LINES },
    { file: 'own-names.cpp' },
    { file: 'class.cpp', hashes: (key) => times31(key) % 4099 },
    { file: 'past-key.c', isHash: true, finds: 'undefined-behaviour' },
  ],
  python: [
    { file: 'writes-beside.py', hashes: times31 },
    { file: 'loses.py', finds: 'lost-key', structure: 'hash-table' },
  ],
  java: [
    { file: 'Main.java', hashes: times31 },
    { file: 'Loses.java', finds: 'lost-key', structure: 'hash-table' },
  ],
};

export const programNamed = (name) =>
  Object.values(PROGRAMS)
    .flat()
    .find(({ file }) => file === name);

export function layOut(folder) {
  cpSync(join(ROOT, 'test/programs/toolchains'), folder, { recursive: true });
  writeFileSync(join(folder, 'keys.txt'), KEYS.join('\n'));
  writeFileSync(join(folder, 'results.txt'), 'the user’s own');
}

/** `hashscope` runs the command line in `folder`, with some lines as its input. */
export function expectRight({ file, finds, structure, input, hashes, isHash }, folder, hashscope) {
  const json = (...args) => {
    const { status, stdout, stderr } = hashscope([...args, '--json'], input);
    expect(status, stderr).toBe(0);
    return JSON.parse(stdout);
  };
  const own = ['--hash-source', `${file}:hash`];
  if (hashes) {
    expect(json('hash', ...KEYS, ...own).map(({ hash }) => parseInt(hash, 16))).toEqual(KEYS.map(hashes));
  } else {
    const report = isHash ? json('stats', 'keys.txt', '--split', 'lines', ...own) : json('check', file);
    const lines = readFileSync(join(folder, file), 'utf8').split('\n');
    const line = lines.findIndex((text) => /(\/\/|#) here$/.test(text)) + 1;
    expect(report.findings.map(({ code, location }) => [code, location?.line])).toEqual(
      finds ? [[finds, line]] : [],
    );
    expect(report.structure).toBe(structure);
    expect(String(report.unchecked)).not.toMatch(/memory errors|never set|the rest of the program/);
  }
  expect(readFileSync(join(folder, 'results.txt'), 'utf8')).toBe('the user’s own');
}
