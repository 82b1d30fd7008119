import { delimiter, dirname } from 'node:path';
import { beforeEach, describe, it } from 'vitest';
import { findToolchains } from '../../scripts/toolchains.mjs';
import { hashscope, readAnswers, scratch } from '../support/system';
import { expectRight, layOut, PROGRAMS } from './set';

const { folder } = scratch();
layOut(folder);

const CHOOSE = {
  c: (path) => ({ flags: ['--compiler', path] }),
  python: (path) => ({ flags: ['--python', path] }),
  java: (path) => ({ env: { JAVA_HOME: '', PATH: dirname(path) + delimiter + process.env.PATH } }),
};

for (const { name, language, path } of findToolchains().filter((each) => CHOOSE[each.language]))
  describe.skipIf(!path && !process.env.HASHSCOPE_REQUIRE_RUNTIMES)(name, () => {
    beforeEach(readAnswers);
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
