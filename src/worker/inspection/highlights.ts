import { NULL } from '../../engine/graph/memory';
import type { Faults } from '../../engine/shape/faults';
import type { ReadNode, Snapshot } from '../../engine/shape/snapshot';
import type { Tone } from '../../engine/trace/playback';

/** What is at fault, and what has changed since the last stop. */
export class Highlights {
  constructor(
    private readonly snapshot: Snapshot,
    readonly faults: Faults,
    private readonly earlier?: Snapshot,
  ) {}

  toneOf(node: ReadNode): Tone | undefined {
    return this.faults.nodes.has(node.address) ? 'miss' : this.hasChanged(node) ? 'change' : undefined;
  }

  hasChanged(node: ReadNode): boolean {
    const before = this.earlier?.nodes.get(node.address);
    // A node that an incomplete read did not reach may have been there all along.
    if (!before) return this.earlier?.isComplete ?? false;
    return (
      before.key !== node.key ||
      before.back !== node.back ||
      before.fault !== node.fault ||
      before.links.some((link, index) => link !== node.links[index]) ||
      String(before.states) !== String(node.states)
    );
  }

  hasLinkChanged(node: ReadNode, link: number | 'back'): boolean {
    const before = this.earlier?.nodes.get(node.address);
    return link === 'back'
      ? this.hasChanged(node) && before?.back !== node.back
      : this.hasChanged(node) && before?.links[link] !== node.links[link];
  }

  hasHeadChanged(bucket: number): boolean {
    const before = this.earlier?.heads[bucket] ?? (this.earlier?.isComplete ? NULL : undefined);
    return before !== undefined && before !== (this.snapshot.heads[bucket] ?? before);
  }
}
