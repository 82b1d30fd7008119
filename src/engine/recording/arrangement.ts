// Where each block of the heap goes in a picture: a list in a line, a table in a line for each bucket, a tree by its levels.

import type { Root } from '../graph/object-graph';
import { BACK, byName, ENTRY, isLikely, LEFT, NEXT } from '../names';
import type { Link } from '../shape/layout';
import { linksOf } from '../shape/node-types';
import { CellReader, type Buckets } from './cells';
import type { Allocation, Recording } from './recording';

/** More than any picture shows, so that a fold can say how many it stands for. */
const MOST_PLACED = 20_000;
const [MOST_BUCKETS, DEEPEST_LEVEL] = [24, 6];

export interface Place {
  block?: Allocation;
  /** Or else one element of an array of pointers. */
  bucket?: { of: Buckets; index: number };
  depth?: number;
  column?: number;
}

export interface Line {
  kind: 'chain' | 'tree';
  places: Place[];
}

/** Adds those of the `earlier` lines of which nothing is left, as when a resize loses every key. */
export function withDropped(lines: readonly Line[], earlier: readonly Line[]): Line[] {
  const idOf = ({ block, bucket }: Place): unknown =>
    block ?? bucket!.of.address + bucket!.index * bucket!.of.type.size;
  const placed = new Set(lines.flatMap(({ places }) => places.map(idOf)));
  const dropped = earlier.filter(({ places }) => places.every((place) => !placed.has(idOf(place))));
  // The box that holds the table stays on top.
  return [...lines.slice(0, 1), ...dropped, ...lines.slice(1)];
}

export class Arranger {
  private readonly lines: Line[] = [];
  private readonly placed = new Set<Allocation>();
  private readonly waiting: Allocation[] = [];
  private readonly reader: CellReader;

  constructor(recording: Recording, moment: number) {
    this.reader = new CellReader(recording.seek(moment), moment);
  }

  arrange(roots: readonly Root[]): Line[] {
    const reads = byName(roots, ENTRY, ({ name }) => name).map(({ address, type, name }) =>
      this.reader.read(address, type, name),
    );
    for (const { buckets } of reads) for (const each of buckets) this.addBuckets(each);
    this.waiting.push(...reads.flatMap(({ targets }) => [...targets.values()]));
    while (this.waiting.length > 0) {
      // A variable that points into the middle of a list does not begin a line.
      const some = this.waiting.splice(0);
      const reach = new Map(some.map((block) => [block, this.reachOf(block)]));
      for (const block of some.sort((first, second) => reach.get(second)! - reach.get(first)!))
        this.addFrom(block, []);
    }
    return this.lines;
  }

  private addBuckets(of: Buckets): void {
    for (const index of this.reader.used(of).slice(0, MOST_BUCKETS)) {
      const head = this.reader.targetAt(of.address + index * of.type.size)!;
      const places = [{ bucket: { of, index } }];
      if (this.placed.has(head)) this.lines.push({ kind: 'chain', places });
      else this.addFrom(head, places);
    }
  }

  private addFrom(first: Allocation, start: Place[]): void {
    if (this.placed.has(first) || this.placed.size > MOST_PLACED) return;
    const links = this.onwardLinks(first);
    const line: Line = { kind: links.length > 1 ? 'tree' : 'chain', places: [...start] };
    this.lines.push(line);
    if (links.length > 1) return this.addTree(first, links, line, 0);
    for (
      let block: Allocation | undefined = first;
      block && !this.placed.has(block) && this.placed.size <= MOST_PLACED;
      block = links[0] && this.childOf(block, links[0])
    ) {
      line.places.push({ block });
      this.take(block, line.places.length < 64);
    }
    // The entries of a bucket that is a list follow it, as those of a chain would.
    if (start.length === 0 || first.type?.kind !== 'vector') return;
    for (const block of this.reader.block(first).targets.values()) {
      if (!this.placed.has(block)) line.places.push({ block });
      this.take(block, true);
    }
  }

  /** A parent stands between its first half of children and the rest. */
  private addTree(block: Allocation, links: readonly Link[], line: Line, depth: number): void {
    if (this.placed.has(block) || depth > DEEPEST_LEVEL) return;
    this.take(block, true);
    const all = links.map((link) => this.childOf(block, link));
    const children = links.length > 2 ? all.filter(Boolean) : all;
    const addAll = (some: typeof children): void =>
      some.forEach((child) => child && this.addTree(child, links, line, depth + 1));
    addAll(children.slice(0, Math.ceil(children.length / 2)));
    line.places.push({ block, depth, column: line.places.length });
    addAll(children.slice(Math.ceil(children.length / 2)));
  }

  private take(block: Allocation, followsOthers: boolean): void {
    this.placed.add(block);
    if (!followsOthers) return;
    const { targets, buckets } = this.reader.block(block);
    const isOwnKind = (type?: Allocation['type']): boolean =>
      type === block.type && linksOf(type!).length > 0;
    for (const each of buckets) if (!isOwnKind(each.type.target)) this.addBuckets(each);
    this.waiting.push(...[...targets.values()].filter(({ type }) => !isOwnKind(type)));
  }

  private childOf(block: Allocation, { offset }: Link): Allocation | undefined {
    return offset < block.size ? this.reader.targetAt(block.address + offset) : undefined;
  }

  /** Without a link that leads back to where another came from. */
  private onwardLinks(block: Allocation): Link[] {
    const all = block.type ? linksOf(block.type) : [];
    const isBack = (back: Link): boolean =>
      all.some((link) => {
        const child = link !== back && this.childOf(block, link);
        return child && this.childOf(child, back) === block;
      });
    const byRole = byName(all, BACK, ({ name }) => name);
    const back =
      all.length > 1 && all.length < 5
        ? ((byRole.find(isBack) && byRole[0]) ?? byRole.find(({ name }) => isLikely(name, BACK)))
        : undefined;
    const onward = all.filter((link) => link !== back);
    return onward.length > 2 ? onward : byName(onward, onward.length === 2 ? LEFT : NEXT, ({ name }) => name);
  }

  private reachOf(first: Allocation): number {
    const links = this.onwardLinks(first);
    const reached = new Set([first]);
    for (const block of reached)
      for (const link of reached.size < MOST_PLACED ? links : [])
        reached.add(this.childOf(block, link) ?? first);
    // A struct that holds the head comes before the nodes.
    return links.length === 0 ? Infinity : reached.size;
  }
}
