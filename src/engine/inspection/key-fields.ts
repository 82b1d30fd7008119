// Which fields of a node could be its key.

import type { Memory } from '../graph/memory';
import { lastName, membersOf, type Field, type Type } from '../graph/types';
import { byName, isLikely, KEY_LENGTH, LENGTH, OWN_KEY } from '../names';
import { readKey, type KeyLayout } from '../shape/keys';

/** By the kind of a field, and of what it points at or holds. */
const FORMS: Partial<Record<string, KeyLayout['form']>> = {
  'array char': 'chars',
  'pointer char': 'text',
  'pointer void': 'opaque',
  string: 'string',
  integer: 'integer',
  char: 'char',
  flag: 'integer',
};
/** Those that are more often keys come first. */
const FORM_ORDER = [['chars', 'text', 'string'], ['integer'], ['char'], ['opaque']];

export interface KeyField extends KeyLayout {
  path: string;
  /** A field that may hold its length, if memory agrees. */
  lengthField?: Field;
  isVoid?: boolean;
  /** A `bool`, an `enum` or a bit field, which is the key only if there is nothing else. */
  isFlag?: boolean;
  /** The node points at it, as uthash's do, which settles that it is the key. */
  isPointedAt?: boolean;
}

export const isPrintable = (text?: string): boolean =>
  Boolean(text) && !/[^\P{Cc}\t\n\r]|\ufffd/u.test(text!);

function inOrder(keys: KeyField[]): KeyField[] {
  const placeOf = ({ form, isFlag }: KeyField): number =>
    isFlag ? FORM_ORDER.length : FORM_ORDER.findIndex((forms) => forms.includes(form));
  const isApart = ({ via }: KeyField): number => Number(via !== undefined);
  return keys.toSorted((one, other) => placeOf(one) - placeOf(other) || isApart(one) - isApart(other));
}

/** In an order that their types give. `skipped` are the links. */
export async function keyFieldsOf(type: Type, skipped: readonly Field[] = []): Promise<KeyField[]> {
  const members = type.kind === 'struct' ? await membersOf(type) : [{ name: '', offset: 0, type }];
  const keysIn = async (field: Field): Promise<KeyField[]> => {
    if (skipped.some(({ name }) => name === field.name)) return [];
    const own = await asKey(field, members);
    if (own) return [own];
    return field.type.kind === 'pointer' ? keysBehind(field) : [];
  };
  return inOrder((await Promise.all(members.map(keysIn))).flat());
}

async function keysBehind({ name, offset, type }: Field): Promise<KeyField[]> {
  const target = await type.target();
  const members =
    target.kind === 'struct' ? await membersOf(target, 1) : [{ name: '', offset: 0, type: target }];
  const keys = await Promise.all(members.map((member) => asKey(member, members)));
  return keys.flatMap((key) =>
    key ? { ...key, path: key.path ? `${name}.${key.path}` : name, via: offset } : [],
  );
}

async function asKey({ name, offset, type }: Field, siblings: Field[]): Promise<KeyField | undefined> {
  const { kind, size, isSigned } = type;
  const target = kind === 'pointer' || kind === 'array' ? (await type.target()).kind : undefined;
  const isFlag = kind === 'flag';
  const form = isFlag && /bool/i.test(type.name) ? 'bool' : FORMS[target ? `${kind} ${target}` : kind];
  const lengths = siblings.filter(
    (sibling) => ['integer', 'char'].includes(sibling.type.kind) && isLikely(lastName(sibling.name), LENGTH),
  );
  const lengthField = target && byName(lengths, LENGTH, (field) => field.name).at(0);
  return form && { path: name, offset, size, form, isSigned, lengthField, isVoid: form === 'opaque', isFlag };
}

/** Settles the length of each key, and what each `void *` points at, from some nodes. */
export function resolveKeys(memory: Memory, keys: readonly KeyField[], nodes: readonly number[]): KeyField[] {
  const resolved = keys.map((key) => withTarget(memory, withLength(memory, key, nodes), keys, nodes));
  const pointedAt = resolved.filter(({ isPointedAt }) => isPointedAt);
  return inOrder(
    resolved.filter((key) => key.isPointedAt ?? !pointedAt.some(({ path }) => path === key.path)),
  );
}

function withTarget(
  memory: Memory,
  key: KeyField,
  keys: readonly KeyField[],
  nodes: readonly number[],
): KeyField {
  if (key.form !== 'opaque') return key;
  const asText: KeyField = { ...key, form: 'text' };
  const read = nodes
    .map((node) => ({ node, ...readKey(memory, node, asText) }))
    .filter(({ keyAddress }) => keyAddress !== undefined);
  if (read.length === 0) return key;
  const own = keys.find(
    ({ via, offset }) =>
      via === undefined && read.every(({ node, keyAddress }) => Number(keyAddress) === node + offset),
  );
  if (own) return { ...own, isPointedAt: true };
  const texts = read.filter((sample) => isPrintable(sample.key));
  // A small integer behind a pointer reads as one letter.
  if (2 * texts.length > read.length && texts.some((sample) => sample.key!.length > 1)) return asText;
  const isCast = read.every(({ keyFault, keyAddress }) => keyFault && Number(keyAddress) < 2 ** 32);
  return isCast ? { ...key, form: 'integer' } : key;
}

/** A key without a final zero runs on into whatever follows it, so its length is never more than it seems. */
function withLength(memory: Memory, key: KeyField, nodes: readonly number[]): KeyField {
  if (!key.lengthField) return key;
  const { name, offset, type } = key.lengthField;
  const measured = { ...key, length: { offset, size: type.size } };
  const form = key.form === 'opaque' ? 'text' : key.form;
  const [open, closed] = [key, measured].map((reading) =>
    nodes.map((node) => readKey(memory, node, { ...reading, form }).key ?? ''),
  );
  const isWithin = open.every(
    (text, index) => text.startsWith(closed[index]) && (!text || isPrintable(closed[index])),
  );
  const fitting = open.filter((text, index) => text && (text === closed[index] || !isPrintable(text)));
  const isBorneOut = isWithin && fitting.length > 0 && 3 * fitting.length >= open.filter(Boolean).length;
  // A slice of a longer text, or a key of any bytes, looks the same with its length as without.
  return isBorneOut || (isLikely(name, KEY_LENGTH) && isLikely(key.path, OWN_KEY)) ? measured : key;
}
