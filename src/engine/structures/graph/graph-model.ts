import type { ListedFigure } from '../../analysis/figure-list';
import type { Finding } from '../../analysis/report';
import type { Scene } from '../../trace/node-recorder';
import type { Diagram, Grid } from '../../trace/playback';
import { range } from '../../util/arrays';
import { InputError } from '../../util/errors';
import { formatCount, formatPercent, plural } from '../../util/format';
import { countFigure } from '../figures';
import type { StructureModel, NamedText, StructureKind, Verb } from '../model';
import { listNodes } from '../nodes';
import { isDot, readDot, writeDot } from './dot';
import { readEdgeList } from './edge-list';
import { Graph } from './graph';
import { drawGraph } from './graph-picture';
import { graphVerbs, portFacts } from './graph-verbs';
import { reach, topologicalOrder, type Ordering } from './paths';
import { schedule, type Schedule } from './schedule';

const [MOST_ROWS, MOST_COLUMNS] = [100, 24];

export async function readGraph(texts: readonly NamedText[]): Promise<Graph> {
  const read = new Graph();
  for (const { name, text } of texts) {
    try {
      if (isDot(text)) await readDot(read, text);
      else readEdgeList(read, text);
    } catch (error) {
      throw error instanceof InputError
        ? new InputError(`${name}${error.message.replace(/^(Line)?/, (word) => (word ? ', line' : ': '))}`)
        : error;
    }
  }
  return read;
}

class GraphModel implements StructureModel {
  readonly verbs: Verb[];
  private analysed?: Ordering & { plan?: Schedule };

  constructor(private readonly graph: Graph) {
    this.verbs = graphVerbs(graph).map((verb) => ({
      ...verb,
      run: (args, trace) => {
        if (!verb.isReadOnly) this.analysed = undefined;
        return verb.run(args, trace);
      },
    }));
  }

  size(): string {
    return plural(this.graph.nodes.length, 'node');
  }

  report(): object {
    const { nodes, edges, nameOf } = this.graph;
    const { order, cycle, plan } = this.analysis;
    const scheduled = plan && {
      steps: plan.steps,
      nodes: nodes.map(({ name }, node) => ({
        name,
        asap: plan.asap[node],
        alap: plan.alap[node],
        step: plan.step[node],
      })),
      resources: plan.resources.map(({ reserved, ...resource }) => ({
        ...resource,
        nodes: [...reserved.values()].map(nameOf),
      })),
    };
    return {
      nodes: nodes.length,
      edges: edges.length,
      order: order?.map(nameOf),
      cycle: cycle?.map(nameOf),
      schedule: scheduled,
      dot: writeDot(this.graph),
    };
  }

  figures(): ListedFigure[] {
    const { plan } = this.analysis;
    return [
      countFigure('Nodes', this.graph.nodes.length, 'The distinct names.'),
      countFigure('Edges', this.graph.edges.length, 'Directed and undirected.'),
      ...(plan
        ? [countFigure('Steps', plan.steps, 'The length of the schedule, with each node taking one step.')]
        : []),
    ];
  }

  findings(): Finding[] {
    const { cycle } = this.analysis;
    if (!cycle) return [];
    const message = `There is no topological order, and so no schedule: ${plural(cycle.length, 'node leads', 'nodes lead')} round in a cycle.`;
    return [
      {
        code: 'cycle',
        message,
        keys: cycle.slice(0, 12).map(this.graph.nameOf),
        advice: 'Cut one of its edges.',
      },
    ];
  }

  grids(): Grid[] {
    const { order, plan } = this.analysis;
    const ordering = order
      ? [{ title: 'Topological order', rows: [['Order', listNodes(order, this.graph.nameOf)]] }]
      : [];
    return plan ? [...this.scheduleGrids(plan, order!), ...ordering] : ordering;
  }

  diagram(opened: readonly string[]): Diagram {
    return drawGraph(this.graph, opened, undefined, this.analysis.cycle);
  }

  painter(): (scene: Scene) => Diagram {
    return (scene) => drawGraph(this.graph, [], scene);
  }

  facts(name: string): [string, string][] | undefined {
    const { graph } = this;
    const node = graph.find(name);
    if (node === undefined) return undefined;
    const { plan } = this.analysis;
    const facts = portFacts(graph, node);
    facts.push(
      ['Ancestors', formatCount(reach(graph, node, graph.parentsOf).size)],
      ['Descendants', formatCount(reach(graph, node, graph.childrenOf).size)],
    );
    if (plan) facts.push(['Step', `${plan.step[node]} (ASAP ${plan.asap[node]}, ALAP ${plan.alap[node]})`]);
    return facts;
  }

  relativesOf(name: string): (other: string) => boolean {
    const node = this.graph.find(name);
    const neighbours = new Set(
      node === undefined ? [] : this.graph.neighboursOf(node).map(this.graph.nameOf),
    );
    return (other) => neighbours.has(other);
  }

  check(): void {
    this.graph.check();
  }

  private get analysis(): NonNullable<GraphModel['analysed']> {
    if (this.analysed) return this.analysed;
    const ordering = topologicalOrder(this.graph);
    const isTyped = this.graph.nodes.some((_, node) => this.graph.typeOf(node) !== undefined);
    return (this.analysed = {
      ...ordering,
      plan: ordering.order && isTyped ? schedule(this.graph, ordering.order) : undefined,
    });
  }

  private scheduleGrids({ asap, alap, step, steps, resources }: Schedule, order: number[]): Grid[] {
    const { graph } = this;
    const columns = resources.slice(0, MOST_COLUMNS);
    const more = (total: number): string[][] =>
      total > MOST_ROWS ? [[`+${formatCount(total - MOST_ROWS)}`]] : [];
    const rowAt = (at: number): string[] => [
      String(at),
      ...columns.map(({ reserved }) => (reserved.has(at) ? graph.nameOf(reserved.get(at)!) : '·')),
    ];
    const nodeRow = (node: number): string[] => [
      graph.nameOf(node),
      graph.typeOf(node) ?? '',
      ...[asap, alap, step].map((values) => String(values[node])),
    ];
    return [
      {
        title: 'Reservation table',
        header: [
          'Step',
          ...columns.map(({ type, instance }) => `${type} ${instance}`),
          ...(resources.length > MOST_COLUMNS ? [`+${resources.length - MOST_COLUMNS}`] : []),
        ],
        rows: [
          ...range(1, Math.min(steps, MOST_ROWS) + 1).map(rowAt),
          ...more(steps),
          ['Utilisation', ...columns.map(({ utilisation }) => formatPercent(utilisation))],
        ],
      },
      {
        title: 'Schedule',
        header: ['Node', 'Type', 'ASAP', 'ALAP', 'Step'],
        rows: [...order.slice(0, MOST_ROWS).map(nodeRow), ...more(order.length)],
      },
    ];
  }
}

export const graph: StructureKind = {
  id: 'graph',
  label: 'Graph',
  summary: 'From lines such as a -> b, or from DOT',
  readsText: true,
  namePattern: String.raw`->|--|"([^"]*)"|((?:(?!->|--|[:;](?:\s|$))[^\s"{}\[\]])+)`,
  create: async ({ texts }) => new GraphModel(await readGraph(texts)),
};
