// One look at a program, searched for the keys that we have given it.

import type { ObjectGraph } from '../graph/object-graph';
import { mix, walk, type Leaf, type SeenArray, type Trail } from '../graph/walk';

export class Sight {
  readonly leaves: Leaf[];
  readonly arrays: SeenArray[];
  readonly isWhole: boolean;
  private byValue?: Map<string, Leaf[]>;

  constructor(readonly graph: ObjectGraph) {
    ({ leaves: this.leaves, arrays: this.arrays, isWhole: this.isWhole } = walk(graph));
  }

  /** Equal for two looks at the same contents, wherever they lie in memory. */
  get digest(): number {
    return digestOf(this.leaves);
  }

  /** The same without the counters and other variables around the structure. */
  get contents(): number {
    return digestOf(this.leaves.filter(({ trail }) => trail.element));
  }

  /** Where a key turns up, other than in a variable of its own. A table may change a key's case. */
  placesOf(key: string): Leaf[] {
    if (!this.byValue) {
      this.byValue = new Map();
      for (const leaf of this.leaves.filter(({ trail }) => trail.element ?? trail.depth > 0)) {
        const value = leaf.value.toLowerCase();
        if (!this.byValue.get(value)?.push(leaf)) this.byValue.set(value, [leaf]);
      }
    }
    return this.byValue.get(key.toLowerCase()) ?? [];
  }

  holds(key: string): boolean {
    return this.placesOf(key).length > 0;
  }

  /** For each array, a number that says which of its elements are in use, whatever they hold. */
  usage(key: string): Map<number, number> {
    const usage = new Map<number, number>();
    for (const { trail, value } of this.leaves) {
      const kind = value.toLowerCase() === key.toLowerCase() ? 'key' : String(value.startsWith('-'));
      for (const { array, index } of elementsOn(trail))
        usage.set(array.id, ((usage.get(array.id) ?? 0) + mix(index, kind)) | 0);
    }
    return usage;
  }
}

const digestOf = (leaves: readonly Leaf[]): number =>
  leaves.reduce((sum, { trail, form, value }) => (sum + mix(mix(trail.hash, form), value)) | 0, 0);

/** The outermost first. */
export function elementsOn({ element }: Trail): NonNullable<Trail['element']>[] {
  const elements = [];
  for (let each = element; each; each = each.before) elements.unshift(each);
  return elements;
}

/** The arrays that keys spread over, from looks at tables that each hold another key. The one with `stored` comes first. */
export function arraysSpreadOver(
  sights: readonly Sight[],
  keys: readonly string[],
  stored = keys[0],
): SeenArray[] {
  const usages = sights.map((sight, at) => sight.usage(keys[at]));
  const varies = ({ id }: SeenArray): boolean => new Set(usages.map((usage) => usage.get(id))).size > 1;
  const onWayToKey = sights[0]
    .placesOf(stored)
    .flatMap(({ trail }) => elementsOn(trail).map(({ array }) => array));
  // The bytes of a key are an array too, but no table's.
  const arrays = [...onWayToKey, ...sights[0].arrays].filter(
    (array) =>
      varies(array) &&
      array.length > 1 &&
      sights.every(({ arrays: all }) =>
        all.some((other) => other.id === array.id && other.length === array.length),
      ),
  );
  const beside = arrays.filter(({ length }) => length === arrays[0].length);
  return beside.filter((array, at) => beside.findIndex(({ id }) => id === array.id) === at);
}

/** The same arrays in a later look, which may be too large to walk whole. */
export function arraysIn(graph: ObjectGraph, ids: readonly number[]): SeenArray[] {
  const { arrays } = walk(graph, true);
  return ids.flatMap((id) => arrays.find((array) => array.id === id) ?? []);
}
