import type { Harness } from '../../engine/program/harness';
import type { KeyForm, Runner } from '../languages/language';
import type { Batch } from './batch';
import type { FoundHash } from './find';
import type { Observed } from './observe';

/** A user's function, ready to run. */
export interface OwnHash extends FoundHash {
  harness: Harness;
  form: KeyForm;
  /** No other way of passing the key works. */
  isFormCertain: boolean;
  runner: Runner;
  /** Absent if it failed on the keys that it was tried on. */
  observed?: Observed;
  /** What every run of it has in common. */
  batch: Pick<Batch, 'command' | 'name' | 'file' | 'folder' | 'seed' | 'letters' | 'answers'>;
}
