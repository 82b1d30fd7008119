// Runs one routine of a harness in JavaScript; own-hash/batch.ts describes the arguments and files.

import { openSync, readFileSync, writeSync } from 'node:fs';
import { resolve as resolvePath } from 'node:path';
import { runInThisContext } from 'node:vm';
import { readFloat } from '../../../engine/keys/kinds/float';
import { decodeText } from '../../../engine/keys/utf8';
import { DIVISOR_FLAGS, FEW_KEYS, GROWTH_SIZE, PROBE_ROUNDS } from '../../../engine/program/routine';
import { messageOf } from '../../../engine/util/errors';
import { guardWrites } from './guard';
import { evaluate, modules } from './modules';
import { Statements } from './statements';

type Whole = number | bigint;
type Maker = ((...args: unknown[]) => unknown) & (new (...args: unknown[]) => unknown);

const TIMED_PASSES = 8;
const RECORD_BYTES = 16;
const MOST_LOADS = 20;
/** Any after these are the script's. */
const OWN_ARGUMENTS = 11;

const [scriptPath, routine, keysPath, resultsName, kind, ...numbers] = process.argv.splice(2, OWN_ARGUMENTS);
// The program may change its working directory.
const resultsPath = resolvePath(resultsName);
const [first, flushEvery, size, ownSize, seed, seconds] = numbers.map(Number);
const { file, source, form } = JSON.parse(readFileSync(scriptPath, 'utf8')) as Record<string, string>;
const exit = process.exit.bind(process);
const notes = openSync(`${resultsPath}.notes`, 'w');
const note = (name: string, value: Whole | string): void => void writeSync(notes, `${name} ${value}\n`);

const input = readFileSync(keysPath);
const count = input.readInt32LE(0);
const offsetOf = (key: number): number => 8 + 4 * count + input.readInt32LE(4 + 4 * key);
const bytesOf = (key: number): Buffer => input.subarray(offsetOf(key), offsetOf(key + 1));

const pending = Buffer.alloc(RECORD_BYTES * flushEvery);
let [current, rounds, filled, results] = [first - 1, 0, 0, -1];
let [key, result, index]: [unknown, Whole | undefined, unknown] = [undefined, undefined, 0];

const letters = [...(/^record:(.*)/.exec(kind)?.[1] ?? '')];
let previous: unknown;
let isSigned = false;
let typedLines: string[] | undefined;
let [linesRead, unreadFrom] = [0, 0];

function fail(error: unknown): never {
  const { stack = '', loc } = Object(error) as { stack?: string; loc?: { line: number } };
  const line = loc?.line ?? (Number(/^:(\d+)/.exec(stack.split(file)[1] ?? '')?.[1]) || undefined);
  const report = {
    message: messageOf(error),
    line,
    key: current >= first ? current : undefined,
    isFatal: error instanceof SyntaxError,
  };
  note('error', JSON.stringify(report));
  return exit(1);
}

const narrow = (value: bigint): Whole => (Number.isSafeInteger(Number(value)) ? Number(value) : value);

function cellsAt(id: number): unknown[] {
  let at = offsetOf(id);
  return letters.map((letter) => {
    const start = at;
    if (!'tIF'.includes(letter)) {
      at += 8;
      if (letter === 'f') return input.readDoubleLE(start);
      const value = letter === 'i' ? input.readBigInt64LE(start) : input.readBigUInt64LE(start);
      return letter === 'b'
        ? value > 0
        : letter === 'c'
          ? String.fromCodePoint(Number(value))
          : narrow(value);
    }
    while (input[at++] !== 0);
    const text = decodeText(input, start, at - 1);
    if (letter === 't') return text;
    if (letter === 'I') return text.length < 16 && /^-?\d+$/.test(text) ? Number(text) : narrow(BigInt(text));
    return readFloat(text) ?? fail(new Error(`${text} is not a number`));
  });
}

/** Only a method `equals` says when two objects are one key. */
function equal(value: unknown): void {
  const { equals } = Object(value) as { equals?: (other: unknown) => unknown };
  if (typeof value === 'number') index = Number(Object.is(value, previous) || value === previous);
  else
    index =
      typeof equals === 'function'
        ? Number(previous !== undefined && Boolean(equals.call(value, previous)))
        : -1;
  previous = value;
}

function keyAt(id: number): unknown {
  if (letters.length > 0) return cellsAt(id);
  if (kind === 'float') return input.readDoubleLE(offsetOf(id));
  const bytes = bytesOf(id);
  if (form === 'bytes') return bytes;
  if (kind === 'text') return decodeText(bytes);
  const value = kind === 'signed' ? bytes.readBigInt64LE() : bytes.readBigUInt64LE();
  return form === 'bigint' || !Number.isSafeInteger(Number(value)) ? value : Number(value);
}

function whole(value: unknown): Whole {
  if (typeof value === 'bigint' || Number.isInteger(value)) return value as Whole;
  throw new Error(`it returned ${String(value)}, which is not an integer`);
}

function record(): void {
  if (result === undefined && routine === 'index') note('missed', current);
  const value = result ?? 0;
  if (value < 0 && !isSigned) note('signed', Number((isSigned = true)));
  const isNarrow = typeof value === 'number' && value >= -(2 ** 31) && value < 0;
  pending.writeBigUInt64LE(BigInt.asUintN(64, BigInt(isNarrow ? value >>> 0 : value)), filled);
  filled = pending.writeBigInt64LE(
    BigInt(Math.max(-(2 ** 62), Math.min(2 ** 62, Number(whole(index))))),
    filled + 8,
  );
  if (filled < pending.length && current + 1 < count) return;
  writeSync(results, pending, 0, filled);
  filled = 0;
}

function next(): boolean {
  if (current >= first) record();
  else unreadFrom = linesRead;
  linesRead = unreadFrom;
  [result, index, rounds] = [undefined, 0, 0];
  if (++current < count) key = keyAt(current);
  return current < count;
}

/** Goes through the keys several times, and through FNV-1a after each, and notes the time of both. */
function timedNext(): () => boolean {
  const keys = Array.from({ length: count }, (_, id) => keyAt(id));
  const texts = keys.map(String);
  let [passes, started] = [0, 0];
  const step = (): boolean => {
    if (current < 0) started = performance.now();
    key = keys[++current];
    return current < count;
  };
  const reference = (text: string): number => {
    let hash = 2166136261;
    for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 16777619);
    return hash;
  };
  return () => {
    if (step()) return true;
    const own = performance.now() - started;
    for (current = -1; step();) index = reference(texts[current]);
    note('time', `${1e6 * own} ${1e6 * (performance.now() - started)}`);
    current = -1;
    return ++passes < TIMED_PASSES && step();
  };
}

function divisor(value: unknown, flags: number): unknown {
  const mask = flags & DIVISOR_FLAGS.mask;
  const own = Number(value ?? 0);
  if (flags & DIVISOR_FLAGS.last && current >= first && count <= FEW_KEYS) note('divisor', own && own + mask);
  const isReplaced =
    own === 0 || (ownSize >= 0 && (flags & DIVISOR_FLAGS.sameAsLast || own + mask === ownSize));
  return !isReplaced ? value : typeof value === 'bigint' ? BigInt(size - mask) : size - mask;
}

/** A class is constructed, a factory is called, and an object is already there. */
function make(maker: Maker, ...args: unknown[]): unknown {
  if (typeof maker !== 'function') return maker;
  return maker.prototype ? new maker(...args) : maker(...args);
}

const isGrowing = (): boolean => routine.startsWith('growth') && current >= first;
const routines: Partial<Record<string, () => void>> = {};
const isTimed = routine === 'time';
const statements = new Statements(source);

Object.assign(globalThis, {
  hashscope_routines: routines,
  hashscope_bodies: {},
  hashscope_begin: (statement: number) => (statements.current = statement),
  // A script that was written for a browser asks in this way.
  prompt() {
    typedLines ??= readFileSync(0, 'utf8').split('\n').filter(Boolean);
    if (linesRead === typedLines.length) throw new Error('prompt was given no answer');
    return typedLines[linesRead++];
  },
  hashscope_make: make,
  hashscope_next: isTimed ? timedNext() : next,
  hashscope_this_key: () => key,
  hashscope_length: () => (key as { length?: number }).length ?? 8,
  hashscope_size: () => size,
  hashscope_seed: () => seed,
  hashscope_blank: () => Object.assign(new Array<unknown>(size), { size, capacity: size }),
  hashscope_result(value: unknown) {
    if (current >= first && !isTimed) result ??= whole(value);
    return value;
  },
  hashscope_index: (value: unknown) => (index = value),
  hashscope_truth: (value: unknown) => (index = Number(Boolean(value))),
  hashscope_divisor: divisor,
  hashscope_equal: equal,
  hashscope_capacity(container: unknown) {
    if (!Array.isArray(container) && !ArrayBuffer.isView(container)) return;
    note('capacity', (container as unknown[]).length);
    note('stretches', Number(Array.isArray(container)));
  },
  hashscope_probe: (slot: unknown) => note('probe', `${current} ${whole(slot)}`),
  hashscope_again: () => ++rounds <= PROBE_ROUNDS,
  hashscope_count: (value: unknown) => (isGrowing() ? current : value),
  hashscope_limit: (value: unknown) => (isGrowing() ? GROWTH_SIZE : value),
});

/** Runs the script, and gives what stopped it before its end. */
async function load(): Promise<Error | undefined> {
  linesRead = 0;
  const loading = evaluate(file, statements.source, { exports: {} }, true) as Promise<unknown>;
  // One that waits for input never settles. Node says that it is idle only once after each piece of work.
  setImmediate(() => undefined);
  const idle = new Promise<Error>((resolve) =>
    process.once('beforeExit', () => resolve(new Error('the file waits for input'))),
  );
  const failed = (error: unknown): Error => (error instanceof Error ? error : new Error(messageOf(error)));
  return Promise.race([loading.then(() => undefined, failed), idle]);
}

function start(run: () => void): void {
  current = first - 1;
  results = openSync(resultsPath, 'w');
  writeSync(results, Buffer.alloc(4));
  Object.assign(globalThis, { hashscope_run: run });
  // The time-out ends an endless loop even if whoever started this is no longer there.
  runInThisContext('hashscope_run()', { timeout: seconds * 1000 });
}

async function main(): Promise<void> {
  guardWrites();
  // A script's own main program often fails or exits without its input; its hash can still be called.
  process.exit = () => {
    throw new Error('the file called process.exit');
  };
  // Printing is no part of the hash, and would pile up in memory while the loop runs.
  process.stdout.write = process.stderr.write = () => true;
  for (let loads = 1; ; loads++) {
    const loadError = await load();
    for (const imported of modules.keys()) note('file', imported);
    const run = routines[isTimed ? 'index' : routine];
    if (!run) throw loadError ?? new Error('it is inside a function that the file never runs');
    try {
      start(run);
      exit(0);
    } catch (error) {
      if (!(error instanceof ReferenceError)) throw error;
      // What the hash needs may be declared after the statement that stopped the script.
      const mayRetry = loadError && loads < MOST_LOADS && current <= first;
      if (!mayRetry || !statements.leaveOutCurrent(loadError)) throw loadError ?? statements.causeOf(error);
    }
  }
}

process.on('unhandledRejection', () => undefined);
main().catch(fail);
