// Works out, from types and a few values, where a variable keeps its nodes.

import { InputError } from '../util/errors';
import { quote } from '../util/format';
import { bucketCounts, type BucketCount } from './bucket-count';
import { fieldAt, isNull, type Debuggee, type Value } from './debuggee';
import { nodeTypeOf, rolesOfLinks, type NodeType } from './node-type';
import type { Overview, Shape } from './snapshot';

const SAMPLED_BUCKETS = 64;
const TABLE_NAME = /tab|bucket|hash|slot|bins|entries/i;
const START_NAME = /head|first|front|root|top|start|list/i;
const END_NAME = /tail|last|rear|back|end|cur|iter|free|nil/i;

/** What a value leads to. Of several fields, the one with the highest rank is the structure. */
interface Content {
  holds: 'chains' | 'nodes' | 'slots';
  rank: number;
  value: Value;
  type: NodeType;
  /** Some first nodes, to learn from. */
  starts: Value[];
  heads?: string[];
  counts?: BucketCount[];
}

export interface Plan {
  overview: Overview;
  /** The array of buckets or the first node; absent if there is nothing to read. */
  entry?: Value;
  /** The links that lead onwards. */
  links: string[];
}

/** The parts of `fixed` that apply are taken as they are. */
export async function guessShape(debuggee: Debuggee, variable: Value, fixed: Shape): Promise<Plan> {
  const { content, siblings, others } = await locate(debuggee, variable, fixed);
  const { holds, value, type, heads, counts = [] } = content;
  const choose = (role: keyof Shape, choices: string[], usual = choices[0]): string =>
    choices.includes(fixed[role]!) ? fixed[role]! : (usual ?? '');
  const names = type.links.map(({ name }) => name);
  const shape: Shape = { kind: holds, key: choose('key', [...type.keys, '']) };
  const choices: Overview['choices'] = { key: [...type.keys, ''] };
  if (siblings)
    [shape.entry, choices.entry] = [
      value.name,
      [value, ...others.map((other) => other.value)].map(({ name }) => name),
    ];
  if (heads) [shape.head, choices.head] = [choose('head', heads), heads];

  if (holds !== 'slots') {
    const roles = await rolesOfLinks(debuggee, type.links, content.starts, holds === 'chains');
    if (holds === 'nodes') shape.kind = choose('kind', (choices.kind = ['list', 'tree']), roles.kind);
    if (shape.kind !== 'tree') shape.link = choose('link', (choices.link = names), roles.link || names[0]);
    choices.back = ['', ...names.filter((name) => name !== shape.link)];
    const usualBack =
      shape.kind === 'tree' && roles.kind === 'list'
        ? ''
        : roles.back === shape.link
          ? roles.link
          : roles.back;
    shape.back = choose('back', choices.back, usualBack);
  }

  let [entry, buckets, unreadableArray]: [Value | undefined, number, string?] = [value, value.length ?? 1];
  if (holds !== 'nodes' && value.kind === 'pointer') {
    const count =
      counts.find(({ size }) => size === fixed.size) ??
      (await countFrom(debuggee, fixed.size)) ??
      counts.at(0);
    if (!count)
      throw new InputError(
        `${quote(value.name)} is a pointer, and nothing says how many buckets it has. Write ${variable.expression}@COUNT.`,
      );
    [shape.size, choices.size] = [count.size, [...new Set([count, ...counts].map(({ size }) => size))]];
    const isUnreadable = !isNull(value) && (await debuggee.fields(value)).some((field) => field.isUnreadable);
    buckets = isNull(value) ? 0 : count.buckets;
    unreadableArray = isUnreadable ? value.address : undefined;
    entry = buckets > 0 && !isUnreadable ? await debuggee.asArray(value, buckets) : undefined;
  }

  const overview: Overview = {
    expression: variable.expression!,
    shape: { dummy: fixed.dummy, circular: fixed.circular, count: fixed.count, tail: fixed.tail, ...shape },
    choices,
    buckets,
    unreadableArray,
    isEmbedded: content.starts[0]?.kind === 'struct',
    hasHeader: siblings !== undefined || holds === 'chains',
    integers: (siblings ?? [])
      .filter(({ kind, name }) => kind === 'integer' && name !== shape.size?.split(' ')[0])
      .map(({ name, text }) => [name, Number(text)]),
    pointers: others
      .filter((other) => other.holds === 'nodes' && other.value.kind === 'pointer')
      .map(({ value: { name, address } }) => [name, address!]),
  };
  return {
    overview,
    entry,
    links:
      shape.kind === 'tree' ? names.filter((name) => name !== shape.back) : shape.link ? [shape.link] : [],
  };
}

async function countFrom(debuggee: Debuggee, size?: string): Promise<BucketCount | undefined> {
  if (size === undefined) return undefined;
  const buckets = Number(/^\d+$/.test(size) ? size : (await debuggee.evaluate(size))?.text);
  if (!(Number.isInteger(buckets) && buckets >= 0))
    throw new InputError(`${quote(size)} is not a number of buckets here.`);
  return { size, buckets };
}

/** `siblings` are the fields of the header, if the variable is one, and `others` what else they lead to. */
async function locate(
  debuggee: Debuggee,
  variable: Value,
  fixed: Shape,
): Promise<{ content: Content; siblings?: Value[]; others: Content[] }> {
  const fields = variable.kind === 'array' ? [] : await debuggee.fields(variable);
  const pointee = fields[0]?.name === '*' ? fields[0] : undefined;
  const { links } = await nodeTypeOf(debuggee, variable, pointee ? [] : fields);
  const integers = fields.filter(({ kind }) => kind === 'integer');
  const contents: Content[] = [];
  for (const field of pointee ? [] : fields) {
    const content = links.includes(field)
      ? undefined
      : await contentOf(debuggee, field, integers, field.name === fixed.entry && fixed.size !== undefined);
    if (content && (links.length === 0 || content.holds === 'chains')) contents.push(content);
  }
  const rankOf = ({ rank, value: { name } }: Content): number =>
    name === fixed.entry ? Infinity : rank + (START_NAME.test(name) ? 0.2 : END_NAME.test(name) ? -0.2 : 0);
  const [content, ...others] = contents.sort((first, second) => rankOf(second) - rankOf(first));
  if (content && (isNull(variable) || content.value.isUnreadable)) {
    throw new InputError(
      `${quote(variable.name)} ${isNull(variable) ? 'is NULL' : `points at ${variable.address}, which cannot be read`}.`,
    );
  }
  if (content) return { content, siblings: fields, others };

  const inScope =
    variable.kind === 'pointer'
      ? (await debuggee.variablesInScope()).filter(({ kind }) => kind === 'integer')
      : [];
  const bare = await contentOf(debuggee, variable, inScope, fixed.size !== undefined);
  const evidence = bare?.counts?.[0]?.evidence;
  const seemsArray =
    fixed.size !== undefined ||
    evidence === 'allocation' ||
    TABLE_NAME.test(variable.name) ||
    (evidence && !bare.heads && !START_NAME.test(variable.name));
  // A function that changes a list is given the address of its head.
  if (pointee?.kind === 'pointer' && !seemsArray)
    return locate(debuggee, { ...pointee, name: `*${variable.name}` }, fixed);
  if (bare) return { content: bare, others: [] };
  throw new InputError(
    `${quote(variable.name)} has the type ${variable.type}, in which no table, list or tree was recognised.`,
  );
}

async function contentOf(
  debuggee: Debuggee,
  value: Value,
  integers: readonly Value[],
  isArray: boolean,
): Promise<Content | undefined> {
  if (value.kind === 'array')
    return arrayContent(debuggee, value, await debuggee.elements(value, 0, SAMPLED_BUCKETS));
  if (value.kind !== 'pointer' && value.kind !== 'struct') return undefined;
  const fields = await debuggee.fields(value);
  const isStruct = fields.length > 0 && fields[0].name !== '*';
  const type = isStruct ? await nodeTypeOf(debuggee, value, fields) : undefined;
  const asNodes: Content | undefined =
    type && type.links.length > 0 ? { holds: 'nodes', rank: 3, value, type, starts: [value] } : undefined;
  if (value.kind === 'struct' || fields.length === 0) return asNodes;

  const counts = await bucketCounts(debuggee, value, integers);
  const [best] = counts;
  // A pointer to a node is an array of dummy heads only if memory, or its name, says so.
  const isMany =
    best?.evidence === 'allocation'
      ? !START_NAME.test(value.name) || TABLE_NAME.test(value.name)
      : best?.evidence && TABLE_NAME.test(value.name);
  // Nodes that point into their own allocation are a pool, not buckets.
  const isInside = ({ address = '0' }: Value): boolean => {
    const offset = Number(BigInt(address) - BigInt(value.address ?? 0));
    return offset > 0 && offset < (best?.bytes ?? 0);
  };
  if (asNodes && !isArray && (!isMany || asNodes.type.links.some(isInside))) return asNodes;
  const sampled =
    isNull(value) || !best?.buckets
      ? []
      : await debuggee.elements(
          await debuggee.asArray(value, Math.min(best.buckets, SAMPLED_BUCKETS)),
          0,
          SAMPLED_BUCKETS,
        );
  const content = await arrayContent(
    debuggee,
    value,
    sampled.length > 0 && !sampled[0].isUnreadable ? sampled : [isStruct ? value : fields[0]],
  );
  const isPlausible =
    content?.holds === 'chains' || isArray || best?.evidence !== undefined || TABLE_NAME.test(value.name);
  return content && isPlausible ? { ...content, counts } : undefined;
}

async function arrayContent(
  debuggee: Debuggee,
  value: Value,
  elements: Value[],
): Promise<Content | undefined> {
  const used = elements.filter((element) => !isNull(element));
  const element = used.at(0) ?? elements.at(0);
  const slots = (rank: number, type: NodeType = { links: [], keys: [] }): Content => ({
    holds: 'slots',
    rank,
    value,
    type,
    starts: elements,
  });
  if (element?.kind === 'text' || element?.kind === 'integer')
    return slots(element.kind === 'text' ? 1.5 : 1);
  if (element?.kind !== 'pointer' && element?.kind !== 'struct') return undefined;
  const fields = await debuggee.fields(element);
  if (fields.length === 0 || fields[0].name === '*')
    return fields[0] && /char/.test(fields[0].type) ? slots(1.5) : undefined;
  const type = await nodeTypeOf(debuggee, element, fields);
  if (type.links.length > 0) return { holds: 'chains', rank: 4, value, type, starts: used };

  const wrapped: { name: string; type: NodeType }[] = [];
  for (const field of fields.filter(({ kind }) => kind === 'pointer' || kind === 'struct')) {
    const inner = await nodeTypeOf(debuggee, field, await debuggee.fields(field));
    if (inner.links.length > 0) wrapped.push({ name: field.name, type: inner });
  }
  const [head] = wrapped.sort(
    (first, second) => Number(END_NAME.test(first.name)) - Number(END_NAME.test(second.name)),
  );
  if (!head) return type.keys.length > 0 ? slots(2, type) : undefined;
  const firsts = await Promise.all(
    used
      .slice(0, SAMPLED_BUCKETS / 4)
      .map(async (bucket) => fieldAt(debuggee, await debuggee.fields(bucket), head.name)),
  );
  return {
    holds: 'chains',
    rank: 4,
    value,
    type: head.type,
    heads: wrapped.map(({ name }) => name),
    starts: firsts.filter((first) => first !== undefined && !isNull(first)) as Value[],
  };
}
