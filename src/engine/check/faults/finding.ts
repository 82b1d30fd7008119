import { type Location } from '../../program/program';
import { calledName, oneLine } from '../../program/syntax';
import { nameOf, type Code } from '../../target/code';
import type { CheckFinding } from '../report';

export const INDEX_ADVICE =
  'An index runs from 0 to the size − 1. Look for a missing test or % size, a <= for a <, or a negative number; or else the array is too small.';

export const who = (code: Code, place: Location): string => {
  const func = code.functionAt(place);
  return func ? nameOf(func) : 'The program';
};

export function finding(
  code: string,
  location: Location,
  message: string,
  advice: string,
  places: Record<string, Location | undefined> = {},
): CheckFinding {
  const related = Object.entries(places).flatMap(([label, place]) =>
    place ? [{ label, location: place }] : [],
  );
  return { code, message, advice, keys: [], location, ...(related.length > 0 ? { related } : {}) };
}

/** The allocation on a line, as it is written. */
export function allocationAt(
  code: Code,
  place: Location,
): { name: string; text: string; isArray: boolean } | undefined {
  const node = code
    .nodesAt(place)
    .find(
      (other) => /^new\b/.test(other.text) || (other.kind === 'call' && /alloc|dup/.test(calledName(other))),
    );
  if (!node) return undefined;
  // The parser takes `new Node *[size]` for a product.
  const made = /^new\b[\w\s:<>,*]*(\[[^\]]*\])?/
    .exec(node.source.slice(node.start, node.start + 200))?.[0]
    .trim();
  const text = made ?? oneLine(node);
  const isArray =
    /\[|sizeof.*\) *\* *\w|[\w)] *\*[ (]*sizeof|calloc *\((?!1,)/.test(text) && !/strlen/.test(text);
  return { name: made ? 'new' : calledName(node), text, isArray };
}
