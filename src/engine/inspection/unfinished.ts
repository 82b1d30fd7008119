// A structure's rules hold between operations, not inside one.

import type { Syntax } from '../program/syntax';
import type { Role, Shape } from '../shape/snapshot';

/** The faults that a correct operation passes through, with the fields whose writing ends each. */
const ENDED_BY: Partial<Record<string, Role[]>> = {
  'wrong-count': ['count', 'link', 'head', 'entry'],
  'lost-nodes': ['count', 'link', 'head', 'entry'],
  'wrong-tail': ['tail', 'link'],
  'broken-back-link': ['back', 'link'],
  cycle: ['link', 'head', 'entry'],
  'shared-node': ['link', 'back', 'head', 'entry'],
};

/** A call that has not returned. */
export interface OpenCall {
  name: string;
  /** The fields and variables that it may yet assign to. */
  toWrite: string[];
}

/** From `offset` on, and anywhere in a loop around it. */
export function writesFrom(body: Syntax, offset: number): string[] {
  const loop = body.ofKind('loop').find(({ start, end }) => start < offset && offset < end);
  const from = loop?.start ?? offset;
  return body
    .ofKind('assign')
    .flatMap((assignment) => (assignment.end > from && writtenName(assignment.part('target'))) || []);
}

function writtenName(target?: Syntax): string | undefined {
  if (target?.kind === 'subscript') return writtenName(target.part('object'));
  return target?.text.match(/\w+/g)?.at(-1);
}

/** The innermost call that may yet end a fault, if each fault has such a call. */
export function unfinishedCall(
  faults: readonly string[],
  shape: Shape,
  calls: readonly OpenCall[],
): string | undefined {
  const ends = ({ toWrite }: OpenCall, code: string): boolean =>
    (ENDED_BY[code] ?? []).some((role) => toWrite.includes(shape[role]?.match(/\w+/g)?.at(-1) ?? ''));
  if (!faults.every((fault) => calls.some((call) => ends(call, fault)))) return undefined;
  return calls.find((call) => faults.some((fault) => ends(call, fault)))?.name;
}
