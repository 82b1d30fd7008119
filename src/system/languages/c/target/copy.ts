// The copy of a user's file that is compiled: the same lines, with a few additions that let the check see it run.

import { MAIN } from '../../../../engine/target/code';
import type { SourceFunction } from '../../../../engine/program/program';
import { around, rewrite, type Edit } from '../../../../engine/program/syntax';
import { Repairs } from '../repair';
import { pointAtLocals } from './locals';
import { announceReads, READ_DECLARATIONS } from './reads';
import { isCpp, type Source } from './sources';

/** The functions of the C library that the runtime stands in for, or checks first. */
const REPLACED = [
  ...['malloc', 'calloc', 'realloc', 'reallocarray', 'free', 'strdup', 'strndup', 'getline', 'getdelim'],
  ...['strlen', 'strcpy', 'strncpy', 'strcat', 'strcmp', 'strncmp', 'strcasecmp', 'strncasecmp'],
  ...['memcpy', 'memmove', 'memset', 'memcmp', 'fopen', 'fclose', 'fgets', 'puts'],
  ...['getchar', 'getc', 'fgetc', 'gets', 'fflush'],
  ...['printf', 'fprintf', 'sprintf', 'snprintf', 'scanf', 'fscanf', 'sscanf'],
  ...['time', 'clock', 'gettimeofday', 'clock_gettime', 'getpid', 'getrandom', 'getentropy', 'arc4random'],
  ...['system', 'sleep', 'usleep', 'nanosleep', '__assert_fail', '__assert_rtn', '_assert'],
];
/** A header may give one of them a symbol of its own, which would overrule ours. */
const OWN_SYMBOL = new RegExp(`(\\b(?:${REPLACED.join('|')}) ?\\([^;{]*?)__asm(?:__)? ?\\([^()]*\\)`, 'g');

/** The start of the symbol of each of the user's C functions. */
export const OWN = 'hashscope_own_';

/** For a copy that is linked with the runtime. */
export interface Hooks {
  /** The functions that the program's C files define. */
  defined: ReadonlySet<string>;
  /** The symbols of those that have to keep their own names. */
  unrenamed: readonly string[];
  /** Those that say when they begin, and whether each has a `this`. */
  announced: ReadonlyMap<SourceFunction, boolean>;
  /** The paths to put in place of some that the code names. */
  paths: ReadonlyMap<string, string>;
  /** Those that may hold a menu. Without this, neither they nor the reads from `cin` are touched. */
  menus?: readonly SourceFunction[];
  /** What a study adds. */
  more?: { preamble: string; edit: Edit };
}

export interface Additions {
  /** Have every function compiled, used or not, so that the compiler describes it. */
  keepsAll?: boolean;
  hooks?: Hooks;
}

/** Each file's `main` gets a name of its own. */
export const mainName = (index: number): string => `${MAIN}_${index}`;

export function stringLiteral(text: string): string {
  const escape = (byte: number): string =>
    byte >= 0x20 && byte < 0x7f && !'"\\?'.includes(String.fromCharCode(byte))
      ? String.fromCharCode(byte)
      : `\\${byte.toString(8).padStart(3, '0')}`;
  return `"${Array.from(Buffer.from(text), escape).join('')}"`;
}

export function copyOf(source: Source, index: number, { keepsAll, hooks }: Additions): Buffer {
  const { program, reading } = source;
  const functions = program.functions.filter(({ body }) => body.type === 'compound_statement');
  const [byNode, byBody] = (['node', 'body'] as const).map(
    (part) => new Map(functions.map((func) => [func[part], func])),
  );
  const edit: Edit = (node, inner) => {
    if (node.children.length === 0 && node.text === MAIN) return mainName(index);
    const path = node.kind === 'string' && hooks?.paths.get(node.text);
    if (path) return stringLiteral(path);
    if (
      keepsAll &&
      byNode.has(node) &&
      node.type === 'function_definition' &&
      !isInTemplate(byNode.get(node)!)
    )
      return `__attribute__((used)) ${inner()}`;
    const func = byBody.get(node);
    if (!func || !node.text.endsWith('}')) return undefined;
    const beginning = hooks?.announced.has(func)
      ? announcement(func, hooks.announced.get(func)!, source)
      : '';
    return `{${beginning}${inner().slice(1, -1)} ${ending(func, source, hooks !== undefined)} }`;
  };
  const repairs = new Repairs(program, reading.unit, !isCpp(source));
  const bodies = hooks?.menus?.filter((func) => byNode.has(func.node)).map(({ body }) => body);
  const edits = [
    repairs.edit,
    ...(bodies ? [pointAtLocals(bodies, isCpp(source)), announceReads] : []),
    edit,
    ...(hooks?.more ? [hooks.more.edit] : []),
  ];
  const copy = reading.unit.unfold(rewrite(program.root, edits.reduce(around)));
  if (!hooks) return copy;
  const text = copy.toString('latin1').replace(OWN_SYMBOL, '$1');
  return Buffer.from(preamble(source, hooks) + text, 'latin1');
}

export const isInTemplate = ({ node }: SourceFunction): boolean =>
  node.closest(({ type }) => type === 'template_declaration') !== undefined;

/** The user's own functions are renamed too, as one may have the name of a function that the runtime needs. */
function preamble(source: Source, { defined, unrenamed, more }: Hooks): string {
  const linkage = isCpp(source) ? 'extern "C" ' : '';
  const lines = [
    ...REPLACED.filter((name) => !defined.has(name)).map(
      (name) => `#pragma redefine_extname ${name} hashscope_${name}`,
    ),
    ...[...defined]
      .filter((name) => !unrenamed.includes(OWN + name))
      .map((name) => `#pragma redefine_extname ${name} ${OWN}${name}`),
    `${linkage}void hashscope_entered(int, ...);`,
    `${linkage}void hashscope_no_result(int);`,
    ...READ_DECLARATIONS.map((declaration) => linkage + declaration),
    more?.preamble ?? '',
  ];
  // clang does not rename a function that was never declared.
  const declaresFree =
    defined.has('free') || isCpp(source) || source.reading.unit.library.includes('stdlib.h"');
  return `${[...lines, ...(declaresFree ? [] : ['void free(void *);'])].join('\n')}\n`;
}

function announcement({ parameters, node, body }: SourceFunction, hasThis: boolean, source: Source): string {
  const head = node.text.slice(0, body.start - node.start);
  if (head.includes('register ') || head.includes('constexpr ') || head.includes('...')) return '';
  const addressOf = (name: string): string => (isCpp(source) ? `__builtin_addressof(${name})` : `&${name}`);
  const addresses = [
    ...(hasThis ? ['this'] : []),
    ...parameters.map(({ name }) => (name ? addressOf(name) : '0')),
  ];
  return ` hashscope_entered(${[addresses.length, ...addresses.map((address) => `(void *)${address}`)].join(', ')});`;
}

/** Only `main` may leave out its `return`. In C, no hook notices when another function does. */
function ending(func: SourceFunction, source: Source, isHooked: boolean): string {
  if (func.returns === 'nothing') return '';
  if (func.shortName === MAIN) return 'return 0;';
  if (isCpp(source) || !isHooked) return '';
  const isUsed = source.program
    .callsTo(func)
    .some(
      ({ call }) => call.parent?.type !== 'expression_statement' && call.parent?.type !== 'for_statement',
    );
  const isStruct = func.returns === 'object' && !func.objectType?.endsWith('*');
  return `hashscope_no_result(${Number(isUsed)}); ${isStruct ? '' : 'return 0;'}`;
}
