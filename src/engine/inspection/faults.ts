import type { Finding } from '../analysis/report';
import { plural, quote } from '../util/format';
import { NULL } from './debuggee';
import { labelOf, type ReadNode } from './snapshot';

const KEYS_SHOWN = 6;

/** What usually causes each fault. */
const CAUSES = {
  cycle:
    'Usually the head was set to the new node before the node’s link was set, or a node was inserted twice. A search for an absent key never ends.',
  'bad-pointer':
    'Usually it was never initialised: malloc does not clear memory. Use calloc, or set each bucket and each new node’s link to NULL. It may also point at a freed node.',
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
};

export type FaultCode = keyof typeof CAUSES;

export const nameOf = (node: ReadNode): string =>
  node.key === undefined || node.keyKind === 'flag' ? `the node at ${node.address}` : quote(node.key);
export const pointerText = (address: string): string => (address === NULL ? 'NULL' : address);

/** Gathers faults into one finding per kind, which describes the first and counts the rest. */
export class Faults {
  /** The addresses of the nodes at fault. */
  readonly nodes = new Set<string>();
  readonly buckets = new Set<number>();
  private readonly byCode = new Map<FaultCode, Finding & { count: number }>();

  add(code: FaultCode, message: () => string, node?: ReadNode, bucket?: number): void {
    if (!this.byCode.has(code))
      this.byCode.set(code, {
        code,
        message: message(),
        keys: [],
        advice: CAUSES[code],
        node: node?.address,
        bucket,
        count: 0,
      });
    const finding = this.byCode.get(code)!;
    finding.count++;
    if (node?.key !== undefined && finding.keys.length < KEYS_SHOWN && !finding.keys.includes(labelOf(node)))
      finding.keys.push(labelOf(node));
    if (node) this.nodes.add(node.address);
    if (bucket !== undefined) this.buckets.add(bucket);
  }

  /** After one of these, the number of nodes and the last of them are unknown. */
  get isTangled(): boolean {
    return (['cycle', 'bad-pointer', 'shared-node'] as const).some((code) => this.byCode.has(code));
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
