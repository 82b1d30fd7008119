import { accessSync, constants, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = join(fileURLToPath(import.meta.url), '../../..');
export const CACHE = join(ROOT, '.cache');
export const VSIX = join(
  ROOT,
  `hashscope-${JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).version}.vsix`,
);

/** The first of these programs that is on the PATH. */
export function onPath(...names) {
  const suffixes = process.platform === 'win32' ? ['.cmd', '.exe'] : [''];
  const paths = names.flatMap((name) =>
    process.env.PATH.split(delimiter).flatMap((folder) =>
      suffixes.map((suffix) => join(folder, name + suffix)),
    ),
  );
  return paths.find((path) => {
    try {
      accessSync(path, constants.X_OK);
      return true;
    } catch {
      return false;
    }
  });
}
