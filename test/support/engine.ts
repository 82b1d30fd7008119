import { readFileSync } from 'node:fs';
import wordListPath from 'word-list';
import { analyse } from '../../src/engine/analysis/analyse';
import { HashColumn } from '../../src/engine/hashes/column';
import { keyText } from '../../src/engine/keys/key-list';
import { readKeys } from '../../src/engine/keys/read';
import { textSource } from '../../src/engine/keys/source';
import { builtInHasherFor } from '../../src/engine/tables/hashing';
import { TableModel } from '../../src/engine/tables/model';
import { resolveSpec } from '../../src/engine/tables/spec';

export const SEEDED = { seed: 20_240_229, numRuns: 60 };

export const range = (count) => Array.from({ length: count }, (_, index) => index);

let wordList;
/** English words in order, spread over the whole alphabet. */
export function words(count) {
  wordList ??= readFileSync(wordListPath, 'utf8').split('\n');
  return range(count).map((index) => wordList[Math.floor((index * wordList.length) / count)]);
}

export async function corpusOf(keys, options = {}) {
  return (await readKeys([textSource('keys', keys.join('\n'))], { split: 'lines', ...options })).corpus;
}

/** A hasher from a plain function of the key's text. */
export function hasherOf(hash, bits = 32) {
  return {
    label: 'test',
    code: ['start', 'loop', 'finish'],
    async hash(keys, _buckets, first = 0) {
      const column = new HashColumn(keys.size - first, bits);
      for (let key = first; key < keys.size; key++) {
        const value = BigInt.asUintN(bits, BigInt(hash(keyText(keys, key))));
        column.low[key - first] = Number(value & 0xffffffffn);
        if (bits === 64) column.high[key - first] = Number(value >> 32n);
      }
      return column;
    },
  };
}

export async function modelOf(keys, { integers = false, hasher, ...options } = {}) {
  const corpus = Array.isArray(keys) ? await corpusOf(keys, { integers }) : keys;
  const spec = resolveSpec(options, corpus.keys.kind);
  return TableModel.build(corpus, spec, hasher ?? builtInHasherFor(spec, corpus.keys.kind));
}

export async function reportOf(keys, options) {
  return (await analyse(await modelOf(keys, options))).report;
}

/** Performs `[verb, key]` pairs and returns their outcomes. */
export async function perform(model, pairs) {
  const operations = pairs.map(([verb, key]) =>
    verb === 'resize' ? { verb, buckets: key } : { verb, key: String(key) },
  );
  await model.prepare(operations);
  return operations.map((operation) => model.perform(operation));
}

export function layoutOf({ table, keys }) {
  return range(table.buckets).flatMap((bucket) =>
    table.keysIn(bucket).map((key) => `${bucket}\t${keys.text(key)}`),
  );
}

export const codesOf = (report) => report.findings.map(({ code }) => code);
export const findingOf = (report, code) => report.findings.find((finding) => finding.code === code);
