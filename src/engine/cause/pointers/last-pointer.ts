// Which pointer a crash came through.

import { numberIn, type Access, type Recording } from '../../recording/recording';
import type { Hop } from '../trail';

export const isUse = ({ site: { use } }: Access): boolean =>
  use === 'use' || use === 'base' || use === 'update';

/** The pointer that the last line followed, or gave to the library. */
export function lastPointer(
  recording: Recording,
  isBad: (value: number, moment: number) => boolean,
): Hop | undefined {
  const moment = recording.moments.length - 2;
  const pointers = recording.moments[moment].accesses.filter(
    (access) => isUse(access) && access.bytes.length === recording.memory.word,
  );
  const bad = pointers.filter(({ bytes }) => isBad(numberIn(bytes), moment));
  const access =
    bad.findLast(({ site }) => site.use === 'base') ??
    bad.at(-1) ??
    recording.moments[moment].accesses.findLast(
      ({ bytes }) => bytes.length === recording.memory.word && isBad(numberIn(bytes), moment),
    );
  return access && { access, moment };
}
