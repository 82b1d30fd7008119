// The parts of a guess that only a table has: how many buckets, and which of its slots are in use.

import type { Place } from '../graph/types';
import { byName, CAPACITY, COUNT, isLikely, isUnlikely, STATE } from '../names';
import { stateQuestion } from '../shape/slot-states';
import type { Integer } from '../shape/snapshot';
import { InputError } from '../util/errors';
import { formatCount, plural, quote } from '../util/format';
import type { BucketCount, Sizing } from './bucket-count';
import type { Choices } from './choices';
import type { Debuggee } from './debuggee';
import type { Located } from './locate';
import { isNamedAsFlags, readFlags, scalarArrays } from './slot-flags';

export class ArrayGuess {
  constructor(
    private readonly debuggee: Debuggee,
    private readonly content: Located,
    private readonly choices: Choices,
  ) {}

  /** Returns how many buckets can be read. */
  async chooseSize(array: NonNullable<Located['array']>): Promise<number> {
    const { overview } = this.choices;
    const { memory } = this.debuggee;
    const { place } = this.content;
    const { address, element, length, sizing } = array;
    const isReadable = await memory.settle(() => memory.isReadable(address));
    const count = sizing && (await this.chooseCount(sizing, isReadable));
    const buckets = (overview.buckets = address === 0 ? 0 : (length ?? count?.buckets ?? 0));
    if (place.type.kind === 'array' || address === 0 || length === 0) return isReadable ? buckets : 0;

    const size = buckets * element.size;
    // Without an allocation to end at, whatever follows the buckets would be taken for more of them.
    const isEndless =
      isReadable &&
      sizing?.room === undefined &&
      !(await memory.settle(() => memory.isReadable(address, size)));
    overview.blocks.push({ what: place.name, address, size, elements: buckets, isEndless });
    if (!isReadable) overview.unreadableArray = await memory.settle(() => memory.pointer(place.address));
    return isReadable && !isEndless ? Math.min(buckets, sizing?.room ?? Infinity) : 0;
  }

  private async chooseCount(sizing: Sizing, isReadable: boolean): Promise<BucketCount | undefined> {
    const { overview, fixed } = this.choices;
    const { counts } = sizing;
    const count = counts.find(({ size }) => size === fixed.size) ?? (await this.givenCount()) ?? counts.at(0);
    if (!count && isReadable)
      throw new InputError(
        `${quote(this.content.place.name)} is a pointer, and nothing says how many buckets it has. Write ${overview.expression}@COUNT.`,
      );
    if (!count) return undefined;
    this.choices.choose(
      'size',
      [count, ...counts].map(({ size }) => size),
    );
    overview.integers = overview.integers.filter(([name]) => !count.size.split(' ').includes(name));
    if (isReadable) this.doubtCount(count, sizing);
    return count;
  }

  private doubtCount({ size, buckets }: BucketCount, { certainty, room = Infinity }: Sizing): void {
    const { overview } = this.choices;
    const question = `Does it have ${plural(buckets, 'bucket')}`;
    const contradicts = ([name, value]: Integer): boolean =>
      byName([size, name], CAPACITY)[0] === name &&
      isLikely(name, CAPACITY) &&
      (value < 0 || (value > room && !isLikely(name, COUNT)));
    const rival = overview.integers.find(contradicts);
    if (rival) {
      const [name, value] = rival;
      overview.integers = overview.integers.filter((integer) => integer !== rival);
      this.choices.doubt('size', `${question}, although ${quote(name)} says ${formatCount(value)}?`, {
        isAlwaysAsked: true,
      });
    } else if (certainty !== 'settled')
      this.choices.doubt('size', `${question}?`, { isAlwaysAsked: certainty === 'unknown' });
  }

  private async givenCount(): Promise<BucketCount | undefined> {
    const { size } = this.choices.fixed;
    if (size === undefined) return undefined;
    const buckets = /^\d+$/.test(size) ? Number(size) : await this.debuggee.number(size);
    if (buckets === undefined || !Number.isSafeInteger(buckets))
      throw new InputError(`${quote(size)} is not a number of buckets here.`);
    return { size, buckets };
  }

  /** Any array of small values beside the keys may say which slots are in use. */
  async chooseFlags(slots: number): Promise<void> {
    const { overview, fixed } = this.choices;
    const { header, place } = this.content;
    const all = await scalarArrays(header?.members ?? (await this.arraysInScope(slots)));
    const arrays = byName(
      all.filter(({ address }) => address !== place.address),
      STATE,
      ({ name }) => name,
    );
    if (arrays.length > 0) overview.choices.state = [...arrays.map(({ name }) => name), ''];
    for (const array of arrays) {
      const { name } = array;
      if (fixed.state === undefined ? isUnlikely(name, STATE) : name !== fixed.state) continue;
      const flags = await readFlags(
        this.debuggee.memory,
        array,
        slots,
        overview.integers,
        name === fixed.state,
      );
      if (!flags) continue;
      if (flags.isLikely) [overview.shape.state, overview.uses] = [name, flags.uses];
      if (fixed.state === undefined && !(flags.isLikely && flags.isCertain))
        overview.doubts.state = { question: stateQuestion(name, flags.isLikely) };
      return;
    }
  }

  private async arraysInScope(slots: number): Promise<Place[]> {
    const { debuggee } = this;
    const arrays = (await debuggee.variables()).filter(
      ({ name, type }) => type.endsWith(`[${slots}]`) || (type.endsWith('*') && isNamedAsFlags(name)),
    );
    const places = await Promise.all(arrays.map(({ name }) => debuggee.place(name)));
    return places.flatMap((place) => place ?? []);
  }
}
