// A `case` with no `break`, which runs on into the next and lets that change the structure.

import type { Syntax } from '../program/syntax';
import type { Recording } from '../recording/recording';
import { lastingChanges } from './breaks';
import type { Cause } from './case';

const isSwitch = (node?: Syntax): boolean => node?.kind === 'other' && node.part('condition') !== undefined;
const caseAround = (node: Syntax): Syntax | undefined =>
  node.closest(({ parent }) => isSwitch(parent?.parent));

export function fallThroughCause(recording: Recording): Cause | undefined {
  const { moments } = recording;
  const changes = lastingChanges(recording);
  for (let at = 1; at < moments.length; at++) {
    const [before, { site, frame, operation }] = [moments[at - 1], moments[at]];
    const [left, entered] = before.frame === frame ? [before.site.node, site.node].map(caseAround) : [];
    if (!left || !entered || left === entered || left.parent !== entered.parent) continue;
    const changesInCall = (change: number): boolean =>
      change > at &&
      moments[change].operation === operation &&
      moments[change].frame.calledAt !== undefined &&
      entered.contains(moments[change].frame.calledAt.node);
    if (!changes.some(changesInCall)) continue;
    const { location } = before.site;
    return {
      location,
      moment: at - 1,
      text: `The case that ends on line ${location.line} has no \`break\`, so line ${site.location.line} runs too.`,
      advice: 'End each case of a switch with break.',
    };
  }
  return undefined;
}
