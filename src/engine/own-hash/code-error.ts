import type { CodeFault } from '../hashes/hasher';
import { InputError } from '../util/errors';

/** The user's code does not compile or run. `faults` go to the Problems view. */
export class CodeError extends InputError {
  constructor(
    message: string,
    readonly faults: CodeFault[] = [],
  ) {
    super(message);
  }
}

/** Splits `FILE:FUNCTION`, where the file may have a drive letter and the function a `::`. */
export function parseHashSource(hashSource: string): { file: string; name: string } {
  const match = /^(.+?\.[\w+]+):((?:[\w$]+(?:::|\.))*(?:operator\(\)|[\w$]+))$/.exec(hashSource);
  if (!match)
    throw new InputError(
      `Name your hash as FILE:FUNCTION, such as dictionary.c:hash, not ${JSON.stringify(hashSource)}.`,
    );
  return { file: match[1], name: match[2] };
}
