// Says what stopped a program in words for a beginner, with the usual cause.

import type { Location } from '../../program/program';
import { lineName, type Code } from '../../target/code';
import type { Fault } from '../../target/target';
import { shorten } from '../../util/format';
import type { CheckFinding } from '../report';
import { finding, INDEX_ADVICE, who } from './finding';
import { overflow, useAfterFree } from './heap';
import { UNSET_ADVICE } from './unset';

/** The code of the finding, what the function does, and what to change. */
type Wording = [code: string, what: string, advice: string];

function wordingOf({ kind, isWrite, text, index, through }: Fault): Wording {
  const verb = `${through ? `has ${through} ` : ''}${isWrite ? 'write' : 'read'}${through ? '' : 's'}`;
  const stopped = 'The program stopped itself. Debug it to see how it got there.';
  switch (kind) {
    case 'null':
      return [
        'crash',
        `${verb} through a NULL pointer`,
        'A pointer is NULL where nothing is there yet, after the last node, and after a failed search. Test for that first.',
      ];
    case 'index':
      return [
        'crash',
        `uses index ${index!.value} of an array${index!.length ? ` of ${index!.length}` : ' that is shorter'}`,
        INDEX_ADVICE,
      ];
    case 'outside':
      return [
        'crash',
        `${verb} outside ${text && !text.includes('.') ? text : 'an array'}`,
        `${INDEX_ADVICE} A string needs one byte more than its length.`,
      ];
    case 'dead-local':
      return [
        'use-after-free',
        `${verb} the local variable ${text ?? 'of another function'}, after the function or block that it belongs to has ended,`,
        'A pointer to it was kept. Store a copy instead, made with malloc or strdup.',
      ];
    case 'unset-local':
      return [
        'uninitialised',
        'uses a local variable that was never set',
        'A local variable starts with whatever was in its memory. Give it a value where it is declared, such as NULL or {0}.',
      ];
    case 'unset-pointer':
      return ['uninitialised', `${verb} through a pointer that was never set`, UNSET_ADVICE];
    case 'flag':
      return [
        'uninitialised',
        'reads a flag that was never set',
        'Set every field of a new entry, or allocate it with calloc.',
      ];
    case 'bad-free':
      return [
        'crash',
        'frees memory that did not come from malloc',
        'Only what malloc, calloc or strdup returned can be freed: not a literal, an array, or the inside of a block.',
      ];
    case 'mismatch':
      return [
        'undefined-behaviour',
        'releases memory in another way than it was allocated',
        'malloc goes with free, new with delete, and new[] with delete[].',
      ];
    case 'overflow':
      return [
        'undefined-behaviour',
        'overflows a signed integer',
        'Use an unsigned type, which wraps around. A signed one may turn negative, and so may an index made from it.',
      ];
    case 'shift':
      return [
        'undefined-behaviour',
        'shifts a negative number, or shifts too far,',
        'Shift an unsigned type, by less than its width.',
      ];
    case 'division':
      return ['crash', 'divides by zero', 'The size may not have been set yet.'];
    case 'huge':
      return [
        'crash',
        'asks for more than a gigabyte of memory',
        'The size may be negative, never set, or doubled again and again.',
      ];
    case 'recursion':
      return [
        'endless-loop',
        'is called again and again, until the stack is used up',
        'A recursion needs a case that ends it, and each call must come closer to that case.',
      ];
    case 'assertion':
      return ['crash', `fails its assertion ${shorten(text ?? '', 80)}`, stopped];
    case 'abort':
      return ['crash', text ? `throws ${text}, which nothing catches,` : 'aborts', stopped];
    default:
      return [
        'crash',
        `${verb} through a bad pointer, or far outside an array,`,
        'The pointer was never set, was overwritten, or points at a string literal; or an index is far outside its array.',
      ];
  }
}

function thrownWording({ kind, exception }: Fault): Wording {
  const advice =
    kind === 'null'
      ? 'A link leads to nothing where nothing is there yet, after the last node, and after a failed search. Test for that first.'
      : 'Replay the run to see what its variables held.';
  return ['crash', `throws ${shorten(exception!, 160).replace(/: (.*)/s, ' ($1)')}`, advice];
}

/** `fallback` is the function that was running, for a fault with no line of the user's. */
export function explainCrash(fault: Fault | undefined, code: Code, fallback: Location): CheckFinding {
  const at = fault?.at[0] ?? fallback;
  if (!fault) return finding('crash', at, `${who(code, at)} crashes.`, 'Debug it to see where.');
  const isGone = fault.kind === 'outside' && fault.block?.freedAt;
  if (isGone || fault.kind === 'freed' || fault.kind === 'double-free') return useAfterFree(fault, code, at);
  if (fault.kind === 'outside' && fault.block) return overflow(fault, code, at);
  if (fault.kind === 'no-result') {
    const start = code.functionAt(at);
    return finding(
      'uninitialised',
      at,
      `${who(code, at)} can end without returning a value, and did, so its result was never set.`,
      'Add a return for every path, before a recursive call too. Without one, it may work by luck.',
      { Defined: start && code.placeOf(start.node) },
    );
  }
  const [name, what, advice] =
    fault.exception && fault.kind !== 'recursion' ? thrownWording(fault) : wordingOf(fault);
  return finding(name, at, `${who(code, at)} ${what} on ${lineName(at)}.`, advice, {
    Allocated: fault.kind === 'mismatch' ? fault.block?.madeAt : undefined,
  });
}
