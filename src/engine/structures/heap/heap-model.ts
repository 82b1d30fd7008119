import type { ListedFigure } from '../../analysis/figure-list';
import type { Corpus } from '../../keys/corpus';
import type { Scene } from '../../trace/node-recorder';
import type { Diagram, Grid } from '../../trace/playback';
import { range } from '../../util/arrays';
import { InputError } from '../../util/errors';
import { formatCount, plural, quote, shorten, shortKey } from '../../util/format';
import { countFigure } from '../figures';
import type { StructureKind, StructureModel, Verb } from '../model';
import { listNodes, NIL } from '../nodes';
import { outline, paintTree, WHOLE_TREE, type Branching } from '../outline';
import { Heap, parentOf } from './heap';

class HeapModel implements StructureModel {
  private readonly heap: Heap;

  private readonly branching: Branching = {
    root: () => (this.heap.size > 0 ? 0 : NIL),
    count: () => this.heap.size,
    childrenOf: (index) => this.heap.childrenOf(index),
    nodeOf: (index) => ({ label: shortKey(this.heap.text(index)), key: shortKey(this.heap.text(index)) }),
    edgeOf: (_, child) => ({ style: child % 2 === 1 ? 'left' : 'right' }),
  };

  readonly verbs: Verb[] = [
    {
      verb: 'find',
      takes: 'key',
      summary: 'Look a key up',
      isReadOnly: true,
      run: ([key], trace) => ({
        outcome: this.heap.find(this.corpus.idOf(key), trace) === NIL ? 'missing' : 'found',
        key,
      }),
    },
    {
      verb: 'insert',
      takes: 'key',
      summary: 'Add a key at the end, and sift it up',
      run: ([key], trace) => {
        this.heap.insert(this.corpus.idOf(key), trace);
        return { outcome: 'inserted', key };
      },
    },
    {
      verb: 'delete',
      takes: 'key',
      summary: 'Remove a key',
      run: ([key], trace) => {
        const index = this.heap.find(this.corpus.idOf(key), trace);
        if (index !== NIL) this.heap.removeAt(index, trace);
        return index === NIL ? 'missing' : 'deleted';
      },
    },
    {
      verb: 'pop',
      takes: '',
      summary: 'Remove the least key',
      run: (_, trace) => {
        if (this.heap.size === 0) throw new InputError('The heap is empty, so there is nothing to pop.');
        const least = this.heap.text(0);
        this.heap.removeAt(0, trace);
        return `popped ${quote(least)}`;
      },
    },
  ];

  constructor(private readonly corpus: Corpus) {
    this.heap = new Heap(corpus.keys);
    for (let key = 0; key < corpus.size; key++) this.heap.insert(key);
  }

  private get height(): number {
    return 32 - Math.clz32(this.heap.size);
  }

  size(): string {
    return plural(this.heap.size, 'key');
  }

  report(): object {
    const { heap, height } = this;
    return {
      tokens: this.corpus.tokens,
      keys: heap.size,
      height,
      items: range(0, heap.size).map((index) => heap.text(index)),
    };
  }

  figures(): ListedFigure[] {
    return [
      countFigure('Keys', this.heap.size, 'The items of the array.'),
      countFigure(
        'Height',
        this.height,
        'The levels of the tree. An insert or a pop makes fewer swaps than this.',
      ),
    ];
  }

  grids(): Grid[] {
    const { heap } = this;
    const items = listNodes(
      heap.items.subarray(0, heap.size),
      (key) => shorten(this.corpus.keys.text(key), 40),
      WHOLE_TREE,
    );
    return [{ title: 'Array', rows: [['From index 0', items]] }];
  }

  diagram(opened: readonly string[]): Diagram {
    return outline(this.branching, opened);
  }

  painter(): (scene: Scene) => Diagram {
    // The trail may name an index that a removal has since cut off.
    return (scene) =>
      paintTree(this.branching, { ...scene, trail: scene.trail.filter((index) => index < this.heap.size) });
  }

  facts(key: string): [string, string][] {
    const { heap } = this;
    const index = heap.find(this.corpus.knownId(key));
    if (index === NIL) return [['Stored', 'no']];
    const names = (indexes: number[]): string =>
      indexes.map((other) => quote(heap.text(other))).join(' and ') || 'none';
    return [
      ['Index', formatCount(index)],
      ['Parent', names(index > 0 ? [parentOf(index)] : [])],
      ['Children', names(heap.childrenOf(index))],
    ];
  }

  check(): void {
    this.heap.check();
  }
}

export const heap: StructureKind = {
  id: 'heap',
  label: 'Min-heap',
  summary: 'A complete tree in an array, with the least key on top',
  adds: 'insert',
  create: ({ corpus }) => new HeapModel(corpus),
};
