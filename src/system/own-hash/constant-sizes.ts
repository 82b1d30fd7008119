import { readFile } from 'node:fs/promises';
import type { CodeFault } from '../../engine/hashes/hasher';
import { evaluateConstant } from '../../engine/own-hash/constants';
import { withoutNoise } from '../../engine/own-hash/functions';

/**
 * Clang takes `const int N = 26; node *table[N];`, which CS50 hands to every student, but gcc does not. If that
 * is what gcc has refused, this gives the file's text with the value in place of each such size.
 */
export async function withConstantSizes(file: string, faults: CodeFault[]): Promise<string | undefined> {
  const refused = faults.filter(
    (fault) => fault.file === file && fault.message.startsWith('variably modified '),
  );
  if (refused.length === 0) return undefined;
  // Latin-1 keeps every byte as it is, whatever the encoding.
  const text = (await readFile(file, 'latin1')).replace(/^\xef\xbb\xbf/, '');
  const code = withoutNoise(text, 'c');
  const lines = text.split('\n');
  for (const { line } of refused)
    lines[line - 1] = lines[line - 1].replace(/(?<=\[)[^[\]]+(?=\])/g, (size) =>
      String(evaluateConstant(size, code) ?? size),
    );
  return lines.join('\n');
}
