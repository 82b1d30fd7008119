// What a whole check of a changed program says about the change.

import type { Outlook } from '../cause/case';
import { isCrowded } from '../contract/map/work';
import type { Part } from './report';

/** A mended program may have these too, since a check stops looking for them at the first failure. */
const MINOR = ['leak', 'undefined-behaviour', 'reserved-value'];
const COSTLY = ['slow-lookup', 'slow-insert', 'unbalanced'];

export function outlookOf(before: Part, after?: Part): Outlook {
  const isAsWhole =
    after !== undefined &&
    (after.calls?.length ?? 0) >= (before.calls?.length ?? 0) &&
    (after.findings.length > 0 || after.unchecked.length <= before.unchecked.length);
  // A ring that no longer goes round avoids the states in which it answered wrongly.
  const turnsMoreAway = before.failure?.isAnswer && !before.spendsPlaces && after?.spendsPlaces;
  if (!isAsWhole || turnsMoreAway) return 'worse';
  const { real, findings } = after;
  const isFull = real !== undefined && isCrowded(real);
  if (isFull && real.buckets < (before.real?.buckets ?? 0)) return 'worse';
  // A small table that never grows is slow whatever else is mended.
  const isSmall = isFull && real.buckets === real.firstBuckets;
  const codes = findings.map(({ code }) => code).filter((code) => !MINOR.includes(code));
  if (!isSmall && codes.some((code) => COSTLY.includes(code))) return 'worse';
  return codes.every((code) => COSTLY.includes(code)) ? 'sound' : 'faulty';
}
