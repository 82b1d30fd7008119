import type { Evidence } from '../findings/evidence';
import type { Remedy } from '../findings/remedies';
import type { Fix } from '../report';
import { spreadOfRows } from './keyless';
import { formatSkew } from './spread';

/** Sends every key to its partition again, with a remedy. */
export async function fixWith(evidence: Evidence, remedy: Remedy): Promise<Fix | undefined> {
  const trial = await evidence.attempt(remedy);
  if (!trial) return undefined;
  const { skew } = spreadOfRows(evidence.model, trial.judgement.table);
  return { ...trial.fix, skew, text: `With ${remedy.label}: a skew of ${formatSkew(skew)}` };
}
