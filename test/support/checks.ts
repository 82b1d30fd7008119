import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect } from 'vitest';
import { CodeError } from '../../src/engine/own-hash/code-error';
import { check } from '../../src/system/check/check';
import { cleanUp } from '../../src/system/own-hash/scratch';
import { renamedScript, renamer } from '../programs/rename';
import { ROOT, scratch } from './system';

export const soundTable = (name) => readFileSync(join(ROOT, 'test/programs/tables', name), 'utf8');
export const codesOf = ({ findings }) => findings.map(({ code }) => code);

/** A sound table with one piece of its text replaced. */
export function changed(name, from, to) {
  expect(soundTable(name)).toContain(from);
  return { [name]: soundTable(name).replace(from, to) };
}

/** The verdict of a check, or `asks` if it leaves a question about the calls to the user. */
export const outcomeOf = (checking) =>
  checking.then(
    ({ verdict, binding, adapter }) =>
      verdict === 'good' && (adapter || binding.some(({ suspects }) => suspects)) ? 'asks' : verdict,
    (error) => (error instanceof CodeError && error.next ? 'asks' : Promise.reject(error)),
  );

function renamed(files) {
  const names = Object.keys(files);
  const isCode = (name) => /\.[ch](pp)?$/.test(name);
  if (!names.some(isCode)) return Object.fromEntries(names.map((name) => [name, renamedScript(files[name])]));
  const code = names.filter(isCode).map((name) => files[name]);
  const rename = renamer(code.join('\n'), 1, names.some((name) => name.endsWith('pp')) ? 'c++' : 'c');
  return Object.fromEntries(names.map((name) => [name, isCode(name) ? rename(files[name]) : files[name]]));
}

/** Gives a function that writes some files, and checks the first as `hashscope check` does.
 * It also checks them with every identifier renamed at random, and expects the same verdict or a question.
 * `keepsNames` leaves that out, for a program whose names are agreed. `isPlain`: the compiler cannot add hooks. */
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
  const run = async (files, { input = '', isPlain = false, compiler, ...request }) => {
    const folder = ++folders;
    const [file] = Object.entries(files).map(([name, text]) => write(`${folder}/${name}`, text));
    const toolchain = { compiler: isPlain ? plain(file.endsWith('.c') ? 'cc' : 'c++') : compiler };
    return (await check({ files: [file], input: async () => input, ...request }, toolchain)).report;
  };
  return async (files, { keepsNames = false, ...options } = {}) => {
    const report = await run(files, options);
    if (keepsNames || options.picks) return report;
    expect([report.verdict, 'asks'], 'with its names changed').toContain(
      await outcomeOf(run(renamed(files), options)),
    );
    return report;
  };
}
