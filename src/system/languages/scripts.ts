// What the scripting languages share: a key's type is often not written down, and nothing has to be compiled.

import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { KeySet } from '../../engine/keys/key-set';
import { floatKeys } from '../../engine/keys/kinds/float';
import { integerKeys } from '../../engine/keys/kinds/integer';
import { textKeys } from '../../engine/keys/kinds/text';
import type { OwnFunction } from '../../engine/program/harness';
import type { Holds, Variable } from '../../engine/program/program';
import type { Syntax } from '../../engine/program/syntax';
import { runBatch } from '../own-hash/batch';
import { RunError } from '../own-hash/failure';
import type { Command } from '../own-hash/process';
import type { KeyForm, Request } from './language';
import { decodeSource } from './source-text';

const FORMS: [Holds, Omit<KeyForm, 'isDeclared'>][] = [
  ['string', { id: 'text', kinds: [textKeys] }],
  ['bytes', { id: 'bytes', kinds: [textKeys, integerKeys] }],
  ['integer', { id: 'integer', kinds: [integerKeys] }],
  ['bigint', { id: 'bigint', kinds: [integerKeys] }],
  ['real', { id: 'float', kinds: [floatKeys] }],
];

export function scriptForms({ holds, type }: Variable): KeyForm[] {
  const declared = FORMS.filter(
    ([formHolds]) => formHolds === holds || (type === 'number' && formHolds === 'real'),
  );
  return (declared.length > 0 ? declared : FORMS).map(([, form]) => ({
    ...form,
    isDeclared: declared.length > 0,
  }));
}

export async function readScript(file: string): Promise<string> {
  return decodeSource(await readFile(file));
}

let scripts = 0;

/** Writes what a runner is to run, and returns its path. */
export async function writeScript(folder: string, script: object): Promise<string> {
  const path = join(folder, `script-${++scripts}.json`);
  await writeFile(path, JSON.stringify(script));
  return path;
}

const ASKS_USER = /^(input|raw_input|prompt|question)$/;

/** A statement of the top level that tries the table out or asks for input. It may never end, and the hash needs none of it. */
export function isDemonstration({ program, hash }: OwnFunction, node: Syntax): boolean {
  const isAction =
    node.parent === program.root &&
    (node.kind === 'loop' ||
      (node.items.length === 1 && node.items[0].kind === 'call' && node.type === 'expression_statement'));
  if (!isAction || node.contains(hash.node)) return false;
  const called = [...program.calledWithin(node, program.top)];
  if (called.some((func) => func !== hash && func.node.contains(hash.node))) return false;
  return called.includes(hash) || program.reachesOutside(node, program.top, ASKS_USER);
}

/** Has a runner load a script with no routine in it, and throws if that finds a syntax error. */
export async function checkScript(command: Command, { name, file, folder }: Request): Promise<void> {
  const batch = { command, name, file, folder, routine: 'index', keys: new KeySet(), size: 1, seed: 0 };
  await runBatch(batch).catch((error: unknown) => {
    if (!(error instanceof RunError) || error.stage === 'file') throw error;
  });
}
