import { dirname } from 'node:path';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { readAnswers, scratch } from '../support/system';
import { lacksWindows, onDriveZ, startWindows } from '../support/windows';
import { expectRight, layOut, programNamed, PROGRAMS } from './set';

describe.skipIf(lacksWindows)('MinGW under Wine', () => {
  const { folder, write } = scratch();
  let windows;
  beforeEach(readAnswers);
  beforeAll(async () => {
    await readAnswers();
    layOut(folder);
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
});
