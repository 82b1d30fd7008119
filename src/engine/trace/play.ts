import { workOut } from '../formula/hashing';
import { keyBytes, keyName } from '../keys/key-list';
import { REHASH_CODE, type Pseudocode } from '../tables/design';
import type { TableModel } from '../tables/model';
import type { Operation, Outcome } from '../tables/operations';
import { range } from '../util/arrays';
import { capitalise, formatCount, plural, visible } from '../util/format';
import { decodeText } from '../keys/utf8';
import { keyLabel, pictureOf, WHOLE_TABLE } from './pictures';
import { lineOf, type HashPicture, type Playback, type PlaybackStep } from './playback';
import { TableRecorder } from './table-recorder';

const [HASH_LISTING, TABLE_LISTING] = [0, 1];
const MOST_HASH_STEPS = 48;
const BYTES_SHOWN = 24;
const MOST_REPEATS_PLAYED = 120;
const MOST_REPEATS_LISTED = 100_000;

/** A lookup as the command line and `hashscope.traceKey` report it. */
export interface Trace {
  key: string;
  found: boolean;
  /** Where the key is or, if it is absent, where the search began. */
  bucket: number;
  hash: string;
  cost: number;
  steps: { kind: string; text: string; bucket?: number }[];
}

/** The key must have been admitted. */
export function traceLookup(model: TableModel, text: string): Trace {
  const { table, keys, hashes } = model;
  const key = model.corpus.knownId(text);
  const recorder = new TableRecorder(table, keys, { pictures: false, mostRepeats: MOST_REPEATS_LISTED });
  const isPartitioned = Boolean(model.spec.options.partitions);
  const bucket = table.find(key, isPartitioned ? undefined : recorder);
  const search = isPartitioned
    ? [{ kind: 'home', text: partitionOf(model, key), bucket: table.homeOf(key) }]
    : recorder.finish();
  return {
    key: keys.text(key),
    found: bucket >= 0,
    bucket: bucket >= 0 ? bucket : table.homeOf(key),
    hash: hashes.hex(key),
    cost: isPartitioned ? 0 : table.cost,
    steps: [...hashSteps(model, key).map(({ kind, text }) => ({ kind, text })), ...search],
  };
}

/** Performs a prepared operation and returns it as steps for the player. */
export function playOperation(model: TableModel, operation: Operation): Playback & { outcome: Outcome } {
  if (model.spec.options.partitions && operation.verb === 'find')
    return playPartitioning(model, operation.key);
  const recorder = new TableRecorder(model.table, model.keys, {
    pictures: true,
    mostRepeats: MOST_REPEATS_PLAYED,
  });
  // The operation may change the size, and with it a formula's value.
  const hashing = operation.verb === 'resize' ? [] : hashSteps(model, model.corpus.knownId(operation.key));
  const outcome = model.perform(operation, recorder);
  const code = codeFor(model, operation);
  const tableSteps = recorder.finish().map(({ kind, text, picture }): PlaybackStep => ({
    kind,
    text,
    listing: TABLE_LISTING,
    line: lineOf(code, kind),
    picture: picture!,
  }));
  const isResize = operation.verb === 'resize';
  return {
    title: isResize
      ? `Resize to ${formatCount(operation.buckets)}`
      : `${capitalise(operation.verb)} ${keyName(model.keys, model.corpus.knownId(operation.key))}`,
    outcome,
    listings: [model.hasher.code.filter(Boolean), code.map(([text]) => text)],
    steps: [...hashing, ...tableSteps],
  };
}

/** Nothing is searched for in a partition, so the trace ends where the key is sent. */
function playPartitioning(model: TableModel, text: string): Playback & { outcome: Outcome } {
  const key = model.corpus.knownId(text);
  const steps = hashSteps(model, key);
  return {
    title: `Find ${keyName(model.keys, key)}`,
    outcome: model.perform({ verb: 'find', key: text }),
    listings: [model.hasher.code.filter(Boolean), [`partition = ${model.spec.reduction.code}`]],
    steps: [
      ...steps,
      { ...steps.at(-1)!, kind: 'home', text: partitionOf(model, key), listing: TABLE_LISTING, line: 0 },
    ],
  };
}

function partitionOf({ table, hashes, keys }: TableModel, key: number): string {
  const partition = table.homeOf(key);
  const own = table.stored[key] ? keys.counts[key] : 0;
  const all = table.keysIn(partition).reduce((rows, other) => rows + keys.counts[other], 0);
  const share =
    own > 0
      ? `goes to partition ${partition}, where it has ${formatCount(own)} of the ${plural(all, 'row')}`
      : `would go to partition ${partition}, but has no rows`;
  return `${table.reduction.explain(hashes, key, table.buckets)}, so ${keyName(keys, key)} ${share}.`;
}

function codeFor({ spec, budget }: TableModel, { verb }: Operation): Pseudocode {
  const { code } = spec.design;
  if (verb === 'resize') return [['make a table of the new size', 'resize', 'full'], REHASH_CODE[1]];
  const evict: Pseudocode =
    budget && verb === 'insert' ? [['if out of memory: evict rare keys', 'evict']] : [];
  const find = code.find(spec.reduction);
  return verb === 'find' ? find : [...find, ...evict, ...code[verb]];
}

function hashSteps(model: TableModel, key: number): PlaybackStep[] {
  const { hasher, keys, hashes, table, spec } = model;
  if (spec.formulas.hash) {
    const { text } = workOut(spec.formulas.hash, hashes, key, table.buckets);
    const shown = table.buckets <= WHOLE_TABLE ? range(0, table.buckets) : [table.homeOf(key)];
    const picture = pictureOf(table, (other) => keyLabel(keys, other), shown);
    return [{ kind: 'hash', text: `${text}.`, listing: HASH_LISTING, line: 0, picture }];
  }
  const bytes = keyBytes(keys, key);
  const isText = keys.kind.isSpelledOut;
  const step = (line: number, text: string, from: number, read: number, state?: string): PlaybackStep => {
    const first = Math.max(0, Math.min(from - BYTES_SHOWN / 2, bytes.length - BYTES_SHOWN));
    const shown = Array.from(bytes.subarray(first, first + BYTES_SHOWN));
    const picture: HashPicture = {
      kind: 'hash',
      bytes: shown,
      first,
      length: bytes.length,
      isText,
      from,
      read,
      state,
    };
    return { kind: 'hash', text, listing: HASH_LISTING, line, picture };
  };

  const states = hasher.states?.(keys, key) ?? [];
  const taken = states.slice(0, MOST_HASH_STEPS).map(({ read, hex }, index) => {
    const from = states[index - 1]?.read ?? 0;
    const isPrintable = isText && bytes.subarray(from, read).every((byte) => byte < 0x80);
    const spelled = isPrintable ? ` (“${visible(decodeText(bytes, from, read))}”)` : '';
    const what = read - from === 1 ? `byte ${bytes[from]}` : plural(read - from, 'byte');
    return step(
      1,
      `${read > from ? `Take in ${what}${spelled}` : 'Mix again'}: h = 0x${hex}.`,
      from,
      read,
      hex,
    );
  });
  const rest =
    states.length > taken.length ? `After ${plural(states.length - taken.length, 'more step')}, the` : 'The';
  const hex = hashes.hex(key);
  const stray = model.strayIndex(key);
  const warning =
    stray === undefined
      ? ''
      : ` The program would use index ${stray}, outside its table; here it is brought inside.`;
  const lastLine = hasher.code.filter(Boolean).length - 1;
  return [
    step(0, `Hash ${keyName(keys, key)}, ${plural(bytes.length, 'byte')}, with ${hasher.label}.`, 0, 0),
    ...taken,
    step(
      lastLine,
      `${rest} hash is 0x${hex}, which is ${hashes.value(key)}.${warning}`,
      bytes.length,
      bytes.length,
      hex,
    ),
  ];
}
