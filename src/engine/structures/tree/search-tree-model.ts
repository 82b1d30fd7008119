import type { ListedFigure } from '../../analysis/figure-list';
import type { Measurements } from '../../analysis/measurements';
import type { Corpus } from '../../keys/corpus';
import { MemoryLayout } from '../../tables/memory';
import { largest } from '../../util/arrays';
import { formatCount, plural, quote } from '../../util/format';
import { costFigures, countFigure } from '../figures';
import type { StructureModel, StructureKind, Verb } from '../model';
import { NIL } from '../nodes';
import { WHOLE_TREE } from '../outline';
import { AvlTree, signed } from './avl-tree';
import { SearchTree } from './search-tree';
import { TreeModel } from './tree-model';

const CHILD_POINTER_BYTES = 16;

class SearchTreeModel extends TreeModel<SearchTree> implements StructureModel {
  private nodeOfKey?: Int32Array;

  readonly verbs: Verb[] = [
    {
      verb: 'find',
      takes: 'key',
      summary: 'Look a key up',
      isReadOnly: true,
      run: ([key], trace) => ({
        outcome: this.tree.find(this.corpus.idOf(key), trace).node === NIL ? 'missing' : 'found',
        key,
      }),
    },
    {
      verb: 'insert',
      takes: 'key',
      summary: 'Add a key as a leaf',
      run: ([key], trace) => {
        this.changed();
        return { outcome: this.tree.insert(this.corpus.idOf(key), trace) ? 'inserted' : 'present', key };
      },
    },
    {
      verb: 'delete',
      takes: 'key',
      summary: 'Remove a key',
      run: ([key], trace) => {
        this.changed();
        return this.tree.delete(this.corpus.idOf(key), trace) ? 'deleted' : 'missing';
      },
    },
    ...this.traversalVerbs,
  ];

  constructor(
    private readonly corpus: Corpus,
    tree = new SearchTree(corpus.keys, corpus.size),
  ) {
    super(tree);
  }

  protected override badgeOf(node: number): string | undefined {
    const { tree } = this;
    const balance = tree instanceof AvlTree && tree.size <= WHOLE_TREE ? tree.measuredBalance(node) : 0;
    return balance === 0 ? undefined : signed(balance);
  }

  protected text(node: number): string {
    return this.tree.text(node);
  }

  protected override changed(): void {
    super.changed();
    this.nodeOfKey = undefined;
  }

  size(): string {
    return plural(this.tree.size, 'key');
  }

  report(): object {
    const { hit, miss, memory } = this.measure();
    return {
      tokens: this.corpus.tokens,
      keys: this.tree.size,
      probes: { hit, miss },
      memory,
      ...this.shapeReport(),
    };
  }

  figures(): ListedFigure[] {
    return [
      countFigure('Keys', this.tree.size, 'The nodes of the tree.'),
      this.heightFigure(),
      ...costFigures(this.measure()),
    ];
  }

  measure(layout = new MemoryLayout(this.corpus.keys)): Measurements {
    const { size, key } = this.tree;
    let [total, memory] = [0, size * layout.aligned(layout.entrySize + CHILD_POINTER_BYTES)];
    this.depths.forEach((depth, node) => {
      total += depth;
      if (depth > 0) memory += layout.aligned(layout.textBytes(key[node]));
    });
    // The paths to the n + 1 missing children are n longer in all than those to the nodes.
    return {
      hit: total / (size || 1),
      miss: (total + size) / (size + 1),
      worst: largest(this.depths),
      memory,
    };
  }

  facts(key: string): [string, string][] {
    const node = this.nodeOf(key);
    if (node === NIL) return [['Stored', 'no']];
    const child = (side: 'left' | 'right'): string =>
      this.tree[side][node] === NIL ? 'none' : quote(this.text(this.tree[side][node]));
    return [
      ['Count', formatCount(this.corpus.keys.counts[this.tree.key[node]])],
      ['Depth', formatCount(this.depths[node])],
      ['Children', `${child('left')} and ${child('right')}`],
      ['Cost', plural(this.depths[node], 'comparison')],
    ];
  }

  costOf(key: string): number {
    return this.depths[this.nodeOf(key)] ?? 0;
  }

  /** Its parent and its children. */
  relativesOf(key: string): (other: string) => boolean {
    const node = this.nodeOf(key);
    const isChild = (child: number, parent: number): boolean =>
      child !== NIL && parent !== NIL && this.tree.childrenOf(parent).includes(child);
    return (other) => isChild(this.nodeOf(other), node) || isChild(node, this.nodeOf(other));
  }

  /** Without a search, which may be as long as the tree. */
  private nodeOf(key: string): number {
    if (!this.nodeOfKey) {
      this.nodeOfKey = new Int32Array(this.corpus.keys.size).fill(NIL);
      for (const node of this.tree.traverse('level-order')) this.nodeOfKey[this.tree.key[node]] = node;
    }
    return this.nodeOfKey[this.corpus.knownId(key)] ?? NIL;
  }
}

export const searchTree: StructureKind = {
  id: 'tree',
  label: 'Binary search tree',
  summary: 'Lesser keys to the left, greater to the right; unbalanced',
  adds: 'insert',
  measure: (corpus, layout) => new SearchTreeModel(corpus).measure(layout),
  create: ({ corpus }) => new SearchTreeModel(corpus),
};

export const avlTree: StructureKind = {
  id: 'avl-tree',
  label: 'AVL tree',
  summary: 'A search tree that rotations keep balanced',
  adds: 'insert',
  create: ({ corpus }) => new SearchTreeModel(corpus, new AvlTree(corpus.keys, corpus.size)),
};
