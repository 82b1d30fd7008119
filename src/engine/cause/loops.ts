// A crash that a loop has led to: its test let an index or a pointer go too far.

import type { Syntax } from '../program/syntax';
import type { Access, Moment, Recording } from '../recording/recording';
import type { Cause } from './case';
import type { Hop } from './trail';
import { code, nothingIn } from './words';

const isIndex = (node: Syntax): boolean =>
  node.parent?.kind === 'subscript' && node.parent.part('index') === node;

/** The last time, up to `before`, that the innermost loop around a moment's line was tested. */
function loopTest({ moments }: Recording, inside: number, before: number): number | undefined {
  const { site, frame } = moments[inside];
  const loop = site.node.closest(({ kind }) => kind === 'loop');
  const isTest = (each: Moment, at: number): boolean =>
    at <= before &&
    each.frame === frame &&
    each.site.node.role === 'condition' &&
    each.site.node.parent === loop;
  const test = loop ? moments.findLastIndex(isTest) : -1;
  return test < 0 ? undefined : test;
}

/** An index is outside its array, inside a loop that tests that index. */
export function overrunCause(recording: Recording, crash: number): Cause | undefined {
  const { moments, memory } = recording;
  const test = loopTest(recording, crash, crash);
  if (test === undefined || test === crash) return undefined;
  const { site, accesses } = moments[test];
  const isTested = ({ address, site: { node } }: Access): boolean =>
    (isIndex(node) || node.closest(isIndex) !== undefined) &&
    accesses.some((each) => each.address === address);
  const index = moments[crash].accesses.find(isTested);
  if (!index || (recording.lastWrite(index.address, crash) ?? -1) > test) return undefined;
  recording.seek(test);
  const value = memory.integer(index.address, index.bytes.length, true);
  return {
    location: site.location,
    moment: test,
    isVague: true,
    text: `The loop on line ${site.location.line} goes on when ${code(index.site.text)} is ${value}.`,
  };
}

/** A pointer has been moved past the last node, by a loop whose test never looks at it. */
export function runOffCause(recording: Recording, { access, moment }: Hop): Cause | undefined {
  const { moments } = recording;
  const moved = recording.lastWrite(access.address, moment);
  if (moved === undefined || moments[moved].frame !== moments[moment].frame) return undefined;
  const reads = (at: number): boolean =>
    moments[at].accesses.some(({ address, site }) => address === access.address && site.use !== 'target');
  const test = reads(moved) ? loopTest(recording, moved, moment) : undefined;
  if (test === undefined || reads(test)) return undefined;
  const { location, text } = moments[test].site;
  return {
    location,
    moment: test,
    text: `The loop on line ${location.line} goes by ${code(text)}, and moves ${code(access.site.text)} past the last node, to ${nothingIn(recording)}.`,
    related: [{ label: `Became ${nothingIn(recording)}`, location: moments[moved].site.location }],
  };
}
