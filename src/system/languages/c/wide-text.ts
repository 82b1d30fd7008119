// No compiler but Microsoft's reads UTF-16, which PowerShell and Notepad write. It is given copies in UTF-8, which
// name the user's files in their line marks. A file in any other encoding is compiled byte for byte, as it always is.

import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { decodeSource, isWide } from '../source-text';
import { folderWith } from './includes';

const MOST_FILES = 200;
const LOCAL_INCLUDE = /^([ \t]*#[ \t]*include[ \t]*)"([^"\n]+)"/gm;

async function narrowed(bytes: Buffer): Promise<string> {
  return (isWide(bytes) ? Buffer.from(await decodeSource(bytes)) : bytes).toString('latin1');
}

/** A character for each byte that the compiler will see. */
export const readSourceBytes = async (file: string): Promise<string> => narrowed(await readFile(file));

/** The files themselves, unless the compiler cannot take one of them or of their headers. */
export async function readableCopies(files: readonly string[], folder: string): Promise<readonly string[]> {
  const texts = new Map<string, string>();
  const paths = new Set(files);
  const pathOf = (header: string, from: string): string => {
    const name = Buffer.from(header, 'latin1').toString();
    return resolve(folderWith(name, from) ?? dirname(from), name);
  };
  // clang turns -include into a line of C, without escaping the path.
  let isNeeded = files.some((file) => file.includes('"'));
  for (const path of paths) {
    const bytes = texts.size < MOST_FILES ? await readFile(path).catch(() => undefined) : undefined;
    if (!bytes) continue;
    isNeeded ||= isWide(bytes);
    const text = await narrowed(bytes);
    texts.set(path, text);
    for (const [, , header] of text.matchAll(LOCAL_INCLUDE)) paths.add(pathOf(header, path));
  }
  if (!isNeeded) return files;

  const names = new Map([...texts.keys()].map((path, at) => [path, `hashscope-${at}.h`]));
  await mkdir(folder, { recursive: true });
  for (const [path, text] of texts) {
    const body = text
      .replace(/^\xef\xbb\xbf/, '')
      .replace(LOCAL_INCLUDE, (line, start: string, header: string) => {
        const name = names.get(pathOf(header, path));
        return name ? `${start}"${name}"` : line;
      });
    await writeFile(join(folder, names.get(path)!), [
      `#line 1 ${JSON.stringify(path)}\n`,
      Buffer.from(body, 'latin1'),
    ]);
  }
  return files.map((file) => (names.has(file) ? join(folder, names.get(file)!) : file));
}
