// A source file as text, whichever encoding its editor saved it in.

import { isUtf8 } from 'node:buffer';
import { canonicalEncoding } from '../../engine/keys/decoding';
import { detectLegacyEncoding } from '../../engine/keys/legacy-encoding';
import { unlessRefused } from '../../engine/util/errors';

/** Python's way to name a file's encoding, on one of its first two lines. */
const DECLARED = /^(?:.*\n)?[ \t]*#.*?coding[:=][ \t]*([\w.-]+)/;

/** Code begins with a Latin letter or sign, which in UTF-16 has a zero beside it. */
export const isWide = (bytes: Buffer): boolean => bytes.subarray(0, 8).includes(0);

export async function decodeSource(bytes: Buffer): Promise<string> {
  if (isWide(bytes)) {
    const isBigEndian = bytes[0] === 0xfe || bytes[0] === 0;
    return new TextDecoder(isBigEndian ? 'utf-16be' : 'utf-16le').decode(bytes);
  }
  if (isUtf8(bytes)) return new TextDecoder().decode(bytes);
  const declared = DECLARED.exec(bytes.toString('latin1', 0, 400))?.[1];
  const named =
    declared && (await unlessRefused(() => Promise.resolve().then(() => canonicalEncoding(declared))));
  const encoding = named || canonicalEncoding((await detectLegacyEncoding(bytes)) ?? 'windows-1252');
  // Without `stream`, Node takes Windows-1252 for Latin-1.
  return new TextDecoder(encoding).decode(bytes, { stream: true });
}
