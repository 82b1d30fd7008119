import { largest, range } from '../../util/arrays';
import type { Graph } from './graph';

const UNTYPED = 'other';

/** One column of the reservation table. */
export interface Resource {
  type: string;
  instance: number;
  /** The node that uses it in each step where one does. */
  reserved: Map<number, number>;
  /** Used steps over all steps. */
  utilisation: number;
}

/** Every node takes one step. Steps count from 1, and the arrays are by node. */
export interface Schedule {
  /** The earliest and latest steps with unlimited resources. */
  asap: Int32Array;
  alap: Int32Array;
  step: Int32Array;
  steps: number;
  resources: Resource[];
}

/** List scheduling: the most urgent node first, each in the first step that has its inputs and a free instance. */
export function schedule(graph: Graph, order: readonly number[]): Schedule {
  const [asap, alap, step] = [0, 1, 2].map(() => new Int32Array(graph.nodes.length));
  const after = (steps: Int32Array, node: number): number =>
    1 + largest(graph.parentsOf(node).map((parent) => steps[parent]));
  for (const node of order) asap[node] = after(asap, node);
  const depth = largest(asap);
  for (const node of order.toReversed())
    alap[node] = graph.childrenOf(node).reduce((latest, child) => Math.min(latest, alap[child] - 1), depth);

  const pools = new Map<string, Pool>();
  // A parent's latest step is before its child's, so this order is a topological one too.
  for (const node of order.toSorted((first, second) => alap[first] - alap[second])) {
    const type = graph.typeOf(node) ?? UNTYPED;
    if (!pools.has(type)) pools.set(type, new Pool(graph.instances.get(type) ?? 1));
    step[node] = pools.get(type)!.reserve(node, after(step, node));
  }
  const steps = largest(step);
  const resources = [...pools].flatMap(([type, { columns }]) =>
    columns.map((reserved, index) => ({
      type,
      instance: index + 1,
      reserved,
      utilisation: reserved.size / steps,
    })),
  );
  return { asap, alap, step, steps, resources };
}

/** The instances of one type. */
class Pool {
  readonly columns: Map<number, number>[];
  private readonly used = new Map<number, number>();
  /** From a step that is full to a later one worth trying, so that no run of full steps is walked twice. */
  private readonly onward = new Map<number, number>();

  constructor(instances: number) {
    this.columns = range(0, instances).map(() => new Map<number, number>());
  }

  reserve(node: number, earliest: number): number {
    const passed: number[] = [];
    let step = earliest;
    for (; this.onward.has(step); step = this.onward.get(step)!) passed.push(step);
    for (const full of passed) this.onward.set(full, step);
    const instance = this.used.get(step) ?? 0;
    this.columns[instance].set(step, node);
    this.used.set(step, instance + 1);
    if (instance + 1 === this.columns.length) this.onward.set(step, step + 1);
    return step;
  }
}
