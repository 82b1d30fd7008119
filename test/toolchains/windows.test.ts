// The command line on Windows Node, with MinGW, and with Cyrillic letters in the temporary folder's name.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { C_HASH, C_LOOP, JS_LOOP, times31, WORDS } from '../support/programs';
import { readAnswers, ROOT, scratch } from '../support/system';
import { lacksWindows, onDriveZ, startWindows } from '../support/windows';
import { expectRight, layOut, programNamed, PROGRAMS } from './set';

describe.skipIf(lacksWindows)('MinGW under Wine', () => {
  const { folder, write } = scratch();
  let windows;
  beforeEach(readAnswers);
  beforeAll(async () => {
    await readAnswers();
    layOut(folder);
    write('words.txt', WORDS.join('\r\n'));
    windows = startWindows();
  }, 400_000);
  afterAll(() => windows?.stop());

  it.each(PROGRAMS.c)('judges $file', (program) =>
    expectRight(program, folder, (args, lines = []) => windows.hashscope(args, folder, lines.join('\r\n'))),
  );

  it('needs no unistd.h, which Visual Studio’s headers lack', () => {
    const headers = dirname(write('studio/unistd.h', '#error There is no unistd.h'));
    const flags = ['--compiler-arguments', `-I ${onDriveZ(headers)}`];
    for (const file of ['short-allocation.c', 'past-key.c'])
      expectRight(programNamed(file), folder, (args) => windows.hashscope([...args, ...flags], folder));
  });

  it('keeps a file that the program empties by its whole path', () => {
    const path = JSON.stringify(onDriveZ(folder));
    write(
      'empties.c',
      `#include <stdio.h>\nint main(void) {\n  char path[999];\n  sprintf(path, "%s/%s.txt", ${path}, "results");\n  return fclose(fopen(path, "w"));\n}\n`,
    );
    expectRight({ file: 'empties.c' }, folder, (args) => windows.hashscope(args, folder));
  });

  it('stops a program that waits, at the same limit as elsewhere', () => {
    expect(windows.hashscope(['check', 'waits.c'], folder).stderr).toMatch(
      /^hashscope: main was still waiting/,
    );
  });

  const run = (command, file, code, ...flags) => {
    write(file, code.replaceAll('\n', '\r\n'));
    return windows.hashscope([command, 'words.txt', '--hash-source', `${file}:hash`, ...flags], folder);
  };
  const json = (...args) => {
    const { status, stdout, stderr } = run(...args, '--json');
    expect(status, stderr).toBe(0);
    return JSON.parse(stdout);
  };

  it.each([
    ['lost.c', 'examples/lost-words.c', '', ['lost-key']],
    ['freed.c', 'test/programs/tables/chained.c', 'd->buckets = buckets;', ['use-after-free']],
    ['sound.cpp', 'test/programs/tables/containers.cpp', '', []],
  ])('sees the table of %s', (name, source, dropped, codes) => {
    write(name, readFileSync(join(ROOT, source), 'utf8').replace(dropped, ''));
    const { stdout, stderr } = windows.hashscope(['check', name, '--json'], folder);
    expect(stderr).toBe('');
    expect(JSON.parse(stdout)).toMatchObject({
      structure: 'hash-table',
      findings: codes.map((code) => ({ code })),
    });
  });

  it.each([
    [
      'unused.c',
      `#include <cs50.h>\nconst int N = 97;\nvoid *t[N];\n${C_HASH}void *at(char *s) { return t[hash(s) % N]; }\nint main(void) { at(get_string("")); }`,
    ],
    [
      'library.cpp',
      `#include <string>\nunsigned hash(const std::string &key) { const char *s = key.c_str(); ${C_LOOP} return h % 97; }\nvoid elsewhere(); int main() { elsewhere(); }`,
    ],
    ['script.js', `class T { #rows = Array(97); hash(key) { ${JS_LOOP} return h % this.#rows.length; } }`],
  ])('runs %s', (file, code) => {
    const buckets = new Map(json('layout', file, code).map(({ key, bucket }) => [key, bucket]));
    expect(WORDS.map((key) => buckets.get(key))).toEqual(WORDS.map((key) => times31(key) % 97));
  });

  it('reads the design, and leaves out what does not compile', () => {
    const store =
      'char *t[401];\nvoid put(char *s) { int i = hash(s) % 401; while (t[i]) i = (i + 1) % 401; t[i] = s; }\n';
    expect(json('stats', 'probing.c', `${C_HASH}${store}int other(void) { return lost; }`)).toMatchObject({
      design: 'linear',
      buckets: 401,
      errors: [{ line: 4 }],
    });
  });

  it.each([
    ['#include <assert.h>\nunsigned hash(const char *s) { assert(!*s); return 0; }', /an abort.*assert/i],
    ['unsigned hash(const char *s) { return *(volatile int *)0; }', /a segmentation fault/],
  ])('explains %j', (code, message) => expect(run('layout', 'crash.c', code).stderr).toMatch(message));

  it('refuses Microsoft’s compiler, and says what to install', () => {
    expect(run('layout', 'a.c', C_HASH, '--compiler', 'cl').stderr).toMatch(
      /none of gcc’s options. Install MinGW/,
    );
  });
});
