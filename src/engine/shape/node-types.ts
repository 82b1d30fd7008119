// The records of a program that link to their own kind, the variables that lead to them, and the fields that may be keys.

import type { DataType } from '../graph/data-type';
import { blockAt, type ObjectGraph, type Root } from '../graph/object-graph';
import type { KeyLayout } from './keys';
import type { Link } from './layout';

const DEEPEST_HANDLE = 3;
const MOST_LINKS = 256;

export interface FlatField {
  name: string;
  offset: number;
  type: DataType;
}

/** With those of the records inside it. A smart pointer goes by its own name, and not by those of its parts. */
export function fieldsOf(type: DataType, start = 0, outer = ''): FlatField[] {
  return type.members.flatMap(({ name, offset, type: inner }) => {
    const path = type.name.startsWith('std::') ? outer : [outer, name].filter(Boolean).join('.');
    return inner.kind === 'record'
      ? fieldsOf(inner, start + offset, path)
      : { name: path, offset: start + offset, type: inner };
  });
}

const links = new WeakMap<DataType, Link[]>();

/** Empty, for a type that is no node. */
export function linksOf(node: DataType): Link[] {
  const isLink = ({ kind, target }: DataType): boolean => kind === 'pointer' && target!.name === node.name;
  const linksIn = ({ name, offset, type }: FlatField): Link[] => {
    if (type.kind !== 'array' || !isLink(type.target!)) return isLink(type) ? [{ name, offset }] : [];
    return Array.from({ length: Math.min(type.length!, MOST_LINKS) }, (_, index) => ({
      name: `${name}[${index}]`,
      offset: offset + index * type.target!.size,
    }));
  };
  if (!links.has(node)) links.set(node, node.kind === 'record' ? fieldsOf(node).flatMap(linksIn) : []);
  return links.get(node)!;
}

/** From a variable to a pointer at a node, or to a node that is in place. It holds for every look at one program. */
export interface Way {
  name: string;
  root: string;
  /** A pointer is followed between each of these and the next. */
  offsets: number[];
  node: DataType;
  isEmbedded: boolean;
}

export const variablesOf = ({ roots, locals }: ObjectGraph): Root[] => [...roots, ...locals];
const idOf = ({ name, location }: Root): string => `${name} ${location?.line}`;

/** Through structs and pointers to them, but through no array and no other node. */
export function waysToNodes(graph: ObjectGraph): Way[] {
  const within = (type: DataType, way: Omit<Way, 'node' | 'isEmbedded'>): Way[] => {
    const { name, offsets } = way;
    if (linksOf(type).length > 0) return [{ ...way, node: type, isEmbedded: true }];
    if (type.kind === 'record')
      return type.members.flatMap((member) =>
        within(member.type, {
          ...way,
          name: member.name && !type.name.startsWith('std::') ? member.name : name,
          offsets: offsets.with(-1, offsets.at(-1)! + member.offset),
        }),
      );
    if (type.kind !== 'pointer' || offsets.length > DEEPEST_HANDLE) return [];
    if (linksOf(type.target!).length > 0) return [{ ...way, node: type.target!, isEmbedded: false }];
    return within(type.target!, { ...way, offsets: [...offsets, 0] });
  };
  return variablesOf(graph).flatMap((root) =>
    within(root.type, { name: root.name.replace(/^[&*]/, ''), root: idOf(root), offsets: [0] }),
  );
}

/** Nothing, if a pointer on the way is NULL or leads to no memory that is in use. */
export function endOfWay(graph: ObjectGraph, { root, offsets }: Way): number | undefined {
  let address = variablesOf(graph).find((variable) => idOf(variable) === root)?.address;
  for (const [at, offset] of offsets.entries()) {
    if (at > 0 && address !== undefined) address = graph.memory.unsigned(address);
    if (!address || (blockAt(graph, address)?.state ?? 'freed') === 'freed') return undefined;
    address += offset;
  }
  return address;
}

const INTEGER: Pick<KeyLayout, 'form' | 'size' | 'isSigned'> = { form: 'integer', size: 4, isSigned: true };

function keysOfField({ offset, type }: FlatField): KeyLayout[] {
  const { kind, size, isSigned, target } = type;
  if (kind === 'integer' || kind === 'char') return [{ offset, size, isSigned, form: 'integer' }];
  if (kind === 'real' || kind === 'string') return [{ offset, size, form: kind }];
  if (kind === 'array') return target!.kind === 'char' ? [{ offset, size, form: 'chars' }] : [];
  if (kind !== 'pointer') return [];
  const text: KeyLayout = { offset, size, form: 'text' };
  if (target!.kind === 'void') return [{ ...INTEGER, via: offset, offset: 0 }, text];
  return target!.kind === 'char' ? [text] : [];
}

/** Its own fields first, and then those of what it points at. */
export function keysOf(node: DataType): KeyLayout[] {
  const fields = fieldsOf(node);
  const beyond = fields.flatMap(({ offset, type: { kind, target } }) => {
    if (kind !== 'pointer' || target!.name === node.name || target!.kind === 'char') return [];
    const inner = target!.kind === 'record' ? fieldsOf(target!) : [{ name: '', offset: 0, type: target! }];
    return inner
      .flatMap(keysOfField)
      .flatMap((key) => (key.via === undefined ? { ...key, via: offset } : []));
  });
  return [...fields.flatMap(keysOfField), ...beyond];
}
