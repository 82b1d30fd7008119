// What each parameter of a hash function is for. This only decides what to pass where the program itself does not
// show it, and the report lists what was passed.

import { INDEX_WORDS, soundsLike } from '../names';
import type { ArgumentRole } from '../tables/options';
import type { KeyCall } from './dialect';
import {
  argumentFor,
  mentions,
  resultsOf,
  type Program,
  type SourceFunction,
  type Variable,
} from './program';
import type { RecordType } from './record-type';
import { bare, calledName, callTaking, rootOf } from './syntax';

export type Role =
  | 'key'
  /** A further field of a key that is passed field by field. */
  | 'field'
  | ArgumentRole
  | 'multiplier'
  | 'attempt'
  | 'secret'
  | 'secret-length'
  | 'out'
  | 'out-length'
  | 'table'
  /** It keeps its default, and so do those after it. */
  | 'default';

export interface Signature {
  key: Variable;
  /** One per parameter. */
  roles: Role[];
  /** Present if the key has fields. */
  record?: RecordType;
  /** Present if the key is no parameter of the function. */
  call?: KeyCall;
}

const isText = ({ holds }: Variable): boolean =>
  holds === 'characters' || holds === 'string' || holds === 'bytes' || holds === 'opaque';
const isPointer = (parameter: Variable): boolean =>
  parameter.holds === 'numbers' || (isText(parameter) && parameter.holds !== 'string');

/** The parameter of a type with fields that is the key, unless a plainer one is. */
function recordKey(
  program: Program,
  func: SourceFunction,
  others: readonly Variable[],
): Variable | undefined {
  const isAuxiliary = (other: Variable): boolean =>
    !isText(other) &&
    (isDivisor(program, func, other) ||
      [soundsLike.tableSize, soundsLike.amount, soundsLike.seed].some((sounds) => sounds(other.name)));
  const records = func.parameters.filter(
    (parameter) => parameter.holds === 'object' && program.dialect.recordOf?.(parameter, func),
  );
  if (func.shortName === 'operator()' && func.parameters.length === 1) return records[0];
  const isKey = ({ type = '', isWritable }: Variable): boolean => {
    const name = type.replace(/<.*/s, '');
    return (
      !soundsLike.containerType(name) &&
      (!soundsLike.workingType(name) || (!isWritable && others.length === 0))
    );
  };
  return others.every(isAuxiliary) ? records.findLast(isKey) : undefined;
}

/** As in `hash(x, y)`, where the user has named two columns. */
function fieldByField(program: Program, func: SourceFunction, count: number): RecordType | undefined {
  const taken = func.parameters.slice(0, count);
  const members = taken.map((parameter) => {
    const { name, type, holds, cell } = parameter;
    const isString = holds === 'characters' || holds === 'string';
    const isOpen = holds === undefined && !program.dialect.recordOf?.(parameter, func);
    return {
      name,
      type,
      cell: isString
        ? 'text'
        : (cell ?? (isOpen || holds === 'integer' || holds === 'real' ? 'auto' : undefined)),
    };
  });
  const isSize = (parameter: Variable): boolean =>
    isDivisor(program, func, parameter) ||
    soundsLike.tableSize(parameter.name) ||
    soundsLike.length(parameter.name) ||
    soundsLike.secret(parameter.name);
  const fits = taken.length === count && members.every(({ cell }) => cell) && !taken.slice(1).some(isSize);
  return fits ? { name: '', makers: [{ how: 'arguments', members }] } : undefined;
}

/** Nothing, if the function takes no key that Hashscope can make, or gives no number back. */
export function signatureOf(
  program: Program,
  func: SourceFunction,
  second?: ArgumentRole,
  columns?: readonly string[],
): Signature | undefined {
  const { parameters } = func;
  const { dialect } = program;
  const call = dialect.keyCallOf?.(func, columns);
  if (call) {
    const record = dialect.recordOf?.(call.key, func, columns);
    return record || call.key.holds !== 'object' ? { key: call.key, roles: [], record, call } : undefined;
  }
  const spread = columns && fieldByField(program, func, columns.length);
  const mayBeKey = (parameter: Variable): boolean =>
    parameter.holds !== 'numbers' && parameter.holds !== 'real' && !isTable(func, parameter);
  const candidates = parameters.filter(mayBeKey);
  const key =
    (spread && parameters[0]) ??
    recordKey(program, func, candidates) ??
    parameters.find(
      ({ holds }) =>
        holds === 'real' &&
        candidates.every(
          (other) =>
            !isText(other) &&
            (isDivisor(program, func, other) ||
              soundsLike.tableSize(other.name) ||
              soundsLike.seed(other.name)),
        ),
    ) ??
    candidates.find((parameter) => isText(parameter) && !soundsLike.secret(parameter.name)) ??
    candidates.find(
      (parameter) => !isDivisor(program, func, parameter) && !soundsLike.tableSize(parameter.name),
    ) ??
    candidates[0];
  if (!key) return undefined;

  const roles: Role[] = [];
  for (const parameter of parameters) {
    const isField = spread !== undefined && roles.length < columns!.length;
    const role = parameter === key ? 'key' : isField ? 'field' : roleOf(program, func, parameter, key, roles);
    if (!role) return undefined;
    roles.push(role);
  }
  const givesNumber = func.returns === undefined || /integer|bigint|real|generic/.test(func.returns);
  if (!givesNumber && !roles.includes('out')) return undefined;
  // What is hashed is then the array of numbers, and the "key" would be its length.
  if (roles.includes('secret') && !isText(key)) return undefined;
  if (roles.includes('table') && !isText(key) && soundsLike.amount(key.name)) return undefined;
  const other = secondArgumentOf(roles);
  const record = spread ?? dialect.recordOf?.(key, func, columns);
  return { key, record, roles: second && other >= 0 ? roles.with(other, second) : roles };
}

/** The place of the first number besides the key, whose role the user may choose. */
export function secondArgumentOf(roles: readonly Role[]): number {
  return roles.findIndex((role) => /^(length|size|seed|multiplier)$/.test(role));
}

function roleOf(
  program: Program,
  func: SourceFunction,
  parameter: Variable,
  key: Variable,
  earlier: readonly Role[],
): Role | undefined {
  const { name, value } = parameter;
  if (isTable(func, parameter)) return 'table';
  // It may fill in a length that it has measured, but the hash is what it returns.
  if (
    parameter.holds === 'numbers' &&
    func.returns === 'integer' &&
    soundsLike.length(name) &&
    earlier.at(-1) === 'key'
  )
    return 'length';
  if (isOut(program, func, parameter)) return 'out';
  if (isDivisor(program, func, parameter)) return 'size';
  if (value || parameter.isOptional || earlier.includes('default')) return 'default';
  if (isPointer(parameter)) return parameter.isConstant || soundsLike.secret(name) ? 'secret' : undefined;
  if (parameter.holds === 'string') return undefined;
  const last = earlier.at(-1);
  if ((last === 'out' || last === 'secret') && soundsLike.amount(name)) return `${last}-length`;
  if (soundsLike.seed(name)) return 'seed';
  if (soundsLike.tableSize(name)) return 'size';
  if (soundsLike.attempt(name)) return 'attempt';

  const operators = func.body
    .ofKind('name')
    .filter(({ text }) => text === name)
    .map((use) => use.parent?.operator ?? calledName(callTaking(use) ?? use));
  const isBound = operators.some((operator) => /^([<>]=?|--|-=|!=|range)$/.test(operator));
  const hasLength =
    key.holds !== 'integer' &&
    key.holds !== 'bigint' &&
    key.holds !== 'real' &&
    key.holds !== 'object' &&
    !earlier.includes('length');
  if (hasLength && (isBound || (key.holds !== undefined && soundsLike.amount(name)))) return 'length';
  if (soundsLike.amount(name)) return hasLength && soundsLike.length(name) ? 'length' : 'size';
  if (operators.some((operator) => /^(\*\*?=?|pow|imul)$/.test(operator))) return 'multiplier';
  return hasLength && isPointer(key) ? 'length' : 'seed';
}

/** The function takes a remainder by it, or masks with it, itself or in a function that it passes it to. */
export function isDivisor(program: Program, func: SourceFunction, parameter: Variable, depth = 0): boolean {
  const divides = func.body.ofKind('binary', 'assign').some((node) => {
    const right = node.part(node.kind === 'binary' ? 'right' : 'value');
    if (!right) return false;
    const inner = bare(right);
    if (/^%=?$/.test(node.operator ?? '')) return inner.text === parameter.name;
    if (!/^&=?$/.test(node.operator ?? '')) return false;
    return inner.operator === '-'
      ? inner.part('left')?.text === parameter.name
      : inner.text === parameter.name && soundsLike.mask(parameter.name);
  });
  if (divides || depth > 2) return divides;
  return program.callsIn(func).some((call) => {
    const callee = program.calleeOf(call, func);
    const passedAs = callee?.parameters.find(
      (other) => argumentFor(call, callee, other)?.text === parameter.name,
    );
    return passedAs !== undefined && isDivisor(program, callee!, passedAs, depth + 1);
  });
}

/** A struct or, in a script, whatever the divisor is taken from, as in `% len(table)`. */
function isTable(func: SourceFunction, { holds, name }: Variable): boolean {
  if (holds !== undefined) return holds === 'object';
  return func.body.ofKind('binary').some((node) => {
    const divisor = node.operator === '%' && bare(node.part('right')!);
    const isOfIt =
      divisor && (divisor.kind === 'member' || divisor.kind === 'call') && mentions(divisor, name);
    return isOfIt && func.parameters.length > 1 && !soundsLike.key(name);
  });
}

function isOut(program: Program, func: SourceFunction, parameter: Variable): boolean {
  if (!parameter.isWritable) return false;
  const isWritten = program.writesIn(func.body).some(({ target }) => {
    const isThrough = target && (parameter.holds === 'integer' || bare(target).kind !== 'name');
    return isThrough && rootOf(target).text === parameter.name;
  });
  return isWritten || soundsLike.output(parameter.name) || func.returns === 'nothing';
}

/** The functions worth offering to test. */
export function likelyHashes(program: Program): SourceFunction[] {
  return program.functions.filter((func) => {
    const name = func.shortName === 'operator()' ? func.name : func.shortName;
    const words = name
      .replace(/^_*get_?(?=hash|bucket|index|slot)/i, '')
      .split(/[^A-Za-z\d]+|(?<=[a-z\d])(?=[A-Z])/)
      .map((word) => word.toLowerCase());
    const reduces = func.body
      .ofKind('binary', 'assign')
      .some(({ operator }) => /^[%&]=?$/.test(operator ?? ''));
    const isNamedSo = words.some(
      (word) =>
        soundsLike.hash(word) ||
        (INDEX_WORDS.includes(word) && reduces && func.body.ofKind('loop').length < 2),
    );
    const isOperation = words.some(
      (word, at) => soundsLike.operation(word) && !(word === 'get' && soundsLike.hash(words[at + 1])),
    );
    if (program.dialect.keyCallOf?.(func))
      return (isNamedSo || func.aliases !== undefined) && signatureOf(program, func) !== undefined;
    if (!isNamedSo || isOperation || func.isConstructor) return false;
    const signature = signatureOf(program, func);
    return signature !== undefined && (resultsOf(func).length > 0 || signature.roles.includes('out'));
  });
}
