import { once } from 'node:events';
import { ByteBuffer } from '../engine/keys/byte-buffer';
import { keyBytes } from '../engine/keys/key-list';
import type { KeySet } from '../engine/keys/key-set';
import { encodeText } from '../engine/keys/utf8';
import { visible } from '../engine/util/format';

const FLUSH_BYTES = 2 ** 16;

export function printLines(lines: readonly string[]): void {
  if (lines.length > 0) process.stdout.write(`${lines.join('\n')}\n`);
}

/** One line on standard error, so that what a script reads stays as it is. */
export function printNote(message: string): void {
  showProgress('');
  process.stderr.write(`hashscope: ${visible(message.trim().replaceAll('\n', ' '))}\n`);
}

let progress = '';

/** Replaces the last such line, on a terminal. */
export function showProgress(text: string): void {
  if (process.stderr.isTTY && text !== progress) process.stderr.write(`\r\x1b[K${(progress = text)}`);
}

export function printJson(value: unknown): void {
  printLines([JSON.stringify(value)]);
}

/**
 * Prints a number and a key per row, as `number TAB key` or as a JSON array, without holding all the output.
 * To a file or a pipe keys go out byte for byte, except that a line break inside one is written `\n`.
 */
export async function printKeyRows(
  keys: KeySet,
  rows: Iterable<[number, number]>,
  jsonField?: string,
): Promise<void> {
  const pending = new ByteBuffer();
  const scratch = new ByteBuffer();
  const put = (text: string): void => {
    scratch.setText(text);
    pending.append(scratch.bytes.subarray(0, scratch.length));
  };
  const flush = async (): Promise<void> => {
    if (!process.stdout.write(pending.bytes.slice(0, pending.length))) await once(process.stdout, 'drain');
    pending.length = 0;
  };

  let separator = '';
  if (jsonField) put('[');
  for (const [number, key] of rows) {
    if (jsonField) {
      put(separator + JSON.stringify({ [jsonField]: number, key: keys.text(key) }));
      separator = ',';
    } else if (process.stdout.isTTY) {
      // A terminal would obey an escape code. The backslash is doubled, so that no two keys look alike.
      put(`${number}\t${visible(keys.text(key).replaceAll('\\', '\\\\'))}\n`);
    } else {
      put(`${number}\t`);
      const bytes = keyBytes(keys, key);
      const isPlain = keys.kind.isSpelledOut && !bytes.includes(0x0a) && !bytes.includes(0x0d);
      pending.append(
        isPlain ? bytes : encodeText(keys.text(key).replaceAll('\n', '\\n').replaceAll('\r', '\\r')),
      );
      put('\n');
    }
    if (pending.length >= FLUSH_BYTES) await flush();
  }
  if (jsonField) put(']\n');
  await flush();
}
