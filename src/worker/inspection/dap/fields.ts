// Where each member of a struct lies.

import { hex } from '../../../engine/graph/memory';
import { makeType, type Field, type Type } from '../../../engine/graph/types';
import type { DapVariable } from './frame';
import { membersAt } from './members';
import type { Scratch } from './scratch';
import { plainKind, unqualified } from './type-names';

const MOST_FIELDS = 64;
/** One request gives a field's offset, and its size times this. */
const SIZE_FACTOR = 2 ** 32;

type TypeOf = (object: string, spelled: string, size: number, shown?: DapVariable) => Promise<Type>;

export async function fieldsOf(
  scratch: Scratch,
  pointer: string,
  { name: struct, size }: Pick<Type, 'name' | 'size'>,
  typeOf: TypeOf,
): Promise<Field[]> {
  const shown = (await membersAt(scratch, pointer, struct)).slice(0, MOST_FIELDS);
  const places = await Promise.all(
    shown.map(async ({ name, type = '' }) => {
      const member = `${pointer}->${name}`;
      const bytes = /\[0?\]$|&$/.test(type) ? '0' : `(unsigned long long)sizeof(${member})`;
      const both = type.endsWith('&')
        ? undefined
        : await scratch.number(`(unsigned long long)&${member} - @ + ${bytes} * ${SIZE_FACTOR}ULL`);
      return both === undefined
        ? undefined
        : { offset: both % SIZE_FACTOR, size: Math.floor(both / SIZE_FACTOR) };
    }),
  );
  const fieldAt = async (member: DapVariable, index: number): Promise<Field | []> => {
    const { name, type = '' } = member;
    const place = places[index];
    const sharesBytes = places.some(
      (other) => other !== place && other?.offset === place?.offset && other?.size === place?.size,
    );
    if ((!place || sharesBytes) && /^(integer|char|flag)$/.test(plainKind(unqualified(type))?.kind ?? '')) {
      const before = places.slice(0, index).findLast(Boolean);
      const offset = place?.offset ?? (before ? before.offset + before.size : 0);
      const end = places.slice(index).find((other) => other && other.offset > offset)?.offset ?? size;
      return end > offset
        ? { name, offset, type: packed(scratch, pointer, name, offset, Math.min(4, end - offset)) }
        : [];
    }
    // A static member lies elsewhere.
    if (!place || place.offset + place.size > size) return [];
    return {
      name,
      offset: place.offset,
      type: await typeOf(`${pointer}->${name}`, type, place.size, member.value ? member : undefined),
    };
  };
  return (await Promise.all(shown.map(fieldAt))).flat();
}

/** A bit field, which has no address of its own. */
function packed(scratch: Scratch, pointer: string, field: string, offset: number, size: number): Type {
  const print = async (address: number): Promise<string | undefined> =>
    (
      await scratch.evaluate(
        `(int)${scratch.frame.dialect.cast(pointer, '', hex(address - offset))}->${field}`,
      )
    )?.value;
  return makeType({ name: 'bits', size, kind: 'flag', print });
}
