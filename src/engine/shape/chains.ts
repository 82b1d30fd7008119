import { hex, NULL, type Address } from '../graph/memory';
import { nameOf, pointerText, type Faults } from './faults';
import { isBlank, isDamaged, type ReadNode, type Snapshot } from './snapshot';

/** One bucket, or a whole list. */
export interface Chain {
  /** With any dummy nodes. */
  all: ReadNode[];
  /** Those that hold keys. */
  nodes: ReadNode[];
  /** Why it does not end in NULL, and the address that it ends in. */
  end?: { kind: 'ring' | 'cycle' | 'shared' | 'bad' | 'unread'; address: Address };
  isTombstone?: boolean;
}

/** Shared by all empty buckets, of which there may be millions. */
export const EMPTY_CHAIN: Chain = Object.freeze({ all: [], nodes: [] });

/** A node that stands for NULL: it has no key or points at itself, and nothing else ends a path. */
export function terminatorOf({ nodes, heads, shape, pointers }: Snapshot): Address | undefined {
  if (heads.includes(NULL)) return undefined;
  const isEnd = ({ address, links }: ReadNode): boolean =>
    links.every((link) => link === NULL || link === address);
  const ends = [...nodes.values()].filter((node) => isEnd(node) || node.links.includes(NULL));
  const [end] = ends;
  if (ends.length !== 1 || end.isUnreadable || !isEnd(end) || !isBlank(end) || end.isSentinel)
    return undefined;
  const pointing = [
    ...heads,
    ...[...nodes.values()].flatMap((node) => (node === end ? [] : node.links)),
  ].filter((link) => link === end.address);
  const isNamed = shape.circular === 'yes' || pointers.some(([, address]) => address === end.address);
  const endsList = shape.kind === 'list' && end.links[0] === end.address && nodes.size > 1 && isNamed;
  return pointing.length > 1 || endsList ? end.address : undefined;
}

export function followChains(snapshot: Snapshot): Chain[] {
  const terminator = terminatorOf(snapshot) ?? NULL;
  const owners = new Map<Address, Chain>();
  return snapshot.heads.map((head) => {
    if (head === NULL) return EMPTY_CHAIN;
    const chain: Chain = { all: [], nodes: [] };
    for (let address = head; address !== NULL && address !== terminator && !chain.end;) {
      const [node, owner] = [snapshot.nodes.get(address), owners.get(address)];
      if (!node || node.isUnreadable) chain.end = { kind: node ? 'bad' : 'unread', address };
      else if (owner === chain) chain.end = { kind: address === head ? 'ring' : 'cycle', address };
      else if (owner) chain.end = { kind: 'shared', address };
      else {
        owners.set(address, chain);
        chain.all.push(node);
        [address] = node.links;
      }
    }
    return chain;
  });
}

/** Leaves the dummy nodes out of each chain's `nodes`. Returns whether there are any. */
export function dropDummies(snapshot: Snapshot, chains: Chain[]): boolean {
  const { shape, isEmbedded } = snapshot;
  const areAllDummies = shape.dummy === 'yes' || beginAlike(snapshot, chains);
  const dummiesOf = (chain: Chain): number => {
    if (chain.all[0].isSentinel) return 1;
    if (shape.dummy === 'no') return 0;
    if (shape.kind === 'list') return Math.max(Number(areAllDummies), dummiesOfList(snapshot, chain));
    return Number(areAllDummies || (isEmbedded && isBlank(chain.all[0])));
  };
  for (const chain of chains) {
    if (chain.all.length === 0) continue;
    const dummies = dummiesOf(chain);
    chain.nodes = chain.all.slice(Math.min(1, dummies), dummies === 2 ? -1 : undefined);
  }
  return chains.some(({ all, nodes }) => nodes.length < all.length);
}

/** Every bucket begins with a node, and those have no key or all the same one. */
function beginAlike({ shape, isEmbedded }: Snapshot, chains: Chain[]): boolean {
  const first = chains.at(0)?.all.at(0);
  if (!first || shape.key === '' || chains.length < 2) return false;
  const isAlike = ({ all: [node] }: Chain): boolean =>
    node !== undefined &&
    (isBlank(node) || (node.key === first.key && (!isDamaged(node) || node.keyFault === 'unreadable')));
  const hasOtherKey = ({ all }: Chain): boolean => all.some(({ key }) => key !== first.key);
  return chains.every(isAlike) && (isEmbedded || isBlank(first) || chains.some(hasOtherKey));
}

/** A list of integers may well begin with 0, so there a dummy needs more evidence than its key. */
function dummiesOfList({ shape, integers, isEmbedded }: Snapshot, { all, end }: Chain): number {
  const isCounted = (dummies: number): boolean =>
    integers.some(([, value]) => value === all.length - dummies);
  const [isRing, beginsBlank] = [end?.kind === 'ring', isBlank(all[0])];
  const lacksText = beginsBlank && all[0].keyKind !== 'integer' && shape.key !== '';
  const hasBlankEnds = all.length > 1 && !isRing && beginsBlank && isBlank(all.at(-1)!);
  if (hasBlankEnds && (lacksText || (isCounted(2) && !isCounted(0)))) return 2;
  if (lacksText || (isEmbedded && integers.length > 0)) return 1;
  if (isCounted(0)) return 0;
  return Number(isCounted(1) ? isRing || beginsBlank : isRing && beginsBlank);
}

/** Whether a chain that comes round to its start was built to. Of a plain list, memory cannot tell. */
export function isCircular(snapshot: Snapshot, { all, nodes }: Chain): boolean | undefined {
  const { shape, integers, heads, isEmbedded, isNamedCircular } = snapshot;
  if (shape.circular) return shape.circular === 'yes';
  if (all[0].back === all.at(-1)!.address) return true;
  const hasSentinel = nodes.length < all.length;
  const isUsualHead = all.length > 1 || isEmbedded || (heads.length > 1 && !heads.includes(NULL));
  if (hasSentinel && isUsualHead) return true;
  if (shape.kind !== 'list') return false;
  const missesNodes = integers.some(([name, value]) => name === shape.count && value > all.length);
  // A node that points at itself is far more often a slip than a ring of one.
  const seemsSlip = all.length === 1 || Boolean(shape.back) || missesNodes;
  if (seemsSlip) return isNamedCircular ? undefined : false;
  return isNamedCircular ? true : undefined;
}

export function checkChain(snapshot: Snapshot, chain: Chain, faults: Faults, bucket?: number): void {
  const { all, end } = chain;
  const last = all.at(-1);
  if (!last && !end) return;
  const start = bucket === undefined ? (snapshot.shape.entry ?? snapshot.expression) : `bucket ${bucket}`;
  const holder = (): string => (last ? `the ${snapshot.shape.link} pointer of ${nameOf(last)}` : start);
  const target = snapshot.nodes.get(end?.address ?? NULL);
  if (end?.kind === 'ring' && isCircular(snapshot, chain) === false) end.kind = 'cycle';
  if (end?.kind === 'cycle')
    faults.add(
      'cycle',
      () => `${holder()} leads back to ${target === last ? 'the node itself' : nameOf(target!)}.`,
      last,
      bucket,
    );
  if (end?.kind === 'bad')
    faults.add(
      'bad-pointer',
      () => `${holder()} holds ${hex(end.address)}, where no node can be read.`,
      last,
      bucket,
    );
  if (end?.kind === 'shared')
    faults.add(
      'shared-node',
      () => `${nameOf(target!)} is in an earlier bucket, and ${holder()} leads to it too.`,
      target,
      bucket,
    );
  if (snapshot.shape.back) checkBackLinks(snapshot, chain, faults, bucket);
}

function checkBackLinks(
  { shape, hasHeader, nodes: read }: Snapshot,
  { all, nodes, end }: Chain,
  faults: Faults,
  bucket?: number,
): void {
  all.forEach((node, index) => {
    const before = all.at(index - 1)!;
    // The first node's back link may be NULL, or the last node; from a bare pointer, it may not be the first at all.
    const mayBeAnything =
      index === 0 && end?.kind !== 'ring' && (end !== undefined || (!hasHeader && !read.has(node.back!)));
    const mayBeNull = end?.kind !== 'ring' && (index === 0 || node === nodes[0]);
    if (node.back === before.address || mayBeAnything || (mayBeNull && node.back === NULL)) return;
    const [actual, wanted] = [read.get(node.back!), mayBeNull && index === 0 ? 'NULL' : nameOf(before)];
    faults.add(
      'broken-back-link',
      () =>
        `the ${shape.back} pointer of ${nameOf(node)} leads to ${actual ? nameOf(actual) : pointerText(node.back!)}, not to ${wanted}.`,
      node,
      bucket,
    );
  });
}
