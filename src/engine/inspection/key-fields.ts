// Which field of a node is its key, and how to read it.

import type { Memory } from '../graph/memory';
import { lastName, membersOf, type Field, type Type } from '../graph/types';
import { readKey, type KeyLayout } from '../shape/keys';

const KEY_NAME = /key|^(first|word|name|id)$/i;
const ID_NAME = /[a-z](ID|Id|_id)$/;
const NOT_KEY_NAME =
  /hash|count|freq|val|len|size|flag|state|status|used|dist|psl|occupied|deleted|colou?r|height|^second$/i;
const LENGTH_NAME = /^(k|key_?)(len|length|size|sz)$|^(n_?key|len_?key)$/i;
const VAGUE_LENGTH_NAME = /^(len|length|size|sz|n)$/i;

export interface KeyField extends KeyLayout {
  path: string;
  /** A field that may hold its length, if memory agrees. */
  vagueLength?: KeyLayout['length'];
  isVoid?: boolean;
  score: number;
}

export const isNamedAsKey = ({ path }: KeyField): boolean => KEY_NAME.test(lastName(path));
export const isPrintable = (text?: string): boolean =>
  Boolean(text) && !/[^\P{Cc}\t\n\r]|\ufffd/u.test(text!);

/** Every field that could be the key, the likeliest first. `skipped` are the links. */
export async function keyFieldsOf(type: Type, skipped: readonly Field[] = []): Promise<KeyField[]> {
  const members = type.kind === 'struct' ? await membersOf(type) : [{ name: '', offset: 0, type }];
  const keysIn = async (field: Field): Promise<KeyField[]> => {
    if (skipped.some(({ name }) => name === field.name)) return [];
    const own = await asKey(field, members);
    if (own || field.type.kind !== 'pointer') return own ? [own] : [];
    const target = await field.type.target();
    const inner =
      target.kind === 'struct' ? await membersOf(target, 1) : [{ name: '', offset: 0, type: target }];
    const keys = await Promise.all(
      inner.map((member) =>
        asKey({ ...member, name: [field.name, member.name].filter(Boolean).join('.') }, inner),
      ),
    );
    return keys.flatMap((key) => (key ? [{ ...key, via: field.offset, score: key.score - 0.25 }] : []));
  };
  return ranked((await Promise.all(members.map(keysIn))).flat());
}

const ranked = (keys: KeyField[]): KeyField[] => keys.sort((first, second) => second.score - first.score);

async function asKey({ name, offset, type }: Field, siblings: Field[]): Promise<KeyField | undefined> {
  const target = type.kind === 'pointer' || type.kind === 'array' ? (await type.target()).kind : undefined;
  const forms: Partial<Record<string, [KeyField['form'], number]>> = {
    'array char': ['chars', 3],
    'pointer char': ['text', 3],
    'pointer void': ['opaque', -1],
    string: ['string', 3],
    integer: ['integer', 1.5],
    char: ['char', 1],
    flag: [/bool/i.test(type.name) ? 'bool' : 'integer', -3],
  };
  const [form, worth = 0] = forms[target ? `${type.kind} ${target}` : type.kind] ?? [];
  if (!form) return undefined;
  const last = lastName(name);
  const isKey = /key/i.test(name) && !(NOT_KEY_NAME.test(last) && !target && form !== 'string');
  const byName = isKey
    ? 5
    : NOT_KEY_NAME.test(last)
      ? -2.5
      : Number(KEY_NAME.test(last) || ID_NAME.test(last));
  const lengthNamed = (pattern: RegExp): KeyLayout['length'] => {
    const field =
      target &&
      siblings.find(
        (sibling) => /integer|char/.test(sibling.type.kind) && pattern.test(lastName(sibling.name)),
      );
    return field && { offset: field.offset, size: field.type.size };
  };
  return {
    path: name,
    offset,
    size: type.size,
    form,
    isSigned: type.isSigned,
    length: isKey ? lengthNamed(LENGTH_NAME) : undefined,
    vagueLength: lengthNamed(VAGUE_LENGTH_NAME),
    isVoid: form === 'opaque',
    score: worth + byName - (name === last ? 0 : 0.25),
  };
}

/** Settles what each `void *` points at, from some nodes. It may be another field of its own node, as in uthash. */
export function resolveKeys(memory: Memory, keys: readonly KeyField[], nodes: readonly number[]): KeyField[] {
  const resolve = (key: KeyField): KeyField => {
    if (key.form !== 'opaque') return key;
    const asText: KeyField = { ...key, form: 'text', score: key.score + 4 };
    const read = nodes
      .map((node) => ({ node, ...readKey(memory, node, asText) }))
      .filter(({ keyAddress }) => keyAddress !== undefined);
    if (read.length === 0) return key;
    const own = keys.find(
      ({ via, offset }) =>
        via === undefined && read.every(({ node, keyAddress }) => Number(keyAddress) === node + offset),
    );
    if (own) return { ...own, score: key.score + 5 };
    const texts = read.filter((sample) => isPrintable(sample.key));
    // A small integer behind a pointer reads as one letter.
    if (2 * texts.length > read.length && texts.some((sample) => sample.key!.length > 1)) return asText;
    const isCast = read.every(({ keyFault, keyAddress }) => keyFault && Number(keyAddress) < 2 ** 32);
    return isCast ? { ...key, form: 'integer', score: key.score + 2.5 } : key;
  };
  const all = ranked(keys.map((key) => withLength(memory, key, nodes)).map(resolve));
  return all.filter((key, index) => all.findIndex(({ path }) => path === key.path) === index);
}

/** A key without a final zero runs on into whatever follows it, so its length is never more than it seems. */
function withLength(memory: Memory, key: KeyField, nodes: readonly number[]): KeyField {
  if (key.length || !key.vagueLength) return key;
  const [open, closed] = [undefined, key.vagueLength].map((length) =>
    nodes.map(
      (node) =>
        readKey(memory, node, { ...key, length, form: key.form === 'opaque' ? 'text' : key.form }).key ?? '',
    ),
  );
  const fitting = open.filter((text, index) => text && (text === closed[index] || !isPrintable(text)));
  const isWithin = open.every(
    (text, index) => text.startsWith(closed[index]) && (!text || isPrintable(closed[index])),
  );
  return isWithin && fitting.length > 0 && 3 * fitting.length >= open.filter(Boolean).length
    ? { ...key, length: key.vagueLength }
    : key;
}
