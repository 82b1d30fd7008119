// The variables, fields and elements that a statement in a gap could name, and what each held there.

import type { DataType, Member } from '../../graph/data-type';
import type { Root } from '../../graph/object-graph';
import { bare, lastName, type Syntax } from '../../program/syntax';
import { looksUnset, type Recording } from '../../recording/recording';
import type { Gap, Term } from '../../target/addition';
import { offsetOf, type Pass } from './gaps';

/** `node->prev->next` follows two pointers, and students seldom follow more. */
const MOST_FOLLOWED = 2;
const SCALARS: DataType['kind'][] = ['integer', 'char', 'flag', 'real', 'pointer', 'string'];

export interface Place {
  term: Term;
  /** Equal for equal terms. */
  key: string;
  /** Of the variable or the field. */
  name: string;
  address: number;
  type: DataType;
  /** Nothing, if it was never set or is no number. */
  value?: number;
  /** How many names it takes to write. */
  size: number;
  /** The pointers that are followed to reach it. */
  bases: Place[];
}

export interface InSight {
  places: Place[];
  /** With the type of an element, and their number as `value`. */
  arrays: Place[];
  /** Whether an expression from elsewhere has a meaning here. */
  knows: (node: Syntax) => boolean;
}

export const isNumber = ({ type }: Place): boolean => type.kind === 'integer';
export const isPointer = ({ type }: Place): boolean => type.kind === 'pointer';

/** The innermost of each name. */
function variablesAt(recording: Recording, gap: Gap, { frame, moment }: Pass): Root[] {
  const { moments, parts } = recording;
  const { file, line } = frame.site.location;
  const globals = parts.globals.filter(
    ({ name, location }) => /^\w+$/.test(name) && (location?.file !== file || location.line <= line),
  );
  const locals = frame.variables.filter(({ born, site }) => {
    if (born === frame.start) return true;
    const isAround = site.node.contains(gap.node) && (site.node !== gap.node || gap.side === 'inside');
    return born < moment && isAround && moments[born].site.node.start < offsetOf(gap);
  });
  return [...new Map([...globals, ...locals].map((each) => [each.name, each])).values()];
}

/** With those that it inherits. */
const membersOf = ({ members, name }: DataType, start = 0): Member[] =>
  name.startsWith('std::')
    ? []
    : members.flatMap((member) =>
        member.name === ''
          ? membersOf(member.type, start + member.offset)
          : { ...member, offset: start + member.offset },
      );

/** `indices` are the names that the program has in some subscript. */
export function inSight(recording: Recording, gap: Gap, pass: Pass, indices: ReadonlySet<string>): InSight {
  const { memory } = recording.seek(pass.moment);
  const [places, arrays]: Place[][] = [[], []];

  const follow = (pointer: Place): void => {
    const { term, key, value, size, type } = pointer;
    const [block, target] = [recording.allocationAt(value!), type.target!];
    if (target.size === 0 || (block?.freed ?? Infinity) < pass.moment) return;
    const isSelf = pointer.key === 'this' || pointer.key === 'self';
    const bases = isSelf ? [] : [...pointer.bases, pointer];
    const inner = { ...pointer, address: value!, type: target, size: size - Number(isSelf), bases };
    const length = block ? Math.floor((block.address + block.size - value!) / target.size) : 1;
    // A pointer into the middle of a block is to one field or one element of it.
    const isToMany = length > 1 && block!.address === value;
    if (isToMany) arrays.push({ ...inner, value: length });
    if (isToMany && pointer.term.is !== 'variable') return;
    if (target.kind === 'record') addFields(inner, true);
    else add({ ...inner, term: { is: 'pointee', of: term }, key: `(*${key})` });
  };
  const addFields = (record: Place, isFollowed: boolean): void => {
    for (const { name, offset, type } of membersOf(record.type).filter(
      (each) => !each.name.startsWith('_vptr'),
    ))
      add({
        ...{ name, type, bases: record.bases, size: record.size + 1, address: record.address + offset },
        term: { is: 'field', of: record.term, name, isFollowed },
        key: `${record.key}.${name}`,
      });
  };
  const add = (place: Place): void => {
    const { address, type } = place;
    if (type.kind === 'record') return addFields(place, false);
    if (type.kind === 'array') arrays.push({ ...place, type: type.target!, value: type.length });
    const bytes = SCALARS.includes(type.kind) ? memory.bytes(address, type.size) : undefined;
    if (!bytes) return;
    const hasNumber = type.size <= 8 && type.kind !== 'real' && !(type.size >= 4 && looksUnset(bytes));
    const value = hasNumber ? Number(memory.integer(address, type.size, type.isSigned)) : undefined;
    const whole = { ...place, value };
    places.push(whole);
    if (type.kind === 'pointer' && value && place.bases.length < MOST_FOLLOWED) follow(whole);
  };
  const addElement = (array: Place, index: Term, key: string, at: number): void => {
    if (at < 0 || at >= array.value!) return;
    add({
      ...{ ...array, address: array.address + at * array.type.size, size: array.size + 1 },
      term: { is: 'element', of: array.term, index },
      key: `${array.key}[${key}]`,
    });
  };

  const variables = variablesAt(recording, gap, pass);
  for (const { name, address, type } of variables)
    add({ term: { is: 'variable', name }, key: name, name, address, type, size: 1, bases: [] });
  const names = new Set([...variables, ...places, ...arrays].map(({ name }) => name));
  const ownNames = new Set(
    [...variables, ...[...places, ...arrays].filter(({ size }) => size === 1)].map(({ name }) => name),
  );
  const knows = (node: Syntax): boolean =>
    node.ofKind('name', 'member', 'self').every((each) => {
      if (each.kind === 'member') return names.has(lastName(each) ?? '');
      return ownNames.has(each.text) || each.parent!.part('callee') === each;
    });

  const counters = places.filter((each) => isNumber(each) && indices.has(each.name) && each.bases.length < 2);
  const computed = computedElements(recording, pass).filter(({ index }) => knows(index));
  for (const array of [...arrays]) {
    for (const { term, key, value = -1 } of counters) addElement(array, term, key, value);
    for (const { index, address } of computed)
      addElement(
        array,
        { is: 'written', node: index },
        index.text,
        (address - array.address) / array.type.size,
      );
  }
  return { places, arrays, knows };
}

/** Of a long call, only the steps near the gap are looked through. */
const NEAR = 40;

/** The elements that this call was seen to reach by an index that it works out, such as `table[hash(key)]`. */
function computedElements(
  { moments }: Recording,
  { frame, moment }: Pass,
): { index: Syntax; address: number }[] {
  const accesses = moments
    .slice(Math.max(frame.start, moment - 10 * NEAR), moment + NEAR)
    .flatMap((each) => (each.frame === frame ? each.accesses : []));
  const found = accesses.flatMap(({ site: { node }, address }) => {
    const index = node.kind === 'subscript' ? node.part('index') : undefined;
    return index && !['name', 'member', 'assign'].includes(bare(index).kind) ? { index, address } : [];
  });
  return [...new Map(found.map((each) => [each.index.text, each])).values()];
}
