// The ways in which a function or a loop could be left at a gap.

import { resultsOf, type SourceFunction } from '../../program/program';
import { bare, leaves, spelling, type Syntax } from '../../program/syntax';
import type { Recording, Write } from '../../recording/recording';
import type { Gap, Statement, Term } from '../../target/addition';
import { neighboursOf, type Pass } from './gaps';
import type { InSight } from './places';

const MOST_RESULTS = 3;

/** Each gives something that the function returns elsewhere, or the usual sign that it has nothing to give. */
export function returnsFrom(func: SourceFunction, { knows }: InSight): Statement[] {
  const results = resultsOf(func);
  if (func.returns === 'nothing' || results.length === 0) return [{ does: 'return' }];
  const plain = results.filter(
    (node) => knows(node) && node.ofKind('call', 'construct', 'assign', 'subscript', 'member').length === 0,
  );
  const own = [...new Map(plain.map((node) => [spelling(node), bare(node)])).values()];
  const signs: Term[] =
    func.returns === 'object' || func.returns === 'characters'
      ? [{ is: 'nothing' }]
      : [-1, 0]
          .filter((value) => own.every(({ text }) => text !== String(value)))
          .map((value) => ({ is: 'number', value }));
  const isParameter = (node: Syntax): number =>
    Number(func.parameters.some(({ name }) => name === node.text));
  const values = own
    .sort((first, second) => isParameter(second) - isParameter(first))
    .slice(0, MOST_RESULTS - 1)
    .map((node): Term => ({ is: 'written', node }));
  return [...values, ...signs].slice(0, MOST_RESULTS).map((value) => ({ does: 'return', value }));
}

/** The last gap of a branch or of a `case`, after which the function goes on. */
export function endsBranch(gap: Gap): boolean {
  const { previous, next } = neighboursOf(gap);
  const block = gap.side === 'inside' ? gap.node : gap.node.parent!;
  const isBranch = block.parent!.kind !== 'function' && block.parent!.kind !== 'loop';
  return next === undefined && block.kind === 'block' && isBranch && !(previous && leaves(previous));
}

/** The branch that a gap ends was seen to print and to change nothing, and the function then changed something. */
export function endsMessage({ moments }: Recording, { node, side }: Gap, { moment, frame }: Pass): boolean {
  if (side === 'inside') return false;
  const start =
    moments.findLastIndex((each, at) => at < moment && !node.parent!.contains(each.site.node)) + 1;
  const writes = (from: number, to?: number): boolean =>
    moments.slice(from, to).some(({ writes: { length } }) => length > 0);
  return (
    moments[moment].printed > moments[start].printed && !writes(start, moment) && writes(moment, frame.end)
  );
}

/** The next statement crashes, and the call has so far set only its own variables. */
export function precedesCrash({ moments, parts }: Recording, gap: Gap, { moment, frame }: Pass): boolean {
  const crash = parts.run.ending === 'crashed' ? moments.findLast(({ kind }) => kind === 'line') : undefined;
  if (crash?.frame !== frame || !neighboursOf(gap).next?.contains(crash.site.node)) return false;
  const isOwn = ({ address }: Write): boolean => frame.variables.some((each) => each.address === address);
  return moments.slice(frame.start, moment).every(({ writes }) => writes.every(isOwn));
}

/** A `break` under a test there narrows the loop's own test. */
export function beginsLoop(gap: Gap): boolean {
  const { parent } = gap.node;
  return !neighboursOf(gap).previous && (parent!.kind === 'block' ? parent!.parent : parent)?.kind === 'loop';
}

/** It is in a loop or a `switch`. */
export function mayBreak({ node }: Gap): boolean {
  const outer = node.closest(
    (each) =>
      each.kind === 'function' ||
      each.kind === 'loop' ||
      (each.kind === 'other' && each.part('condition') !== undefined),
  );
  return outer !== undefined && outer.kind !== 'function';
}
