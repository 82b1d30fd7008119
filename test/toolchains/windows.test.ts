import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { readAnswers, scratch } from '../support/system';
import { lacksWindows, startWindows } from '../support/windows';
import { expectRight, layOut, PROGRAMS } from './set';

describe.skipIf(lacksWindows)('MinGW under Wine', () => {
  const { folder } = scratch();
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

  it('stops a program that waits, at the same limit as elsewhere', () => {
    expect(windows.hashscope(['check', 'waits.c'], folder).stderr).toMatch(/^hashscope: main was waiting/);
  });
});
