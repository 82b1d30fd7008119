// Which slots of an open-addressing array hold keys. Programs mark this in many ways, so it is read from the
// values: a missing key, a state field, or a pointer or a number that stands in many slots.

import { hex, NULL, type Address } from '../graph/memory';
import { addNew } from '../util/arrays';
import { EMPTY_CHAIN, type Chain } from './chains';
import type { Examination } from './examination';
import { withStates, type UseOf } from './slot-states';
import { isBlank, isDamaged, type ReadNode, type Snapshot, type Use } from './snapshot';

/** Pointers that programs use as marks, never to follow. */
const MARKS = new Set<Address | undefined>([1, 2, 2 ** 32 - 1, 2n ** 64n - 1n]);
const MARK_TEXTS = new Set<string | undefined>([...MARKS].map((mark) => hex(mark!)));
/** A key such as "<deleted>". */
const TOMBSTONE_TEXT = /^\W+(tomb|delet)|^(TOMB|DELET)/;

const WITHOUT_KEY = { empty: EMPTY_CHAIN, dead: { ...EMPTY_CHAIN, isTombstone: true } };

export function readSlots(snapshot: Snapshot, found: Examination): Chain[] {
  const { faults } = found;
  const slots = snapshot.heads.map((head) => snapshot.nodes.get(head));
  const readable = slots.filter((node): node is ReadNode => node !== undefined && !node.isUnreadable);
  const byKey = withCountedTombstones(snapshot, readable, useByKey(readable, snapshot.isEmbedded));
  const useOf = snapshot.uses ? byKey : withStates(readable, byKey, found);
  const seen = new Set<ReadNode>();
  return slots.map((node, slot): Chain => {
    const address = snapshot.heads[slot];
    const flagged = snapshot.uses?.[slot];
    if (flagged && flagged !== 'live') return WITHOUT_KEY[flagged];
    if (!node) return address === NULL ? EMPTY_CHAIN : { ...EMPTY_CHAIN, end: { kind: 'unread', address } };
    if (node.isUnreadable && !MARKS.has(address)) {
      faults.add(
        'bad-pointer',
        () => `slot ${slot} holds ${hex(address)}, where no entry can be read.`,
        undefined,
        slot,
      );
      return { ...EMPTY_CHAIN, end: { kind: 'bad', address } };
    }
    const use = node.isUnreadable ? 'dead' : (flagged ?? useOf(node));
    if (use !== 'live') return WITHOUT_KEY[use];
    if (addNew(seen, node)) return { all: [node], nodes: [node] };
    faults.add('shared-node', () => `slot ${slot} points at the same entry as an earlier slot.`, node, slot);
    return { ...EMPTY_CHAIN, end: { kind: 'shared', address } };
  });
}

/** A slot without a key may be a tombstone by its value alone. A count that includes such slots shows that it is. */
function withCountedTombstones({ integers }: Snapshot, nodes: ReadNode[], useOf: UseOf): UseOf {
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

function useByKey(nodes: ReadNode[], areValues: boolean): UseOf {
  const tally = new Map<string | undefined, number>();
  for (const { key } of nodes) tally.set(key, (tally.get(key) ?? 0) + 1);
  const [vacant] = nodes
    .filter(isBlank)
    .map(({ key }) => key)
    .sort((first, second) => tally.get(second)! - tally.get(first)!);
  const negatives = [...tally.keys()].filter((key) => key?.startsWith('-')).length;
  const ofInteger = (key: string): Use => {
    if (key === vacant && areValues) return 'empty';
    const isNextMark = Number(key) === Number(vacant) - 1 && (vacant !== '0' || negatives === 1);
    return key.startsWith('-') && (tally.get(key)! > 1 || isNextMark) ? 'dead' : 'live';
  };
  return (node) => {
    const { key, keyKind, keyAddress } = node;
    if (MARKS.has(keyAddress)) return 'dead';
    if (isDamaged(node)) return 'live';
    if (keyKind === 'integer') return ofInteger(key!);
    if (keyKind === 'pointer') return MARK_TEXTS.has(key) || tally.get(key)! > 1 ? 'dead' : 'live';
    if (key) return TOMBSTONE_TEXT.test(key) ? 'dead' : 'live';
    return keyAddress || !areValues ? 'dead' : 'empty';
  };
}
