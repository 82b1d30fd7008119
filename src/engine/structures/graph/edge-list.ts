//   a -> b -> c      directed edges        a: mul       a needs a resource of type mul
//   a -- b           an undirected edge    mul = 2      there are two of those
//   a b              a directed edge       "a name"     a node by itself; # begins a comment

import { atLine, unquote } from '../../tables/operations';
import { InputError } from '../../util/errors';
import { formatCount, quote } from '../../util/format';
import { wholeNumber } from '../script';
import { checkGraphSize, type Graph } from './graph';

const MOST_INSTANCES = 1000;
/** A name ends at a space, a quote or an arrow, or at a colon or semicolon before a space. */
const BARE_NAME = String.raw`(?:(?!->|--|<-|[:;](?:\s|$))[^\s"])+`;
const TOKEN = new RegExp(String.raw`"(?:[^"\\]|\\.)*"|->|--|#.*|${BARE_NAME}|\S`, 'g');
/** A row of a two-column CSV file. */
const COMMA_PAIR = new RegExp(String.raw`^\s*(?!#)(${BARE_NAME})\s*,\s*(${BARE_NAME})\s*$`);
const SYMBOL = /^(->|--|[:;=<>"-]|=>)$/;

export function setInstances(graph: Graph, type: string, count: string): void {
  const instances = wholeNumber(count, 'number of instances', 1);
  if (instances > MOST_INSTANCES)
    throw new InputError(`A type has at most ${formatCount(MOST_INSTANCES)} instances.`);
  graph.instances.set(type, instances);
}

export function readEdgeList(graph: Graph, text: string): void {
  // Counting is much quicker than reading, so a list that is too long is refused at once.
  const edgeLine = /^[ \t]*[^\s#:=,"]+?([ \t,]+|->|--)[^\s#:=]/gm;
  for (let edges = graph.edges.length; edgeLine.test(text);) checkGraphSize(++edges, 'edges');
  text.split(/\r\n?|\n/).forEach((line, index) => atLine(index + 1, () => readLine(graph, line)));
}

/** Returns the nodes that the line names. A malformed line changes nothing. */
export function readLine(graph: Graph, line: string): string[] {
  const pair = COMMA_PAIR.exec(line);
  const tokens = (pair?.slice(1) ?? line.match(TOKEN) ?? []).filter((token) => !token.startsWith('#'));
  const form = tokens
    .map((token) => (SYMBOL.test(token) ? token : 'n'))
    .join('')
    .replace(/;$/, '');
  const names = tokens.filter((token) => !SYMBOL.test(token)).map(unquote);
  if (form === 'n=n') {
    setInstances(graph, names[0], names[1]);
    return [];
  }
  if (form === 'n:n') {
    graph.setAttribute(graph.addNode(names[0]), 'type', names[1]);
    return [names[0]];
  }
  if (!/^(|nn|n((->|--)n)*)$/.test(form))
    throw new InputError(`${quote(line.trim())} is not an edge. Write a -> b, a -- b or a b.`);
  names.forEach((name, index) =>
    index === 0 ? graph.addNode(name) : graph.addEdge(names[index - 1], name, tokens[2 * index - 1] !== '--'),
  );
  return names;
}
