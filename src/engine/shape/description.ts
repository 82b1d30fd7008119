import { plural } from '../util/format';
import type { Role, Shape } from './snapshot';

export const ROLE_LABELS: Record<Role, string> = {
  kind: 'Shape',
  entry: 'Starts at',
  size: 'Bucket count',
  first: 'First entries',
  head: 'Bucket’s head',
  link: 'Link',
  back: 'Back link',
  key: 'Key',
  state: 'Slots in use',
  count: 'Node count',
  tail: 'Tail',
  dummy: 'Dummy head',
  circular: 'Circular',
};

/** "26 buckets of chains" */
export function describeKind(shape: Shape, buckets: number, linkNames: readonly string[] = []): string {
  const { kind, back } = shape;
  const list = `${shape.circular === 'yes' ? 'circular, ' : ''}${back ? 'doubly' : 'singly'} linked list`;
  return {
    chains: `${plural(buckets, 'bucket')} of chains`,
    slots: `an open-addressing array of ${plural(buckets, 'slot')}`,
    list: `a ${list}`,
    tree: linkNames.length > 0 ? `a tree with up to ${linkNames.length} children` : 'a tree',
  }[kind!]!;
}

/** The guess as one sentence. */
export function describeShape(shape: Shape, buckets: number, linkNames: readonly string[]): string {
  const { entry, size, first, head, link, back, key, state, count, tail } = shape;
  const what = describeKind(shape, buckets, linkNames);
  const parts = Object.entries({
    size,
    'first entries': first,
    head,
    link,
    'back link': back,
    key,
    state,
    count,
    tail,
  }).flatMap(([role, field]) => (field ? [`${role} “${field}”`] : []));
  return `Read as ${what}${entry ? ` in “${entry}”` : ''}${shape.dummy === 'yes' ? ', with a dummy head' : ''}${parts.length > 0 ? ` (${parts.join(', ')})` : ''}.`;
}
