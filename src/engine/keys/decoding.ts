import { InputError } from '../util/errors';
import { binaryFormatOf } from './binary-formats';
import { ByteBuffer } from './byte-buffer';
import { detectLegacyEncoding } from './legacy-encoding';
import type { Chunks, Source } from './source';
import { encodeText } from './utf8';

/** The source is not text, or not text that can be read without being told its encoding. */
export class NotTextError extends InputError {
  constructor(
    message: string,
    readonly kind: 'binary' | 'encoding',
  ) {
    super(message);
  }
}

const SNIFF_BYTES = 8192;
const ASCII_WINDOW = 2 ** 15;

const BYTE_ORDER_MARKS = [
  { encoding: 'utf-32', bytes: [0xff, 0xfe, 0, 0] },
  { encoding: 'utf-32', bytes: [0, 0, 0xfe, 0xff] },
  { encoding: 'utf-8', bytes: [0xef, 0xbb, 0xbf] },
  { encoding: 'utf-16le', bytes: [0xff, 0xfe] },
  { encoding: 'utf-16be', bytes: [0xfe, 0xff] },
];

/** Spellings that VS Code, Python and Windows use for encodings that `TextDecoder` knows. */
const ALIASES: [RegExp, string][] = [
  [/^utf8(bom|sig)?$/, 'utf-8'],
  [/^utf16([lb]e)$/, 'utf-16$1'],
  [/^utf16$/, 'utf-16le'],
  [/^(?:windows|cp)(874|125\d)$/, 'windows-$1'],
  [/^iso8859(\d+)$/, 'iso-8859-$1'],
  [/^latin(\d)$/, 'latin$1'],
  [/^koi8([ru])$/, 'koi8-$1'],
  [/^euc(jp|kr)$/, 'euc-$1'],
  [/^(shiftjis|cp932)$/, 'shift_jis'],
  [/^cp936$/, 'gbk'],
  [/^cp949$/, 'euc-kr'],
  [/^(cp950|big5hkscs)$/, 'big5'],
  [/^macroman$/, 'macintosh'],
];

export function canonicalEncoding(name: string): string {
  const compact = name.toLowerCase().replace(/[-_ ]/g, '');
  const alias = ALIASES.find(([pattern]) => pattern.test(compact));
  try {
    return new TextDecoder(alias ? compact.replace(...alias) : name).encoding;
  } catch {
    throw new InputError(
      `The encoding ${JSON.stringify(name)} is not supported. Try utf-8, utf-16le, windows-1252 or shift_jis.`,
    );
  }
}

type Converter = (chunk?: Uint8Array) => Uint8Array;

/**
 * The source as UTF-8 with no byte-order mark. A mark outranks the `declared` encoding. With neither, the first
 * bytes beyond ASCII decide. UTF-8 passes through unchecked: the scanner checks it, where the line number is known.
 */
export async function* utf8Chunks(
  source: Source,
  declared?: string,
  detectsLegacy = true,
): AsyncGenerator<Uint8Array> {
  if (source.decoded) return void (yield* source.open());
  let convert: Converter | undefined;
  let isUndecided = false;
  for await (let chunk of withLongChunks(source.open())) {
    if (!convert) {
      const format = binaryFormatOf(source.name, chunk);
      if (format) throw new NotTextError(`${source.name} ${format}`, 'binary');
      const mark = BYTE_ORDER_MARKS.find(({ bytes }) => bytes.every((byte, at) => chunk[at] === byte));
      const encoding = mark?.encoding ?? (declared ? canonicalEncoding(declared) : sniff(chunk));
      convert = converter(source.name, encoding);
      isUndecided = detectsLegacy && !mark && !declared && encoding === 'utf-8' && !chunk.includes(0);
      chunk = chunk.subarray(mark?.bytes.length ?? 0);
    }
    const beyondAscii = isUndecided ? firstBeyondAscii(chunk) : -1;
    if (beyondAscii >= 0) {
      isUndecided = false;
      const legacy = beginsAsUtf8(chunk.subarray(beyondAscii))
        ? undefined
        : await detectLegacyEncoding(chunk);
      if (legacy) convert = converter(source.name, canonicalEncoding(legacy));
      if (legacy) source.onAssumed?.(canonicalEncoding(legacy));
    }
    yield convert(chunk);
  }
  if (convert) yield convert();
}

/** The decoder is native, so it is fast before the JIT has warmed up. */
function firstBeyondAscii(chunk: Uint8Array): number {
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  for (let start = 0; start < chunk.length; start += ASCII_WINDOW) {
    const window = chunk.subarray(start, start + ASCII_WINDOW);
    const text = decoder.decode(window);
    if (text.length < window.length || text.includes('\ufffd')) return start + text.search(/[^\0-\x7f]/);
  }
  return -1;
}

/** Legacy text is valid UTF-8 only by accident, and not for long. Damaged UTF-8 is better refused than misread. */
function beginsAsUtf8(bytes: Uint8Array): boolean {
  const text = new TextDecoder().decode(bytes.subarray(0, SNIFF_BYTES), { stream: true });
  const invalid = text.split('\ufffd').length - 1;
  return invalid === 0 || text.replace(/[\0-\x7f\ufffd]/g, '').length >= invalid;
}

/** Latin text in UTF-16 has a zero in every other byte, and in no byte between. */
function sniff(head: Uint8Array): string {
  const sample = head.subarray(0, SNIFF_BYTES);
  if (!sample.includes(0)) return 'utf-8';
  const zeros = [0, 0];
  sample.forEach((byte, at) => (zeros[at % 2] += Number(byte === 0)));
  const [even, odd] = zeros.map((count) => count / (sample.length / 2));
  const hasControls = sample.some((byte, at) => byte > 0 && byte < 9 && sample[at ^ 1] === 0);
  if (hasControls) return 'utf-8';
  return odd > 0.5 && even < 0.05 ? 'utf-16le' : even > 0.5 && odd < 0.05 ? 'utf-16be' : 'utf-8';
}

/** Call the result with each chunk, then with nothing. */
function converter(name: string, encoding: string): Converter {
  if (encoding === 'utf-8') return (chunk) => chunk ?? new Uint8Array();
  if (encoding === 'utf-32') throw new NotTextError(`${name} is UTF-32. Save it as UTF-8.`, 'encoding');
  const decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
  return (chunk) => {
    try {
      return encodeText(decoder.decode(chunk, { stream: chunk !== undefined }));
    } catch {
      throw new NotTextError(`${name} is not valid ${encoding}. Give its real encoding.`, 'encoding');
    }
  };
}

/** A pipe may deliver a byte at a time, which is too little to detect an encoding from. */
async function* withLongChunks(chunks: Chunks): AsyncGenerator<Uint8Array> {
  const held = new ByteBuffer();
  for await (const chunk of chunks) {
    if (held.length === 0 && chunk.length >= SNIFF_BYTES) {
      yield chunk;
      continue;
    }
    held.append(chunk);
    if (held.length < SNIFF_BYTES) continue;
    yield held.bytes.subarray(0, held.length);
    held.length = 0;
  }
  if (held.length > 0) yield held.bytes.subarray(0, held.length);
}
