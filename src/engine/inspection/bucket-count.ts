// A pointer has no length. The size of its allocation says which integer holds it, or else gives it.

import { lastName, type Type } from '../graph/types';
import { byName, CAPACITY, COUNT, EXPONENT, isLikely, MASK, standsOut } from '../names';
import type { Integer } from '../shape/snapshot';
import { range } from '../util/arrays';
import { isPowerOfTwo } from '../util/numbers';
import { arrayAt, type Allocation } from './allocation';
import type { Debuggee } from './debuggee';

/** So much is looked at, to see whether an array goes on or has already ended. */
const [BYTES_AFTER_END, BUCKETS_BEFORE_END] = [2 ** 16, 8];

export interface BucketCount {
  /** A field or variable, possibly as `mask + 1` or `1 << bits`, or a number. */
  size: string;
  buckets: number;
}

export interface Sizing {
  /** The likeliest first. */
  counts: BucketCount[];
  /** `allocation`: memory agrees with an integer. `measured`: memory alone gives it. `name`: only a name suggests it. */
  evidence?: 'allocation' | 'measured' | 'name';
  /** A `likely` size is asked about if a fault would rest on it, and an `unknown` one always. */
  certainty: 'settled' | 'likely' | 'unknown';
  /** How many the allocation has room for. */
  room?: number;
}

/** Some integers that may give an array's size. Those of its header are its `own`. */
export interface Neighbours {
  integers: Integer[];
  areOwn: boolean;
}

const asMask = ([name, value]: Integer): BucketCount[] =>
  value > 0 && isPowerOfTwo(value + 1) ? [{ size: `${name} + 1`, buckets: value + 1 }] : [];
const asExponent = ([name, value]: Integer): BucketCount[] =>
  value > 1 && value < 31 ? [{ size: `1 << ${name}`, buckets: 2 ** value }] : [];
const asNumber = (buckets: number): BucketCount => ({ size: String(buckets), buckets });

function asNamed(integer: Integer): BucketCount {
  const [size, buckets] = integer;
  const [mask] = isLikely(size, MASK) ? asMask(integer) : [];
  const [power] = isLikely(size, EXPONENT) ? asExponent(integer) : [];
  return mask ?? power ?? { size, buckets };
}

const isNamed = ({ size }: BucketCount, counts: BucketCount[]): boolean =>
  isLikely(lastName(size), CAPACITY) &&
  standsOut(
    lastName(size),
    counts.map((other) => lastName(other.size)),
    CAPACITY,
  );

export async function sizeOf(
  debuggee: Debuggee,
  address: number,
  element: Type,
  neighbours: Neighbours,
): Promise<Sizing> {
  const allocation = await debuggee.memory.settle(() => arrayAt(debuggee.memory, address, element.size));
  const sizer = new Sizer(debuggee, address, element, neighbours, allocation);
  // The smallest block suits any small number, so it says nothing.
  const sizing = allocation?.fits(element.size) === false ? await sizer.byAllocation() : await sizer.byName();
  return { ...sizing, counts: [...new Set([...sizing.counts, ...sizer.stated])], room: sizer.room };
}

class Sizer {
  readonly room?: number;
  /** What each integer says. Among equals the largest comes first, since to read too few buckets may hide a fault. */
  readonly stated: BucketCount[];

  constructor(
    private readonly debuggee: Debuggee,
    private readonly address: number,
    private readonly element: Type,
    private readonly neighbours: Neighbours,
    private readonly allocation?: Allocation,
  ) {
    this.room = allocation && Math.floor(allocation.bytes / element.size);
    const counts = neighbours.integers
      .filter(([, value]) => value > 0 || (value === 0 && !address))
      .map(asNamed);
    counts.sort((one, other) => other.buckets - one.buckets);
    this.stated = byName(counts, CAPACITY, ({ size }) => lastName(size));
  }

  async byAllocation(): Promise<Sizing> {
    const unsettled = this.neighbours.areOwn ? 'unknown' : 'likely';
    const fitting = this.stated.filter(this.fits);
    if (fitting.length > 0) {
      const isSettled =
        fitting.every(({ buckets }) => buckets === fitting[0].buckets) || isNamed(fitting[0], fitting);
      return { counts: fitting, evidence: 'allocation', certainty: isSettled ? 'settled' : unsettled };
    }
    const macros = [...new Set(await this.debuggee.constants())].map(asNumber).filter(this.fits);
    const measured = [...macros, ...(await this.measured())];
    const possible = await this.possible(macros.length === 0);
    if (possible.length > 0 && isNamed(possible[0], this.stated))
      return {
        counts: [possible[0], ...measured],
        evidence: 'name',
        certainty: this.neighbours.areOwn ? 'settled' : 'likely',
      };
    if (measured.length === 0) return this.byName();
    if (this.neighbours.areOwn && possible.some(({ size }) => !isLikely(size, COUNT)))
      return { counts: [measured[0], ...possible, ...measured], evidence: 'measured', certainty: 'unknown' };
    return { counts: measured, evidence: 'measured', certainty: macros.length === 1 ? 'settled' : 'likely' };
  }

  async byName(): Promise<Sizing> {
    const [first] = this.stated;
    if (first && isNamed(first, this.stated)) {
      const isSettled = this.neighbours.areOwn && (await this.endsInPointers(first.buckets));
      return { counts: [], evidence: 'name', certainty: isSettled ? 'settled' : 'likely' };
    }
    const measured = await this.measured();
    const isRivalled = this.neighbours.areOwn && this.stated.some(({ size }) => !isLikely(size, COUNT));
    if (measured.length === 0 || isRivalled)
      return { counts: [...this.stated, ...measured], certainty: 'unknown' };
    return { counts: measured, evidence: 'measured', certainty: 'likely' };
  }

  private readonly fits = ({ buckets }: BucketCount): boolean =>
    this.allocation?.fits(buckets * this.element.size) ?? false;

  /** The numbers that the allocation suggests by itself. One may turn out to be a mask or an exponent. */
  private async measured(): Promise<BucketCount[]> {
    const { room = 0, element, neighbours } = this;
    if (room <= 2) return [];
    const others = neighbours.integers.filter(([name]) => neighbours.areOwn && !isLikely(name, COUNT));
    const derived = [...others.flatMap(asMask), ...others.flatMap(asExponent)];
    // The last word of a block may be padding. It is a bucket only if it leads somewhere.
    const isLastUsed = element.size > 8 || (await this.debuggee.memory.settle(() => this.leadsOn(room - 1)));
    const lengths = isLastUsed ? [room] : [room - 1, room];
    return [...derived, ...(this.allocation!.isMapped ? [] : lengths.map(asNumber))].filter(this.fits);
  }

  /** The sizes that would explain an allocation which they do not fit. */
  private async possible(mayBeShort: boolean): Promise<BucketCount[]> {
    const { debuggee, element, stated } = this;
    const allocation = this.allocation!;
    // A header's only integer may as well count the keys.
    const isOneOfSeveral = this.neighbours.areOwn && this.neighbours.integers.length > 1;
    const pointee = element.kind === 'pointer' ? (await element.target()).size : 0;
    const explains = ({ size, buckets }: BucketCount): boolean =>
      // `malloc(size * sizeof(node))` for pointers is harmless, and `malloc(size)` is not.
      allocation.fits(buckets * pointee) ||
      (mayBeShort && allocation.fits(buckets) && (isOneOfSeveral || !isLikely(size, COUNT))) ||
      (isOneOfSeveral && this.isUnusedFrom(buckets));
    return debuggee.memory.settle(() => stated.filter(explains));
  }

  private isUnusedFrom(bucket: number): boolean {
    const offset = bucket * this.element.size;
    const length = Math.min(this.allocation!.bytes - offset, BYTES_AFTER_END);
    return length > 0 && this.debuggee.memory.bytes(this.address + offset, length)?.some(Boolean) === false;
  }

  /** If a size were too large, its last buckets would be whatever follows the array. */
  private endsInPointers(buckets: number): Promise<boolean> {
    const isHead = (bucket: number): boolean => this.wordAt(bucket) === 0 || this.leadsOn(bucket);
    const last = range(Math.max(0, buckets - BUCKETS_BEFORE_END), buckets);
    return this.debuggee.memory.settle(
      () => this.element.kind === 'pointer' && buckets <= (this.room ?? Infinity) && last.every(isHead),
    );
  }

  private leadsOn(bucket: number): boolean {
    return this.element.kind === 'pointer' && this.debuggee.memory.isReadable(this.wordAt(bucket) ?? 0);
  }

  private wordAt(bucket: number): number | undefined {
    return this.debuggee.memory.unsigned(this.address + bucket * this.element.size);
  }
}
