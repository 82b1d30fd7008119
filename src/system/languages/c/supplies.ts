// A program may build where it was written and not here: one system's headers bring in others, a header leaves some
// to its includer, and Windows has functions of its own. What the compiler says is missing is supplied, if it is one
// of these.

import { readFileSync } from 'node:fs';
import { CodeError } from '../../../engine/own-hash/code-error';
import type { Flavour } from './grammar';

export interface Supply {
  /** It is put before the user's file. */
  text: string;
  /** What the file is said to lack. */
  names: string[];
  /** Flags for the compiler, and how to say that the program needed them. */
  allowance?: Allowance;
}

export interface Allowance {
  flags: string[];
  text: string;
}

export class DefinedTwiceError extends CodeError {}

/** C++ takes long to compile, so older standards are tried only after an error that nothing else explains. */
export const MAY_BE_OLD: Supply = { text: '/* It may be written for an older standard. */', names: [] };

const SHARED_GLOBALS: Supply = {
  text: '/* A header may define a variable. */',
  names: [],
  allowance: {
    flags: ['-fcommon'],
    text: 'a variable to be defined in several files (-fcommon), as before gcc 10',
  },
};

const C_HEADERS = {
  'stdint.h': /^(u?int(\d+|ptr|max)_t|U?INT\d+_MAX|SIZE_MAX)$/,
  'stddef.h': /^(size_t|NULL|ptrdiff_t)$/,
  'stdbool.h': /^(bool|true|false)$/,
  'limits.h': /^U?(INT|LONG)_M(IN|AX)$/,
  'string.h': /^(str(n?cmp|n?cpy|len|cat|dup)|mem(set|cpy|cmp))$/,
  'stdlib.h': /^([mc]alloc|free|exit|s?rand|atoi|abs)$/,
  'stdio.h': /^(printf|scanf|FILE|stderr)$/,
  'math.h': /^(pow|sqrt|floor|ceil|fmod)$/,
  'assert.h': /^assert$/,
};

/** What each header puts in `std`. */
const CPP_HEADERS = {
  algorithm: ['find', 'find_if', 'remove_if', 'fill', 'sort', 'min', 'max'],
  array: ['array'],
  forward_list: ['forward_list'],
  iostream: ['cout', 'endl'],
  list: ['list'],
  stdexcept: ['out_of_range', 'runtime_error', 'invalid_argument'],
  string: ['string', 'to_string'],
  unordered_map: ['unordered_map'],
  unordered_set: ['unordered_set'],
  utility: ['pair', 'make_pair', 'swap'],
  vector: ['vector'],
};

const OF_WINDOWS = /^(_?getche?|clrscr|Sleep|_strdup|_?stricmp|(scanf|printf|strcpy|memcpy)_s)$/;
const WINDOWS: Supply = {
  names: ['functions of Windows'],
  text: `#include <stdio.h>
#include <string.h>
static __attribute__((unused)) int hashscope_no_key(void) { return 0; }
static __attribute__((unused)) int hashscope_no_error(const void *to) { return !to; }
#define _getche() hashscope_no_key()
#define getch() hashscope_no_key()
#define _getch() hashscope_no_key()
#define getche() hashscope_no_key()
#define clrscr() ((void)0)
#define Sleep(milliseconds) ((void)(milliseconds))
#define _strdup strdup
#define stricmp strcasecmp
#define _stricmp strcasecmp
#define scanf_s scanf
#define printf_s printf
#define strcpy_s(to, size, from) hashscope_no_error(strcpy(to, from))
#define memcpy_s(to, size, from, bytes) hashscope_no_error(memcpy(to, from, bytes))`,
};

const MISSING =
  /'(?:std::)?(\w+)' (in namespace 'std' |is not a member of 'std')?(?:undeclared|was not declared|does not name a|has not been declared|(?<='std'))|(?:unknown type name|undeclared identifier|no (?:member|template|type) named) '(\w+)'( in namespace 'std')?|link: (\w+) is not defined/;

/** What the error shows to be missing, besides what has been `supplied` already. */
export function suppliesFor(
  error: Pick<CodeError, 'message' | 'faults'>,
  flavour: Flavour,
  supplied: readonly Supply[],
): Supply[] {
  const { message, faults } = error;
  if (error instanceof DefinedTwiceError)
    return flavour === 'c' && !supplied.includes(SHARED_GLOBALS) ? [SHARED_GLOBALS] : [];
  const complaints: { message: string; file?: string }[] = faults.length > 0 ? faults : [{ message }];
  const wanted = complaints.flatMap(({ message: text, file }): Supply | [] => {
    const [, ofGcc, inStd, ofClang, inClangsStd, ofLinker] = MISSING.exec(text) ?? ([] as undefined[]);
    const name = ofGcc ?? ofClang ?? ofLinker ?? '';
    const header = Object.entries(C_HEADERS).find(([, gives]) => gives.test(name))?.[0];
    if (header) return { text: `#include <${header}>`, names: [`<${header}>`] };
    if (OF_WINDOWS.test(name)) return WINDOWS;
    return (flavour === 'cpp' && file && standard(name, (inStd ?? inClangsStd) === undefined, file)) || [];
  });
  const all = new Map([...supplied, ...wanted].map((supply) => [supply.text, supply]));
  return [...all.values()].slice(supplied.length);
}

/** The same, but if nothing is missing, the file may still be old. */
export function nextTry(...[error, flavour, supplied]: Parameters<typeof suppliesFor>): Supply[] {
  const more = suppliesFor(error, flavour, supplied);
  const mayBeOld = flavour === 'cpp' && error.faults.length > 0 && !supplied.includes(MAY_BE_OLD);
  return more.length === 0 && mayBeOld ? [MAY_BE_OLD] : more;
}

/** Only the one name is brought out of `std`: all of them would make the user's own `hash` ambiguous. */
function standard(name: string, isBare: boolean, file: string): Supply | undefined {
  const onlyInCpp = (text: string): string => `#ifdef __cplusplus\n${text}\n#endif`;
  // Until it knows the namespace, a compiler does not say what it misses there.
  if (name === 'std') return { text: onlyInCpp('namespace std {}'), names: [] };
  const header = Object.entries(CPP_HEADERS).find(([, gives]) => gives.includes(name))?.[0];
  if (!header) return undefined;
  // The error is the same whether the header is missing or only the `using`.
  const source = textOf(file);
  const names = [`<${header}>`, ...(isBare ? ['using namespace std'] : [])];
  return {
    text: onlyInCpp(`#include <${header}>${isBare ? `\nusing std::${name};` : ''}`),
    names: names.filter((each) => !source.includes(each)),
  };
}

function textOf(file: string): string {
  try {
    return readFileSync(file, 'latin1');
  } catch {
    return '';
  }
}

export const namesOf = (supplied: readonly Supply[]): string[] =>
  [...new Set(supplied.flatMap(({ names }) => names))].sort();

export function allowancesOf(
  readings: readonly { allowance?: Allowance }[],
  supplied: readonly Supply[],
): string[] {
  return [...new Set([...readings, ...supplied].flatMap(({ allowance }) => allowance?.text ?? []))];
}
