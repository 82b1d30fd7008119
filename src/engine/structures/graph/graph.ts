import { MAX_GRAPH_SIZE } from '../../limits';
import { InputError } from '../../util/errors';
import { formatCount, quote } from '../../util/format';
import { invariant } from '../nodes';

export type Attributes = Map<string, string>;

export interface Edge {
  from: number;
  to: number;
  isDirected: boolean;
  attributes?: Attributes;
}

export interface GraphNode {
  name: string;
  /** Its edges, in the order they were added. An undirected edge leaves the node that was written first. */
  inPorts: Edge[];
  outPorts: Edge[];
  /** `type` is the resource that it needs in a schedule. */
  attributes?: Attributes;
}

export function checkGraphSize(count: number, noun: string): void {
  if (count > MAX_GRAPH_SIZE)
    throw new InputError(
      `The graph has more than the limit of ${formatCount(MAX_GRAPH_SIZE)} ${noun}. Give a part of it.`,
    );
}

/** Named nodes, numbered in order of first mention, with directed and undirected edges. */
export class Graph {
  readonly nodes: GraphNode[] = [];
  edges: Edge[] = [];
  readonly attributes: Attributes = new Map();
  /** How many of each resource there are; one unless it is given. */
  readonly instances = new Map<string, number>();
  private readonly numbers = new Map<string, number>();

  nameOf = (node: number): string => this.nodes[node].name;

  find(name: string): number | undefined {
    return this.numbers.get(name);
  }

  require(name: string): number {
    const node = this.find(name);
    if (node === undefined) throw new InputError(`There is no node ${quote(name)}.`);
    return node;
  }

  addNode(name: string): number {
    const known = this.numbers.get(name);
    if (known !== undefined) return known;
    checkGraphSize(this.nodes.length + 1, 'nodes');
    this.numbers.set(name, this.nodes.length);
    return this.nodes.push({ name, inPorts: [], outPorts: [] }) - 1;
  }

  addEdge(from: string, to: string, isDirected: boolean, attributes?: Attributes): void {
    checkGraphSize(this.edges.length + 1, 'edges');
    const edge = { from: this.addNode(from), to: this.addNode(to), isDirected, attributes };
    this.edges.push(edge);
    this.nodes[edge.from].outPorts.push(edge);
    this.nodes[edge.to].inPorts.push(edge);
  }

  /** Removes every edge that leads from one node to the other. Returns whether there was any. */
  removeEdges(from: number, to: number): boolean {
    const stays = (edge: Edge): boolean =>
      !(edge.from === from && edge.to === to) && !(!edge.isDirected && edge.from === to && edge.to === from);
    for (const node of [this.nodes[from], this.nodes[to]]) {
      node.inPorts = node.inPorts.filter(stays);
      node.outPorts = node.outPorts.filter(stays);
    }
    const before = this.edges.length;
    this.edges = this.edges.filter(stays);
    return this.edges.length < before;
  }

  setAttribute(node: number, name: string, value: string): void {
    (this.nodes[node].attributes ??= new Map()).set(name, value);
  }

  typeOf(node: number): string | undefined {
    return this.nodes[node].attributes?.get('type');
  }

  childrenOf = (node: number): number[] =>
    this.nodes[node].outPorts.filter(({ isDirected }) => isDirected).map(({ to }) => to);

  parentsOf = (node: number): number[] =>
    this.nodes[node].inPorts.filter(({ isDirected }) => isDirected).map(({ from }) => from);

  /** Where one edge leads: forwards, or either way if it is undirected. */
  successorsOf = (node: number): number[] => {
    const { inPorts, outPorts } = this.nodes[node];
    return [
      ...outPorts.map(({ to }) => to),
      ...inPorts.filter(({ isDirected }) => !isDirected).map(({ from }) => from),
    ];
  };

  neighboursOf = (node: number): number[] => [...this.successorsOf(node), ...this.parentsOf(node)];

  check(): void {
    const edges = new Set(this.edges);
    this.nodes.forEach(({ name, inPorts, outPorts }, node) => {
      invariant(this.find(name) === node, 'a name means one node');
      invariant(
        inPorts.every((edge) => edge.to === node && edges.has(edge)) &&
          outPorts.every((edge) => edge.from === node && edges.has(edge)),
        'a port holds an edge of its node',
      );
    });
    for (const ports of ['inPorts', 'outPorts'] as const) {
      invariant(
        this.nodes.reduce((sum, node) => sum + node[ports].length, 0) === edges.size,
        'an edge has a port at each end',
      );
    }
  }
}
