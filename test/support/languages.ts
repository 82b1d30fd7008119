import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { mutantsOf, SCRIPT_RULES } from './mutants';
import { ROOT } from './system';

const FOLDERS = ['python', 'java', 'javascript'].map((name) => join(ROOT, 'test/programs', name));

/** The sound programs in Python, Java and JavaScript, by their names. */
export const SCRIPTS = Object.fromEntries(
  FOLDERS.flatMap((folder) =>
    readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]),
  ),
);

/** A table, a tree and one other structure in each language. */
const MUTATED =
  'chained.py tree.py linked.py Chained.java Tree.java Ring.java private.mjs tree.ts doubly.cjs';

export const SCRIPT_MUTANTS = MUTATED.split(' ').flatMap((name) =>
  mutantsOf(SCRIPTS[name], SCRIPT_RULES).map(({ line, rule, source }) => ({
    id: `${name}:${line} ${rule}`,
    line,
    files: { [name]: source },
  })),
);
