/** A problem with what the user supplied. Its message is one line, written to be shown as it is. */
export class InputError extends Error {
  override name = 'InputError';
}

/** An operation that was performed earlier cannot be repeated on the keys as they are now. */
export class HistoryError extends InputError {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Running out of memory is the input's doing, not a bug. */
export function explainError(error: unknown): Error {
  const isOutOfMemory = error instanceof RangeError && /alloc/i.test(error.message);
  if (isOutOfMemory) return new InputError('There is not enough memory for this many keys or buckets.');
  return error instanceof Error ? error : new Error(String(error));
}

/** Finds an entry of a registry, or says which entries there are. */
export function lookUp<T extends { id: string }>(registry: readonly T[], id: string, noun: string): T {
  const entry = registry.find((candidate) => candidate.id === id);
  if (entry) return entry;
  const known = registry.map((candidate) => candidate.id).join(', ');
  throw new InputError(`There is no ${noun} ${JSON.stringify(id)}. Choose from: ${known}.`);
}

/** Experiments may hit a limit, or run the user's code on input it never promised to handle. That is no finding. */
export async function unlessRefused<T>(experiment: () => Promise<T> | T): Promise<T | undefined> {
  try {
    return await experiment();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
