import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { entryOf } from '../../src/engine/check/offer';
import { languageOf } from '../../src/system/languages/registry';
import { checker, codesOf } from '../support/checks';
import { SCRIPTS } from '../support/languages';
import { execute, hashscope, hashscopeJson, lacks, scratch } from '../support/system';

const RUNNERS = { py: ['python3'], java: ['java'], mjs: [process.execPath], js: [process.execPath] };
const extensionOf = (name) => name.split('.').at(-1);
const MISSING = { py: lacks('python3'), java: lacks('javac', ['-version']) };
const runnable = (rows) => rows.filter(([name]) => !MISSING[extensionOf(name)]);
const AS_IT_IS = { keepsNames: true };

/** A sound program with some pieces of its text replaced. */
function changed(name, ...edits) {
  for (const [from] of edits) expect(SCRIPTS[name]).toContain(from);
  return { [name]: edits.reduce((source, [from, to]) => source.replace(from, to), SCRIPTS[name]) };
}

const lineOf = (source, text) => source.split('\n').findIndex((line) => line.includes(text)) + 1;

describe('Checking in Python, Java and JavaScript', { timeout: 180_000 }, () => {
  const check = checker();
  const { write, folder } = scratch();

  it.each(
    runnable([
      ['chained.py', 'hash-table', 'Table(); t["dog"] = 41; t["dog"]; "dog" in t; del t["dog"]; len(t)'],
      ['pairs.py', 'hash-table', 'Pairs(13); t.put("dog", 41); t.get("dog"); t.remove("dog")'],
      ['tree.py', 'search-tree', 'tree = insert(tree, 58); search(tree, 35); tree = delete(tree, 35)'],
      ['linked.py', 'list', 'my_list.reverse(); list(my_list); len(my_list)'],
      ['heap.py', 'heap', 'my_heap.push(58); my_heap.pop(); my_heap.peek()'],
      ['trie.py', 'trie', 'my_trie.insert("dove"); my_trie.search("bathe")'],
      ['menu.py', 'queue', 'choice 1 (enqueue); choice 2 (dequeue); choice 3 (display)'],
      ['Chained.java', 'hash-table', 't.put("dog", 41); t.get("dog"); t.remove("dog"); t.size()'],
      ['Probing.java', 'hash-table', 't.get("dog"); t.containsKey("dog"); t.size()'],
      ['Tree.java', 'search-tree', 'my_tree.insert(58); my_tree.contains(35); my_tree.delete(35)'],
      ['Ring.java', 'queue', 'my_ring.enqueue(58); my_ring.dequeue(); my_ring.isEmpty()'],
      ['Menu.java', 'list', 'choice 1 (add); choice 2 (remove); choice 3'],
      ['private.mjs', 'hash-table', 't.get("dog"); t.has("dog"); t.delete("dog"); t.size'],
      ['doubly.cjs', 'list', 'my_list.push(58); my_list.remove(35); my_list.size(); my_list.toArray()'],
      ['closure.js', 'stack', 'plates.push(58); plates.pop(); plates.size()'],
      ['tree.ts', 'search-tree', 'my_tree.insert(58); my_tree.has(35); my_tree.min()'],
    ]),
  )('finds nothing in %s, a %s, whatever its names', async (name, structure, calls) => {
    // The names of a Map's methods are not the program's to change.
    const report = await check({ [name]: SCRIPTS[name] }, { keepsNames: name === 'Probing.java' });
    expect(report).toMatchObject({ verdict: 'good', complete: true, structure });
    expect(report.calls.map(({ text }) => text).join('; ')).toContain(calls);
  });

  it.each(
    runnable([
      ['chained.py', 'lost-key', 'entry.key != key', 'entry.key is not key', 'one object'],
      ['Chained.java', 'lost-key', '!entry.key.equals(key)', 'entry.key != key', 'one object'],
      [
        'Chained.java',
        'crash',
        'Math.floorMod(key.hashCode(), buckets.length)',
        'key.hashCode() % buckets.length',
        'negative',
      ],
      ['private.mjs', 'lost-key', '=== key)?.[1]', '=== key)?.[1] || undefined', 'with the value 0'],
      ['pairs.py', 'lost-key', 'if known == key:', 'if known == key and value:', 'with the value 0'],
      [
        'tree.py',
        'lost-key',
        'if root is None:\n        return Node',
        'if root is None or not root.value:\n        return Node',
        'loses 0',
      ],
      ['linked.py', 'crash', 'link.item != item', 'link.item is not item', 'ValueError'],
      ['doubly.cjs', 'crash', 'if (node.next === null) {', 'if (node.next === undefined) {', 'TypeError'],
    ]),
  )('finds in %s a %s that only these languages have: %s', async (name, code, from, to, said) => {
    const files = changed(name, [from, to]);
    const [{ location, message, ...finding }] = (await check(files, AS_IT_IS)).findings;
    expect([finding.code, message]).toEqual([code, expect.stringContaining(said)]);
    expect(`${message} ${finding.advice}`).not.toMatch(/NULL|pointer|malloc|strcmp/);
    if (said === 'one object' || said === 'negative') expect(location.line).toBe(lineOf(files[name], to));
  });

  it.each(
    runnable([
      ['chained.py', 'before.following = entry.following', 'before.following = None', 'KeyError'],
      ['Tree.java', 'node.right = delete(node.right, heir.value);', 'node.right = null;', ''],
      ['private.mjs', 'bucket.splice(place, 1);', 'bucket.splice(place);', ''],
    ]),
  )(
    'marks the faulty line of %s, and gives a program that its own runtime runs',
    async (name, from, to, error) => {
      const files = changed(name, [from, to]);
      const [{ code, location, program }] = (await check(files, AS_IT_IS)).findings;
      expect([code, location.line]).toEqual([
        expect.stringMatching(/lost-key|wrong-count/),
        lineOf(files[name], to),
      ]);
      const [runner] = RUNNERS[extensionOf(name)];
      const { status, stderr } = execute(runner, [write(`failure/${name}`, program)]);
      expect([status, stderr]).toEqual([error ? 1 : 0, expect.stringContaining(error)]);
    },
  );

  it.each(
    runnable([
      ['linked.py', 'before, link = link, link.next', 'before = link', 'while link is not None and'],
      ['Tree.java', 'heir = heir.left;', 'node.value = heir.value;', 'while (heir.left'],
      [
        'doubly.cjs',
        '    node = node.next;\n  }\n  if',
        '    node.seen = true;\n  }\n  if',
        'while (node !== null &&',
      ],
    ]),
  )('stops an endless loop in %s, and names its line', async (name, from, to, loop) => {
    const files = changed(name, [from, to]);
    const [{ code, message }] = (await check(files, AS_IT_IS)).findings;
    expect([code, message]).toEqual([
      'endless-loop',
      expect.stringContaining(`line ${lineOf(files[name], loop)}`),
    ]);
  });

  it.skipIf(MISSING.py)('calls a delete that works and then raises a crash', async () => {
    const files = changed('pairs.py', [
      'pop(place)\n                return',
      'pop(place)\n        raise KeyError(key)',
    ]);
    const [{ code, message }] = (await check(files, AS_IT_IS)).findings;
    expect([code, message]).toEqual(['crash', expect.stringContaining('KeyError')]);
  });

  it('checks the answers of a table that it cannot see, and says so', async () => {
    const hidden = (store) => ({
      'hidden.js': `const table = (() => {
        const rows = new Map();
        return { put: (key, value) => ${store}, get: (key) => rows.get(key) };
      })();
      function adapted_insert(key, value) { table.put(key, value); }
      function adapted_find(key) { return table.get(key); }`,
    });
    const sound = await check(hidden('rows.set(key, value)'), AS_IT_IS);
    expect([sound.verdict, sound.unchecked]).toEqual(['good', [expect.stringContaining('closure')]]);
    expect(
      codesOf(await check(hidden('rows.size < 9 && key < "x" && rows.set(key, value)'), AS_IT_IS)),
    ).toEqual(['lost-key']);
  });

  it('takes a statement that ends in a comment and no semicolon', async () => {
    const files = changed('doubly.cjs', [
      'if (node === null) return;',
      'if (node === null) return // It is absent.',
    ]);
    expect((await check(files, AS_IT_IS)).verdict).toBe('good');
  });

  it.skipIf(MISSING.py)('takes a node that holds None for an empty place, and not for a 0', async () => {
    const source = `class Pile:
    def __init__(self, item=None, below=None):
        self.item, self.below = item, below

    def push(self, item):
        if self.item is not None:
            self.below = Pile(self.item, self.below)
        self.item = item

    def pop(self):
        item = self.item
        self.item, self.below = (self.below.item, self.below.below) if self.below else (None, None)
        return item
`;
    expect(await check({ 'pile.py': source }, AS_IT_IS)).toMatchObject({
      verdict: 'good',
      structure: 'stack',
    });
  });

  it.skipIf(MISSING.java).each([
    ['has no main', ''],
    [
      'is a local of main',
      'public static void main(String[] args) { Grove grove = new Grove(); grove.top = grove.plant(grove.top, 1); }',
    ],
  ])('passes the root to the methods of a tree that %s', async (_, main) => {
    const source = `class Knot { int value; Knot left, right; Knot(int value) { this.value = value; } }
      class Grove {
        Knot top;
        Knot plant(Knot knot, int value) {
          if (knot == null) return new Knot(value);
          if (value < knot.value) knot.left = plant(knot.left, value);
          else if (value > knot.value) knot.right = plant(knot.right, value);
          return knot;
        }
        ${main}
      }`;
    expect(await check({ 'Grove.java': source }, AS_IT_IS)).toMatchObject({
      verdict: 'good',
      structure: 'search-tree',
    });
  });

  it.skipIf(MISSING.py)('does not take a function that gives a whole bucket for a lookup', async () => {
    const source = `class Rows:
    def __init__(self, size):
        self.rows = [None] * size

    def row_of(self, key):
        return self.rows[key % len(self.rows)]

    def put(self, key):
        self.rows[key % len(self.rows)] = (self.rows[key % len(self.rows)] or []) + [key]

    def has(self, key):
        return key in (self.rows[key % len(self.rows)] or [])
`;
    const report = await check({ 'rows.py': source }, AS_IT_IS);
    expect([codesOf(report), report.calls.map(({ text }) => text).join()]).toEqual([
      [],
      expect.not.stringContaining('row_of'),
    ]);
  });

  it.skipIf(MISSING.py)('calls ten buckets slow, as it does in C', async () => {
    const files = changed('pairs.py', ['self, size):', 'self):\n        size = 10']);
    expect(codesOf(await check(files, AS_IT_IS))).toEqual(['slow-lookup']);
  });

  it.skipIf(MISSING.java)('takes a compact source file that prints with IO', async () => {
    const source =
      'int[] pile = new int[9]; int top;\nvoid push(int n) { if (top < 9) pile[top++] = n; }\nint pop() { return top > 0 ? pile[--top] : -1; }\nvoid main() { push(1); IO.println(pop()); }';
    expect(await check({ 'Main.java': source }, AS_IT_IS)).toMatchObject({
      verdict: 'good',
      structure: 'stack',
    });
  });

  it('counts the steps of a search that is written as an arrow', async () => {
    const files = changed('private.mjs', ['if (this.#count > this.#buckets.length) this.#grow();', '']);
    expect(codesOf(await check(files, AS_IT_IS))).toEqual(['slow-lookup']);
  });

  it('sees what a class keeps in a weak map', async () => {
    const source = `const piles = new WeakMap();
      class Pile { constructor() { piles.set(this, []); } push(item) { piles.get(this).push(item); } pop() { return piles.get(this).pop(); } }`;
    expect(await check({ 'pile.js': source }, AS_IT_IS)).toMatchObject({
      verdict: 'good',
      structure: 'stack',
    });
  });

  it.skipIf(MISSING.py)('does not judge a ring by a printout of its whole array', async () => {
    const dumping = changed('menu.py', [
      SCRIPTS['menu.py'].match(/for place[^]*print\(\)/)[0],
      'print(slots)',
    ]);
    expect(codesOf(await check(dumping, AS_IT_IS))).toEqual([]);
  });

  it.each(
    runnable([
      ['tree.py', /^class Node[^]*?\n\n\n/, 'from node import Node\n', 'node.py', ''],
      ['Menu.java', /class Link[^]*?\}\n/, '', 'Link.java', ''],
    ]),
  )('finds the nodes of %s in another file', async (name, part, instead, other) => {
    const [moved] = SCRIPTS[name].match(part);
    const report = await check({ [name]: SCRIPTS[name].replace(moved, instead), [other]: moved }, AS_IT_IS);
    expect(report).toMatchObject({ verdict: 'good', complete: true });
    expect(report.files).toHaveLength(2);
  });

  it.each(
    runnable([
      ['heap.py', 'import no_such_library\n', /no_such_library.*Install/],
      ['Ring.java', 'import org.no.such.Library;\n', /org\.no\.such.*CLASSPATH/],
      ['doubly.cjs', "require('no-such-library').start();\n", /no-such-library.*npm/],
    ]),
  )('names a library that %s lacks, and the next step', async (name, line, message) => {
    const use = { 'Ring.java': ['private int front', 'Library library; private int front'] }[name] ?? [
      '',
      '',
    ];
    await expect(check({ [name]: line + SCRIPTS[name].replace(...use) })).rejects.toThrow(message);
  });

  it('names a Python that is not there', () => {
    const { status, stderr } = hashscope([
      'check',
      write('absent/heap.py', SCRIPTS['heap.py']),
      '--python',
      'no-such-python',
    ]);
    expect([status, stderr]).toEqual([expect.any(Number), expect.stringContaining('no-such-python')]);
    expect(status).not.toBe(0);
  });

  it.each(runnable([['tree.py'], ['Ring.java'], ['closure.js']]))(
    'replays %s, and writes nothing beside it',
    (name) => {
      write(`beside-${name}/${name}`, SCRIPTS[name]);
      const cwd = `${folder}/beside-${name}`;
      const { status, stdout } = hashscope(['replay', name], { cwd });
      expect([status, stdout]).toEqual([0, expect.stringMatching(/insert|enqueue|push/)]);
      expect(readdirSync(cwd)).toEqual([name]);
    },
  );

  it.each([
    ['chained.py', 'Table.__setitem__', 'table'],
    ['Chained.java', 'Chained.put', 'table'],
    ['tree.py', 'insert', 'tree'],
    ['tree.ts', 'Tree.insert', 'tree'],
    ['doubly.cjs', 'List.push', 'list'],
  ])('offers a check in %s above %s', async (name, func, checks) => {
    const entry = entryOf(await languageOf(name).read(name, SCRIPTS[name]));
    expect([entry.func.name, entry.checks]).toEqual([func, checks]);
  });

  describe('a verdict on a hash', () => {
    const words = Array.from({ length: 500 }, (_, at) => `word${at * 7919}`);
    const stats = (name, source, hash) =>
      hashscopeJson([
        'stats',
        write('words.txt', words.join('\n')),
        '--hash-source',
        `${write(name, source)}:${hash}`,
      ]);
    const setup = (report, what) => report.setup.find((item) => item.what === what).value;

    it('takes the size that a table with no length of its own is seen to reach', () => {
      const source = `class Slots {
        room = 8; used = 0; cells = [];
        static hash(word) { let code = 7; for (const letter of word) code = (code * 31 + letter.charCodeAt(0)) >>> 0; return code; }
        add(word) {
          if (++this.used > this.room * Slots.LOAD) this.grow();
          let at = Slots.hash(word) % this.room;
          while (this.cells[at] !== undefined) at = (at + 1) % this.room;
          this.cells[at] = word;
        }
        grow() { const old = this.cells; this.cells = []; this.room *= 3; this.used = 1; old.forEach((word) => this.add(word)); }
      }
      Slots.LOAD = 0.7;`;
      const report = stats('slots.js', source, 'Slots.hash');
      expect([setup(report, 'buckets'), setup(report, 'design')]).toEqual([8 * 3 ** 5, 'linear']);
    });

    it.skipIf(MISSING.java)('sees probing in a map that is used as an array', () => {
      const source = `class Cells {
        static java.util.Map<Integer, String> cells = new java.util.TreeMap<>();
        static int room = 701;
        static int hash(String word) { return word.hashCode() >>> 1; }
        static void add(String word) {
          int at = hash(word) % room;
          while (cells.containsKey(at)) at = (at + 1) % room;
          cells.put(at, word);
        }
      }`;
      const report = stats('Cells.java', source, 'Cells.hash');
      expect([setup(report, 'buckets'), setup(report, 'design')]).toEqual([701, 'linear']);
    });

    it.skipIf(MISSING.py)('sees probing in a dictionary that is only asked whether it has a slot', () => {
      const source = `cells = {}
def code(word):
    return sum(ord(letter) * 31 ** at for at, letter in enumerate(word))
def add(word):
    at = code(word) % 701
    while at in cells:
        at = (at + 1) % 701
    cells[at] = word
`;
      expect(setup(stats('cells.py', source, 'code'), 'design')).toBe('linear');
    });

    it.skipIf(MISSING.py)('is poor if the table loses keys as it grows', () => {
      const source = changed('chained.py', ['for entry in old:', 'for entry in old[1:]:'])['chained.py'];
      expect(stats('chained.py', source, 'Table._index').verdict).toBe('poor');
    });
  });
});
