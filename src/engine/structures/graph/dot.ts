// In DOT, a node's resource is its `type` attribute, and the graph's `instances="mul=2,add=1"` counts them.

import type {
  ClusterStatementASTNode,
  EdgeTargetASTNode,
  LiteralASTNode,
  NodeRefASTNode,
} from '@ts-graphviz/ast';
import { MAX_DOT_BYTES } from '../../limits';
import { addNew } from '../../util/arrays';
import { InputError, messageOf } from '../../util/errors';
import { formatBytes } from '../../util/format';
import { setInstances } from './edge-list';
import type { Attributes, Graph } from './graph';

export function isDot(text: string): boolean {
  const start = text.slice(0, 10_000).replace(/\/\*[^]*?\*\/|(\/\/|#).*/g, '');
  return /^\s*(strict\s+)?(di)?graph\b\s*("[^"]*"|[^\s{"]+)?\s*\{/i.test(start);
}

/** A statement with the defaults that `node […]` and `edge […]` have set where it stands. */
interface Scoped {
  statement: ClusterStatementASTNode;
  defaults: { Node: Attributes; Edge: Attributes; Graph: Attributes };
}

export async function readDot(graph: Graph, text: string): Promise<void> {
  if (text.length > MAX_DOT_BYTES)
    throw new InputError(
      `The DOT is over the limit of ${formatBytes(MAX_DOT_BYTES)}. Write one edge to a line, as a -> b.`,
    );
  // The parser is loaded only when it is needed, since it is most of a start-up.
  const { parse } = await import('@ts-graphviz/ast');
  let root;
  try {
    root = parse(text, { maxInputSize: 0, maxASTNodes: 0 }).children.find((child) => child.type === 'Graph')!;
  } catch (error) {
    const { cause } = error as { cause?: { location?: { start: { line: number } } } };
    throw new InputError(
      `${cause?.location ? `Line ${cause.location.start.line}: ` : ''}this is not valid DOT. ${messageOf(error)}`,
    );
  }
  const scoped = (statements: ClusterStatementASTNode[], defaults: Scoped['defaults']): Scoped[] =>
    statements.map((statement) => ({ statement, defaults })).reverse();
  const pairs = new Set<string>();
  let pending = scoped(root.children, { Node: new Map(), Edge: new Map(), Graph: graph.attributes });
  while (pending.length > 0) {
    const { statement, defaults } = pending.pop()!;
    const own = statement.children.flatMap((child): [string, string][] =>
      child.type === 'Attribute' ? [[child.key.value, child.value.value]] : [],
    );
    const mention = (id: LiteralASTNode, attributes: [string, string][] = []): string => {
      if (!id.quoted && id.value.toLowerCase() === 'subgraph')
        throw new InputError(
          `Line ${id.location?.start.line}: write the nodes of this edge as {a b}, not as a subgraph.`,
        );
      const inherited = graph.find(id.value) === undefined ? [...defaults.Node] : [];
      const node = graph.addNode(id.value);
      for (const [name, value] of [...inherited, ...attributes]) graph.setAttribute(node, name, value);
      return id.value;
    };
    if (statement.type === 'Node') mention(statement.id, own);
    else if (statement.type === 'Attribute') defaults.Graph.set(statement.key.value, statement.value.value);
    else if (statement.type === 'AttributeList')
      for (const [name, value] of own) defaults[statement.kind].set(name, value);
    else if (statement.type === 'Subgraph')
      pending = pending.concat(
        scoped(statement.children, {
          Node: new Map(defaults.Node),
          Edge: new Map(defaults.Edge),
          Graph: new Map(),
        }),
      );
    else if (statement.type === 'Edge') {
      const attributes = new Map([...defaults.Edge, ...own]);
      const isDirected = root.directed && !(attributes.get('dir') === 'none' && attributes.delete('dir'));
      const groups = statement.targets.map((target) => membersOf(target).map(({ id }) => mention(id)));
      for (const ends of groups
        .slice(1)
        .flatMap((group, index) => groups[index].flatMap((from) => group.map((to) => [from, to])))) {
        const isRepeat = root.strict && !addNew(pairs, JSON.stringify(isDirected ? ends : ends.toSorted()));
        if (!isRepeat) graph.addEdge(ends[0], ends[1], isDirected, attributes);
      }
    }
  }
  for (const [, type, count] of (graph.attributes.get('instances') ?? '').matchAll(/([^,=]+)=?([^,]*)/g))
    setInstances(graph, type.trim(), count);
  graph.attributes.delete('instances');
}

function membersOf(target: EdgeTargetASTNode): NodeRefASTNode[] {
  return target.type === 'NodeRef' ? [target] : target.children;
}

export function writeDot(graph: Graph): string {
  const isDirected = graph.edges.length === 0 || graph.edges.some((edge) => edge.isDirected);
  // DOT has no way to write a backslash before a quote, so such a one is doubled.
  const id = (text: string): string =>
    `"${text.replace(/\\+(?="|$)/g, (run) => (run.length % 2 ? `${run}\\` : run)).replaceAll('"', '\\"')}"`;
  const pair = ([name, value]: [string, string]): string =>
    `${/^[a-z_]\w*$/i.test(name) ? name : id(name)}=${id(value)}`;
  const list = (attributes: Iterable<[string, string]> = []): string =>
    [...attributes].length > 0 ? ` [${[...attributes].map(pair).join(', ')}]` : '';
  const instances = [...graph.instances].map((entry) => entry.join('=')).join(',');
  const lines = [
    ...[...graph.attributes].map(pair),
    ...(instances ? [pair(['instances', instances])] : []),
    ...graph.nodes.map(({ name, attributes }) => id(name) + list(attributes)),
    ...graph.edges.map((edge) => {
      const attributes = new Map(edge.attributes);
      if (isDirected && !edge.isDirected) attributes.set('dir', 'none');
      return `${id(graph.nameOf(edge.from))} ${isDirected ? '->' : '--'} ${id(graph.nameOf(edge.to))}${list(attributes)}`;
    }),
  ];
  return `${isDirected ? 'digraph' : 'graph'} {\n${lines.map((line) => `  ${line};\n`).join('')}}\n`;
}
