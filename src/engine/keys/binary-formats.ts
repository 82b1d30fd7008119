// Files that hold keys, but not as text. Each is told by its first bytes, and has a way to become text.

const SPREADSHEET = 'is a spreadsheet. Save its sheet as CSV, and read that.';
const HEAD_BYTES = 1024;

/** Tried in turn on the first bytes, written in hexadecimal. */
const FORMATS: [RegExp, string][] = [
  [/^504b0304.*(786c2f|7370726561647368656574)/, SPREADSHEET], // A ZIP archive that names `xl/` or `spreadsheet`.
  [/^504b0304/, 'is a ZIP archive. Unpack it, or, if it is a document, save it as CSV or text.'],
  [/^d0cf11e0a1b11ae1/, 'is an Office document. Save it as CSV or text, and read that.'],
  [/^5041523115/, 'is a Parquet file. Export the column of keys as CSV, and read that.'],
  [/^(28b52ffd|fd377a585a00|425a683\d314159)/, 'is compressed, and only gzip can be read. Unpack it first.'],
  [/^.{514}7573746172(00|2020)/, 'is a tar archive. Unpack it first.'],
];

/** The rest of a sentence that begins with the file's name. Nothing, if it is in none of these formats. */
export function binaryFormatOf(name: string, head: Uint8Array): string | undefined {
  const digits = Array.from(head.subarray(0, HEAD_BYTES), (byte) => byte.toString(16).padStart(2, '0')).join(
    '',
  );
  if (digits.startsWith('504b') && /\.(xls[xmb]|ods|numbers)$/i.test(name)) return SPREADSHEET;
  return FORMATS.find(([pattern]) => pattern.test(digits))?.[1];
}
