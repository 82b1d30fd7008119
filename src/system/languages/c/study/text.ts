// Pieces of preprocessed code, made fit to be repeated in a copy or shown to the user.

const FOLDED = /\/\*hashscope \d+\*\//g;
const NULLS = /\(\(void \*\) ?0\)|__null/g;

/** Without the marks that say where its lines came from. */
export const onOneLine = (text: string): string => text.replace(FOLDED, '').replace(/\s*\n\s*/g, ' ');

/** As near as can be to what the user wrote. */
export function asWritten(text: string): string {
  const tidy = onOneLine(text)
    .replace(NULLS, 'NULL')
    .replace(/ +([;,)])/g, '$1')
    .replace(/([(]) +/g, '$1');
  return Buffer.from(tidy.replace(/\s+/g, ' ').trim(), 'latin1').toString();
}
