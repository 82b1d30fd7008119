// Whatever a pointer leads to from the globals, the stack or a register is in use, as a leak checker has it.

import { PAGE } from '../graph/memory';
import { allocationAt, WORD } from './allocation';
import type { Debuggee } from './debuggee';
import type { Heap } from './heap';

/** Of the globals, of the stack, and of any one block. */
const MOST_SCANNED_BYTES = 2 ** 24;
/** A block that has pages to itself begins this far into the first. */
const MAPPED_OFFSET = 2 * WORD;
const MOST_FAILURES = 16;

/** The addresses of those blocks. There is no answer unless everything that could point at one has been read. */
export async function reachableBlocks(debuggee: Debuggee, heap: Heap): Promise<Set<number> | undefined> {
  const { memory } = debuggee;
  const [globals = 0, globalsEnd = 0, stack = 0, lowestLocal, registers] = await Promise.all([
    debuggee.symbol('__data_start'),
    debuggee.symbol('_end'),
    debuggee.stackPointer(),
    debuggee.lowestLocal(),
    debuggee.registers(),
  ]);
  const lowest = Math.min(stack, lowestLocal);
  const isStackWhole = await memory.settle(() => memory.isReadable(lowest));
  if (!globals || globalsEnd <= globals || globalsEnd - globals > MOST_SCANNED_BYTES || !isStackWhole)
    return undefined;

  const ranges = [
    [globals, globalsEnd],
    [lowest, lowest + MOST_SCANNED_BYTES],
  ].map(([start, end]) => [start - (start % WORD), end]);
  const reached = new Set<number>();
  const failuresBefore = memory.failures;
  let isWhole = true;
  const visit = (pointer: number): void => {
    const isMapped = pointer % PAGE === MAPPED_OFFSET && pointer > heap.end && pointer < stack;
    const mapped = isMapped ? allocationAt(memory, pointer) : undefined;
    const block = mapped ? { address: pointer, size: mapped.bytes, isFree: false } : heap.blockAt(pointer);
    if (!block || block.isFree || reached.has(block.address)) return;
    reached.add(block.address);
    ranges.push([block.address, block.address + block.size]);
    isWhole &&= block.size <= MOST_SCANNED_BYTES;
  };
  await memory.settle(() => {
    registers.forEach(visit);
    for (let range = ranges.at(-1); range && isWhole; range = ranges.at(-1)) {
      const pointer = range[0] < range[1] ? memory.unsigned(range[0]) : undefined;
      if (pointer === undefined) ranges.pop();
      else if (pointer !== 0) visit(pointer);
      range[0] += WORD;
      isWhole &&= memory.failures - failuresBefore <= MOST_FAILURES;
    }
  });
  return isWhole ? reached : undefined;
}
