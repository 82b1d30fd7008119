// Which slots of an open-addressing array hold keys. Programs mark this in many ways, so it is read from the
// values: a missing key, a state field, or a pointer or a number that stands in many slots.

import { hex, NULL, type Address } from '../graph/memory';
import { addNew } from '../util/arrays';
import { EMPTY_CHAIN, type Chain } from './chains';
import type { Faults } from './faults';
import { isBlank, isDamaged, type ReadNode, type Snapshot, type Use } from './snapshot';

export const STATE_NAME =
  /state|status|flag|used|occupied|valid|live|active|taken|full|delet|tomb|dead|remov|empty|free/i;
export const DEAD = /delet|tomb|dead|remov/i;
export const VACANT = /empty|free|unused|vacant|unocc|never/i;
const FALSE = /^(0|false|'\\0'|'\\x00')$/;
/** Pointers that programs use as marks, never to follow. */
const MARKS = new Set<Address | undefined>([1, 2, 2 ** 32 - 1, 2n ** 64n - 1n]);

const TOMBSTONE: Chain = { ...EMPTY_CHAIN, isTombstone: true };

export function readSlots(snapshot: Snapshot, faults: Faults): Chain[] {
  const slots = snapshot.heads.map((head) => snapshot.nodes.get(head));
  const readable = slots.filter((node): node is ReadNode => node !== undefined && !node.isUnreadable);
  const useOf =
    useByState(readable) ??
    withCountedTombstones(snapshot, readable, useByKey(readable, snapshot.isEmbedded));
  const seen = new Set<ReadNode>();
  return slots.map((node, slot): Chain => {
    const address = snapshot.heads[slot];
    const none = EMPTY_CHAIN;
    const flagged = snapshot.uses?.[slot];
    if (flagged && flagged !== 'live') return flagged === 'dead' ? TOMBSTONE : none;
    if (!node) return address === NULL ? none : { ...none, end: { kind: 'unread', address } };
    if (node.isUnreadable && !MARKS.has(address)) {
      faults.add(
        'bad-pointer',
        () => `slot ${slot} holds ${hex(address)}, where no entry can be read.`,
        undefined,
        slot,
      );
      return { ...none, end: { kind: 'bad', address } };
    }
    const use = node.isUnreadable ? 'dead' : (flagged ?? useOf(node));
    if (use !== 'live') return use === 'dead' ? TOMBSTONE : none;
    if (addNew(seen, node)) return { all: [node], nodes: [node] };
    faults.add('shared-node', () => `slot ${slot} points at the same entry as an earlier slot.`, node, slot);
    return { ...none, end: { kind: 'shared', address } };
  });
}

/** A slot without a key may be a tombstone by its value alone. A count that includes such slots shows that it is. */
function withCountedTombstones(
  { integers }: Snapshot,
  nodes: ReadNode[],
  useOf: (node: ReadNode) => Use,
): (node: ReadNode) => Use {
  const taken = nodes.filter((node) => useOf(node) !== 'empty').length;
  const restOf = ({ states }: ReadNode): string => String(states);
  const tally = new Map<string, number>();
  for (const node of nodes)
    if (useOf(node) === 'empty') tally.set(restOf(node), (tally.get(restOf(node)) ?? 0) + 1);
  const groups = [...tally].sort((first, second) => second[1] - first[1]);
  const marked = [
    groups.slice(1),
    ...groups.slice(0, groups.length > 1 ? 4 : 0).map((group) => [group]),
  ].find((some) => {
    const total = some.reduce((sum, [, size]) => sum + size, taken);
    return total > taken && integers.some(([, value]) => value === total);
  });
  const marks = new Set(marked?.map(([rest]) => rest));
  return (node) =>
    marks.size > 0 && useOf(node) === 'empty' && marks.has(restOf(node)) ? 'dead' : useOf(node);
}

function useByKey(nodes: ReadNode[], areValues: boolean): (node: ReadNode) => Use {
  const tally = new Map<string | undefined, number>();
  for (const { key } of nodes) tally.set(key, (tally.get(key) ?? 0) + 1);
  const [vacant] = nodes
    .filter(isBlank)
    .map(({ key }) => key)
    .sort((first, second) => tally.get(second)! - tally.get(first)!);
  const negatives = [...tally.keys()].filter((key) => key?.startsWith('-')).length;
  return (node) => {
    const { key, keyKind, keyAddress } = node;
    if (isDamaged(node)) return MARKS.has(keyAddress) ? 'dead' : 'live';
    if (keyKind === 'pointer')
      return [...MARKS].some((mark) => hex(mark!) === key) || tally.get(key)! > 1 ? 'dead' : 'live';
    if (key === undefined) return areValues ? 'empty' : 'dead';
    if (keyKind !== 'integer') {
      if (MARKS.has(keyAddress) || /^\W+(tomb|delet)|^(TOMB|DELET)/.test(key)) return 'dead';
      if (key !== '') return 'live';
      return keyAddress || !areValues ? 'dead' : 'empty';
    }
    if (key === vacant && areValues) return 'empty';
    const isMark =
      key.startsWith('-') &&
      (tally.get(key)! > 1 || (Number(key) === Number(vacant) - 1 && (vacant !== '0' || negatives === 1)));
    return isMark ? 'dead' : 'live';
  };
}

function useByState(nodes: ReadNode[]): ((node: ReadNode) => Use) | undefined {
  const columns = (nodes[0]?.states ?? []).flatMap(([name, , isFlag], column) => {
    if (name.includes('.') && !STATE_NAME.test(name)) return [];
    const values = nodes.map(({ states }) => states![column][1]);
    const isTwoOrThreeWay =
      values.every((value) => /^[012]$/.test(value)) &&
      values.includes('0') &&
      nodes.some(({ keyKind }) => keyKind === 'integer');
    const isSaidByKey =
      !STATE_NAME.test(name) &&
      nodes.every(({ keyKind }) => keyKind !== 'integer') &&
      !values.some((value) => DEAD.test(value));
    return !isSaidByKey && (STATE_NAME.test(name) || isFlag || isTwoOrThreeWay) ? [column] : [];
  });
  if (columns.length === 0) return undefined;
  const statesOf = ({ states }: ReadNode): NonNullable<ReadNode['states']> =>
    columns.map((column) => states![column]);
  const says = (pattern: RegExp, node: ReadNode): boolean =>
    statesOf(node).some(([name, value]) => pattern.test(value) || (pattern.test(name) && !FALSE.test(value)));
  const markedByAbsence = statesOf(nodes[0]).every(([name]) => DEAD.test(name) || VACANT.test(name));
  const stateOf = (node: ReadNode): string =>
    statesOf(node)
      .map(([, value]) => value)
      .join();

  const plainly = (node: ReadNode): Use | undefined => {
    if (says(DEAD, node)) return 'dead';
    if (says(VACANT, node) || (node.key === undefined && !isDamaged(node))) return 'empty';
    if (markedByAbsence) return isBlank(node) ? 'empty' : 'live';
    return statesOf(node).every(([, value]) => FALSE.test(value)) ? 'empty' : undefined;
  };

  // Of the states that nothing names, the one with the most different keys is the live one.
  const keysByState = new Map<string, Set<string | undefined>>();
  for (const node of nodes.filter((candidate) => !plainly(candidate)))
    keysByState.set(stateOf(node), (keysByState.get(stateOf(node)) ?? new Set()).add(node.key));
  const weight = ([state, keys]: [string, Set<unknown>]): number =>
    /^(1|true)$|occ|used|full|live|taken|active|fill/i.test(state) ? Infinity : keys.size;
  const [[live] = []] = [...keysByState].sort((first, second) => weight(second) - weight(first));
  return (node) => plainly(node) ?? (stateOf(node) === live ? 'live' : isBlank(node) ? 'empty' : 'dead');
}
