// Where a run leaves the course of another, which differs from it in one value and goes well.

import type { CheckFinding, Contrast } from '../check/report';
import type { StudiedTarget } from '../target/study';
import { record, withCause, type Explained } from './cause';
import { code } from './words';

export async function explainContrast(
  target: StudiedTarget,
  { trial, usual, value }: Contrast,
  finding: CheckFinding,
): Promise<Explained> {
  const other = await record(target, usual, false);
  const recording = await record(target, trial, false);
  const parted = other && recording?.moments.findIndex(({ site }, at) => site !== other.moments[at]?.site);
  if (!parted || parted < 0) return { finding, recording };
  const moment = parted - 1;
  const { location, text } = recording!.moments[moment].site;
  const cause = `On line ${location.line}, ${code(text.replace(/;$/, ''))} takes the value ${value} to mean “nothing there”.`;
  return {
    finding: withCause({ ...finding, location }, { location, text: cause, isVague: true }),
    recording,
    moment,
  };
}
