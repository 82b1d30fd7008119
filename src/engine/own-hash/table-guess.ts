// Guesses, from the rest of a program, what table its hash function serves and how its result is used.

import { MAX_BUCKETS } from '../limits';
import { evaluateConstant } from './constants';
import type { SourceFunction } from './functions';
import { CAST, escapeName, needsSize, ownerOf, shortName, type Signature } from './signature';

export interface TableGuess {
  buckets?: number;
  /** The expression that the number came from. */
  bucketsFrom?: string;
  asIndex: boolean;
  /** The caller takes the result mod `buckets`; in C, a signed remainder can be negative. */
  remainder?: 'signed' | 'unsigned';
  seed?: number;
}

type Size = Pick<TableGuess, 'buckets' | 'bucketsFrom'>;

/** A modulus above this keeps the running value small; it is not a table's size. */
const LARGEST_GUESSED_SIZE = MAX_BUCKETS / 8;
const OPERAND = /([\w.]+|\((?:[^()]|\([^()]*\))*\))/.source;
const ARGUMENTS = /\(((?:[^()]|\([^()]*\))*)\)/.source;

/** `code` is the file and its local headers, without comments. */
export function guessTable(func: SourceFunction, signature: Signature, code: string): TableGuess {
  const [seed] = passedAs('seed', func, signature, code).flatMap(
    (text) => evaluateConstant(text, code) ?? [],
  );
  return { ...guessSize(func, signature, code), seed: seed >= 0 && seed < 2 ** 32 ? seed : undefined };
}

function guessSize(func: SourceFunction, signature: Signature, code: string): TableGuess {
  const sized = (expression: string | undefined, extra = 0): Size | undefined => {
    const value = expression === undefined ? undefined : evaluateConstant(expression, code);
    if (value === undefined || value + extra < 1 || value + extra > LARGEST_GUESSED_SIZE) return undefined;
    return { buckets: value + extra, bucketsFrom: expression!.trim() };
  };
  const array = sized(/\*\s*\w*(?:table|bucket|map|head|dict|slot)\w*\s*\[([^\]]+)\]/i.exec(code)?.[1]);
  if (needsSize(signature)) {
    const passed = signature.sizesObject
      ? constructorArguments(func, code)
      : passedAs('size', func, signature, code);
    const named = /\b(\w*(?:TABLE_?SIZE|BUCKETS|CAPACITY)\w*|SIZE)\b/.exec(code)?.[1];
    return { ...(passed.map((text) => sized(text)).find(Boolean) ?? array ?? sized(named)), asIndex: true };
  }

  const byCall = new RegExp(
    `(\\[\\s*)?\\b${escapeName(shortName(func))}\\s*${ARGUMENTS}\\s*%\\s*${OPERAND}(\\s*\\])?`,
  );
  const [, opening, , modulus, closing] = byCall.exec(code) ?? [];
  const byCaller = sized(modulus);
  if (byCaller) {
    const isSigned = opening && closing && hasSignedRemainder(func, modulus, code);
    return { ...byCaller, asIndex: false, remainder: isSigned ? 'signed' : 'unsigned' };
  }

  const isReducedElsewhere =
    array &&
    code
      .replace(func.body, '')
      .replace(/\s/g, '')
      .includes(`%${array.bucketsFrom!.replace(/\s/g, '')}`);
  const reduction = finalReduction(func);
  const byItself = reduction && sized(reduction[2], reduction[1] === '&' ? 1 : 0);
  const overrunsArray = byItself && array && array.buckets! < byItself.buckets!;
  if (byItself && !overrunsArray) return { ...byItself, asIndex: true };
  // Nothing brings the result within the array that the program has for it, unless the caller does.
  return { ...array, asIndex: array !== undefined && !isReducedElsewhere };
}

/** The `% N` or `& MASK` that is done last to the result. */
function finalReduction(func: SourceFunction): RegExpExecArray | null {
  const body = func.body.replace(/\blen\(([\w.]+)\)/g, '$1.length');
  const returned = [...body.matchAll(/\breturn\b([^;\n]*)/g)].at(-1)?.[1] ?? '';
  const variable = /^\s*\(?\s*(\w+)\s*\)?\s*$/.exec(returned)?.[1];
  const lastChange =
    variable && [...body.matchAll(new RegExp(`\\b${variable}\\s*[-+*^%&|]?=(?!=)[^;\\n]*`, 'g'))].at(-1)?.[0];
  return new RegExp(`([%&])=?\\s*${CAST}${OPERAND}[\\s)]*$`).exec(lastChange || returned);
}

/** What the file's own calls pass in a role, and then the parameter's default. */
function passedAs(role: 'size' | 'seed', func: SourceFunction, { roles }: Signature, code: string): string[] {
  const position = roles.indexOf(role);
  if (position < 0) return [];
  const calls = [...code.matchAll(new RegExp(`\\b${escapeName(shortName(func))}\\s*${ARGUMENTS}`, 'g'))];
  const passed = calls
    .filter(({ index }) => index < func.start || index > func.end)
    .map(([, list]) => list.split(',').at(position));
  return [...passed, func.parameters[position].split('=').at(1)].filter((text) => text !== undefined);
}

/** As in `new Table(50)` or `Table<int> table(50)`. */
function constructorArguments(func: SourceFunction, code: string): string[] {
  const construction = new RegExp(
    `\\b${escapeName(ownerOf(func)!)}(?:<[^()]*>)?(?:\\s+\\w+)?\\s*${ARGUMENTS}`,
    'g',
  );
  return [...code.matchAll(construction)].map(([, list]) => list);
}

function hasSignedRemainder({ prefix }: SourceFunction, modulus: string, code: string): boolean {
  const isResultSigned = /\b(int|long|int\d+_t)$/.test(prefix) && !/\bunsigned\b/.test(prefix);
  const isInt = new RegExp(
    `#\\s*define\\s+${escapeName(modulus)}\\s+\\d+\\b|(?<!unsigned\\s+)\\bint\\s+${escapeName(modulus)}\\s*=`,
  );
  return isResultSigned && (/^\d+$/.test(modulus) || (/^\w+$/.test(modulus) && isInt.test(code)));
}

/** A program that compares its keys with `strcasecmp` or the like treats them as equal in any case. */
export function ignoresCase(code: string): boolean {
  return /\b(strn?casecmp|_?strn?icmp)\b/.test(code);
}

/** The program may change a key's case before it hashes it. */
export function foldsCaseElsewhere(func: SourceFunction, code: string): boolean {
  return /\b(to_?(lower|upper)(Case)?|lower|upper|casefold|strlwr)\b/i.test(code.replace(func.body, ''));
}
