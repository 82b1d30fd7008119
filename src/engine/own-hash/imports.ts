import { languageOf } from './functions';

const IMPORT_LINE = /^.*(?:#\s*include|\bimport\b|\brequire\s*\(|\bfrom\b).*$/gm;

/**
 * Whether a program includes or imports a file of this name. The extension does not count, since `util.h` brings
 * in `util.c`, and `./util.js` may be `util.ts`.
 */
export function mayImport(program: string, path: string): boolean {
  if (!languageOf(path)) return false;
  const stem = path.replace(/^.*\/|\.[^./]*$/g, '');
  return (program.match(IMPORT_LINE) ?? []).some((line) => line.split(/[\s"'`<>/.,;()]+/).includes(stem));
}
