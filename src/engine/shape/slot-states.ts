// Small fields of a slot that say whether it is in use, such as `bool occupied` or `enum state`.

import { DEAD, isLikely, isUnlikely, STATE, VACANT } from '../names';
import { range } from '../util/arrays';
import { quote } from '../util/format';
import type { Examination } from './examination';
import { isBlank, isDamaged, type ReadNode, type Use } from './snapshot';

export type UseOf = (node: ReadNode) => Use;

const isSet = (value: string): boolean => value !== '0' && value !== 'false';

/** What the name of a field or an enumerator says of a slot without a key. */
export function useNamed(name: string): Use | undefined {
  if (isLikely(name, DEAD)) return 'dead';
  return isLikely(name, VACANT) ? 'empty' : undefined;
}

/**
 * Reads the slots twice, by their values alone and with the names too. Faults stand only if the names say which field
 * is the state, and find no key that the values do not.
 */
export function withStates(nodes: ReadNode[], byKey: UseOf, { shape, choices, doubts }: Examination): UseOf {
  const columns = range(0, nodes.at(0)?.states?.length ?? 0).map((index) => columnAt(nodes, index));
  const small = columns.filter(({ name, isSmall }) => isSmall && !isUnlikely(name, STATE));
  const named = columns.filter(({ name, isNamed }) => isNamed || name === shape.state);
  const [first] = [...named, ...small];
  if (!first) return byKey;
  // Where there are arrays to choose from, "none" was said of those.
  const isRefused = shape.state === '' && !choices.state;
  const fields = [...named, ...small].map(({ name }) => name);
  choices.state = [...new Set([...fields, ...(choices.state ?? []), ''])];
  if (isRefused) return byKey;

  // A slot without text is empty whatever its fields say, but any number may be a key.
  const hasNumbers = nodes.some(({ keyKind }) => keyKind === 'integer');
  const observed = hasNumbers && small.length > 0 ? byValues(nodes, small) : byKey;
  const useOf = named.length > 0 ? byNames(nodes, named) : observed;
  const isBorneOut =
    named.length > 0 && nodes.every((node) => useOf(node) !== 'live' || observed(node) === 'live');
  if (shape.state !== undefined) return useOf;
  shape.state = useOf === byKey ? '' : first.name;
  if (!isBorneOut) doubts.state = { question: stateQuestion(first.name, useOf !== byKey) };
  return useOf;
}

export const stateQuestion = (name: string, isRead: boolean): string =>
  isRead
    ? `Does ${quote(name)} say which slots are in use?`
    : `Can the slots in use be told without ${quote(name)}?`;

interface Column {
  name: string;
  valueOf: (node: ReadNode) => string;
  /** By its type or its values, it could be a state. */
  isSmall: boolean;
  isNamed: boolean;
}

function columnAt(nodes: ReadNode[], index: number): Column {
  const [name, , isFlag] = nodes[0].states![index];
  const valueOf = ({ states }: ReadNode): string => states![index][1];
  const values = new Set(nodes.map(valueOf));
  const isThreeWay = values.has('0') && [...values].every((value) => ['0', '1', '2'].includes(value));
  const isNamed = isLikely(name, STATE) || [name, ...(isFlag ? values : [])].some(useNamed);
  return { name, valueOf, isSmall: !name.includes('.') && (isFlag || isThreeWay), isNamed };
}

const stateOf = (node: ReadNode, columns: Column[]): string =>
  columns.map(({ valueOf }) => valueOf(node)).join();

function byNames(nodes: ReadNode[], columns: Column[]): UseOf {
  const groups = groupsOf(nodes, columns);
  const said = new Map([...groups].map(([state, [node]]) => [state, saidOf(node, columns)]));
  const rest = byValues(
    nodes.filter((node) => !said.get(stateOf(node, columns))),
    columns,
  );
  return (node) => said.get(stateOf(node, columns)) ?? rest(node);
}

function saidOf(node: ReadNode, columns: Column[]): Use | undefined {
  const uses = columns.map(({ name, valueOf }) => {
    const value = valueOf(node);
    return isSet(value) ? (useNamed(value) ?? useNamed(name)) : undefined;
  });
  if (uses.includes('dead')) return 'dead';
  // The others are set in a slot that is in use, as `occupied` is.
  const others = columns.filter(({ name }) => !useNamed(name));
  const isUnset = others.length > 0 && !others.some(({ valueOf }) => isSet(valueOf(node)));
  return uses.includes('empty') || isUnset ? 'empty' : undefined;
}

/** The live state is the one that has keys: of several, a plain 1, or else the one with the most different keys. */
function byValues(nodes: ReadNode[], columns: Column[]): UseOf {
  const groups = groupsOf(nodes, columns);
  // One blank, such as 0, may be a key. Several are only what fills the slots.
  const blanksOf = (group: ReadNode[]): number => group.filter(isBlank).length;
  const keyed = [...groups]
    .filter(([, group]) => blanksOf(group) < Math.max(2, group.length))
    .map(([state, group]) => ({
      state,
      keys: new Set(group.map(({ key }) => key)).size,
      blanks: blanksOf(group),
    }))
    .sort((one, other) => other.keys - one.keys);
  const live = keyed.find(({ state }) => state === '1' || state === 'true') ?? keyed.at(0);
  return (node) => {
    if (node.key === undefined && !isDamaged(node)) return 'empty';
    const isMarked = columns.some(({ valueOf }) => isSet(valueOf(node)));
    if (stateOf(node, columns) !== live?.state) return isMarked && !isBlank(node) ? 'dead' : 'empty';
    return isMarked || !isBlank(node) || live.blanks === 1 ? 'live' : 'empty';
  };
}

function groupsOf(nodes: ReadNode[], columns: Column[]): Map<string, ReadNode[]> {
  const groups = new Map<string, ReadNode[]>();
  for (const node of nodes) {
    const state = stateOf(node, columns);
    if (groups.has(state)) groups.get(state)!.push(node);
    else groups.set(state, [node]);
  }
  return groups;
}
