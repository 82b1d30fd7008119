import { delimiter, dirname } from 'node:path';
import { beforeEach, describe, it } from 'vitest';
import { findToolchains } from '../../scripts/toolchains.mjs';
import { hashscope, readAnswers, scratch } from '../support/system';
import { expectFilesKept } from '../support/writers';
import { expectRight, layOut, PROGRAMS } from './set';

const { folder } = scratch();
layOut(folder);

/** Each version of a library opens files in a way of its own. */
const WRITERS = { c: 'writer.cpp', python: 'writer.py', java: 'Writer.java' };
const CHOOSE = {
  c: (path) => ({ flags: ['--compiler', path] }),
  python: (path) => ({ flags: ['--python', path] }),
  java: (path) => ({ env: { JAVA_HOME: '', PATH: dirname(path) + delimiter + process.env.PATH } }),
};

for (const { name, language, path } of findToolchains().filter((each) => CHOOSE[each.language]))
  describe.skipIf(!path && !process.env.HASHSCOPE_REQUIRE_RUNTIMES)(name, () => {
    beforeEach(readAnswers);
    it('keeps the files that a program changes', () => {
      const { flags, env } = CHOOSE[language](path);
      expectFilesKept(folder, WRITERS[language], 'hash', { flags, env });
    });
    it.each(PROGRAMS[language])('judges $file', (program) => {
      const { flags = [], env } = CHOOSE[language](path);
      expectRight(program, folder, (args, lines = []) =>
        hashscope([...args, ...flags], {
          cwd: folder,
          env: { ...process.env, ...env },
          input: lines.join('\n'),
        }),
      );
    });
  });
