import { open, type FileHandle } from 'node:fs/promises';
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

/** Another core fills one buffer while the other is in use. */
async function* chunksOf(file: FileHandle): AsyncGenerator<Uint8Array> {
  const buffers: Uint8Array[] = [];
  let turn = 0;
  const read = async (): Promise<Uint8Array> => {
    const buffer = (buffers[turn] ??= new Uint8Array(CHUNK_BYTES));
    return buffer.subarray(0, (await file.read(buffer, 0, CHUNK_BYTES, null)).bytesRead);
  };
  for (let chunk = await read(); chunk.length > 0;) {
    // A short read may be from a pipe, where reading ahead could wait for ever.
    const isFull = chunk.length === CHUNK_BYTES;
    if (isFull) turn = 1 - turn;
    const ahead = isFull ? read() : undefined;
    // If the reader stops here, nobody awaits it.
    ahead?.catch(() => undefined);
    yield chunk;
    chunk = await (ahead ?? read());
  }
}

/** Streams a file, so that memory does not grow with its size. */
export function fileSource(path: string, name = path): Source {
  return unpacking({
    name,
    async *open() {
      try {
        const file = await open(path);
        try {
          yield* chunksOf(file);
        } finally {
          await file.close();
        }
      } catch (error) {
        throw new UnreadableError(name, error);
      }
    },
  });
}
