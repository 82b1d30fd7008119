// A prime size forgives a hash whose low bits are poor. If that size was only assumed, the user's table may not.

import { formatCost, plural } from '../util/format';
import { isPowerOfTwo, powerOfTwoAtLeast } from '../util/numbers';
import type { Evidence } from './findings/evidence';
import { isSizeInCode } from './findings/remedies';
import type { Report } from './report';

/** The sentence that follows a verdict which would be worse at a power of two, or nothing. */
export async function otherSizeWarning(evidence: Evidence, setup: Report['setup']): Promise<string> {
  const { model, table, units } = evidence;
  const isAssumed = setup.some(({ what, from }) => what === 'buckets' && from === 'assumed');
  if (!model.hasher.isOwn || !isAssumed || isPowerOfTwo(table.buckets) || isSizeInCode(model)) return '';
  if (evidence.isHashWeak || table.size === 0) return '';
  const buckets = powerOfTwoAtLeast(table.buckets);
  const label = plural(buckets, units.place);
  const trial = await evidence.attempt({ label, change: { buckets } });
  if (!trial || trial.judgement.hash === 'good') return '';
  const { hash, survey, worstCost } = trial.judgement;
  return (
    ` The hash is good only at that sort of size. In a table whose size is a power of two, it is ${hash}: ` +
    `with ${label}, a ${worstCost === 'hit' ? '' : 'failed '}lookup makes ${formatCost(survey[worstCost])} ${units.costs}.`
  );
}
