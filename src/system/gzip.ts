import { pipeline, Readable } from 'node:stream';
import type { Source } from '../engine/keys/source';
import { BYTES_AT_ANY_RATIO, MAX_PACKING_RATIO, MAX_UNPACKED_BYTES } from '../engine/limits';
import { InputError } from '../engine/util/errors';
import { formatBytes } from '../engine/util/format';

const CHUNK_BYTES = 2 ** 18;

/** The source, unpacked if it is gzip. Its first bytes tell, so a pipe or a renamed file works too. */
export function unpacking(source: Source): Source {
  return {
    ...source,
    async *open() {
      const chunks = (async function* () {
        yield* source.open();
      })();
      try {
        const first = await chunks.next();
        if (first.done) return;
        // No text begins with the control character 0x1f and then 0x8b.
        if (first.value[0] === 0x1f && (first.value[1] ?? 0x8b) === 0x8b)
          return void (yield* gunzip(source.name, first.value, chunks));
        yield first.value;
        yield* chunks;
      } finally {
        await chunks.return();
      }
    },
  };
}

async function* gunzip(
  name: string,
  first: Uint8Array,
  rest: AsyncIterable<Uint8Array>,
): AsyncGenerator<Uint8Array> {
  const { createGunzip } = await import('node:zlib');
  // Copies, since a source may use its buffer again before zlib has read it.
  async function* packed(): AsyncGenerator<Uint8Array> {
    yield new Uint8Array(first);
    for await (const chunk of rest) yield new Uint8Array(chunk);
  }
  const stream = createGunzip({ chunkSize: CHUNK_BYTES });
  // An error of either stream also ends the loop below.
  pipeline(Readable.from(packed(), { objectMode: false }), stream, () => {});
  let size = 0;
  try {
    for await (const chunk of stream as AsyncIterable<Buffer>) {
      size += chunk.length;
      checkSize(name, size, stream.bytesWritten);
      yield new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.length);
    }
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).code?.startsWith('Z_')) throw error;
    throw new InputError(`${name} is a gzip file that is damaged or cut short. Get a whole copy of it.`);
  }
}

function checkSize(name: string, unpacked: number, packed: number): void {
  const isTooDense = unpacked > Math.max(BYTES_AT_ANY_RATIO, MAX_PACKING_RATIO * packed);
  if (!isTooDense && unpacked <= MAX_UNPACKED_BYTES) return;
  const limit = isTooDense ? `${MAX_PACKING_RATIO} times its size` : formatBytes(MAX_UNPACKED_BYTES);
  throw new InputError(
    `${name} unpacks to more than the limit of ${limit}. If you trust it, unpack it first with gunzip.`,
  );
}
