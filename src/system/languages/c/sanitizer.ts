// Runs a hash with the hooks of a check, to find where it relies on undefined behaviour.

import { mkdtemp, readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type { CodeFault } from '../../../engine/hashes/hasher';
import type { Fault } from '../../../engine/target/target';
import { attempt, type Batch } from '../../own-hash/batch';
import type { Executable } from './target/executable';
import { faultOf, type FaultEvent } from './target/faults';

const MOST_STARTS = 6;

const MESSAGES: Partial<Record<Fault['kind'], string>> = {
  overflow: 'signed integer overflow: the result does not fit in its type',
  shift: 'a shift goes too far, or moves a negative number',
  flag: 'it reads a bool that is neither true nor false',
  division: 'it divides by zero',
  freed: 'it uses memory that has been freed',
  'double-free': 'it frees the same memory twice',
  'bad-free': 'it frees memory that was not allocated',
  'dead-local': 'it uses a local variable that no longer exists',
  null: 'it follows a NULL pointer',
  'unset-local': 'it uses a variable that was never set',
  'unset-pointer': 'it follows a pointer that was never set',
  wild: 'it uses memory that is not its own',
  'no-result': 'a function ends without returning its value',
};

function messageOf({ kind, index, block, text }: Fault): string | undefined {
  if (kind === 'index') return `index ${index!.value} is out of bounds for an array of type ${text}`;
  if (kind !== 'outside') return MESSAGES[kind];
  if (!block) return `it reaches outside ${text ?? 'an array'}`;
  return `it reaches ${block.offset < 0 ? 'before the start' : 'past the end'} of ${block.isLent ? 'the key' : 'memory that it allocated'}`;
}

/** The faults in the user's files, or nothing if the run did not get far enough to tell. */
export async function findFaults(
  { path, placeAt }: Executable,
  batch: Omit<Batch, 'command'>,
): Promise<CodeFault[] | undefined> {
  const folder = await mkdtemp(join(batch.folder, 'faults-'));
  const command = { program: path, args: [], env: { HASHSCOPE_FOLDER: basename(folder) } };
  for (let starts = 0; starts < MOST_STARTS; starts++) {
    const { done, results, exit } = await attempt({ ...batch, command }, 0, 1024);
    const text = await readFile(join(folder, 'events'), 'latin1').catch(() => '');
    if (results.length === 0 && text === '' && exit.ending === 'exited') continue;
    const events = JSON.parse(`[${text}{}]`) as (FaultEvent & { key?: number })[];
    // Only what happens while a key is hashed counts: the table may have been made with sizes of Hashscope's own.
    const faults = events
      .filter(({ key = -1 }) => key >= 0)
      .flatMap((event) => {
        const fault = faultOf(event, placeAt, () => undefined);
        const message = messageOf(fault);
        return message && fault.at.length > 0 ? { ...fault.at[0], message, key: event.key } : [];
      });
    return faults.length > 0 || done === batch.keys.size ? faults : undefined;
  }
  return undefined;
}
