import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { range, SEEDED } from '../support/engine';
import { structureOf } from '../support/structures';
import { execute, hashscope, hashscopeJson, lacks, scratch } from '../support/system';

const { write } = scratch();
const operations = (...verbs) =>
  fc.array(fc.tuple(fc.constantFrom(...verbs), fc.integer({ min: -20, max: 120 })), {
    minLength: 80,
    maxLength: 200,
  });

/** An AVL tree as the books define it: by recursion, with no stored height. */
const reference = {
  height: (tree) => (tree ? 1 + Math.max(reference.height(tree.left), reference.height(tree.right)) : 0),
  lean: (tree) => reference.height(tree.left) - reference.height(tree.right),
  toRight: ({ key, left, right }) => ({ ...left, right: { key, left: left.right, right } }),
  toLeft: ({ key, left, right }) => ({ ...right, left: { key, left, right: right.left } }),
  balanced(tree) {
    const { lean, toLeft, toRight } = reference;
    if (lean(tree) > 1) return toRight(lean(tree.left) < 0 ? { ...tree, left: toLeft(tree.left) } : tree);
    if (lean(tree) < -1) return toLeft(lean(tree.right) > 0 ? { ...tree, right: toRight(tree.right) } : tree);
    return tree;
  },
  insert(tree, key) {
    if (!tree || key === tree.key) return tree ?? { key };
    const side = key < tree.key ? 'left' : 'right';
    return reference.balanced({ ...tree, [side]: reference.insert(tree[side], key) });
  },
  delete(tree, key) {
    if (!tree) return tree;
    const side = key < tree.key ? 'left' : 'right';
    if (key !== tree.key) return reference.balanced({ ...tree, [side]: reference.delete(tree[side], key) });
    if (!tree.left || !tree.right) return tree.left ?? tree.right;
    const next = Math.min(...reference.preorder(tree.right));
    return reference.balanced({ ...tree, key: next, right: reference.delete(tree.right, next) });
  },
  preorder: (tree) =>
    tree ? [tree.key, ...reference.preorder(tree.left), ...reference.preorder(tree.right)] : [],
};

describe('an AVL tree', () => {
  it('has the shape that the recursive definition gives', () =>
    fc.assert(
      fc.asyncProperty(operations('insert', 'insert', 'delete'), async (script) => {
        const { structure, run } = await structureOf('avl-tree');
        let tree;
        for (const [verb, key] of script) {
          run(`${verb} ${key}`);
          tree = reference[verb](tree, key);
          expect(structure.report().traversals.preorder.map(Number)).toEqual(reference.preorder(tree));
        }
      }),
      { ...SEEDED, numRuns: 25 },
    ));

  it('stays shallow on sorted keys, and has the report of a tree', () => {
    const input = range(1023).join('\n');
    const report = hashscopeJson(['structure', 'avl-tree'], { input });
    expect(report.height).toBe(10);
    expect(Object.keys(report)).toEqual(Object.keys(hashscopeJson(['structure', 'tree'], { input })));
  });

  it('draws each rotation as a step', async () => {
    const { play } = await structureOf('avl-tree', '100\n9\n', { split: 'lines' });
    const steps = play('insert 50').playback.steps.slice(-4, -1);
    expect(
      steps.map(({ text, picture }) => [
        text,
        picture.nodes.map(({ label, badge = '' }) => label + badge).join(' '),
      ]),
    ).toEqual([
      ['“100” has the balance 2 − 0 = +2: the left-right case.', '100+2 9−1 50'],
      ['Rotate left at “9”: “50” rises above it.', '100+2 50+1 9'],
      ['Rotate right at “100”: “50” rises above it.', '50 9 100'],
    ]);
  });
});

describe('a heap', () => {
  it.skipIf(lacks('python3'))('has the array of Python’s heapq', () => {
    const keys = range(300).map((index) => ((index * 7919) % 1009) - 200);
    const program = `import heapq\nh = []\nfor k in ${JSON.stringify(keys)}: heapq.heappush(h, k)\nfor _ in range(40): heapq.heappop(h)\nprint(h)`;
    const { items } = hashscopeJson(
      ['structure', 'heap', write('keys.txt', keys.join(' ')), '--script', '-'],
      { input: 'pop\n'.repeat(40) },
    );
    expect(items.map(Number)).toEqual(JSON.parse(execute('python3', ['-c', program]).stdout));
  });

  it('pops the least key, with repeats and deletes', () =>
    fc.assert(
      fc.asyncProperty(operations('insert', 'insert', 'insert', 'delete', 'pop'), async (script) => {
        const { play } = await structureOf('heap');
        const sorted = [];
        for (const [verb, key] of script) {
          if (verb === 'pop' && sorted.length === 0) expect(() => play(verb)).toThrow('The heap is empty');
          else if (verb === 'pop') expect(play(verb).outcome).toBe(`popped “${sorted.shift()}”`);
          else if (verb === 'insert') {
            play(`insert ${key}`);
            sorted.push(key);
          } else {
            expect(play(`delete ${key}`).outcome).toBe(sorted.includes(key) ? 'deleted' : 'missing');
            if (sorted.includes(key)) sorted.splice(sorted.indexOf(key), 1);
          }
          sorted.sort((first, second) => first - second);
        }
      }),
      { ...SEEDED, numRuns: 10 },
    ));
});

describe('the steps of an exercise', () => {
  const table = [
    'steps',
    write('book.txt', '0, 4, 8, 7'),
    '--hash-formula',
    'k mod 4',
    '--probe-formula',
    'h + i^2',
    '--buckets',
    4,
  ];

  it('show a key that finds no slot with the table so far, and go on', () => {
    const { operations: worked, table: last } = hashscopeJson([...table, '--script', '-'], {
      input: 'delete 0\nfind 4',
    });
    expect(worked.map(({ outcome, tried }) => `${outcome} ${tried}`)).toEqual([
      'inserted 0',
      'inserted 0,1',
      'full 0,1,0,1',
      'inserted 3',
      'deleted 0',
      'found 0,1',
    ]);
    expect(worked[2].after[0].cells).toEqual([['0'], ['4'], [], []]);
    expect(last.cells).toEqual([null, ['4'], [], ['7']]);
  });

  it('end in the table that layout prints, in every design', () => {
    const keys = write('words.txt', 'cat dog emu gnu yak ant bee');
    for (const design of [
      'chaining',
      'double',
      'robin-hood',
      'cuckoo',
      'swiss',
      'compact',
      'linear-hashing',
    ]) {
      const { cells } = hashscopeJson(['steps', keys, '--design', design]).table;
      const rows = cells.flatMap((held, bucket) => held.map((key) => ({ bucket, key })));
      expect(rows).toEqual(hashscopeJson(['layout', keys, '--design', design]));
    }
  });

  it('leave no answer in a worksheet', () => {
    const pageOf = (probes, kind) =>
      hashscope([...table.with(5, probes), kind]).stdout.replace(/<li>Try .*?<\/li>/, '');
    expect(pageOf('h + i^2', '--html')).not.toBe(pageOf('h + i', '--html'));
    expect(pageOf('h + i^2', '--worksheet')).toBe(pageOf('h + i', '--worksheet'));
    expect(pageOf('h + i', '--worksheet')).toContain('Insert 0, 4, 8, 7.');
  });

  it.each([[[]], [['--structure', 'avl-tree']], [['--structure', 'heap']], [['--structure', 'queue']]])(
    'keep keys as text with %j',
    (options) => {
      const { stdout } = hashscope(['steps', '--split', 'lines', '--html', ...options], {
        input: '<em>a\n"&b\n',
      });
      expect(stdout).toContain('&#60;em&#62;a');
      expect(stdout).not.toMatch(/<em>|"&b/);
    },
  );

  it('say what cannot be printed', () => {
    expect(hashscope(['steps'], { input: range(41).join('\n') }).stderr).toContain('up to 40 operations');
    expect(hashscope(['steps', '--buckets', 1000], { input: 'a' }).stderr).toContain('room for 128 buckets');
    expect(hashscope(['steps', '--structure', 'trie'], { input: 'a' }).stderr).toContain(
      'Only a table, a list',
    );
  });
});
