import { afterAll } from 'vitest';
import { analyse } from '../../src/engine/analysis/analyse';
import { KEY_OPTIONS } from '../../src/engine/keys/options';
import { TableModel } from '../../src/engine/tables/model';
import { pick } from '../../src/engine/tables/options';
import { cleanUp } from '../../src/system/own-hash/scratch';
import { planKeys, prepare } from '../../src/system/prepare';
import { corpusOf, range, words } from './engine';
import { scratch } from './system';

export const WORDS = [...words(300), 'antidisestablishmentarianism'];
export const NUMBERS = range(300).map((index) => String(index * 7919));

/** h = 31 h + c in 32 bits, which the programs under test compute in their own languages. */
export const times31 = (key) =>
  [...key].reduce((hash, letter) => (Math.imul(hash, 31) + letter.charCodeAt(0)) >>> 0, 0);
export const C_HASH =
  'unsigned hash(const char *s) { unsigned h = 0; while (*s) h = h * 31 + *s++; return h; }\n';
export const C_LOOP = 'unsigned h = 0; while (*s) h = h * 31 + *s++;';
export const JS_LOOP = 'let h = 0; for (const c of key) h = (Math.imul(h, 31) + c.charCodeAt(0)) >>> 0;';
export const PYTHON_HASH = 'functools.reduce(lambda h, c: (h * 31 + ord(c)) % 2**32, key, 0)';

/** Gives a function that judges the first of some files as `hashscope stats` does, without the slower checks.
 * With `runsTable`, the program's own table is run too. */
export function programs() {
  const { write } = scratch();
  let folders = 0;
  afterAll(cleanUp);
  return async (files, { name = 'hash', keys = undefined, runsTable = false, ...options } = {}) => {
    const folder = ++folders;
    const [file] = Object.entries(files).map(([path, code]) => write(`${folder}/${path}`, code));
    const table = { hashSource: `${file}:${name}`, ...options };
    const plan = await planKeys(pick(options, KEY_OPTIONS), table, {});
    const corpus = await corpusOf(keys ?? (plan.keys.integers ? NUMBERS : WORDS), plan.keys);
    const { spec, hasher } = await prepare(corpus, plan, table, {}, undefined, runsTable);
    const model = await TableModel.build(corpus, spec, hasher);
    const { report } = await analyse(model, true);
    return {
      ...report,
      program: spec.program,
      facts: Object.fromEntries(report.setup.map(({ what, value, from }) => [what, `${value} ${from}`])),
      lines: Object.fromEntries(report.setup.map(({ what, location }) => [what, location?.line])),
      homes: range(corpus.size).map((key) => model.table.homeOf(key)),
      accusations: report.findings
        .map(({ code }) => code)
        .filter((code) => /range|overwritten|mismatch/.test(code)),
    };
  };
}
