// Finds what a file's own build would tell the compiler: where its headers are, and which macros are set.

import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

const MOST_LEVELS = 6;
const HEADER_FOLDERS = ['', 'include', 'includes', 'inc', 'headers', 'src', 'lib'];
/** Only these are taken from a compilation database: any other flag could make the compiler run a program. */
const KEPT_FLAG = /^(-I|-isystem|-iquote|-idirafter|-include|-D|-U|-std=)(.*)$/s;

interface Compilation {
  directory: string;
  file: string;
  arguments?: string[];
  command?: string;
}

/** A file's folder and those above it, up to the root of its repository. */
function foldersAbove(file: string): string[] {
  const folders = [dirname(file)];
  for (
    let last = folders[0];
    folders.length < MOST_LEVELS && dirname(last) !== last && !existsSync(join(last, '.git'));
  )
    folders.push((last = dirname(last)));
  return folders;
}

export function folderWith(header: string, file: string): string | undefined {
  const folders = foldersAbove(file).flatMap((folder) => HEADER_FOLDERS.map((name) => join(folder, name)));
  return folders.find((folder) => existsSync(join(folder, header)));
}

/** The flags that `compile_commands.json` has for the file or, for a header, for a source file near it. */
export function recordedFlags(file: string): string[] {
  const databases = foldersAbove(file).flatMap((folder) =>
    ['', 'build'].map((name) => join(folder, name, 'compile_commands.json')),
  );
  const database = databases.find((path) => existsSync(path));
  const all = database ? readDatabase(database) : [];
  const pathOf = ({ directory, file: source }: Compilation): string =>
    resolve(dirname(database!), directory, source);
  const entry =
    all.find((other) => pathOf(other) === file) ??
    all.find((other) => dirname(pathOf(other)) === dirname(file)) ??
    (/\.h\w*$/.test(file) ? all[0] : undefined);
  if (!entry) return [];
  const words = entry.arguments?.map(String) ?? splitCommand(String(entry.command));
  return words.flatMap((word, at) => {
    const [, flag, joined] = KEPT_FLAG.exec(word) ?? [];
    if (!flag) return [];
    if (flag === '-std=') return pathOf(entry) === file ? word : [];
    const value = joined || (words[at + 1] ?? '');
    return /^-[DU]$/.test(flag) ? flag + value : [flag, resolve(dirname(database!), entry.directory, value)];
  });
}

/** One that cannot be read is as good as none. */
function readDatabase(path: string): Compilation[] {
  try {
    const entries = JSON.parse(readFileSync(path, 'utf8')) as Compilation[];
    return entries.filter(({ directory, file }) => typeof directory === 'string' && typeof file === 'string');
  } catch {
    return [];
  }
}

function splitCommand(command: string): string[] {
  const words = command.match(/(?:\\.|"(?:\\.|[^"\\])*"|'[^']*'|[^\s"'\\])+/g) ?? [];
  return words.map((word) => word.replace(/\\(["\\ ])|["']/g, '$1'));
}

/** C has no escapes in an `#include`, so a path with a quotation mark goes between angle brackets. */
export function includeLine(file: string): string {
  const path = process.platform === 'win32' ? file.replaceAll('\\', '/') : file;
  return path.includes('"') ? `#include <${path}>` : `#include "${path}"`;
}
