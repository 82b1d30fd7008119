// A function that sets its own copy of a pointer, and not its caller's.

import type { Recording } from '../../recording/recording';
import type { Cause } from '../case';
import type { OwnCopy } from '../trail';
import { code } from '../words';

export function ownCopyCause(
  recording: Recording,
  { frame, parameter, moment }: Omit<OwnCopy, 'passed'>,
  theirs?: string,
): Cause {
  const { location } = recording.moments[moment].site;
  return {
    ...{ location, moment, isCertain: true },
    text: `Line ${location.line} sets only ${code(frame.site.text)}’s own copy of ${code(parameter.name)}, so ${theirs ? code(theirs) : 'the variable'} in its caller stays as it was.`,
    advice: recording.parts.idiom
      ? 'Assigning to a parameter changes nothing for the caller. Return the new node, and assign the result.'
      : 'A function gets a copy of each pointer. Return the new pointer and assign it, or pass the pointer’s address.',
  };
}
