// The parts of a guess that only a table has: how many buckets, and which of its slots are in use.

import type { Place } from '../graph/types';
import { DEAD } from '../shape/slots';
import { InputError } from '../util/errors';
import { formatCount, plural, quote } from '../util/format';
import { contradiction, type BucketCount, type Integer } from './bucket-count';
import type { Choices } from './choices';
import type { Debuggee } from './debuggee';
import type { Located } from './locate';
import { flagArrays, isNamedAsFlags, readFlags } from './slot-flags';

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
    const { address, element, length } = array;
    const isReadable = await memory.settle(() => memory.isReadable(address));
    const count = length === undefined ? await this.chooseCount(array.counts, isReadable) : undefined;
    const buckets = (overview.buckets = address === 0 ? 0 : (length ?? count?.buckets ?? 0));
    if (place.type.kind === 'array' || address === 0 || length === 0) return isReadable ? buckets : 0;

    const size = buckets * element.size;
    // Without an allocation to end at, whatever follows the buckets would be taken for more of them.
    const isEndless =
      isReadable &&
      count?.room === undefined &&
      !(await memory.settle(() => memory.isReadable(address, size)));
    overview.blocks.push({ what: place.name, address, size, elements: buckets, isEndless });
    if (!isReadable) overview.unreadableArray = await memory.settle(() => memory.pointer(place.address));
    return isReadable && !isEndless ? Math.min(buckets, count?.room ?? Infinity) : 0;
  }

  private async chooseCount(counts: BucketCount[], isReadable: boolean): Promise<BucketCount | undefined> {
    const { overview, fixed } = this.choices;
    const { place, header } = this.content;
    const count =
      counts.find(({ size }) => size === fixed.size) ??
      (await this.givenCount(counts.at(0)?.room)) ??
      counts.at(0);
    if (!count && isReadable)
      throw new InputError(
        `${quote(place.name)} is a pointer, and nothing says how many buckets it has. Write ${overview.expression}@COUNT.`,
      );
    if (!count) return undefined;
    this.choices.choose('size', [...new Set([count, ...counts].map(({ size }) => size))]);
    const isUsed = ([name]: Integer): boolean => count.size.split(' ').includes(name);
    const isOwn = header?.integers.some(isUsed);
    const isOverrun =
      count.buckets > (count.room ?? Infinity) &&
      counts.some(({ evidence, size }) => evidence === 'name' && size !== count.size);
    const rival = contradiction(count, header?.integers ?? []);
    const question = `Does it have ${plural(count.buckets, 'bucket')}`;
    if (isReadable && rival)
      this.choices.doubt(
        'size',
        `${question}, although ${quote(rival[0])} says ${formatCount(rival[1])}?`,
        true,
      );
    else if (
      isReadable &&
      !count.isMacro &&
      count.evidence !== 'allocation' &&
      (count.evidence !== 'name' || !isOwn || isOverrun || count.isTooFew)
    )
      this.choices.doubt('size', `${question}?`, count.evidence === undefined || count.isTooFew);
    overview.integers = overview.integers.filter((integer) => !isUsed(integer) && integer !== rival);
    return count;
  }

  private async givenCount(room?: number): Promise<BucketCount | undefined> {
    const { size } = this.choices.fixed;
    if (size === undefined) return undefined;
    const buckets = /^\d+$/.test(size) ? Number(size) : await this.debuggee.number(size);
    if (buckets === undefined || !Number.isSafeInteger(buckets))
      throw new InputError(`${quote(size)} is not a number of buckets here.`);
    return { size, buckets, room };
  }

  async chooseFlags(slots: number): Promise<void> {
    const { debuggee } = this;
    const { overview } = this.choices;
    const { header, place } = this.content;
    const inScope = async (): Promise<Place[]> => {
      const named = (await debuggee.variables()).filter(
        ({ name, type }) => isNamedAsFlags(name) && /[*\]]$/.test(type),
      );
      const places = await Promise.all(named.map(({ name }) => debuggee.place(name)));
      return places.flatMap((other) => (other && (other.type.length ?? slots) === slots ? other : []));
    };
    const arrays = (await flagArrays(header?.members ?? (await inScope()))).filter(
      ({ address }) => address !== place.address,
    );
    if (arrays.length === 0) return;
    const names = arrays.map(({ name }) => name);
    const chosen = this.choices.choose('state', [...names, ''], names.find((name) => !DEAD.test(name)) ?? '');
    const array = arrays.find(({ name }) => name === chosen);
    const flags = array && (await readFlags(debuggee.memory, array, slots, overview.integers));
    overview.uses = flags?.uses;
    if (!flags?.isCertain)
      this.choices.doubt('state', `Does ${quote(chosen || names[0])} say which slots are in use?`);
  }
}
