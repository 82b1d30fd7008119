// Check This Table, from the user's files to the report.

import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { checkProgram } from '../../engine/check/check';
import type { TableRequest } from '../../engine/check/check-table';
import type { Checked } from '../../engine/check/report';
import type { Toolchain } from '../../engine/own-hash/toolchain';
import { InputError } from '../../engine/util/errors';
import type { TargetRequest } from '../languages/language';
import { languages } from '../languages/registry';
import { runtimeFile } from '../languages/runtime-folder';

export type CheckRequest = TargetRequest & Omit<TableRequest, 'words'>;

/** Only call it when the user has asked for their code to be run. */
export async function check(request: CheckRequest, toolchain: Toolchain): Promise<Checked> {
  const languageOf = (file: string): (typeof languages)[number] | undefined =>
    languages.find(({ extensions, target }) => target && extensions.test(file));
  const other = request.files.find((file) => !languageOf(file));
  if (other !== undefined)
    throw new InputError(
      `${basename(other)} is not C or C++. Keys are given with --keys, and a program’s arguments after --. A hash in another language is tested by stats --hash-source.`,
    );
  const target = await languageOf(request.files[0])!.target!(request, toolchain);
  const words = (await readFile(runtimeFile('../examples/words.txt'), 'utf8')).split('\n');
  return checkProgram(target, { ...request, words });
}
