// A recording as a whole: where it opens, which part of the run it is, and its steps as a list.

import type { Replayable } from '../check/causes';
import type { Location } from '../program/program';
import { formatCount } from '../util/format';
import { deedText } from './player';
import type { ReplaySummary } from './scene';

export interface ReplayReport extends ReplaySummary {
  steps: {
    location: Location;
    /** The function that is running, and how many calls deep. */
    function: string;
    depth: number;
    code: string;
    /** What it changes, and what it prints. */
    effect?: string;
    output?: string;
  }[];
}

export function summaryOf({ recording, moment, title }: Replayable): ReplaySummary {
  const { moments, skipped, total, isWhole, run } = recording.parts;
  const all = ['done', 'exited', 'crashed'].includes(run.ending)
    ? formatCount(total)
    : `over ${formatCount(total)}`;
  const part = `This is a long run. Steps ${formatCount(skipped + 1)} to ${formatCount(skipped + moments.length - 1)} are shown, of ${all}.`;
  return {
    title,
    count: moments.length,
    start: moment ?? 0,
    cause: moment,
    part: skipped > 0 || !isWhole ? part : undefined,
  };
}

export function reportOf(replayable: Replayable): ReplayReport {
  const { recording } = replayable;
  const { moments, output } = recording.parts;
  const steps = moments.map(({ site, frame, kind, printed }, at) => ({
    location: site.location,
    function: frame.site.text,
    depth: frame.depth,
    code: kind === 'end' || kind === 'call' ? '' : site.text,
    effect: deedText(recording, at) || undefined,
    output: output.slice(printed, moments[at + 1]?.printed ?? printed) || undefined,
  }));
  return { ...summaryOf(replayable), steps };
}
