import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { checker, codesOf, outcomeOf } from '../support/checks';
import { collection } from '../support/collections';
import { LINK_RULES, mutantsOf, sample, TRIES_ALL } from '../support/mutants';
import { lacks, ROOT } from '../support/system';

const PROGRAMS = readdirSync(join(ROOT, 'test/programs/collections')).sort();

/** These give another sound program. */
const HARMLESS = [
  // With inserts alone, the height is right already and the two sides are never equal.
  'avl.cpp:19 statement dropped',
  'avl.cpp:27 statement dropped',
  'avl.cpp:33 < to <=',
  'avl.cpp:37 < to <=',
  // Taking from an empty one becomes forbidden, which the report says.
  'doubly.cpp:53 guard dropped',
  'ring-list.c:23 guard dropped',
  'ring-queue.cpp:21 statement dropped',
  // Positions count from 1.
  'doubly.cpp:60 from 1',
  // The value is compared with itself, or with the copy of it that lies past the end.
  'heap.c:27 first test dropped',
  'heap.c:37 < to <=',
  'heap.c:39 < to <=',
  'heap.c:39 first test dropped',
  // A choice that is not offered does what the nearest one does.
  'menu-list.c:27 statement dropped',
  // Equal values go elsewhere, or are kept.
  'search-tree.c:14 < to <=',
  'sorted-dummy.c:12 < to <=',
  // The test comes to the same.
  'search-tree.c:24 < to <=',
  'search-tree.c:42 first test dropped',
  'sorted-dummy.c:12 prefix compared',
];
/** These only leak, which makes a program fair. */
const LEAKING = [
  'doubly.cpp:24 statement dropped',
  'doubly.cpp:30 while to if',
  'menu-list.c:49 statement dropped',
  'returned-head.c:51 statement dropped',
  'returned-head.c:90 last node missed',
  'ring-list.c:31 statement dropped',
  'search-tree.c:47 statement dropped',
  'sorted-dummy.c:29 statement dropped',
  'sorted-dummy.c:30 statement dropped',
  'trie.c:44 statement dropped',
];
/** These only leak too, but their function then frees nothing, and it asks what that is for. */
const NEVER_FREEING = ['returned-head.c:90 != to ==', 'returned-head.c:92 statement dropped'];
/** These faults leave every answer right and the tree lopsided, which is fair. */
const LOPSIDED = [
  'avl.cpp:12 > to <',
  'avl.cpp:12 statement dropped',
  'avl.cpp:18 statement dropped',
  'avl.cpp:26 statement dropped',
  'avl.cpp:31 statement dropped',
  'avl.cpp:33 statement dropped',
  'avl.cpp:36 wrong side',
  'avl.cpp:37 statement dropped',
];
/** The faults that get no finding, and no clean bill either: the check asks, or is not complete. */
const UNDECIDED = [
  'menu-inline.cpp:16 == to !=',
  'menu-inline.cpp:16 first test dropped',
  'menu-list.c:13 < to <=',
  'menu-list.c:27 > to <',
  'menu-list.c:29 < to <=',
  'menu-list.c:34 statement dropped',
  'search-tree.c:26 != to ==',
];
/** The faults that are called good. */
const MISSED = [
  // It works as some sound program would. Only a name, a comment or the menu's words say that another was meant.
  'doubly.cpp:60 < to <=',
  'menu-inline.cpp:26 == to !=',
  'menu-inline.cpp:31 == to !=',
  'menu-list.c:27 < to <=',
  'menu-list.c:28 > to <',
  'sorted-dummy.c:12 second test dropped',
  // A search still tells present from absent, but adds "Not found", or always says "position 1".
  'menu-list.c:58 statement dropped',
  'menu-list.c:60 statement dropped',
  // The value that is taken is not given back.
  'ring-list.c:25 statement dropped',
];
/** These are poor only by a function's name. Renamed, it is taken for some other operation, or is not checked. */
const FOUND_BY_NAME = [
  'menu-list.c:33 size of a pointer',
  'menu-list.c:35 < to <=',
  'menu-list.c:38 statement dropped',
  'menu-list.c:78 while to if',
  'returned-head.c:57 last node missed',
  'returned-head.c:59 statement dropped',
  'returned-head.c:60 statement dropped',
  'returned-head.c:82 while to if',
  'ring-list.c:39 statement dropped',
  'sorted-dummy.c:13 statement dropped',
  'sorted-dummy.c:19 statement dropped',
  'sorted-dummy.c:23 != to ==',
  'sorted-dummy.c:23 second test dropped',
];
const UNCOMPILABLE = [
  'heap.c:37 while to if',
  'menu-list.c:19 last node missed',
  'menu-list.c:55 last node missed',
  'menu-list.c:66 last node missed',
  'menu-list.c:67 last node missed',
  'menu-list.c:78 last node missed',
];

describe.skipIf(lacks('c++'))(
  'Checking a list, a stack, a queue or a tree, by mutation',
  { timeout: TRIES_ALL ? 7_200_000 : 300_000 },
  () => {
    const check = checker();
    const mutants = PROGRAMS.flatMap((name) =>
      mutantsOf(collection(name)[name], LINK_RULES).map(({ line, rule, source }) => ({
        id: `${name}:${line} ${rule}`,
        files: { [name]: source },
      })),
    );
    const among = (ids) => mutants.filter(({ id }) => ids.includes(id));
    const apartFrom = (ids) => mutants.filter(({ id }) => !ids.includes(id));
    const notFaults = [...HARMLESS, ...LEAKING, ...NEVER_FREEING, ...UNCOMPILABLE];
    const listed = [...notFaults, ...LOPSIDED, ...UNDECIDED, ...MISSED];

    /** `asks` stands for any answer that has no finding and is not complete. */
    const judged = (files, options) =>
      outcomeOf(
        check(files, options).then((report) =>
          report.verdict === 'good' && !report.complete ? { ...report, verdict: 'asks' } : report,
        ),
      );

    it('lists each mutant once, and only those that there are', () => {
      expect(among(listed)).toHaveLength(listed.length);
    });

    // The aim is 19 in 20, which would be 252.
    it('counts 249 of the 265 faults as found', () => {
      const faults = apartFrom(notFaults).length;
      expect([faults - UNDECIDED.length - MISSED.length, faults]).toEqual([249, 265]);
    });

    it.each(sample(among(HARMLESS), 9))('finds nothing in $id', async ({ files }) => {
      expect(codesOf(await check(files))).toEqual([]);
    });

    it.each(sample(among(LEAKING), LEAKING.length))('finds only a leak in $id', async ({ files }) => {
      expect(codesOf(await check(files))).toEqual(['leak']);
    });

    it.each(sample(among(LOPSIDED), LOPSIDED.length))('calls $id unbalanced', async ({ files }) => {
      expect(codesOf(await check(files, { keepsNames: true }))).toEqual(['unbalanced']);
    });

    it.each(sample(among([...UNDECIDED, ...NEVER_FREEING]), 9))('does not pass $id', async ({ files }) => {
      expect(await judged(files)).toBe('asks');
    });

    it.each(sample(among(MISSED), MISSED.length))('is known to miss $id', async ({ files }) => {
      expect(await judged(files)).toBe('good');
    });

    it.each(sample(apartFrom(listed), 24))('calls $id poor', async ({ id, files }) => {
      expect(await judged(files, { keepsNames: FOUND_BY_NAME.includes(id) })).toBe('poor');
    });
  },
);
