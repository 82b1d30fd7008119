import { costliestFirst } from '../findings/diagnosis';
import type { Evidence } from '../findings/evidence';
import type { Finding } from '../report';
import { hashTags } from './hash-tags';
import { findHotKeys, hotKey, salted } from './hot-key';
import { keylessRows, withKeylessDealt } from './keyless';
import { unevenRule } from './rule';
import { skew } from './skew';
import type { Spread } from './spread';

/** Each cause is looked for in the spread that is left when those before it have been removed. */
export async function diagnoseSpread(evidence: Evidence, spread: Spread): Promise<Finding[]> {
  if (spread.verdict === 'good') return [];
  const keyed = withKeylessDealt(evidence.model, spread);
  const hot = findHotKeys(evidence, keyed);
  const causes = [keylessRows(evidence.model, spread, keyed), hotKey(evidence, keyed, hot)];
  const rest = salted(evidence, keyed, hot);
  if (rest.verdict !== 'good') {
    const rule = await unevenRule(evidence, rest);
    causes.push(rule);
    if (!rule?.explainsAll)
      causes.push((await hashTags(evidence, rest)) ?? (await skew(evidence, keyed, hot)));
  }
  return costliestFirst(causes.filter((cause) => cause !== undefined)).map(
    ({ code, message, keys, advice, fix }) => ({ code, message, keys, advice, fix }),
  );
}
