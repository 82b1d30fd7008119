import { readFile } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import { parseHashSource } from '../../engine/own-hash/code-error';
import {
  findFunctions,
  languageOf,
  withoutNoise,
  type Language,
  type SourceFunction,
} from '../../engine/own-hash/functions';
import {
  isSizedByConstructor,
  shortName,
  signatureOf,
  withSecondArgument,
  type Signature,
} from '../../engine/own-hash/signature';
import { guessTable, type TableGuess } from '../../engine/own-hash/table-guess';
import type { ArgumentRole } from '../../engine/tables/options';
import { InputError } from '../../engine/util/errors';
import { listSome } from '../../engine/util/format';
import { UnreadableError } from '../files';

/** A user's function, found and understood, but not yet run. */
export interface Target {
  file: string;
  language: Language;
  func: SourceFunction;
  signature: Signature;
  guess: TableGuess;
  /** The file and its local headers, without comments and strings. */
  code: string;
  /** The headers that the file includes with quotes. */
  headers: string[];
}

export async function findTarget(hashSource: string, secondArgument?: ArgumentRole): Promise<Target> {
  const { file: given, name } = parseHashSource(hashSource);
  const file = resolve(given);
  const text = await readFile(file, 'utf8').catch((error: unknown) => {
    throw new UnreadableError(given, error);
  });
  const language = languageOf(file, text);
  if (!language) throw new InputError(`${basename(file)} is not C, C++, JavaScript, TypeScript or Python.`);

  const headers = [...text.matchAll(/^\s*#\s*include\s*"([^"]+)"/gm)].map((match) =>
    resolve(dirname(file), match[1]),
  );
  const included = await Promise.all(headers.map((header) => readFile(header, 'utf8').catch(() => '')));
  const whole = [text, ...included].join('\n');

  const functions = findFunctions(whole, language);
  const named = functions.filter((func) =>
    [func.name, shortName(func), func.name.replace(/::operator\(\)$/, '')].includes(name),
  );
  if (named.length === 0) {
    const known = functions.length > 0 ? ` It defines ${listSome(functions.map((func) => func.name))}.` : '';
    throw new InputError(`${basename(file)} defines no function ${name}.${known}`);
  }
  const func = named.find((candidate) => signatureOf(candidate, language)) ?? named[0];
  const guessed = signatureOf(func, language);
  if (!guessed) {
    throw new InputError(
      `${func.name}(${func.parameters.join(', ')}) cannot be tested. A hash takes a string, a pointer or an integer, ` +
        'and at most a length, a table size and a seed, and returns an integer.',
    );
  }
  const code = withoutNoise(whole, language);
  const sizesObject = isSizedByConstructor(func, language, code);
  const signature = { ...withSecondArgument(guessed, secondArgument), sizesObject };
  return { file, language, func, signature, code, headers, guess: guessTable(func, signature, code) };
}

export function takesIntegers({ signature }: Target): boolean {
  return signature.keyForm === 'integer' || signature.keyForm === 'bigint';
}
