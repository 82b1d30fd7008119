import type { Finding } from '../analysis/report';
import { hex, NULL, type Address } from '../graph/memory';
import { plural, quote } from '../util/format';
import { labelOf, type Overview, type ReadNode, type Role } from './snapshot';

const KEYS_SHOWN = 6;

/** What usually causes each fault. */
const CAUSES = {
  cycle:
    'Usually the head was set to the new node before the node’s link was set, or a node was inserted twice. A search for an absent key never ends.',
  'bad-pointer':
    'Usually it was never initialised: malloc does not clear memory. Use calloc, or set every bucket, and every pointer in a new node.',
  'shared-node':
    'Usually a rehash or a move left the node’s old link in place. Freeing the structure will free it twice.',
  'shared-key':
    'Usually the nodes keep a pointer to the buffer that the keys are read into. Give each node a copy, with strdup or strcpy.',
  'duplicate-key': 'Usually insert does not search first, or compares strings with == and not strcmp.',
  'wrong-count':
    'Usually one path through insert or delete does not update it, or a lost link has cut nodes off.',
  'broken-back-link':
    'Usually an insert or a removal updates the forward link and forgets the neighbour’s back link.',
  'wrong-tail': 'Usually appending, or removing the last node, does not update it.',
  'use-after-free':
    'Usually a removal frees a node without unlinking it, or a caller keeps the old pointer after a resize. It is harmless only if the structure is never used again.',
  'short-allocation':
    'Usually malloc was given the size of a pointer, or a count without a size. Write malloc(count * sizeof *pointer), and strlen + 1 for a string.',
  'lost-nodes':
    'Usually insert overwrites the head without linking the old chain, or assigns the new node to a copy of the pointer. A removal that does not free leaves such nodes too.',
  'dead-stack':
    'Usually the address of a local variable or buffer was stored. Allocate it with malloc, or copy the key with strdup.',
  'wrong-bucket':
    'Usually a resize copies the keys without hashing them again, a key is changed after it is stored, or a removal empties a slot that a search must pass.',
};

export type FaultCode = keyof typeof CAUSES;

/** The parts of the shape that say which nodes are in the structure, and those that say which buckets. */
const [OF_NODES, OF_BUCKETS]: Role[][] = [
  ['entry', 'head', 'link'],
  ['size', 'state'],
];

/** The other parts that must be right for each to be a fault. */
const RESTS_ON: Partial<Record<FaultCode, Role[]>> = {
  cycle: ['kind'],
  'shared-node': ['kind'],
  'broken-back-link': ['kind', 'back'],
  'wrong-tail': ['tail'],
  'wrong-count': ['count'],
  'lost-nodes': ['count'],
  'duplicate-key': ['key'],
  'shared-key': ['key'],
  'wrong-bucket': ['key'],
};

/** The links and keys of a node that is gone, or that its neighbour overlaps, are no evidence of anything more. */
function isSideEffect(code: FaultCode, node?: ReadNode): boolean {
  if (node?.fault) return code !== 'use-after-free' && code !== 'dead-stack';
  return Boolean(node?.room) && code !== 'short-allocation';
}

export const nameOf = (node: ReadNode): string =>
  node.key === undefined || node.keyKind === 'flag' || node.keyKind === 'pointer'
    ? `the node at ${hex(node.address)}`
    : quote(node.key);
export const pointerText = (address: Address): string => (address === NULL ? 'NULL' : hex(address));

/** Gathers faults into one finding per kind, which describes the first and counts the rest. */
export class Faults {
  /** The addresses of the nodes at fault. */
  readonly nodes = new Set<Address>();
  readonly buckets = new Set<number>();
  /** Signs of a fault that are too weak to report one. */
  readonly unchecked: string[] = [];
  /** A part of the shape that has to be confirmed before some fault can be reported. */
  doubted?: Role;
  /** Faults that rest on a doubt, or only follow from another. */
  readonly withheld = new Set<FaultCode>();
  private readonly byCode = new Map<FaultCode, Finding & { count: number }>();

  constructor(
    readonly doubts: Overview['doubts'] = {},
    private readonly kind?: string,
  ) {}

  add(code: FaultCode, message: () => string, node?: ReadNode, bucket?: number, keys: string[] = []): void {
    if (isSideEffect(code, node)) return void this.withheld.add(code);
    const doubted = this.groundsOf(code, node).find((role) => this.doubts[role]);
    if (doubted) {
      this.doubted ??= doubted;
      return void this.withheld.add(code);
    }
    if (!this.byCode.has(code))
      this.byCode.set(code, {
        code,
        message: message(),
        keys: [...keys],
        advice: CAUSES[code],
        node: node && hex(node.address),
        bucket,
        count: 0,
      });
    this.byCode.get(code)!.count++;
    this.mark(code, node, bucket);
  }

  /** A fault that was seen through the keys, and may be none if another field is the key. */
  addOfKey(...fault: Parameters<Faults['add']>): void {
    const { key } = this.doubts;
    if (!key || key.isOfExtent) return this.add(...fault);
    this.doubted ??= 'key';
    this.withheld.add(fault[0]);
  }

  /** Highlights one more node of a fault that has been added. */
  mark(code: FaultCode, node?: ReadNode, bucket?: number): void {
    const finding = this.byCode.get(code);
    if (!finding) return;
    if (node?.key !== undefined && finding.keys.length < KEYS_SHOWN && !finding.keys.includes(labelOf(node)))
      finding.keys.push(labelOf(node));
    if (node) this.nodes.add(node.address);
    if (bucket !== undefined) this.buckets.add(bucket);
  }

  private groundsOf(code: FaultCode, node?: ReadNode): Role[] {
    // The allocator's word on a block holds however many buckets there are.
    if (code === 'use-after-free' || code === 'dead-stack' || (code === 'short-allocation' && node))
      return node ? [...OF_NODES, 'state'] : ['entry'];
    // It is its key that says whether a slot is in use.
    const ofSlots: Role[] = code === 'wrong-count' && this.kind === 'slots' ? ['key'] : [];
    return [...OF_BUCKETS, ...OF_NODES, ...(RESTS_ON[code] ?? []), ...ofSlots];
  }

  /** After one of these, the number of nodes and the last of them are unknown. */
  get isTangled(): boolean {
    const codes: FaultCode[] = [
      'cycle',
      'bad-pointer',
      'shared-node',
      'use-after-free',
      'dead-stack',
      'short-allocation',
    ];
    return codes.some((code) => this.byCode.has(code) || this.withheld.has(code));
  }

  get findings(): Finding[] {
    return [...this.byCode.values()].map(({ count, ...finding }) => ({
      ...finding,
      message:
        finding.message.replace(/^./, (first) => first.toUpperCase()) +
        (count > 1 ? ` There ${count > 2 ? 'are' : 'is'} ${plural(count - 1, 'more case')}.` : ''),
    }));
  }
}
