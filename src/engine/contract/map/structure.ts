// Reads the user's table out of a look, with the layout that our keys have shown.

import { isLoader, watching } from '../../binding/bench';
import { blockAt, type ObjectGraph } from '../../graph/object-graph';
import type { SeenArray } from '../../graph/walk';
import { followChains } from '../../shape/chains';
import { examine, type Examination } from '../../shape/examine';
import { findLayout, hasChains, readShape, type FoundLayout } from '../../shape/found-layout';
import type { RealTable } from '../../shape/placed-table';
import { arraysIn, Sight } from '../../shape/sight';
import type { Answer } from '../../target/target';
import { filling } from './fullness';
import { find, type Script } from './script';
import type { Aims } from './sequences';
import { LOOK_AT_END, type Subject } from './subject';

const CROWD = 40;
const MOST_MISSES = 2000;
/** After this share of its keys, a table that grows most often has its last size. */
const LATE = 0.9;

/** The user's keys may never meet, and then show nothing of what the table does when keys do. */
const matesOf = ({ binding }: Subject, { mates }: Aims): readonly string[] =>
  mates.length > 2 ? mates : binding.mates;

const numbersIn = ({ leaves }: Sight): number[] =>
  leaves.flatMap(({ form, trail, value }) => (form === 'integer' && !trail.element ? Number(value) : []));

/** A script's array may have no length of its own. The table then keeps its size in a variable. */
function statedSize(sight: Sight, used: number): number {
  const stated = numbersIn(sight).filter((number) => number >= used);
  return stated.length > 0 ? Math.min(...stated) : used;
}

export class Structure {
  private constructor(
    private readonly subject: Subject,
    private readonly layout: FoundLayout,
    private readonly aims: Aims,
    /** The integers that stay the same as keys are added. One of them may say how many of the buckets are in use. */
    private readonly constants: ReadonlySet<number>,
    /** With one key in it. */
    private readonly first?: Sight,
  ) {}

  /** Nothing, for a table that the reader has no layout for. */
  static async of(subject: Subject, aims: Aims): Promise<Structure | undefined> {
    const { binding } = subject;
    const groups = [
      matesOf(subject, aims).slice(0, 3),
      aims.keys.slice(0, CROWD),
      aims.keys.slice(0, 1),
    ].filter(({ length }) => length > 0);
    const outcomes = await subject.run(
      groups.map((keys) => subject.allowed(filling(keys))),
      { ...binding.conditions, ...LOOK_AT_END },
    );
    const sights = outcomes.map(({ graph }) => graph && new Sight(graph));
    const numbers = sights.flatMap((sight) => (sight ? [numbersIn(sight)] : []));
    const first = sights.at(-1);
    const constants = new Set([
      ...(numbers.at(0) ?? []).filter((number) => numbers.every((others) => others.includes(number))),
      ...(binding.setUp.size ? [binding.setUp.size] : []),
    ]);
    let slots: FoundLayout | undefined;
    for (const [at, sight] of sights.entries()) {
      const buckets = sight?.arrays.find(({ id }) => id === binding.arrays[0]);
      const layout = buckets && (await findLayout(sight!, buckets, groups[at]));
      if (layout && hasChains(layout)) return new Structure(subject, layout, aims, constants, first);
      slots ??= layout;
    }
    return slots && new Structure(subject, slots, aims, constants, first);
  }

  get hasChains(): boolean {
    return hasChains(this.layout);
  }

  bucketsIn(graph: ObjectGraph): SeenArray | undefined {
    return arraysIn(graph, this.subject.binding.arrays.slice(0, 1)).at(0);
  }

  /** `isHeld` tells the keys that the table should have, since a deleted one may stay in its slot. */
  async examine(graph: ObjectGraph, isHeld: (key: string) => boolean): Promise<Examination | undefined> {
    const buckets = this.bucketsIn(graph);
    if (!buckets) return undefined;
    const snapshot = await readShape(graph, this.layout, buckets);
    if (!this.hasChains)
      snapshot.uses = snapshot.heads.map((head) =>
        isHeld(snapshot.nodes.get(head)?.key ?? '') ? 'live' : 'empty',
      );
    return examine(snapshot);
  }

  /** The table after a script of inserts, from a look at its end. `subject` may have another size than ours. */
  async real(subject: Subject, inserts: Script, graph: ObjectGraph): Promise<RealTable | undefined> {
    const given = new Map(inserts.map(({ key }) => [key, key]));
    const keyOf = (stored = ''): string | undefined => given.get(stored) ?? given.get(stored.toLowerCase());
    const buckets = this.bucketsIn(graph);
    if (!buckets) return undefined;
    // Only where the keys are is wanted, and a search for faults would double the time of a large table.
    const chains = this.hasChains
      ? followChains(await readShape(graph, this.layout, buckets))
      : (await this.examine(graph, (key) => keyOf(key) !== undefined))!.chains;
    const entries: RealTable['entries'] = [];
    for (const [bucket, { all }] of chains.entries())
      for (const node of all) {
        const key = keyOf(node.key);
        if (key !== undefined) entries.push({ key, bucket, home: bucket });
      }
    const used = entries.reduce((most, { bucket }) => Math.max(most, bucket + 1), this.aims.lastHome + 1);
    const { isOpen } = blockAt(graph, buckets.address) ?? {};
    const count = isOpen
      ? statedSize(new Sight(graph), used)
      : this.bucketCount(buckets, used, subject.binding.setUp.size);
    const first = isOpen && this.first ? statedSize(this.first, this.aims.lastHome + 1) : this.aims.buckets;
    const absent = this.aims.keys.filter((key) => !given.has(key)).slice(0, MOST_MISSES);
    const searches = this.hasChains
      ? new Map<string, Answer>()
      : await this.searches(subject, inserts, graph, absent, count !== first);
    // If the array was replaced while it was watched, the searches show its design, and no key's home.
    const hasHomes =
      !this.hasChains && (!subject.target.idiom || [...searches.values()].at(-1)?.touchCount !== 0);
    for (const entry of this.hasChains ? [] : entries) {
      const search = hasHomes ? searches.get(entry.key) : undefined;
      Object.assign(entry, { home: search?.touches.at(0), probes: search?.touchCount || undefined });
    }
    const misses = absent.flatMap((key) => searches.get(key)?.touchCount || []);
    return {
      buckets: count,
      design: this.hasChains ? 'chaining' : await this.probing([...searches.values()], count),
      firstBuckets:
        (!isOpen && buckets.length === first) ||
        subject.binding.setUp.size !== this.subject.binding.setUp.size
          ? count
          : first,
      isSizeAssumed: subject.binding.setUp.size !== undefined || subject.binding.setUp.origin === 'room',
      sizeAt: this.sizeAt(graph, buckets, count),
      entries,
      given: given.size,
      miss: misses.length > 0 ? misses.reduce((sum, probes) => sum + probes, 0) / misses.length : undefined,
    };
  }

  /** The slots that a search for each key touches: by its lookup, or else as it is inserted. */
  private async searches(
    subject: Subject,
    inserts: Script,
    graph: ObjectGraph,
    absent: readonly string[],
    hasGrown = false,
  ): Promise<Map<string, Answer>> {
    const { binding, promises } = subject;
    const sought = binding.find
      ? [...inserts.map(({ key }) => key), ...(promises.needsPresence.includes('find') ? [] : absent)]
      : [];
    // A script's array is named by the way to it, which leads to a smaller one until the table has grown.
    const earliest = subject.target.idiom && hasGrown ? Math.floor(LATE * inserts.length) : 0;
    const from = binding.find || isLoader(binding) ? inserts.length : earliest;
    const { script, replies } = await subject.runOne([...inserts, ...sought.map(find)], {
      ...binding.conditions,
      keepsTable: true,
      watch: { from, action: watching(graph, binding.arrays).action },
    });
    return new Map(replies.slice(from).map(({ answer }, at) => [script[from + at].key, answer]));
  }

  /** From how far each try is from the first. */
  private async probing(searches: readonly Answer[], buckets: number): Promise<RealTable['design']> {
    const { subject, aims } = this;
    const crowd = subject.allowed(filling(matesOf(subject, aims)));
    const { graph } = await subject.runOne(crowd, {
      ...subject.binding.conditions,
      ...LOOK_AT_END,
    });
    const isSameSize = graph !== undefined && this.bucketsIn(graph)?.length === buckets;
    const all = [
      ...searches,
      ...(isSameSize ? (await this.searches(subject, crowd, graph, [])).values() : []),
    ];
    const tries = all
      .map(({ touches }) => touches.slice(1, 3).map((slot) => (slot - touches[0] + buckets) % buckets))
      .filter(({ length }) => length > 0);
    const mostly = (test: (distances: number[]) => boolean): boolean =>
      2 * tries.filter(test).length > tries.length;
    if (tries.length === 0) return 'none';
    if (!mostly(([first]) => first === tries[0][0])) return 'double';
    const long = tries.filter(({ length }) => length === 2);
    return 2 * long.filter(([first, second]) => second === (2 * first) % buckets).length >= long.length
      ? 'linear'
      : 'quadratic';
  }

  /** An array may be longer than the table that is kept in it. */
  private bucketCount({ length }: SeenArray, used: number, size?: number): number {
    const stated = [...this.constants, size ?? 0].filter(
      (number) => number >= used && number <= 1.1 * used && number < length,
    );
    if (stated.length > 0 && 1.1 * used < length) return Math.min(...stated);
    return this.subject.binding.setUp.origin === 'room' && length > 2 * used ? used : length;
  }

  private sizeAt(graph: ObjectGraph, buckets: SeenArray, count: number): RealTable['sizeAt'] {
    const constants = this.subject.target.code.units.flatMap((unit) => unit.constantsOf(count));
    const location = blockAt(graph, buckets.address)?.madeAt?.() ?? buckets.root.location;
    const isOne = constants.every(({ name }) => name === constants[0].name);
    return (isOne ? constants.at(0) : undefined) ?? (location && { location });
  }
}
