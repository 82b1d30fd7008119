// The variables, fields and elements that a statement names, and where they are in a recording's memory.

import type { DataType } from '../../../engine/graph/data-type';
import { bare, callTaking, lastName, oneLine, type Syntax } from '../../../engine/program/syntax';
import type { Site, Use } from '../../../engine/recording/recording';
import { WORD } from './layouts';

export interface Cell {
  address: number;
  type: DataType;
}

export interface Scope {
  variable(name: string): Cell | undefined;
  numberAt(address: number): number;
}

function useOf(node: Syntax): Use {
  const parent = node.parent!;
  if (parent.kind === 'group') return useOf(parent);
  if (parent.part('object') === node && (parent.kind === 'member' || parent.kind === 'subscript'))
    return 'base';
  if (parent.kind === 'assign' && parent.part('target') === node)
    return parent.operator === '=' ? 'target' : 'update';
  if (parent.type === 'pattern_list') return 'target';
  const isHandedOn =
    parent.kind === 'return' ||
    callTaking(node) !== undefined ||
    node.role === 'value' ||
    (parent.kind === 'assign' && parent.operator === '=');
  return isHandedOn ? 'copy' : 'use';
}

const places = new WeakMap<Site, Site[]>();

/** In the order in which they are worked out. */
export function placesIn(site: Site): Site[] {
  const within = (node: Syntax): Site[] => {
    if (node.kind === 'function' || node.kind === 'block') return [];
    const isCallee = node.parent?.part('callee') === node;
    const isPlace =
      ['name', 'self', 'member', 'subscript'].includes(node.kind) && !isCallee && node.role !== 'name';
    const own = isPlace ? [{ node, location: site.location, text: oneLine(node), use: useOf(node) }] : [];
    return [...node.children.flatMap(within), ...own];
  };
  if (!places.has(site)) places.set(site, within(site.node));
  return places.get(site)!;
}

/** Nothing, if it takes a call or a sum to tell. */
export function cellOf(whole: Syntax, scope: Scope): Cell | undefined {
  const node = bare(whole);
  const fieldOf = (holder: Cell | undefined, name?: string): Cell | undefined => {
    const member = holder?.type.target?.members.find((each) => each.name === name);
    const start = member && scope.numberAt(holder!.address);
    return start ? { address: start + member.offset, type: member.type } : undefined;
  };
  // In Java, a field of `this` goes by its bare name.
  if (node.kind === 'name' || node.kind === 'self')
    return scope.variable(node.text) ?? fieldOf(scope.variable('this'), node.text);
  if (node.kind !== 'member' && node.kind !== 'subscript') return undefined;
  const holder = cellOf(node.part('object')!, scope);
  if (node.kind === 'member') return fieldOf(holder, lastName(node));
  const index = bare(node.part('index')!);
  if (holder?.type.target?.kind !== 'vector') return fieldOf(holder, index.text.replace(/['"]/g, ''));
  const counter = cellOf(index, scope);
  const at = counter?.type.kind === 'integer' ? scope.numberAt(counter.address) : Number(index.text);
  const list = scope.numberAt(holder.address);
  const [start, end] = list ? [scope.numberAt(list), scope.numberAt(list + WORD)] : [0, 0];
  const type = holder.type.target.target!;
  return type.size === WORD && at >= 0 && start + at * WORD < end
    ? { address: start + at * WORD, type }
    : undefined;
}
