import { expect, it } from 'vitest';
import { readStoredTables } from '../../src/protocol/stored-tables';

/** As version 1 wrote it. Every later version must open this whole. */
const VERSION_1 = {
  version: 1,
  active: 1,
  recipes: [
    {
      kind: 'table',
      sources: [{ uri: 'file:///project/words.txt' }],
      keys: { split: 'lines' },
      table: { design: 'chaining', hashSource: '/project/hash.c:hash' },
      history: [],
    },
    {
      kind: 'trie',
      sources: [
        {
          uri: 'file:///project/a.txt',
          range: { start: { line: 0, character: 2 }, end: { line: 3, character: 0 } },
        },
      ],
      keys: {},
      table: {},
      history: ['insert cat'],
    },
  ],
};

it('opens version 1', () => {
  expect(readStoredTables(VERSION_1)).toEqual({ recipes: VERSION_1.recipes, active: 1, closed: [] });
});

/** As version 2 wrote it. */
const VERSION_2 = {
  version: 2,
  active: 0,
  recipes: [
    {
      ...VERSION_1.recipes[1],
      sources: [
        { ...VERSION_1.recipes[1].sources[0], fingerprint: { length: 7, head: 'ant bee', digest: 'AAAA' } },
      ],
    },
  ],
  closed: [VERSION_1.recipes[1]],
};

it('opens version 2', () => {
  expect({ ...readStoredTables(VERSION_2), version: 2 }).toEqual(VERSION_2);
  expect(readStoredTables({ ...VERSION_2, closed: [7] }).problem).toContain('could not be read');
});

it('has nothing to say about a workspace with no tables', () => {
  expect(readStoredTables(undefined)).toEqual({ recipes: [], active: 0, closed: [] });
});

it('keeps the recipes that it can read, and says that some were lost', () => {
  const [first, second] = VERSION_1.recipes;
  const tables = readStoredTables({
    ...VERSION_1,
    recipes: [{ ...first, sources: [{ uri: 7 }] }, second, null],
  });
  expect(tables).toEqual({
    recipes: [second],
    active: 0,
    closed: [],
    problem: expect.stringContaining('could not be read'),
  });
});

it.each([null, 'text', 7, [], { version: 1 }, { version: 1, recipes: {} }])(
  'reports %j as unreadable',
  (stored) => {
    expect(readStoredTables(stored)).toMatchObject({
      recipes: [],
      problem: expect.stringContaining('could not be read'),
    });
  },
);

it('does not guess at a newer format', () => {
  expect(readStoredTables({ ...VERSION_2, version: 3 })).toMatchObject({
    recipes: [],
    problem: expect.stringContaining('newer'),
  });
});
