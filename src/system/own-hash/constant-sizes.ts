import { readFile } from 'node:fs/promises';
import { evaluateConstant } from '../../engine/own-hash/constants';
import { withoutNoise } from '../../engine/own-hash/functions';

const VARIABLE_SIZE = /^(.+?):(\d+):\d+: error: variably modified /;

/**
 * Clang takes `const int N = 26; node *table[N];`, which CS50 hands to every student, but gcc does not. If that
 * is what gcc has refused, this gives the file's text with the value in place of each such size.
 */
export async function withConstantSizes(file: string, errorLines: string[]): Promise<string | undefined> {
  const refused = errorLines.flatMap((text) => {
    const match = VARIABLE_SIZE.exec(text);
    return match?.[1] === file.replaceAll('\\', '/') ? [Number(match[2]) - 1] : [];
  });
  if (refused.length === 0) return undefined;
  // Latin-1 keeps every byte as it is, whatever the encoding.
  const text = (await readFile(file, 'latin1')).replace(/^\xef\xbb\xbf/, '');
  const code = withoutNoise(text, 'c');
  const lines = text.split('\n');
  for (const line of refused)
    lines[line] = lines[line].replace(/(?<=\[)[^[\]]+(?=\])/g, (size) =>
      String(evaluateConstant(size, code) ?? size),
    );
  return lines.join('\n');
}
