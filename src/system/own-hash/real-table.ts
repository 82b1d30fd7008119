// Runs the user's own table for a verdict on its hash. Whatever goes wrong here leaves the hash's verdict standing.

import { resolve } from 'node:path';
import { checkable } from '../../engine/check/offer';
import { kindInserted, runTable, type TableRun } from '../../engine/check/table-run';
import type { Corpus } from '../../engine/keys/corpus';
import { integerKeys } from '../../engine/keys/kinds/integer';
import type { KeyKind } from '../../engine/keys/kinds/kind';
import { textKeys } from '../../engine/keys/kinds/text';
import { parseHashSource } from '../../engine/own-hash/code-error';
import type { Toolchain } from '../../engine/own-hash/toolchain';
import { sizeGivenBeside } from '../../engine/program/sites';
import type { Target } from '../../engine/target/target';
import { range } from '../../engine/util/arrays';
import { openProgram, sampleWords } from '../check/check';
import type { OwnHash } from './open';

/** A check takes no more. */
const MOST_KEYS = 200_000;

/** The function that the user named is no hash, but an insert that computes its own index. */
export interface NamedInsert {
  hashSource: string;
  name: string;
  target: Target;
  kind: KeyKind;
}

/** A table is run once for each build of its code, whatever options are then tried. */
const runs = new WeakMap<OwnHash | NamedInsert, { corpus: Corpus; run: Promise<TableRun | undefined> }>();

const nothing = (): undefined => undefined;

export function openInsert(hashSource: string, toolchain: Toolchain): Promise<NamedInsert | undefined> {
  const { file, name: named } = parseHashSource(hashSource);
  const open = async (): Promise<NamedInsert | undefined> => {
    const target = await openProgram({ files: [resolve(file)] }, toolchain);
    const shortName = (whole: string): string | undefined => whole.split(/::|\./).at(-1);
    const name = target.functions.find((func) => shortName(func.name) === shortName(named))?.name;
    const kind =
      name && (await kindInserted(target, { words: await sampleWords(), picks: { insert: name } }));
    return kind ? { hashSource, name, target, kind: kind === 'text' ? textKeys : integerKeys } : undefined;
  };
  return open().catch(nothing);
}

/** Whether there may be a table to run: in a language that can be checked, with plain keys, and some code that speaks of the function. */
export function mayHaveTable({ file, form, own: { program, hash, plan } }: OwnHash): boolean {
  const isMentioned = program.functions.some(
    (func) => func !== hash && func.body.all().some(({ text }) => text === hash.shortName),
  );
  const isPlain = !plan && (form.kinds.includes(textKeys) || form.kinds.includes(integerKeys));
  return (
    checkable([file]).length > 0 &&
    isPlain &&
    (isMentioned || mayBeInsert({ program, hash }) || hash.shortName === 'operator()')
  );
}

/** It changes an element or a field, as no plain hash does. */
export function mayBeInsert({ program, hash }: Pick<OwnHash['own'], 'program' | 'hash'>): boolean {
  const writes = [...program.reachedFrom(hash)].flatMap(({ body }) => program.writesIn(body));
  return writes.some(({ target }) => target && target.ofKind('subscript').length > 0);
}

export function runTableOf(
  source: OwnHash | NamedInsert,
  corpus: Corpus,
  toolchain: Toolchain,
): Promise<TableRun | undefined> {
  if (runs.get(source)?.corpus !== corpus)
    runs.set(source, { corpus, run: start(source, corpus, toolchain).catch(nothing) });
  return runs.get(source)!.run;
}

async function start(
  source: OwnHash | NamedInsert,
  corpus: Corpus,
  toolchain: Toolchain,
): Promise<TableRun | undefined> {
  const keys = range(0, Math.min(corpus.size, MOST_KEYS)).map((key) => corpus.keys.text(key));
  const request = { keys, words: await sampleWords() };
  let run: TableRun | undefined;
  if ('target' in source) {
    run = await runTable(source.target, { ...request, picks: { insert: source.name } });
  } else {
    const { program, hash } = source.own;
    const [{ file, line: first }, { line: last }] = [hash.node, hash.body.all().at(-1)!].map((node) =>
      program.dialect.locate(node),
    );
    const target = await openProgram({ files: filesOf(source) }, toolchain);
    run = await runTable(target, request, { name: hash.shortName, file, first, last });
  }
  return run && { ...run, isWhole: run.isWhole && keys.length === corpus.size };
}

/** With the file beside it that makes its table. A header comes in through what includes it. */
function filesOf({ file, project, harness, own }: OwnHash): string[] {
  const makers = [harness.madeAt, sizeGivenBeside(own.program, own.hash)?.location];
  const others = [...project.files, ...makers.flatMap((maker) => maker?.file ?? [])];
  return [...new Set([file, ...others.filter((other) => !other.split('.').at(-1)!.startsWith('h'))])];
}
