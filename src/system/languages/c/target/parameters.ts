// What a C or C++ type can be given, from the compiler's description of it.

import type { DataType } from '../../../../engine/graph/data-type';
import type { Parameter } from '../../../../engine/target/functions';
import { isConstant, plain, spell, type DataTypes } from '../debug-info/data-types';
import type { Entry } from '../debug-info/entries';

const DEEPEST_FIELD = 2;

export interface CParameter extends Parameter {
  /** Of a reference, the type that it refers to. */
  type: DataType;
  /** That type in source code, if it has a name there. */
  spelling?: string;
  reference?: 'lasting' | 'temporary';
  /** Of a field. */
  offset: number;
  parts: CParameter[];
}

const HOLDS: Partial<Record<DataType['kind'], Parameter['holds']>> = {
  integer: 'integer',
  char: 'integer',
  real: 'real',
  flag: 'flag',
  string: 'text',
  record: 'object',
  vector: 'object',
  array: 'object',
};
const POINTER_HOLDS: typeof HOLDS = { char: 'text', void: 'anything', function: 'callback' };

export function parameterOf(
  name: string,
  written: Entry | undefined,
  types: DataTypes,
  isC: boolean,
): CParameter {
  const outer = plain(written);
  const reference = ({ reference: 'lasting', temporary: 'temporary' } as const)[outer?.tag as 'reference'];
  const isIndirect = reference !== undefined || outer?.tag === 'pointer';
  return {
    ...parameterFor(name, types.of(reference ? outer!.type : written)),
    spelling: spell(written, isC),
    reference,
    isReference: reference !== undefined,
    isWritable: isIndirect && !isConstant(outer!.type),
  };
}

export function parameterFor(name: string, type: DataType, offset = 0, depth = 0): CParameter {
  let [base, stars] = [type, 0];
  while (base.kind === 'pointer' && !POINTER_HOLDS[base.target!.kind])
    [base, stars] = [base.target!, stars + 1];
  const isBuffer = base.kind === 'array' && base.target!.kind === 'char' && stars === 0;
  const holds = isBuffer
    ? 'text'
    : (HOLDS[base.kind] ?? POINTER_HOLDS[base.target?.kind ?? 'other'] ?? 'other');
  const parameter: CParameter = {
    name,
    type,
    offset,
    holds,
    stars,
    types: lineage(base),
    isWritable: false,
    parts: [],
  };
  if (isBuffer) parameter.longest = base.size - 1;
  if (holds === 'integer') {
    const bits = BigInt(8 * base.size - Number(base.isSigned ?? false));
    parameter.range = [base.isSigned ? -(2n ** bits) : 0n, 2n ** bits - 1n];
  }
  if (holds === 'callback' && depth === 0) {
    parameter.parts = base.target!.members.map((member) => parameterFor('', member.type, 0, DEEPEST_FIELD));
    const result = base.target!.target!;
    if (result.kind !== 'void') parameter.result = parameterFor('', result, 0, DEEPEST_FIELD);
  }
  if (base.kind === 'record' && depth === 0) parameter.parts = fieldsOf(base, 0, 1);
  return parameter;
}

function lineage(type: DataType): string[] {
  const base = type.members.find(({ name, offset }) => name === '' && offset === 0);
  return [type.name, ...(type.kind === 'record' && base ? lineage(base.type) : [])];
}

/** Those of a nested record too. A library's private fields cannot be filled. */
function fieldsOf({ members }: DataType, start: number, depth: number): CParameter[] {
  return members.flatMap(({ name, offset, type }) => {
    if (type.kind !== 'record')
      return name.startsWith('_M_') ? [] : parameterFor(name, type, start + offset, depth);
    const inner =
      depth < DEEPEST_FIELD || name === '' ? fieldsOf(type, start + offset, depth + Number(name !== '')) : [];
    return inner.map((field) => ({ ...field, name: [name, field.name].filter(Boolean).join('.') }));
  });
}

export const pointerTo = (target: DataType, word: number): DataType => ({
  kind: 'pointer',
  name: `${target.name}*`,
  size: word,
  target,
  members: [],
});
