import type { ListedFigure } from '../../analysis/figure-list';
import type { Measurements } from '../../analysis/measurements';
import type { Corpus } from '../../keys/corpus';
import { MemoryLayout } from '../../tables/memory';
import type { Scene } from '../../trace/node-recorder';
import type { Diagram } from '../../trace/playback';
import { formatCount, plural } from '../../util/format';
import { costFigures, countFigure } from '../figures';
import type { StructureModel, StructureKind, Verb } from '../model';
import { NIL } from '../nodes';
import { LinkedList } from './linked-list';
import { ListPicture } from './list-picture';
import { listVerbs, queueVerbs, stackVerbs, type Lists } from './list-verbs';
import { ListNodes } from './nodes';

const POINTER_BYTES = 8;

class ListModel implements StructureModel, Lists {
  readonly list: LinkedList;
  readonly other: LinkedList;
  readonly verbs: Verb[];
  capacity?: number;
  private surveyed?: { order: Int32Array; costOfKey: Int32Array };

  constructor(
    readonly corpus: Corpus,
    isDoubly: boolean,
    verbsFor: (lists: Lists) => Verb[],
  ) {
    const nodes = new ListNodes(corpus.keys, isDoubly);
    [this.list, this.other] = [new LinkedList(nodes), new LinkedList(nodes, 'other.')];
    for (let key = 0; key < corpus.size; key++)
      this.list.insertAfter(verbsFor === stackVerbs ? NIL : this.list.tail, key);
    this.verbs = verbsFor(this).map((verb) => ({
      ...verb,
      run: (args, trace) => {
        if (!verb.isReadOnly) this.surveyed = undefined;
        this.list.trace = this.other.trace = trace;
        return verb.run(args);
      },
    }));
  }

  size(): string {
    return plural(this.list.size, 'key');
  }

  report(): object {
    const { hit, miss, memory } = this.measure();
    const textsOf = (list: LinkedList): string[] =>
      Array.from(list.toNodes(), (node) => list.nodes.text(node));
    const { list, other, capacity, corpus } = this;
    return {
      tokens: corpus.tokens,
      keys: list.size,
      probes: { hit, miss },
      memory,
      capacity,
      items: textsOf(list),
      other: textsOf(other),
    };
  }

  figures(): ListedFigure[] {
    const capacity =
      this.capacity === undefined
        ? []
        : [countFigure('Capacity', this.capacity, 'The most keys that the queue takes.')];
    return [
      countFigure('Keys', this.list.size, 'The nodes of the list.'),
      ...capacity,
      ...costFigures(this.measure()),
    ];
  }

  measure(layout = new MemoryLayout(this.corpus.keys)): Measurements {
    const { nodes, size } = this.list;
    const { order, costOfKey } = this.survey();
    const nodeBytes = layout.aligned(layout.entrySize + POINTER_BYTES * (nodes.isDoubly ? 2 : 1));
    let [total, worst, memory] = [0, 0, 0];
    for (const node of order) {
      total += costOfKey[nodes.key[node]];
      worst = Math.max(worst, costOfKey[nodes.key[node]]);
      memory += nodeBytes + layout.aligned(layout.textBytes(nodes.key[node]));
    }
    return { hit: total / (size || 1), miss: size, worst, memory };
  }

  diagram(opened: readonly string[]): Diagram {
    return new ListPicture([this.list, this.other]).atRest(opened);
  }

  painter(): (scene: Scene) => Diagram {
    const before = new ListPicture([this.list, this.other]);
    return (scene) => (scene.isFinal ? new ListPicture([this.list, this.other]) : before).during(scene);
  }

  facts(key: string): [string, string][] {
    const cost = this.costOf(key);
    if (cost === 0) return [['Stored', 'no']];
    const nameAt = (position: number): string => this.list.nodes.name(this.survey().order[position] ?? NIL);
    return [
      ['Count', formatCount(this.corpus.keys.counts[this.corpus.knownId(key)])],
      ['Position', `${formatCount(cost - 1)} of ${formatCount(this.list.size)}, from 0`],
      ['Between', `${nameAt(cost - 2)} and ${nameAt(cost)}`],
      ['Cost', plural(cost, 'comparison')],
    ];
  }

  costOf(key: string): number {
    return this.survey().costOfKey[this.corpus.knownId(key)] ?? 0;
  }

  /** Its neighbours in the list. */
  relativesOf(key: string): (other: string) => boolean {
    const cost = this.costOf(key);
    return (other) => cost > 0 && this.costOf(other) > 0 && Math.abs(this.costOf(other) - cost) === 1;
  }

  check(): void {
    this.list.check();
    this.other.check();
  }

  private survey(): NonNullable<ListModel['surveyed']> {
    if (this.surveyed) return this.surveyed;
    const [order, costOfKey] = [this.list.toNodes(), new Int32Array(this.corpus.keys.size)];
    order.forEach((node, position) => (costOfKey[this.list.nodes.key[node]] ||= position + 1));
    return (this.surveyed = { order, costOfKey });
  }
}

export const singlyLinkedList: StructureKind = {
  id: 'list',
  label: 'Linked list',
  summary: 'The keys in the order they first occur, each pointing at the next',
  adds: 'append',
  measure: (corpus, layout) => new ListModel(corpus, false, listVerbs).measure(layout),
  create: ({ corpus }) => new ListModel(corpus, false, listVerbs),
};

export const doublyLinkedList: StructureKind = {
  id: 'doubly-linked-list',
  label: 'Doubly linked list',
  summary: 'Each node points at both of its neighbours',
  adds: 'append',
  create: ({ corpus }) => new ListModel(corpus, true, listVerbs),
};

export const stack: StructureKind = {
  id: 'stack',
  label: 'Stack',
  summary: 'Last in, first out',
  adds: 'push',
  create: ({ corpus }) => new ListModel(corpus, false, stackVerbs),
};

export const queue: StructureKind = {
  id: 'queue',
  label: 'Bounded queue',
  summary: 'First in, first out, up to a capacity',
  adds: 'enqueue',
  create: ({ corpus }) => new ListModel(corpus, false, queueVerbs),
};
