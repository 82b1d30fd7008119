// A node is a struct that points at its own type. Names of fields only ever break ties.

import { isNull, type Debuggee, type Value } from './debuggee';

const SAMPLED_NODES = 24;
const KEY_NAME = /key/i;
const NOT_KEY_NAME = /hash|count|freq|val|len|flag|state|status|used|dist|occupied|deleted|colou?r|height/i;
const FORWARD_NAME = /next|nxt|succ|f(or)?wd|forward|flink/i;
const BACK_NAME = /pre?v|pred|back|blink|parent|^up$/i;

export interface NodeType {
  /** Its fields that point at its own type, or are arrays of such pointers. */
  links: Value[];
  /** The paths of the fields that could be its key, the likeliest first. */
  keys: string[];
}

const signatureOf = (fields: readonly Value[]): string => fields.map(({ name }) => name).join();
const baseName = (type: string): string => type.replace(/\b(const|volatile|struct)\b|\[\d*\]|[\s*]/g, '');

/** `fields` are those of `node`, which is a struct or a pointer to one. */
export async function nodeTypeOf(
  debuggee: Debuggee,
  node: Value,
  fields: readonly Value[],
): Promise<NodeType> {
  const links: Value[] = [];
  const keys: { path: string; score: number }[] = [];
  const consider = (field: Value, path: string): void => {
    const worth = { text: 3, integer: 1.5, flag: /char|int8/.test(field.type) ? 1 : -3 }[
      field.kind as string
    ];
    const byName = KEY_NAME.test(field.name) ? 5 : NOT_KEY_NAME.test(field.name) ? -2.5 : 0;
    if (worth !== undefined) keys.push({ path, score: worth + byName - (path === field.name ? 0 : 0.5) });
  };
  for (const field of fields) {
    consider(field, field.name);
    const [inner] = field.kind === 'array' ? await debuggee.elements(field, 0, 1) : [field];
    if (inner?.kind !== 'pointer' && inner?.kind !== 'struct') continue;
    const innerFields = await debuggee.fields(inner);
    // A typedef can give one type two names, so types are compared by their fields where those can be seen.
    const isSameType =
      innerFields.length > 0
        ? signatureOf(innerFields) === signatureOf(fields)
        : baseName(inner.type) === baseName(node.type);
    if (inner.kind === 'pointer' && isSameType) links.push(field);
    else if (inner === field)
      for (const nested of innerFields)
        if (nested.name !== '*') consider(nested, `${field.name}.${nested.name}`);
  }
  return { links, keys: keys.sort((first, second) => second.score - first.score).map(({ path }) => path) };
}

export interface LinkRoles {
  kind: 'list' | 'tree';
  link: string;
  back: string;
}

/** Tells a doubly linked list from a binary tree, and finds a parent pointer, by which links point back at each other. */
export async function rolesOfLinks(
  debuggee: Debuggee,
  links: readonly Value[],
  starts: readonly Value[],
  isChain: boolean,
): Promise<LinkRoles> {
  const names = links.filter(({ kind }) => kind === 'pointer').map(({ name }) => name);
  if (links.length === 1 && names.length === 1) return { kind: 'list', link: names[0], back: '' };

  const sample = await sampleLinks(debuggee, names, starts);
  const [first] = sample.values();
  const edges = (name: string): [string, string][] =>
    [...sample].flatMap(([from, targets]) =>
      [...targets]
        .filter(([via, to]) => via !== name && sample.has(to))
        .map(([, to]): [string, string] => [from, to]),
    );
  const leadsBack = (name: string): boolean => {
    const returning = edges(name).filter(([from, to]) => sample.get(to)!.get(name) === from).length;
    return returning > 0 && 3 * returning >= edges(name).length;
  };
  const isSideways = names.some((name) => /^(l|r|left|right)(_?child)?$/i.test(name));
  // In a list both links lead back. The forward one is the one that leaves the first node.
  const backwardness = (name: string): number =>
    4 * Number(BACK_NAME.test(name)) -
    4 * Number(FORWARD_NAME.test(name)) +
    Number(!sample.has(first?.get(name) ?? ''));
  const [back = ''] = names
    .filter(
      (name) =>
        BACK_NAME.test(name) ||
        (leadsBack(name) && !(isSideways && names.length === 2 && edges(name).length < 3)),
    )
    .reverse()
    .sort((one, other) => backwardness(other) - backwardness(one));

  const forward = links.filter(({ name }) => name !== back);
  const isList = isChain || (forward.length === 1 && forward[0].kind === 'pointer');
  const link = forward.find(({ name }) => FORWARD_NAME.test(name)) ?? forward[0];
  return { kind: isList ? 'list' : 'tree', link: isList ? link.name : '', back };
}

/** For some nodes near the starts: where each of their links points. */
async function sampleLinks(
  debuggee: Debuggee,
  names: string[],
  starts: readonly Value[],
): Promise<Map<string, Map<string, string>>> {
  const sample = new Map<string, Map<string, string>>();
  const queue = starts.slice(0, SAMPLED_NODES / 3);
  for (const node of queue) {
    if (sample.size >= SAMPLED_NODES || isNull(node) || sample.has(node.address ?? '')) continue;
    const links = (await debuggee.fields(node)).filter(
      ({ name, isUnreadable }) => names.includes(name) && !isUnreadable,
    );
    if (links.length > 0)
      sample.set(node.address ?? '', new Map(links.map(({ name, address }) => [name, address!])));
    queue.push(...links);
  }
  return sample;
}
