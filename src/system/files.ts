import { open } from 'node:fs/promises';
import type { Source } from '../engine/keys/source';
import { InputError, messageOf } from '../engine/util/errors';
import { unpacking } from './gzip';

const CHUNK_BYTES = 2 ** 20;

const REASONS: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EISDIR: 'it is a folder',
};

export class UnreadableError extends InputError {
  constructor(name: string, cause: unknown) {
    super(
      `Cannot read ${name}: ${REASONS[(cause as NodeJS.ErrnoException).code ?? ''] ?? messageOf(cause)}.`,
    );
  }
}

/** Streams a file through one buffer, so that memory does not grow with its size. */
export function fileSource(path: string, name = path): Source {
  return unpacking({
    name,
    async *open() {
      try {
        const file = await open(path);
        try {
          const buffer = new Uint8Array(CHUNK_BYTES);
          for (let read; (read = (await file.read(buffer, 0, CHUNK_BYTES, null)).bytesRead) > 0;)
            yield buffer.subarray(0, read);
        } finally {
          await file.close();
        }
      } catch (error) {
        throw new UnreadableError(name, error);
      }
    },
  });
}
