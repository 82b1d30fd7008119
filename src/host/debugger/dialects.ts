// Everything in which debug adapters differ. docs/debugger.md says which of them are tested.

import { NULL, type ManyNodes, type Value } from '../../engine/inspection/debuggee';
import { range } from '../../engine/util/arrays';

/** A variable, or the result of an expression, in the Debug Adapter Protocol. */
export interface DapVariable {
  name: string;
  value: string;
  type?: string;
  variablesReference: number;
  indexedVariables?: number;
  memoryReference?: string;
}

export interface Dialect {
  /** What makes the adapter evaluate C. */
  prefix: string;
  /** Expressions for what a pointer points at as an array, to be tried in turn. */
  arrays(pointer: string, length: number): string[];
  /** An expression for one struct that holds the parts of each node in turn. */
  gather?(nodes: ManyNodes): string;
  /** A pointer has one child, its target, and not that target's fields. */
  hasTargetChild?: boolean;
  /** A pointer is printed as its target, so its address is in `memoryReference`. */
  printsTargets?: boolean;
}

// Without `const`, clang would read `(*)` as a call.
const byCast = (pointer: string, length: number): string =>
  `*(__typeof__(*(${pointer})) const (*)[${length}])(${pointer})`;
const byRepeat = (pointer: string, length: number): string => `*(${pointer})@${length}`;

/** lldb interprets this itself: nothing runs in the program. At the end of a chain, the last node is repeated. */
function byStruct({ like, starts, parts, link, steps }: ManyNodes): string {
  const pointer = like.kind === 'pointer' ? like.expression : `&(${like.expression})`;
  // An array cannot be copied; `+` makes it a pointer.
  const read = (node: string, part: number): string =>
    `${isInline(parts[part].value) ? '+' : ''}${node}->${parts[part].path}`;
  const types = parts.map((_, part) => `typedef __typeof__(${read('hs_at', part)}) hs_${part};`);
  const moves = starts.flatMap((start) => [
    `(hs_node)${start}`,
    ...range(0, steps).map(() => `hs_at->${link} ?: hs_at`),
  ]);
  const values = moves.flatMap((move) =>
    parts.map((_, part) => read(part === 0 ? `(hs_at = ${move})` : 'hs_at', part)),
  );
  const fields = values.map((_, index) => `hs_${index % parts.length} f${index};`);
  return `typedef __typeof__(${pointer}) hs_node; hs_node hs_at; ${types.join(' ')} struct { ${fields.join(' ')} } hs_all = { ${values.join()} }; hs_all`;
}

/** A `char[N]`, as opposed to a `char *`. */
export const isInline = ({ kind, address }: Value): boolean => kind === 'text' && address === undefined;

const LLDB_DAP: Dialect = { prefix: '', arrays: (...args) => [byCast(...args)], gather: byStruct };

/** By the `type` of a launch configuration. */
const DIALECTS = new Map<string, Dialect>([
  ['lldb-dap', LLDB_DAP],
  ['lldb', { ...LLDB_DAP, prefix: '/nat ', printsTargets: true }],
  ['cppdbg', { prefix: '', arrays: (...args) => [byRepeat(...args), byCast(...args)] }],
  ['cppvsdbg', { prefix: '', arrays: (pointer, length) => [`${pointer},${length}`] }],
  ['gdb', { prefix: '', arrays: (...args) => [byRepeat(...args)], hasTargetChild: true }],
]);

/** `adapter` is a launch configuration's `type`. */
export function dialectOf(adapter: string): Dialect {
  return DIALECTS.get(adapter) ?? { prefix: '', arrays: (...args) => [byCast(...args), byRepeat(...args)] };
}

const UNREADABLE =
  /^<(error|read memory|invalid address|unable|not available|optimi[sz]ed out|variable not)|^(error: )?cannot access memory/i;
const STRING = /^(?:0x[\da-f]+ (?:<[^>]*> )?)?"((?:[^"\\]|\\.)*)"(\.\.\.)?/is;
const ESCAPES: Partial<Record<string, string>> = {
  n: '\n',
  t: '\t',
  r: '\r',
  a: '\x07',
  b: '\b',
  f: '\f',
  v: '\v',
  e: '\x1b',
};

function normalAddress(text?: string): string | undefined {
  const digits = /^0x0*([\da-f]+)/i.exec(text ?? '')?.[1];
  return digits && `0x${digits.toLowerCase()}`;
}

export function toValue(
  {
    name,
    value: printed,
    type = '',
    variablesReference: reference,
    indexedVariables,
    memoryReference,
  }: DapVariable,
  dialect: Dialect,
): Value {
  const bare = type.replace(/\b(const|volatile|restrict)\b/g, '').trim();
  const base = {
    name,
    type,
    reference,
    isUnreadable: UNREADABLE.test(printed) || (printed === '' && reference === 0),
  };
  const [string, dimension] = [STRING.exec(printed), /(?<!\(\*\)|\])\[(\d+)\](\[\d+\])*$/.exec(bare)];
  const isPointer = bare.endsWith('*') || /^(0x|<null>|<invalid address>)/i.test(printed);
  const held =
    printed === '<null>'
      ? NULL
      : (normalAddress(printed) ??
        (dialect.printsTargets && isPointer ? normalAddress(memoryReference) : undefined));
  const isReadable = { isUnreadable: base.isUnreadable && held === undefined };

  if (string || /^((un)?signed )?char ?(\*|\[\d*\])$/.test(bare)) {
    return {
      ...base,
      ...isReadable,
      kind: 'text',
      address: isPointer ? held : undefined,
      text: string ? unescaped(string[1]) : undefined,
      isCut: string?.[2] !== undefined,
    };
  }
  if (isPointer) return { ...base, ...isReadable, kind: 'pointer', address: held };
  if (dimension || indexedVariables)
    return { ...base, kind: 'array', length: indexedVariables ?? Number(dimension![1]) };
  if (reference > 0)
    return {
      ...base,
      kind: 'struct',
      address: normalAddress(/@ (0x[\da-f]+)$/i.exec(printed)?.[1] ?? memoryReference),
    };
  if (/\b(float|double)\b/.test(bare)) return { ...base, kind: 'other' };
  const isFlag = base.isUnreadable ? /bool|enum|char/i.test(bare) : !/^-?\d+$/.test(printed);
  // gdb prints a character as `97 'a'`.
  return { ...base, kind: isFlag ? 'flag' : 'integer', text: printed.replace(/^-?\d+ (?=')/, '') };
}

/** Runs of octal or hexadecimal escapes are bytes of UTF-8. */
function unescaped(text: string): string {
  return text
    .replace(/(?:\\(?:[0-7]{1,3}|x[\da-f]{2}))+|\\(.)/gis, (escape, letter?: string) => {
      if (letter) return ESCAPES[letter] ?? letter;
      const bytes = escape
        .split('\\')
        .slice(1)
        .map((code) => (code[0] === 'x' ? parseInt(code.slice(1), 16) : parseInt(code, 8)));
      return new TextDecoder().decode(Uint8Array.from(bytes));
    })
    .split('\0')[0];
}
