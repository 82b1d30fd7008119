import { basename } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { HashColumn } from '../../engine/hashes/column';
import type { CodeFault, Hasher, Timing } from '../../engine/hashes/hasher';
import { confirmedTiming } from '../../engine/hashes/timing';
import { keyBytes, keyListOf, type KeyList } from '../../engine/keys/key-list';
import { attachIndexes } from '../../engine/reductions/own-index';
import { range, spreadSample } from '../../engine/util/arrays';
import { unlessRefused } from '../../engine/util/errors';
import { attempt, runBatch, type Batch } from './batch';
import { excuseFor } from './blame';
import { RunError } from './failure';
import { probedSlots } from './observe';
import type { OwnHash } from './open';
import type { Command } from './process';
import { checkedForSteadiness } from './steadiness';
import type { Mode } from './table-reading';

const CLOCK_TICK_MS = 50;

const TIMED_KEYS = 2000;
const ANY_SIZE = 1024;

/** A hasher that runs the user's function in another process. */
export function ownHasher(opened: OwnHash, mode: Mode): Hasher {
  const { batch: common, runner, harness, own, file, observed } = opened;
  const batch = (keys: KeyList, size: number): Batch => ({
    ...common,
    routine: 'index',
    keys: mode.upperCases ? upperCased(keys) : keys,
    // A table that grows has no one size, and the function then takes none; the code after it still needs one.
    size: size || ANY_SIZE,
    ownSize: mode.ownSize,
  });
  let firstRunEnded = 0;
  const hashWith = async (command: Command, keys: KeyList, buckets: number): Promise<HashColumn> => {
    const env = { ...command.env, HASHSCOPE_PRESET: mode.preset ?? '' };
    const run = { ...batch(keys, buckets), command: { ...command, env } };
    const { hashes, indexes } = await runBatch(run).catch(async (error: unknown) => {
      if (!(error instanceof RunError)) throw error;
      throw (
        (await excuseFor({ hash: { ...opened, batch: run }, error, keys: run.keys, size: run.size })) ?? error
      );
    });
    firstRunEnded ||= Date.now();
    if (mode.index === undefined) return hashes;
    const counted = mode.wraps
      ? indexes.map((index) => (index < 0 && index >= -buckets ? index + buckets : index))
      : indexes;
    attachIndexes(hashes, counted, mode.index, buckets);
    hashes.own!.probes = mode.probing;
    if (mode.probing?.design === 'double') {
      const slots = probedSlots(await runBatch({ ...batch(keys, buckets), command, routine: 'probe' }));
      hashes.own!.strides = Float64Array.from(slots, (tried) => tried.at(-1)! - tried.at(-2)!);
    }
    return hashes;
  };
  const withChar = once((sign: 'signed' | 'unsigned') => runner.withChar!(sign));
  const faults = new Map<number, Promise<CodeFault[] | undefined>>();
  const findFaults: Hasher['findFaults'] =
    runner.findFaults &&
    ((keys, buckets) => {
      const size = mode.needsSize ? buckets : 0;
      if (!faults.has(size)) faults.set(size, runner.findFaults!(batch(keys, buckets)));
      return faults.get(size)!;
    });
  let timing: Promise<Timing | undefined> | undefined;
  const time = async (keys: KeyList, buckets: number): Promise<Timing | undefined> => {
    const isResized = mode.needsSize && buckets !== mode.ownSize;
    const command = (await runner.optimised?.(isResized)) ?? runner.command;
    const sample = spreadSample(Int32Array.from(range(0, keys.size)), TIMED_KEYS);
    return confirmedTiming(async (count) => {
      const some = range(0, count).map((at) => keyBytes(keys, sample[at % sample.length]));
      const { notes } = await attempt(
        { ...batch(keyListOf(keys, some), buckets), command, routine: 'time' },
        0,
        1,
      );
      const passes = (notes.time ?? []).map((pass) => pass.split(' ').map(Number));
      // Whatever else the machine does can only add to a time, so the least is the truest.
      const least = (column: number): number => Math.min(...passes.map((pass) => pass[column])) / count;
      return passes.length > 0
        ? { own: least(0), reference: least(1), location: own.program.dialect.locate(own.hash.node) }
        : undefined;
    });
  };

  const hash: Hasher['hash'] = (keys, buckets) => hashWith(runner.command, keys, buckets);
  const hashElsewhere: Hasher['hash'] = async (keys, buckets) => {
    // A seed from the clock changes once a second, and C's `time` lags by a tick.
    await sleep(Math.max(0, 1000 * (Math.floor(firstRunEnded / 1000) + 1) + CLOCK_TICK_MS - Date.now()));
    // Every other run of Python has one seed, so that the figures can be repeated.
    return hashWith(
      { ...runner.command, env: { ...runner.command.env, PYTHONHASHSEED: '1' } },
      keys,
      buckets,
    );
  };
  const areEqual: Hasher['areEqual'] = async (pairs) => {
    const { indexes } = await runBatch({ ...batch(pairs, 0), routine: 'equal' });
    return range(0, pairs.size / 2).map((pair) => indexes[2 * pair + 1] === 1);
  };

  return {
    label: `${basename(file)}:${own.hash.name}`,
    code: [`call ${harness.call}`, '', 'take its result as unsigned'],
    needsBuckets: mode.needsSize,
    isOwn: true,
    // With an equality to go by, or with partitions, a hash that changes is a finding, and no reason to refuse.
    hash:
      observed!.hasEquality || mode.isForPartitions
        ? hash
        : checkedForSteadiness(own.hash.name, hash, findFaults),
    hashElsewhere,
    areEqual: observed!.hasEquality ? areEqual : undefined,
    hashWithChar:
      runner.withChar && (async (sign, keys, buckets) => hashWith(await withChar(sign), keys, buckets)),
    findFaults,
    // The time for a record would be mostly that of making it.
    time: own.plan ? undefined : (keys, buckets) => (timing ??= unlessRefused(() => time(keys, buckets))),
  };
}

function once<Input, Output>(make: (input: Input) => Output): (input: Input) => Output {
  const made = new Map<Input, Output>();
  return (input) => made.get(input) ?? made.set(input, make(input)).get(input)!;
}

/** The table holds keys in lower case, but this program hashes them in upper. */
function upperCased(keys: KeyList): KeyList {
  const upper = (byte: number): number => (byte >= 0x61 && byte <= 0x7a ? byte - 0x20 : byte);
  return keys.kind.isSpelledOut
    ? keyListOf(
        keys,
        range(0, keys.size).map((key) => keyBytes(keys, key).map(upper)),
      )
    : keys;
}
