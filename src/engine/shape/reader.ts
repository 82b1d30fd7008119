import { NULL, type Address, type Memory } from '../graph/memory';
import { MAX_INSPECTED_BUCKETS, MAX_INSPECTED_NODES } from '../limits';
import { formatCount } from '../util/format';
import { readKey } from './keys';
import type { Layout, StateField } from './layout';
import type { ReadNode, Snapshot, State } from './snapshot';

/** Heads are read this many at a time, so that a first picture has buckets as well as nodes. */
const HEADS_AT_ONCE = 4096;
const STEPS_BETWEEN_CHECKS = 512;
/** Each wild pointer costs the debugger a few requests, and a table of garbage has any number of them. */
const MOST_FAILURES = 40;
/** A field with more values than this is no state. */
const MOST_STATES = 16;

/** Follows a layout through memory, and reads each node once, however often it is pointed at. */
export class Reader {
  readonly snapshot: Snapshot;
  /** Why it ended before the structure did. */
  limit?: string;
  private readonly linkOffsets: number[];
  private readonly buckets: number;
  private readonly failuresBefore: number;
  /** The next node is the last. */
  private pending: Address[] = [];
  /** Nodes that end their chains, whatever follows them in memory. */
  private readonly lasts = new Set<number>();
  /** For each entry that is kept apart, the chain of its bucket. */
  private readonly chainAfter = new Map<Address, Address>();
  private readonly sentinels = new Set<Address>();
  private readonly states: Map<string, State>[];
  private readonly unnamed: [State, StateField, address: number][] = [];

  constructor(
    private readonly memory: Memory,
    private readonly layout: Layout,
  ) {
    this.linkOffsets = layout.links.map(({ offset }) => offset);
    this.buckets = Math.min(layout.array.length, MAX_INSPECTED_BUCKETS);
    this.failuresBefore = memory.failures;
    this.states = layout.states.map(() => new Map<string, State>());
    const linkNames = layout.links.map(({ name }) => name);
    this.snapshot = { ...layout.overview, heads: [], nodes: new Map(), linkNames, isComplete: false };
  }

  get isDone(): boolean {
    return this.snapshot.isComplete || this.limit !== undefined;
  }

  /** As well as that is known. */
  get share(): number {
    const { heads, nodes } = this.snapshot;
    return this.buckets > 1
      ? (heads.length - this.pending.length) / this.buckets
      : nodes.size / MAX_INSPECTED_NODES;
  }

  /** It can be called again, to go on. */
  async read(goesOn: () => boolean): Promise<void> {
    await this.memory.settle(() => {
      while (!this.isDone && (this.snapshot.nodes.size === 0 || goesOn()))
        for (let step = 0; step < STEPS_BETWEEN_CHECKS && !this.isDone; step++) this.step();
    });
    for (const [state, { print }, address] of this.unnamed.splice(0)) {
      state[1] = (await print!(address)) ?? state[1];
      state[2] ||= !/^-?\d+$/.test(state[1]);
    }
  }

  /** For memory that is all at hand. */
  readAll(): Snapshot {
    while (!this.isDone) this.step();
    return this.snapshot;
  }

  /** It changes nothing until all that it needs has been fetched. */
  private step(): void {
    const { snapshot, pending, layout } = this;
    const address = pending.at(-1);
    if (this.memory.failures - this.failuresBefore > MOST_FAILURES) {
      this.limit = 'too many of its pointers lead nowhere';
    } else if (address === undefined) {
      if (snapshot.heads.length < this.buckets) this.readHeads();
      else if (this.buckets >= snapshot.buckets || snapshot.unreadableArray) snapshot.isComplete = true;
      else if (this.buckets < layout.array.length)
        this.limit = `reading stops at ${formatCount(MAX_INSPECTED_BUCKETS)} buckets`;
      else this.limit = 'the bucket array is shorter than its size says';
    } else if (snapshot.nodes.has(address)) {
      pending.pop();
    } else if (snapshot.nodes.size >= MAX_INSPECTED_NODES) {
      this.limit = `reading stops at ${formatCount(MAX_INSPECTED_NODES)} nodes`;
    } else {
      const node = this.readNode(address);
      pending.pop();
      snapshot.nodes.set(address, node);
      for (const link of node.links) if (link !== NULL) pending.push(link);
    }
  }

  private readHeads(): void {
    const { snapshot, memory } = this;
    const { address, stride, pointsBefore } = this.layout.array;
    const { firstEntries } = this.layout;
    // Where one bucket of an `unordered_map` ends is only told by the others.
    const end = pointsBefore ? this.buckets : Math.min(this.buckets, snapshot.heads.length + HEADS_AT_ONCE);
    const heads: Address[] = [];
    for (let bucket = snapshot.heads.length; bucket < end; bucket++) {
      if (!memory.isReadable(address + bucket * stride, stride)) {
        if (heads.length > 0) break;
        this.limit = 'the bucket array runs into memory that cannot be read';
        return;
      }
      const head = this.headAt(address + bucket * stride);
      const first = firstEntries ? memory.pointer(firstEntries + bucket * memory.word) : undefined;
      if (first) this.chainAfter.set(first, head);
      heads.push(first || head);
    }
    for (const head of heads) snapshot.heads.push(head);
    this.pending = heads.filter((head) => head !== NULL).reverse();
  }

  private headAt(bucket: number): Address {
    const { memory } = this;
    const { array, start } = this.layout;
    let holder = bucket;
    if (array.isIndirect || array.pointsBefore) {
      holder = memory.unsigned(bucket)!;
      if (!memory.isReadable(holder)) return memory.pointer(bucket)!;
      if (array.pointsBefore) this.lasts.add(holder);
    }
    const at = holder + start.offset;
    if (start.form === 'embedded') return at + start.shift;
    if (start.form === 'sentinel') {
      this.sentinels.add(at);
      return at;
    }
    const first = memory.unsigned(at) ?? 0;
    if (start.form === 'vector') {
      const end = memory.unsigned(at + memory.word) ?? 0;
      if (end <= first) return NULL;
      this.lasts.add(end - this.layout.node.size);
    }
    return first && start.shift ? first + start.shift : (this.linkAt(at) ?? NULL);
  }

  private readNode(address: Address): ReadNode {
    const { memory, layout } = this;
    const { size, anchor } = layout.node;
    const at = Number(address);
    const start = at - anchor;
    const isLast = this.lasts.has(at);
    const isInPlace = layout.overview.isEmbedded || layout.start.form === 'vector';
    // No allocator returns an odd address.
    const isSound = (isInPlace || at % 4 === 0) && memory.isReadable(at);
    const chain = isSound && layout.firstEntries ? this.chainAfter.get(address) : undefined;
    if (chain !== undefined) {
      const key = layout.key && readKey(memory, at, { ...layout.key, via: undefined });
      return { address, ...key, links: [chain], isApart: true };
    }
    const links = isSound
      ? this.linkOffsets.map((offset) => (isLast ? NULL : this.linkAt(start + offset)))
      : [undefined];
    if (links.includes(undefined)) return { address, isUnreadable: true, links: [] };
    if (layout.start.form === 'vector') links.push(isLast ? NULL : at + size);

    const back = layout.back && this.linkAt(start + layout.back.offset);
    if (this.sentinels.has(address)) return { address, links: links as Address[], back, isSentinel: true };
    const { key, keyKind, keyAddress, keyFault } = layout.key
      ? readKey(memory, start, layout.key)
      : ({} as Partial<ReadNode>);
    const states =
      layout.states.length > 0 ? layout.states.map((_, column) => this.stateAt(start, column)) : undefined;
    return { address, key, keyKind, keyAddress, keyFault, links: links as Address[], back, states };
  }

  private linkAt(address: number): Address | undefined {
    const target = this.memory.pointer(address);
    return target !== undefined && target === this.layout.end ? NULL : target;
  }

  private stateAt(slot: number, column: number): State {
    const [field, known] = [this.layout.states[column], this.states[column]];
    const { size, isSigned, isFlag } = field;
    const value = this.memory.integer(slot + field.offset, size, isSigned) ?? '0';
    let state = known.get(value);
    if (state) return state;
    state = [field.name, value, isFlag];
    if (known.size < MOST_STATES) {
      known.set(value, state);
      if (field.print) this.unnamed.push([state, field, slot + field.offset]);
    }
    return state;
  }
}
