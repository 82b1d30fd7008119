// Guesses how a function wants to be called.

import type { ArgumentRole } from '../tables/options';
import { findFunctions, type Language, type SourceFunction } from './functions';

/** `pointer` and `string` are C's and C++'s text; `bytes`, `bigint` and `any` belong to the scripting languages. */
export type KeyForm = 'pointer' | 'string' | 'integer' | 'bigint' | 'bytes' | 'any';

export interface Signature {
  keyForm: KeyForm;
  /** One per parameter that is passed. */
  roles: ('key' | ArgumentRole)[];
  /** It is a method, and the constructor of its class takes the table's size. */
  sizesObject?: boolean;
}

const INTEGER_TYPE =
  /\b(u?int(\d+|ptr|_fast\d+|max)?(_t)?|long|short|unsigned|s?size_t|[ui](8|16|32|64)|number|bigint)\b/i;
const C_TEXT = /\b(char|void|u?int8_t|u8|byte|uchar)\b.*[*[]/i;
export const CAST = /(?:\((?:unsigned|int|long|size_t|u?int\d+_t|\s)+\)\s*)?/.source;

/** A name as it stands in a regular expression. */
export const escapeName = (name: string): string => name.replace(/[$()]/g, '\\$&');

function nameOf(parameter: string, language: Language): string {
  const declared = parameter.split('=')[0];
  const pattern = language === 'c' || language === 'cpp' ? /(\w+)\s*(?:\[.*\])?\s*$/ : /([\w$]+)/;
  return pattern.exec(declared)?.[1] ?? '_';
}

/** Undefined if it does not take a key with, at most, a length, a size and a seed. */
export function signatureOf(func: SourceFunction, language: Language): Signature | undefined {
  const isCompiled = language === 'c' || language === 'cpp';
  const isText = (parameter: string): boolean =>
    C_TEXT.test(parameter) || /\bstring(_view)?\b/.test(parameter.replace(/\w+\s*$/, ''));
  const keyAt = isCompiled ? Math.max(0, func.parameters.findIndex(isText)) : 0;
  const key = func.parameters[keyAt];
  if (key === undefined || (isCompiled && /\bvoid\s*$/.test(func.prefix))) return undefined;
  const others = func.parameters.filter((_, index) => index !== keyAt);
  if (
    isCompiled &&
    (others.some((other) => /[*[]/.test(other) || isText(other)) || (/[*[]/.test(key) && !isText(key)))
  )
    return undefined;

  const roles: Signature['roles'] = [];
  for (const [index, parameter] of func.parameters.entries()) {
    const role = index === keyAt ? 'key' : roleOf(nameOf(parameter, language), func.body, roles);
    // A parameter with a default keeps it, unless it is the table's size.
    if (role !== 'key' && role !== 'size' && parameter.includes('=')) break;
    roles.push(role);
  }
  if (roles.length > 3) return undefined;
  return {
    keyForm: isCompiled ? compiledForm(key, language, isText(key)) : scriptForm(key, func.body, language),
    roles,
  };
}

function compiledForm(key: string, language: Language, isText: boolean): KeyForm {
  if (!isText) return INTEGER_TYPE.test(key) ? 'integer' : 'any';
  return language === 'cpp' && !/[*[]/.test(key) ? 'string' : 'pointer';
}

function scriptForm(key: string, body: string, language: Language): KeyForm {
  const type = /:([^=]*)/.exec(key)?.[1] ?? '';
  const name = nameOf(key, language);
  if (/bytes|Uint8Array|Buffer/.test(type)) return 'bytes';
  if (/\bstr(ing)?\b/.test(type)) return 'string';
  if (/\bbigint\b/.test(type)) return 'bigint';
  if (INTEGER_TYPE.test(type)) return 'integer';
  const iteratesBytes =
    new RegExp(`\\b(in|of)\\s+${name}\\b`).test(body) &&
    !/\bord\b|encode|charCodeAt|codePointAt|ctypes/.test(body);
  return iteratesBytes && /^(data|buf|buffer|bytes|b)$/.test(name) ? 'bytes' : 'any';
}

function roleOf(name: string, body: string, earlier: Signature['roles']): ArgumentRole {
  const escaped = escapeName(name);
  if (new RegExp(`%=?\\s*${CAST}\\(?\\s*${escaped}\\b|&=?\\s*\\(\\s*${escaped}\\s*-\\s*1`).test(body))
    return 'size';
  if (/seed|salt|init|^(h|hash|hval|basis)$/i.test(name)) return 'seed';
  if (/bucket|table|cap|mod|slots|^m$/i.test(name)) return 'size';
  const isBound = new RegExp(`[<>]=?\\s*${escaped}\\b|\\b${escaped}\\s*(--|-=|[<>])|--${escaped}\\b`).test(
    body,
  );
  const isMultiplier = new RegExp(`\\*=?\\s*${escaped}\\b|\\b${escaped}\\s*\\*|pow\\(\\s*${escaped}\\b`).test(
    body,
  );
  const isSeed = earlier.includes('length') || (isMultiplier && !isBound && !/len|size|^n$/i.test(name));
  return isSeed ? 'seed' : 'length';
}

/** The first argument besides the key takes the role that the user chose. */
export function withSecondArgument(signature: Signature, role?: ArgumentRole): Signature {
  const second = signature.roles.findIndex((other) => other !== 'key');
  return role && second >= 0 ? { ...signature, roles: signature.roles.with(second, role) } : signature;
}

export function needsSize({ roles, sizesObject = false }: Signature): boolean {
  return roles.includes('size') || sizesObject;
}

/** Whether a method takes a remainder by a field, and its class can only be made from one argument. */
export function isSizedByConstructor(func: SourceFunction, language: Language, code: string): boolean {
  const owner = escapeName(ownerOf(func) ?? '');
  const byField = language === 'cpp' ? /%=?\s*[a-z_]/ : /%=?\s*(len\()?(this|self)\./;
  if (!owner || /\bstatic\b/.test(func.prefix) || !byField.test(func.body)) return false;
  const constructors =
    language === 'cpp'
      ? new RegExp(`(?<!~)\\b${owner}\\s*\\(([^()]*)\\)\\s*[:{=]`, 'g')
      : new RegExp(
          `class\\s+${owner}\\b(?:(?!\\bclass\\s)[^])*?(?:constructor\\s*\\(|__init__\\(self,?)([^()]*)\\)`,
          'g',
        );
  const required = [...code.matchAll(constructors)].map(
    ([, list]) =>
      list.split(',').filter((parameter) => /\w/.test(parameter) && !parameter.includes('=')).length,
  );
  return required.includes(1) && !required.includes(0);
}

/** The class or namespace that a function is in. */
export function ownerOf(func: SourceFunction): string | undefined {
  return func.name.split(/::|\./).at(-2);
}

export function shortName(func: SourceFunction): string {
  return func.name.split(/::|\./).pop()!;
}

const HASH_NAME = /hash|djb|fnv|sdbm|murmur|crc|jenkins|adler/i;
const TABLE_OPERATION =
  /(rehash|insert|add|put|get|set|find|search|lookup|delete|remove|create|new|init|free|destroy|print|resize|contains|test|dump)/i;

/** The functions worth offering to test. */
export function likelyHashes(text: string, language: Language): SourceFunction[] {
  return findFunctions(text, language).filter((func) => {
    const name = shortName(func) === 'operator()' ? func.name : shortName(func);
    const isOperation =
      TABLE_OPERATION.test(name.replace(/^get_?hash\w*$/i, 'hash')) || /(\*|\bbool)\s*$/.test(func.prefix);
    return (
      HASH_NAME.test(name) && !isOperation && /\breturn\b/.test(func.body) && signatureOf(func, language)
    );
  });
}
