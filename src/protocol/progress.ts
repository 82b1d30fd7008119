// What a save has done to the faults of a check.

import type { Finding } from '../engine/analysis/report';
import { titleOf, type Summary } from './summary';

/** An edit moves lines, so a fault is known by its kind and by its words without their numbers. */
const identityOf = ({ code, message }: Finding): string =>
  `${code} ${code.startsWith('slow-') || code === 'leak' ? '' : message.replace(/\d+/g, '')}`;

const named = (findings: readonly Finding[]): string =>
  findings
    .map(
      (finding) =>
        `${titleOf(finding).toLowerCase()}${finding.location ? ` (line ${finding.location.line})` : ''}`,
    )
    .join(', ');

/** Nothing, if the faults are as they were. */
export function progressSince({ findings: earlier }: Summary, { findings }: Summary): string | undefined {
  const isIn = (some: readonly Finding[]) => (finding: Finding) =>
    some.some((other) => identityOf(other) === identityOf(finding));
  // A failure ends the search, so a leak or a slow lookup may only be out of sight behind it.
  const isHidden = ({ code }: Finding): boolean =>
    (code === 'leak' || code.startsWith('slow-')) && findings.some((other) => !isIn(earlier)(other));
  const gone = earlier.filter((finding) => !isIn(findings)(finding) && !isHidden(finding));
  if (gone.length === 0) return undefined;
  return `Gone: ${named(gone)}. ${findings.length > 0 ? `What remains: ${named(findings)}.` : 'No fault remains.'}`;
}
