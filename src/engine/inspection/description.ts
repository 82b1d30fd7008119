import { plural } from '../util/format';
import type { Role, Shape } from './snapshot';

export const ROLE_LABELS: Record<Role, string> = {
  kind: 'Shape',
  entry: 'Starts at',
  size: 'Bucket count',
  head: 'Bucket’s head',
  link: 'Link',
  back: 'Back link',
  key: 'Key',
  count: 'Node count',
  tail: 'Tail',
  dummy: 'Dummy head',
  circular: 'Circular',
};

/** The guess as one sentence. */
export function describeShape(shape: Shape, buckets: number, linkNames: readonly string[] = []): string {
  const { kind, entry, size, head, link, back, key, count, tail } = shape;
  const list = `${shape.circular === 'yes' ? 'circular, ' : ''}${back ? 'doubly' : 'singly'} linked list`;
  const what = {
    chains: `${plural(buckets, 'bucket')} of chains`,
    slots: `an open-addressing array of ${plural(buckets, 'slot')}`,
    list: `a ${list}`,
    tree: linkNames.length > 0 ? `a tree with up to ${linkNames.length} children` : 'a tree',
  }[kind!];
  const parts = Object.entries({ size, head, link, 'back link': back, key, count, tail }).flatMap(
    ([role, field]) => (field ? [`${role} “${field}”`] : []),
  );
  return `Read as ${what}${entry ? ` in “${entry}”` : ''}${shape.dummy === 'yes' ? ', with a dummy head' : ''}${parts.length > 0 ? ` (${parts.join(', ')})` : ''}.`;
}
