import { describe, expect, it } from 'vitest';
import { checker, codesOf } from '../support/checks';
import { execute, lacks, scratch } from '../support/system';

const HEADERS = '#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\n';
const c = (...lines) => ({ 'table.c': HEADERS + lines.join('\n') });
const cpp = (...lines) => ({ 'table.cpp': lines.join('\n') });
const changed = (files, from, to) => {
  const [[name, text]] = Object.entries(files);
  expect(text).toContain(from);
  return { [name]: text.replace(from, to) };
};

/** Few, to be quick, and yet more than there are buckets. */
const WORDS = { keys: ['ant', 'bee', 'cow', 'doe', 'eel', 'fox'] };
const NUMBERS = { keys: ['11', '12', '13', '14', '17', '20'] };

const HASH = 'unsigned hash(const char *text) { return (unsigned char)*text % 3; }';
/** The link to a key's node, in a table of numbers. */
const CHAINS = [
  'typedef struct node { int key, value; struct node *next; } node; node *heads[3];',
  'node **link_to(int key) { node **at = &heads[key % 3]; while (*at && (*at)->key != key) at = &(*at)->next; return at; }',
].join('\n');
const INSERT =
  'void insert(int key, int value) { node **at = link_to(key); if (!*at) *at = calloc(1, sizeof **at); (*at)->key = key; (*at)->value = value; }';
const PUSH =
  'void insert(int key, int value) { node *n = malloc(sizeof *n); *n = (node){key, value, heads[key % 3]}; heads[key % 3] = n; }';
const GET = 'int get(int key) { node *n = *link_to(key); return n ? n->value : -1; }';

const PEOPLE = c(
  HASH,
  'typedef struct person { char name[20]; int age; struct person *next; } person; person *people[3];',
  'void insert(person *p) { p->next = people[hash(p->name)]; people[hash(p->name)] = p; }',
  'person *lookup(char *name) { person *p = people[hash(name)]; while (p && strcmp(p->name, name)) p = p->next; return p; }',
);
const MENU = c(
  'int slots[7];',
  'void insert(void) { int key, at; printf("Key? "); scanf("%d", &key); for (at = key % 7; slots[at] && slots[at] != key; ) at = (at + 1) % 7; slots[at] = key; }',
  'void search(void) { int key, at; scanf("%d", &key); for (at = key % 7; slots[at] && slots[at] != key; ) at = (at + 1) % 7; puts(slots[at] ? "found" : "not found"); }',
);
const LISTED = c(
  CHAINS,
  INSERT,
  'void display(void) { for (int i = 0; i < 3; i++) for (node *n = heads[i]; n; n = n->next) printf("%d: %d\\n", i, n->key); }',
);
const withCallbacks = (create, ...lines) =>
  c(
    'typedef struct cell { void *key, *value; struct cell *next; } cell;',
    'typedef unsigned (*Mixer)(const void *); typedef int (*Test)(const void *, const void *); typedef void (*Drop)(void *);',
    'typedef struct { cell *heads[3]; Mixer hash; Test test; Drop drop; } map;',
    `map *map_new(${create}) { map *m = calloc(1, sizeof *m); m->hash = hash; m->test = compare; return m; }`,
    'cell **link_to(map *m, const void *key) { cell **at = &m->heads[m->hash(key) % 3]; while (*at && DIFFER(m->test((*at)->key, key))) at = &(*at)->next; return at; }'.replace(
      'DIFFER',
      create.includes('seed') ? '!' : '',
    ),
    ...lines,
  );
const MAP_PUT =
  'void map_put(map *m, void *key, void *value) { cell **at = link_to(m, key); if (*at && m->drop) m->drop((*at)->value); if (!*at) *at = calloc(1, sizeof **at); (*at)->key = key; (*at)->value = value; }';
const MAP_GET =
  'void *map_get(map *m, void *key) { cell *found = *link_to(m, key); return found ? found->value : NULL; }';

describe.skipIf(lacks('c++'))('Check This Table, on each form of table', () => {
  const check = checker();
  const { folder, write } = scratch();
  const callsOf = ({ calls }) => calls.map(({ text }) => text);
  const outputOf = ({ program }) => {
    expect(execute('cc', ['-w', write('failure.c', program), '-o', 'failure'], { cwd: folder }).stderr).toBe(
      '',
    );
    return execute('./failure', [], { cwd: folder }).stdout;
  };

  it.each([
    ['a node with a name', PEOPLE, WORDS, /^insert\(new_person\("\w+", 41\)\)$/],
    [
      'a struct that is passed and returned whole',
      c(
        'struct item { int roll, data; }; struct item slots[7];',
        'int probe(int roll) { int at = roll % 7; while (slots[at].roll && slots[at].roll != roll) at = (at + 1) % 7; return at; }',
        'void add(struct item given) { slots[probe(given.roll)] = given; }',
        'struct item find(int roll) { return slots[probe(roll)]; }',
      ),
      NUMBERS,
      /^add\(\*new_item\(\d+, 41\)\)$/,
    ],
    [
      'a delete that needs the very node that was found',
      c(
        CHAINS,
        INSERT,
        'node *search(int key) { return *link_to(key); }',
        'void erase(node *gone) { node **at = &heads[gone->key % 3]; while (*at != gone) at = &(*at)->next; *at = gone->next; free(gone); }',
      ),
      NUMBERS,
      /^erase\(search\(\d+\)\)$/,
    ],
    [
      'an object with a constructor and private fields',
      cpp(
        'namespace shop { class Part { int code, value; public: Part *next = nullptr; Part(int code, int value) : code(code), value(value) {} int getCode() { return code; } };',
        'class Stock { Part *bins[3] = {}; public:',
        '  void add(Part *part) { Part *&bin = bins[part->getCode() % 3]; part->next = bin; bin = part; }',
        '  Part *find(int code) { Part *p = bins[code % 3]; while (p && p->getCode() != code) p = p->next; return p; } }; }',
      ),
      NUMBERS,
      /^t->add\(new shop::Part\(/,
    ],
    [
      'callbacks, with a destructor that it does not test for NULL',
      changed(
        withCallbacks('Mixer hash, Test compare, Drop drop', MAP_PUT.replace(' && m->drop', ''), MAP_GET),
        'return m;',
        'm->drop = drop; return m;',
      ),
      WORDS,
      /^map_new\(hash, compare, same\)$/,
    ],
    [
      'a seed, and a comparison that is true for equal keys',
      withCallbacks('unsigned seed, Mixer hash, Test compare', MAP_PUT, MAP_GET),
      WORDS,
      /^map_new\(\d+, hash, equal\)$/,
    ],
    [
      'keys that are copied by their length, and values that come back through pointers',
      withCallbacks(
        'Mixer hash, Test compare',
        'void map_put(map *m, const void *key, size_t length, void *value, void **old) { cell **at = link_to(m, key);',
        '  if (!*at) { *at = calloc(1, sizeof **at); (*at)->key = memcpy(malloc(length), key, length); } *old = (*at)->value; (*at)->value = value; }',
        'int map_get(map *m, const void *key, size_t length, void **value) { cell *found = *link_to(m, key); if (found) *value = found->value; return found ? 0 : -2; }',
      ),
      WORDS,
      /^map_put\(t, "\w+", strlen\("\w+"\) \+ 1, "41", out\)$/,
    ],
    [
      'a struct as the value, which a lookup copies out',
      c(
        'typedef struct { char label[16]; int value; } info; struct { int key; info about; } slots[7];',
        'int probe(int key) { int at = key % 7; while (slots[at].key && slots[at].key != key) at = (at + 1) % 7; return at; }',
        'void put(int key, const info *about) { int at = probe(key); slots[at].key = key; slots[at].about = *about; }',
        'int get(int key, info *about) { *about = slots[probe(key)].about; return slots[probe(key)].key != 0; }',
      ),
      NUMBERS,
      /^get\(\d+, out\)$/,
    ],
    [
      'a delete that asks for its key, and goes through every slot',
      changed(
        MENU,
        'void search',
        'void delete(void) { int key; scanf("%d", &key); for (int at = 0; at < 7; at++) if (slots[at] == key) slots[at] = 0; }\nvoid search',
      ),
      // No two of these share a slot, so it needs no tombstones.
      { ...NUMBERS, keys: NUMBERS.keys.slice(0, 4) },
      /^delete\(\) \/\* typed: 1\d \*\/$/,
    ],
    ['functions that ask for a number', MENU, NUMBERS, /^search\(\) \/\* typed: \d+ \*\/$/],
    [
      'functions that ask for an age and then a name, and for the size',
      c(
        'struct pupil { char name[20]; int age; } *roll; int size;',
        'int hash(const char *name) { int at = *name % size; while (*roll[at].name && strcmp(roll[at].name, name)) at = (at + 1) % size; return at; }',
        'void create(void) { scanf("%d", &size); roll = calloc(size, sizeof *roll); }',
        'void add(void) { struct pupil p; scanf("%d %19s", &p.age, p.name); getchar(); roll[hash(p.name)] = p; }',
        'int find(char *name) { return roll[hash(name)].age; }',
      ),
      WORDS,
      /^add\(\) \/\* typed: 41 \w+ \*\/$/,
    ],
    [
      'a template whose hash takes only strings, with a key from cin',
      cpp(
        '#include <iostream>',
        'template <class K> class Names { K slots[7]; int place(const K &key) { int at = key[0] % 7; while (!slots[at].empty() && slots[at] != key) at = (at + 1) % 7; return at; }',
        'public: void insert(const K &key) { slots[place(key)] = key; }',
        '  bool search() { K key; std::cin >> key; return !slots[place(key)].empty(); } };',
      ),
      WORDS,
      /^new Names<std::string>$/,
    ],
  ])('finds nothing in %s', async (_, files, keys, call) => {
    const report = await check(files, keys);
    expect([report.verdict, ...report.unchecked]).toEqual(['good']);
    expect(callsOf(report)).toContainEqual(expect.stringMatching(call));
  });

  it.each([
    ['a record', changed(PEOPLE, 'p->next = people[hash(p->name)];', ''), WORDS, /: not found\n$/],
    ['a menu', changed(MENU, 'slots[at] = key;', 'slots[key % 7] = key;'), NUMBERS, /\? not found\n$/],
    [
      'a table that can only be printed',
      changed(LISTED, 'at = link_to(key)', 'at = &heads[key % 3]'),
      /^\d: \d{5}\n$/,
    ],
  ])(
    'finds the key that is lost behind %s, and gives a program that loses it',
    async (_, files, keys, output) => {
      const { findings } = await check(files, keys);
      expect(findings).toMatchObject([
        { code: 'lost-key', script: expect.stringMatching(/^insert (\w+)\ninsert \w+\nfind \1$/) },
      ]);
      expect(outputOf(findings[0])).toMatch(output);
    },
  );

  it('looks at a table that has no lookup, and says that its check is not complete', async () => {
    expect(await check(c(CHAINS.split('\n')[0], PUSH), NUMBERS)).toMatchObject({
      complete: false,
      summary: expect.stringMatching(/^Good so far: .* Not checked: lookups after insert/),
      table: { buckets: 3 },
    });
  });

  it('does not accuse a function that counts on what the menu left unread', async () => {
    expect(codesOf(await check(changed(MENU, 'printf("Key? ");', 'getchar();'), NUMBERS))).toEqual([]);
  });

  it.each([
    ['lost-key', 'int contains(int key) { return heads[key % 3] && heads[key % 3]->key == key; }'],
    ['phantom-key', 'int has_key(int key) { return heads[key % 3] != NULL; }'],
    ['lost-key', 'int exists(int key) { return get(key) == 1; }'],
  ])('finds a %s in a second lookup', async (code, lookup) => {
    const report = await check(c(CHAINS, INSERT, GET, lookup), NUMBERS);
    expect(codesOf(report)).toEqual([code]);
    expect(callsOf(report)).toHaveLength(3);
  });

  it('does not judge by a lookup that adds the key', async () => {
    const adds =
      'int lookup(int key) { int value = *link_to(key) ? (*link_to(key))->value : 0; if (!value) insert(key, 1); return value; }';
    const { findings, binding } = await check(c(CHAINS, INSERT, adds), NUMBERS);
    expect(findings).toEqual([]);
    expect(binding).toContainEqual(expect.objectContaining({ verb: 'find', name: 'link_to' }));
  });

  it('says that it assumed the insert, where one misuses memory before it stores a key', async () => {
    const files = c(
      'int *slots, size = 7; void stretch(int wanted) { size += wanted % 7; slots = realloc(slots, 1); slots[size] = 0; }',
    );
    expect((await check(files, NUMBERS)).summary).toMatch(/^Poor: .* Assumed: stretch is the insert\.$/);
  });

  it('names a lookup that it did not run', async () => {
    const other = 'int search_backwards(int key) { return heads[2 - key % 3] != NULL; }';
    expect((await check(c(CHAINS, INSERT, GET, other), NUMBERS)).summary).toMatch(
      /^Good so far: .* Not checked: search_backwards\./,
    );
  });

  it.each([
    [100, 'int slots[100]; int hash(int key) { return key; }', '', false],
    [
      20,
      'char *slots; void init(void) { slots = calloc(20, 1); } int hash(int key) { return key; }',
      '',
      false,
    ],
    [500, 'int slots[500]; int hash(int key) { return key % 500; }', 'if (key < 500)', true],
  ])(
    'keeps its sample keys below %i for a table that is meant for no others',
    async (bound, table, guard, isPlain) => {
      const report = await check(
        c(
          table,
          `void insert(int key) { ${guard} slots[hash(key)] = 1; }`,
          `int find(int key) { ${guard} return slots[hash(key)]; return 0; }`,
        ),
        { isPlain },
      );
      expect(report.summary).toMatch(new RegExp(`^Good: .* Not checked: keys from ${bound} up[.;]`));
    },
  );

  it('supplies what the system of its author had', async () => {
    const files = changed(
      PEOPLE,
      'void insert(person *p) {',
      'void insert(person *p) { uint32_t unused; clrscr();',
    );
    const report = await check(files, { ...WORDS, keepsNames: true });
    expect([report.verdict, ...report.unchecked]).toEqual([
      'good',
      expect.stringContaining('lacked <stdint.h> and functions of Windows'),
    ]);
  });

  it('blames a brace that is left open on the file, not on its own calls', async () => {
    await expect(check(c(CHAINS, INSERT, GET, 'void rest(void) { int unused;'))).rejects.toThrow(
      /^table\.c:8 does not compile/,
    );
  });
});
