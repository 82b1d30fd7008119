// What the spelling of a type says about it.

import type { Type } from '../../../engine/graph/types';

export const unqualified = (name: string): string =>
  name
    .replace(/^((const|volatile) )+|\b(const|volatile|(__)?restrict)\s*$/g, '')
    .replace(/(?<=[\w>]) (const|volatile)(?= ?[*[])/g, '')
    .trim();

export const isAnonymous = (name: string): boolean =>
  /\{\.\.\.\}|\((unnamed|anonymous) |<(unnamed|anonymous)|^$/.test(name);

/** The kind of a type that needs no look at its definition. */
export function plainKind(name: string): Pick<Type, 'kind' | 'isSigned' | 'length'> | undefined {
  if (/\)\s*\(.*\)$|&$/.test(name)) return { kind: 'other' };
  if (name.endsWith('*') || /\(\*+\)(\[\d*\])+$/.test(name)) return { kind: 'pointer' };
  const length = /\[(\d*)\](\[\d+\])*$/.exec(name)?.[1];
  if (length !== undefined) return { kind: 'array', length: Number(length) };
  if (name === 'void') return { kind: 'void' };
  if (/^(_Bool|bool)$/.test(name)) return { kind: 'flag' };
  if (/^(((un)?signed )?char|(std::)?u?int8_t)$/.test(name))
    return { kind: 'char', isSigned: !name.includes('u') };
  if (/^(long )?(float|double)$/.test(name)) return { kind: 'other' };
  if (/^((un)?signed ?|long ?|short ?|int ?)+$|^(std::)?(u?int(\d+|ptr|max)|s?size|ptrdiff)_t$/.test(name))
    return { kind: 'integer', isSigned: !/unsigned|uint|(?<!s)size_t/.test(name) };
  return undefined;
}

/** What a pointer points at, or the element of an array, unless a typedef hides that. */
export function targetName(name: string): string | undefined {
  if (name.endsWith('*')) return name.slice(0, -1).trim();
  if (/\(\*\)(\[\d*\])+$/.test(name))
    return name.replace(/\(\*\)(?=(\[\d*\])+$)/, '').replace(/(?<=\w) (?=\[)/, ' ');
  return /(?<!\))(\[\d*\])+$/.test(name) ? name.replace(/\[\d*\](?=(\[\d+\])*$)/, '').trim() : undefined;
}

export function firstArgument(template: string): string | undefined {
  const start = template.indexOf('<') + 1;
  for (let [at, depth] = [start, 0]; start > 0 && at < template.length; at++) {
    if (depth === 0 && ',>'.includes(template[at])) return template.slice(start, at).trim();
    depth += Number(template[at] === '<') - Number(template[at] === '>');
  }
  return undefined;
}

/** The data members in a struct's definition, as gdb prints it. */
export const memberNames = (definition: string): string[] =>
  [...definition.matchAll(/^ {4}(?! |typedef |static )[^(\n]*?(\w+)(?:\[\d*\])*;$/gm)].map(
    ([, name]) => name,
  );
