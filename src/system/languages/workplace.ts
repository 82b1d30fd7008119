// A program runs in a folder of its own, on copies of the files that it names, so that it does not change the user's.

import { existsSync } from 'node:fs';
import { copyFile, mkdir, stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, resolve, sep } from 'node:path';
import type { Unit } from '../../engine/target/code';
import { InputError } from '../../engine/util/errors';

const MOST_BYTES = 2 ** 28;
const MOST_LITERALS = 200;
/** Deep enough for a path such as ../data/words.txt. */
const INNER = join('work', 'a', 'b', 'c');
const SYSTEM_FILE = /^\/(dev|proc|sys)\//;

export interface Workplace {
  cwd: string;
  /** A path that leads out of the folder has become that of a copy. */
  args: string[];
  /** The same for the strings of the code, as they are written. */
  copies: Map<string, string>;
}

/** Files are looked for in each of `bases`. */
export async function makeWorkplace(
  root: string,
  bases: readonly string[],
  units: readonly Unit[],
  args: readonly string[],
): Promise<Workplace> {
  const cwd = join(root, INNER);
  await mkdir(cwd, { recursive: true });
  let outsiders = 0;
  /** What the program is to call the file. */
  const bringIn = async (name: string): Promise<string> => {
    const path = bases.map((base) => resolve(base, name)).find(existsSync);
    const found = path && !SYSTEM_FILE.test(path) ? await stat(path) : undefined;
    if (!path || !found?.isFile()) return name;
    if (found.size > MOST_BYTES)
      throw new InputError(
        `The program works on a copy of ${basename(name)}, which at over 256 MiB is too large. Give it a smaller file.`,
      );
    const isInside = !isAbsolute(name) && resolve(cwd, name).startsWith(join(root, 'work') + sep);
    const target = isInside ? resolve(cwd, name) : join(root, 'work', `${outsiders++}-${basename(name)}`);
    await mkdir(dirname(target), { recursive: true });
    await copyFile(path, target);
    return isInside ? name : target;
  };

  const literals = units.flatMap(({ program }) =>
    program.root
      .all()
      .flatMap(({ kind, text }) =>
        kind === 'string' && /^(["'])([\w./: -]|\\\\)+\1$/.test(text) ? text : [],
      ),
  );
  const looksLikePath = (text: string): number => Number(/\w[./\\]+\w/.test(text));
  const copies = new Map<string, string>();
  for (const literal of [...new Set(literals)]
    .sort((first, second) => looksLikePath(second) - looksLikePath(first))
    .slice(0, MOST_LITERALS)) {
    const name = JSON.parse(`"${literal.slice(1, -1)}"`) as string;
    const copy = await bringIn(name);
    if (copy !== name) copies.set(literal, copy);
  }
  const given: string[] = [];
  for (const argument of args) given.push(await bringIn(argument));
  return { cwd, args: given, copies };
}
