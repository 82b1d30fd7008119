import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Toolchain } from '../../../../engine/own-hash/toolchain';
import { InputError } from '../../../../engine/util/errors';
import { scratchFolder } from '../../../own-hash/scratch';
import { compile, link, linkError } from './compile';
import { copyOf } from './copy';
import { readSources } from './sources';

/** Builds a failing program for a debugger, with the user's files repaired as they are for a check.
 * The result's `line`, from 1, is that of the call which fails. */
export async function buildFailure(
  files: readonly string[],
  text: string,
  extension: string,
  toolchain: Toolchain,
): Promise<{ program: string; source: string; line: number }> {
  const folder = await scratchFolder(toolchain);
  const [source, program, copies] = [`failure.${extension}`, 'failure.exe', 'copies'].map((name) =>
    join(folder, name),
  );
  await Promise.all([writeFile(source, text), mkdir(copies)]);
  const sources = await readSources([source, ...files], toolchain, copies);
  const flags = ['-ffunction-sections', '-fdata-sections'];
  const compiled = await Promise.all(
    sources.map((each, index) =>
      compile({ source: each, copy: copyOf(each, index, {}), flags, pieces: [], frame: (glue) => glue }),
    ),
  );
  if (!compiled.every((each) => each !== undefined))
    throw new InputError('The failing program does not compile.');
  const exit = await link(
    sources,
    compiled.map(({ object }) => object),
    program,
  );
  if (exit.code !== 0) throw linkError(exit, sources[0]);
  return { program, source, line: text.split('\n').lastIndexOf('  return 0;') };
}
