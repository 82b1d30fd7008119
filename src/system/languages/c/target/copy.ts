// The copy of a user's file that is compiled: the same lines, with a few additions that let the check see it run.

import { MAIN } from '../../../../engine/target/code';
import type { SourceFunction } from '../../../../engine/program/program';
import { around, rewrite, type Edit } from '../../../../engine/program/syntax';
import { Repairs } from '../repair';
import type { Symbols } from '../symbols';
import { pointAtLocals } from './locals';
import { announceReads, READ_DECLARATIONS } from './reads';
import { isCpp, type Source } from './sources';

/** For a copy that is linked with the runtime. */
export interface Hooks {
  symbols: Symbols;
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
    ...(hooks ? [hooks.symbols.edit] : []),
    ...(bodies ? [pointAtLocals(bodies, isCpp(source)), announceReads] : []),
    edit,
    ...(hooks?.more ? [hooks.more.edit] : []),
  ];
  const copy = reading.unit.unfold(rewrite(program.root, edits.reduce(around)));
  return hooks ? hooks.symbols.applyTo(Buffer.concat([Buffer.from(preamble(source, hooks)), copy])) : copy;
}

export const isInTemplate = ({ node }: SourceFunction): boolean =>
  node.closest(({ type }) => type === 'template_declaration') !== undefined;

function preamble(source: Source, { more }: Hooks): string {
  const linkage = isCpp(source) ? 'extern "C" ' : '';
  const declarations = [
    'void hashscope_entered(int, ...);',
    'void hashscope_no_result(int);',
    ...READ_DECLARATIONS,
  ];
  return [...declarations.map((declaration) => linkage + declaration), more?.preamble ?? '', ''].join('\n');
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
