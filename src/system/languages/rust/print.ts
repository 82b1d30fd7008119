// Prints the routines of a harness as Rust. driver.rs has what they call.

import { cellType } from '../../../engine/keys/kinds/cells';
import type { CellType } from '../../../engine/keys/kinds/kind';
import type { OwnFunction } from '../../../engine/program/harness';
import type { SourceFunction, Variable } from '../../../engine/program/program';
import { cellName, cellsIn, type Cell, type Making } from '../../../engine/program/records';
import { KEY, type Routine, type Step } from '../../../engine/program/routine';
import type { Edit, Syntax } from '../../../engine/program/syntax';
import { addedLine } from '../compiled';
import type { KeyForm } from '../language';
import { bodyOf, printSteps } from '../steps';
import { genericsOf, implAround, referent, WRAPPED_TEXT } from './types';

const WATCHERS = /(?<![\w:])hashscope_(divisor|result|count|limit)\(/g;

/** For a type parameter. A trait of the program's own may be implemented for only some integers. */
function genericKey({ program }: OwnFunction, { id, cell }: KeyForm): string {
  if (cell) return cell;
  if (id !== 'integer') return id === 'text' ? 'String' : 'f64';
  const implemented = program.root
    .all()
    .flatMap((node) => (node.field('trait') && node.field('type')?.text) ?? []);
  return ['u64', 'i64', 'usize', 'u32', 'i32'].find((type) => implemented.includes(type)) ?? 'u64';
}

/** What is borrowed is leaked, so that a key can be kept to compare the next with. */
const borrowed = (type: string, value: string): string =>
  type.startsWith('&') ? `&*Box::leak(Box::new(${value}))` : value;

/** An expression for the next cell of the key. */
function cellText(type: string): string {
  const inner = referent(type);
  if (/^(str|impl AsRef<str>)$/.test(inner)) return 'hashscope_text_cell()';
  if (WRAPPED_TEXT.test(inner)) return borrowed(type, 'hashscope_text_cell().into()');
  if (inner.includes('[u8]')) return 'hashscope_bytes_cell()';
  const owned: Partial<Record<string, string>> = {
    String: 'hashscope_text_cell().to_string()',
    'impl Into<String>': 'hashscope_text_cell()',
    'Vec<u8>': 'hashscope_bytes_cell().to_vec()',
    bool: 'hashscope_integer_cell() != 0',
    char: 'char::from_u32(hashscope_integer_cell() as u32).unwrap()',
  };
  const number = inner.startsWith('f')
    ? 'hashscope_float_cell()'
    : `hashscope_integer_cell()${inner.startsWith('i') ? ' as i64' : ''}`;
  return borrowed(type, owned[inner] ?? `${number} as ${inner}`);
}

/** An expression for the value that some text spells. */
function parsed(type: string, { form, choices }: CellType, text: string): string {
  const arms = choices?.map((name) => `"${name}" => ${referent(type)}::${name}, `);
  if (arms) return borrowed(type, `match ${text} { ${arms.join('')}_ => unreachable!() }`);
  return form === 'text' ? `${text}.into()` : borrowed(type, `${text}.parse::<${referent(type)}>().unwrap()`);
}

function fieldText({ type = '', cell, stored, passed, item }: Cell): string {
  const held = cellType(passed);
  const { form, choices, isOptional } = held;
  if (choices) return parsed(type, held, 'hashscope_text_cell()');
  if (item) {
    const read = `.filter(|item| !item.is_empty()).map(|item| ${parsed(item.type!, held.item!, 'item')})`;
    return isOptional
      ? `Some(hashscope_text_cell())${read}`
      : `hashscope_text_cell().split(';')${read}.collect()`;
  }
  if (cell !== 'auto') return cellText(type);
  const concrete = form === 'text' ? 'String' : form === 'char' ? 'char' : passed;
  const isParsed = stored === 'auto' && form !== 'text';
  return borrowed(
    type,
    isParsed ? `hashscope_text_cell().trim().parse::<${concrete}>().unwrap()` : cellText(concrete),
  );
}

function makingText({ made: { name }, maker, values }: Making): string {
  const texts = values.map((value) => ('place' in value ? cellName(value.place) : makingText(value)));
  if (maker.how === 'tuple') return name.startsWith('[') ? `[${texts.join(', ')}]` : `(${texts.join(', ')},)`;
  const textOf = (field: string): string =>
    texts[values.findIndex((value) => value.name === field)] ?? 'Default::default()';
  return `${name} { ${maker.members.map((member) => `${member.name}: ${textOf(member.name)}`).join(', ')} }`;
}

function keyText(own: OwnFunction, form: KeyForm, { type = '', holds }: Variable): string {
  const { plan } = own;
  if (!plan)
    return `let ${KEY} = ${cellText(holds === 'generic' ? type.replace(referent(type), genericKey(own, form)) : type)};`;
  const cells = cellsIn(plan.making).map((cell) => `let ${cellName(cell.place)} = ${fieldText(cell)};`);
  return (
    cells.join(' ') +
    (plan.making.maker.how === 'arguments' ? '' : ` let ${KEY} = ${borrowed(type, makingText(plan.making))};`)
  );
}

function declaration(step: Extract<Step, { kind: 'declare' | 'blank' }>): string {
  const { cell, type } = step.variable ?? {};
  const value = step.kind === 'blank' ? borrowed(type ?? '', 'Default::default()') : step.value;
  if (value === undefined)
    return cell
      ? `let mut ${step.name}: ${referent(type)} = Default::default();`
      : `let mut ${step.name} = 0;`;
  return `let mut ${step.name}${cell ? `: ${type}` : ''} = ${value};`;
}

/** The type of an `impl`, with the key's type for its parameter and `i32` for any other. */
function concreteType(item: Syntax, own: OwnFunction, form: KeyForm): string {
  const generics = genericsOf(item);
  const keyParameter = referent(own.signature.key.type);
  return item.field('type')!.text.replace(/'?\w+/g, (word) => {
    const generic = generics.find(({ name }) => name === word);
    if (word.startsWith("'")) return "'static";
    return !generic ? word : generic.isConstant ? '0' : word === keyParameter ? genericKey(own, form) : 'i32';
  });
}

/** The item of a module that a function is, or is in. */
const itemOf = ({ node }: SourceFunction): Syntax =>
  implAround(node) ?? (node.kind === 'function' ? node : node.parent!);

function modulePath(node: Syntax): string {
  const module = node.closest(({ type }) => type === 'mod_item');
  return module ? `${modulePath(module)}${module.field('name')!.text}::` : '';
}

/** The constructor that takes as many arguments as were found. */
function constructorOf({ program }: OwnFunction, { beside, object }: Routine): string {
  const makers = program.functions.filter(
    ({ isConstructor, owner }) => isConstructor && owner === beside.owner,
  );
  const named = makers.find(({ shortName }) => object!.type?.endsWith(`::${shortName}`));
  return (
    (named ?? makers.find(({ parameters }) => parameters.length === object!.args.length))?.shortName ??
    'default'
  );
}

export function additions(routines: readonly Routine[], own: OwnFunction, form: KeyForm): Edit {
  const print = (steps: readonly Step[]): string =>
    printSteps(steps, (step) =>
      step.kind === 'key' ? keyText(own, form, step.parameter) : declaration(step),
    )
      // The array is only measured, so it must not be moved.
      .replace(/hashscope_capacity\((.*?)\);/, 'hashscope_capacity(($1).len());');
  const following = new Map<Syntax, string>();
  const starts = routines.map((routine) => {
    const { name, beside, object, globals } = routine;
    const item = itemOf(beside);
    const type = item.type === 'impl_item' && !own.signature.call ? concreteType(item, own, form) : undefined;
    const body = `fn hashscope_${name}_body(${object ? '&mut self' : ''}) { use crate::hashscope::*; ${print(bodyOf(routine))} }`;
    const target = !type
      ? ''
      : object
        ? `<${type}>::${constructorOf(own, routine)}(${object.args.join(', ')}).`
        : `<${type}>::`;
    const steps = print([...globals, ...(object?.steps ?? [])]);
    const start = `pub fn hashscope_${name}_routine() { use crate::hashscope::*; ${steps} ${target}hashscope_${name}_body(); }`;
    following.set(
      item,
      (following.get(item) ?? '') + addedLine(name, `${type ? `impl ${type} { ${body} }` : body} ${start}`),
    );
    return `("${name}", ${modulePath(item)}hashscope_${name}_routine as fn())`;
  });
  const { root } = own.program;
  const main = addedLine(
    'index',
    `#[path = "driver.rs"] mod hashscope; fn main() { hashscope::run(&[${starts.join(', ')}]) }`,
  );
  return (node, inner) => {
    if (node === root) return inner().replace(WATCHERS, 'crate::hashscope::$&') + main;
    if (node.role === 'name' && node.text === 'main' && node.parent?.parent === root)
      return 'hashscope_unused_main';
    const next = node.type === 'attribute_item' && node.parent!.items.find(({ start }) => start > node.start);
    if (next && node.text === '#[cfg(test)]' && next.contains(own.hash.node)) return '';
    // A constant function cannot call what watches it, and a private module hides its routines.
    if (node.type === 'function_item' && /^[^(]*\bconst\s+fn\b/.test(node.text))
      return node.text + (following.get(node) ?? '');
    if (node.type === 'mod_item' && !node.text.startsWith('pub') && node.field('body'))
      return `pub ${inner()}`;
    return following.has(node) ? inner() + following.get(node)! : undefined;
  };
}
