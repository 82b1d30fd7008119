import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { checker, codesOf, outcomeOf, soundTable } from '../support/checks';
import { mutantsOf, sample, TRIES_ALL } from '../support/mutants';
import { lacks, ROOT } from '../support/system';

const TABLES = readdirSync(join(ROOT, 'test/programs/tables')).sort();

/** These give another sound table. */
const HARMLESS = [
  // A second insert keeps the first value.
  'chained.c:42 statement dropped',
  'class.cpp:43 statement dropped',
  'probing.c:45 statement dropped',
  // A second insert adds a copy, in a table with no delete and no count.
  'old-style.c:35 statement dropped',
  // The table grows or shrinks a little sooner, or its counts were zero already.
  'probing.c:11 statement dropped',
  'quadratic.c:31 statement dropped',
  'quadratic.c:56 < to <=',
  // No word falls in the first bucket.
  'speller.c:43 from 1',
  // Equal keys are stored in the other order.
  'classroom.c:9 < to <=',
  // The hash is another.
  'fixed-set.c:8 while to if',
  'speller.c:14 < to <=',
  'speller.c:14 from 1',
];
/** These only waste memory or time, which makes a table fair. */
const WASTEFUL = Object.entries({
  'chained.c': [
    '8 while to if',
    '72 from 1',
    '29 statement dropped',
    '45 statement dropped',
    '62 statement dropped',
    '63 statement dropped',
    '75 statement dropped',
    '76 statement dropped',
    '79 statement dropped',
    '80 statement dropped',
  ],
  'class.cpp': [
    '32 from 1',
    '33 while to if',
    '26 statement dropped',
    '35 statement dropped',
    '38 statement dropped',
    '57 statement dropped',
  ],
  'classroom.c': ['32 statement dropped'],
  'containers.cpp': ['19 statement dropped'],
  'probing.c': ['36 statement dropped', '40 statement dropped', '66 statement dropped'],
  'quadratic.c': ['9 while to if', '35 statement dropped', '52 statement dropped', '53 statement dropped'],
  'speller.c': ['44 while to if', '30 statement dropped', '46 statement dropped'],
}).flatMap(([name, rules]) => rules.map((rule) => `${name}:${rule}`));
/** The faults that are not called poor. It asks how to call the table, or for the first, is cut short. */
const UNDECIDED = [
  'class.cpp:17 statement dropped',
  'containers.cpp:12 no wrap',
  'fixed-set.c:21 == to !=',
  'old-style.c:8 statement dropped',
  'old-style.c:9 statement dropped',
  'old-style.c:12 no wrap',
  'old-style.c:13 first test dropped',
  'old-style.c:13 second test dropped',
  'old-style.c:38 statement dropped',
  'old-style.c:39 no wrap',
  'probing.c:9 statement dropped',
];
/** These are found only by a function's name, so they get a milder verdict once it is changed. */
const FOUND_BY_NAME = [
  'chained.c:34 last node missed',
  'chained.c:53 statement dropped',
  'chained.c:73 != to ==',
  'containers.cpp:30 statement dropped',
  'probing.c:66 statement dropped',
  'speller.c:15 case kept',
  'speller.c:36 case kept',
  'speller.c:44 != to ==',
  'speller.c:46 statement dropped',
];
const UNCOMPILABLE = 'quadratic.c:20 while to if';

describe.skipIf(lacks('c++'))(
  'Check This Table, by mutation',
  { timeout: TRIES_ALL ? 7_200_000 : 300_000 },
  () => {
    const check = checker();
    const mutants = TABLES.flatMap((name) =>
      mutantsOf(soundTable(name)).map(({ line, rule, source }) => ({
        id: `${name}:${line} ${rule}`,
        files: { [name]: source },
      })),
    );
    const among = (ids) => mutants.filter(({ id }) => ids.includes(id));
    const faults = mutants.filter(({ id }) => ![...HARMLESS, ...WASTEFUL, UNCOMPILABLE].includes(id));

    it.each(TABLES)('finds nothing in %s, and leaves nothing unchecked', async (name) => {
      const report = await check({ [name]: soundTable(name) });
      expect(report).toMatchObject({ verdict: 'good', complete: true, findings: [], unchecked: [] });
      expect(report.operations).toBeGreaterThan(10_000);
    });

    it.each(sample(among(HARMLESS), HARMLESS.length))('finds nothing in $id', async ({ files }) => {
      expect(codesOf(await check(files))).toEqual([]);
    });

    it.each(sample(among(WASTEFUL), WASTEFUL.length))('calls $id fair', async ({ id, files }) => {
      expect(await check(files, { keepsNames: FOUND_BY_NAME.includes(id) })).toMatchObject({
        verdict: 'fair',
      });
    });

    it('calls at least 19 in 20 of their one-line faults poor, and none good', async () => {
      // A sample is too small to measure the share, so it confirms that the list of the others is whole.
      expect(among(UNDECIDED).length).toBeLessThanOrEqual(faults.length / 20);
      const tried = sample(faults, 24);
      expect(tried.length).toBeGreaterThan(7);
      for (const { id, files } of tried)
        expect(UNDECIDED.includes(id) ? ['asks', undefined] : ['poor'], id).toContain(
          await outcomeOf(check(files, { keepsNames: FOUND_BY_NAME.includes(id) })),
        );
    });
  },
);
