// A fault as the runtime tells it, and as the engine takes it.

import { NEVER_SET } from '../../../../engine/graph/object-graph';
import type { Location } from '../../../../engine/program/program';
import type { Fault } from '../../../../engine/target/target';
import { ownName } from '../own-names';

/** Places are offsets from the runtime's anchor, and sites are numbers from 1. */
export interface FaultEvent {
  fault: Fault['kind'] | 'entered';
  isFatal: number;
  frames: number[];
  /** The last places that ran, the latest first. */
  recent: number[];
  /** In hexadecimal, of 16 digits. */
  address?: string;
  isWrite?: number;
  through?: string;
  text?: string;
  /** The compiler's list of a frame's variables: their number, then the offset, size, name's length and name of each. */
  variables?: string;
  offset?: number;
  block?: { offset: number; size: number; madeAt: number; freedAt: number; isOurs: number };
}

/** gcc and clang fill a local with these bytes until it is set. */
const UNSET_BYTES = ['fe', 'aa'];

export function faultOf(
  event: FaultEvent,
  placeAt: (offset: number) => Location | undefined,
  placeOfSite: (site: number) => Location | undefined,
): Fault {
  const { fault, through, block, offset = 0, text = '' } = event;
  const [frames, recent] = [event.frames, event.recent].map((places) =>
    places.flatMap((place) => placeAt(place) ?? []),
  );
  // A signal leaves no frame for the function that it interrupts.
  const isSignal = (fault === 'wild' && !through) || fault === 'abort' || frames.length === 0;
  const named = event.variables ? variableAt(event.variables, offset) : event.text;
  return {
    kind: kindOf(event),
    at: [...(isSignal ? recent.slice(0, 1) : []), ...frames],
    isWrite: Boolean(event.isWrite),
    through,
    text: named && ownName(named),
    index:
      fault === 'index' ? { value: offset, length: parseInt(text.split('[')[1]) || undefined } : undefined,
    block: block && {
      offset: block.offset,
      size: block.size,
      madeAt: placeOfSite(block.madeAt),
      freedAt: placeOfSite(block.freedAt),
      isLent: Boolean(block.isOurs),
    },
  };
}

function kindOf({ fault, address = '', offset = 0 }: FaultEvent): Fault['kind'] {
  const isUnset = (digits: string): boolean => UNSET_BYTES.some((byte) => digits.includes(byte.repeat(3)));
  if (fault === 'index' && isUnset((offset >>> 0).toString(16))) return 'unset-local';
  if ((fault === 'wild' || fault === 'bad-free') && isUnset(address)) return 'unset-local';
  if (fault === 'wild' && address.includes(NEVER_SET.toString(16).repeat(3))) return 'unset-pointer';
  return fault === 'wild' && parseInt(address, 16) < 4096 ? 'null' : (fault as Fault['kind']);
}

function variableAt(description: string, offset: number): string | undefined {
  const [, ...words] = description.split(' ');
  const variables = words.flatMap((word, at) =>
    at % 4 === 3 ? { start: Number(words[at - 3]), name: word.split(':')[0] } : [],
  );
  return (variables.findLast(({ start }) => start <= offset) ?? variables.at(0))?.name;
}
