// An array that is used when it is full or empty. The fault is in the test for that, or in there being none.

import type { Moment, Recording } from '../recording/recording';
import type { Case, Cause } from './case';
import { branchesOf } from './missing/gaps';
import { code } from './words';

const onlyDeclares = ({ site: { node, text } }: Moment): boolean =>
  node.kind === 'declaration' && !text.includes('=');

/** `wrong` is the moment that overran the array, or overwrote a value in it. */
export function edgeCause(
  { moments }: Recording,
  wrong: number,
  edge: NonNullable<Case['edge']>,
): Cause | undefined {
  const { frame } = moments[wrong];
  if (frame.site.text === 'main') return undefined;
  const own = [...moments.keys()].filter(
    (at) => at <= wrong && moments[at].frame === frame && moments[at].kind === 'line',
  );
  // A branch that would have refused does no more than say so, and leave.
  const skipsRefusal = ({ site: { node } }: Moment): boolean =>
    node.role === 'condition' &&
    node.parent!.kind === 'if' &&
    branchesOf(node.parent!).some(
      (branch) =>
        branch.ofKind('assign', 'subscript').length === 0 &&
        own.every((at) => !branch.contains(moments[at].site.node)),
    );
  const guard = own.find((at) => skipsRefusal(moments[at]));
  if (guard === undefined) {
    const first = own.find((at) => !onlyDeclares(moments[at])) ?? wrong;
    const { location } = moments[first].site;
    const text = `${code(frame.site.text)} starts on line ${location.line} with no test of whether the array is ${edge}.`;
    return { location, moment: first, text, isVague: true };
  }
  // The test itself may be in a function of its own.
  const moment = moments[guard + 1].kind === 'call' ? guard + 2 : guard;
  const { location, text } = moments[moment].site;
  return {
    location,
    moment,
    text: `The array is ${edge}, but ${code(text.replace(/;$/, ''))} on line ${location.line} does not notice.`,
  };
}
