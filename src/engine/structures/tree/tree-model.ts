import type { ListedFigure } from '../../analysis/figure-list';
import type { Scene } from '../../trace/node-recorder';
import type { Diagram, Grid } from '../../trace/playback';
import { largest } from '../../util/arrays';
import { capitalise, formatCount, plural, shorten, shortKey } from '../../util/format';
import { countFigure } from '../figures';
import type { Verb } from '../model';
import { listNodes } from '../nodes';
import { outline, paintTree, type Branching } from '../outline';
import { TRAVERSALS, type BinaryTree } from './binary-tree';

/** What is shown of any binary tree. */
export abstract class TreeModel<Tree extends BinaryTree> {
  private knownDepths?: Int32Array;

  private readonly branching: Branching = {
    root: () => this.tree.root,
    count: () => this.tree.size,
    childrenOf: (node) => this.tree.childrenOf(node),
    nodeOf: (node) => ({
      label: shortKey(this.text(node)),
      key: shortKey(this.text(node)),
      badge: this.badgeOf?.(node),
    }),
    edgeOf: (parent, child) => ({ style: this.tree.left[parent] === child ? 'left' : 'right' }),
  };

  constructor(protected tree: Tree) {}

  protected abstract text(node: number): string;

  protected badgeOf?(node: number): string | undefined;

  protected get depths(): Int32Array {
    return (this.knownDepths ??= this.tree.depths());
  }

  protected changed(): void {
    this.knownDepths = undefined;
  }

  protected get traversalVerbs(): Verb[] {
    return TRAVERSALS.map((order) => ({
      verb: order,
      takes: '',
      summary: `Visit every node in ${order}`,
      isReadOnly: true,
      run: (_, trace) => {
        const nodes = this.tree.traverse(order);
        nodes.forEach((node, index) =>
          trace?.say(`visit the next node in ${order}`, () => `Visit ${index + 1}: ${this.text(node)}.`, {
            node,
          }),
        );
        return {
          outcome: `visited ${plural(nodes.length, 'node')}`,
          details: { title: order, rows: [[capitalise(order), listNodes(nodes, (node) => this.text(node))]] },
        };
      },
    }));
  }

  protected shapeReport(): object {
    const texts = (order: (typeof TRAVERSALS)[number]): string[] =>
      Array.from(this.tree.traverse(order), (node) => this.text(node));
    return {
      height: largest(this.depths),
      traversals: Object.fromEntries(TRAVERSALS.map((order) => [order, texts(order)])),
      // In the order of the inorder traversal.
      depths: Array.from(this.tree.traverse('inorder'), (node) => this.depths[node]),
    };
  }

  protected heightFigure(): ListedFigure {
    const figure = countFigure(
      'Height',
      largest(this.depths),
      'The nodes on the longest path from the root. The ideal is that of a balanced tree.',
    );
    return { ...figure, ideal: formatCount(Math.ceil(Math.log2(this.tree.size + 1))) };
  }

  grids(): Grid[] {
    const rows = TRAVERSALS.map((order) => [
      capitalise(order),
      listNodes(this.tree.traverse(order), (node) => shorten(this.text(node), 40), 16),
    ]);
    return [{ title: 'Traversals', rows }];
  }

  diagram(opened: readonly string[]): Diagram {
    return outline(this.branching, opened);
  }

  painter(): (scene: Scene) => Diagram {
    return (scene) => paintTree(this.branching, scene);
  }

  check(): void {
    this.tree.check();
  }
}
