// A change may avoid a fault by never reaching it, as one does that stops a table from growing. That is no mend.

import type { Location } from '../program/program';
import type { Recording } from '../recording/recording';
import type { Target } from '../target/target';
import { lastingChanges } from './breaks';

export const lineKey = ({ file, line }: Location): string => `${file} ${line}`;

/** The lines that led, with no test between, to a change of the structure or to the crash. */
export function workingLines(recording: Recording): Set<string> {
  const { moments, parts } = recording;
  const changes = new Set(lastingChanges(recording));
  const lines = new Set<string>();
  let isWorking = parts.run.ending === 'crashed';
  for (let at = moments.length - 1; at >= 0; at--) {
    const { site, operation } = moments[at];
    const isLastOfOperation = at + 1 < moments.length && moments[at + 1].operation !== operation;
    if (site.node.role === 'condition' || isLastOfOperation) isWorking = false;
    isWorking ||= changes.has(at);
    if (isWorking) lines.add(lineKey(site.location));
  }
  return lines;
}

/** The same target, which adds the lines that its runs reach to a set. */
export function noting(target: Target, lines: Set<string>): Target {
  const paths = new Set<number>();
  return {
    ...target,
    async run(trials) {
      const runs = await target.run(
        trials.map((trial) => ({
          ...trial,
          steps: trial.steps.map((step) => ({ ...step, isProfiled: step.action.do !== 'look' })),
        })),
      );
      for (const run of runs) {
        for (const { location } of run.places) lines.add(lineKey(location));
        for (const { talk } of [...run.answers, run]) {
          if (!talk?.path || paths.has(talk.path.id)) continue;
          paths.add(talk.path.id);
          for (const location of talk.path.lines()) lines.add(lineKey(location));
        }
      }
      return runs;
    },
  };
}
