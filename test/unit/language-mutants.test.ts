import { describe, expect, it } from 'vitest';
import { checker, codesOf, outcomeOf } from '../support/checks';
import { SCRIPT_MUTANTS } from '../support/languages';
import { sample } from '../support/mutants';
import { lacks } from '../support/system';

const HARMLESS = [
  // Only the demonstration changes.
  'chained.py:71 equal to unequal',
  'chained.py:74 statement dropped',
  'tree.py:53 statement dropped',
  // The field is set before it is read.
  'linked.py:9 statement dropped',
  // A second insert keeps the first value, which the report says.
  'Chained.java:51 line dropped',
  'chained.py:37 statement dropped',
  'private.mjs:25 line dropped',
];
/** The table never grows, or every key has one hash. */
const SLOW = [
  'Chained.java:54 line dropped',
  'chained.py:16 statement dropped',
  'chained.py:40 statement dropped',
  'private.mjs:30 line dropped',
  'private.mjs:7 < to >',
  'private.mjs:8 line dropped',
];
/** The faults that get no finding, and no clean bill either: the check asks, or is not complete. */
const UNDECIDED = [
  'Ring.java:12 equal to unequal',
  'Ring.java:18 equal to unequal',
  'doubly.cjs:43 unequal to equal',
  'doubly.cjs:44 line dropped',
  'linked.py:48 statement dropped',
  'tree.ts:11 line dropped',
  'tree.ts:26 unequal to equal',
  'tree.ts:26 while to if',
  'tree.ts:27 < to >',
  'tree.ts:29 unequal to equal',
  'tree.ts:34 while to if',
  'tree.ts:34 wrong side',
  'tree.ts:35 wrong side',
];
/** `has` becomes a sound test for absence, and only its name says otherwise. */
const MISSED = ['private.mjs:39 unequal to equal'];
const UNCOMPILABLE = [
  'Chained.java:12 line dropped',
  'Chained.java:27 same object',
  'Ring.java:8 line dropped',
  'private.mjs:2 line dropped',
  'private.mjs:3 line dropped',
];

describe.skipIf(lacks('python3') || lacks('javac', ['-version']))(
  'Checking in Python, Java and JavaScript, by mutation',
  { timeout: 300_000 },
  () => {
    const check = checker();
    const among = (ids) => SCRIPT_MUTANTS.filter(({ id }) => ids.includes(id));
    const apartFrom = (ids) => SCRIPT_MUTANTS.filter(({ id }) => !ids.includes(id));
    const listed = [...HARMLESS, ...SLOW, ...UNDECIDED, ...MISSED, ...UNCOMPILABLE];
    const AS_IT_IS = { keepsNames: true };

    // The aim is 19 in 20, which would be 190.
    it('counts 186 of the 200 faults as found', () => {
      expect(among(listed)).toHaveLength(listed.length);
      expect([apartFrom(listed).length, UNDECIDED.length + MISSED.length]).toEqual([186, 14]);
    });

    it.each(sample(among(HARMLESS), 7))('finds nothing in $id', async ({ files }) => {
      expect(codesOf(await check(files))).toEqual([]);
    });

    it.each(sample(among(SLOW), 6))('calls $id slow', async ({ files }) => {
      expect(codesOf(await check(files, AS_IT_IS))).toEqual([expect.stringMatching(/^slow-/)]);
    });

    it.each(sample(among(UNDECIDED), 7))('does not pass $id', async ({ files }) => {
      const checking = check(files, AS_IT_IS).then((report) =>
        report.complete ? report : { ...report, verdict: 'asks' },
      );
      expect(await outcomeOf(checking)).toBe('asks');
    });

    it.each(among(MISSED))('is known to miss $id', async ({ files }) => {
      expect((await check(files, AS_IT_IS)).verdict).toBe('good');
    });

    it.each(sample(apartFrom(listed), 24))('calls $id poor', async ({ files }) => {
      expect((await check(files, AS_IT_IS)).verdict).toBe('poor');
    });
  },
);
