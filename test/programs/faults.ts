// Programs with one fault each, in a variable named `it`. The first word of a name is the finding.
// Where only a name says what a field is for, the finding follows a `question` and its `answer`.

export const TABLE = `
  typedef struct node { char *key; struct node *next; } node;
  typedef struct { node **buckets; int capacity; int count; } table;
  node *put(table *t, char *key, int at) { node *n = malloc(sizeof *n); n->key = key; n->next = t->buckets[at]; t->buckets[at] = n; t->count++; return n; }
  table *filled(int capacity, int count) { table *t = calloc(1, sizeof *t); t->capacity = capacity; t->buckets = calloc(capacity, sizeof(node *)); EACH(count) put(t, strdup(WORD(i)), i % capacity); return t; }`;

/** It has grown from 4 buckets to 8, and its keys have stayed where they were. Only its hash can show that. */
export const MISPLACED = {
  types: `${TABLE}
unsigned hash(const char *s) { unsigned h = 5381; while (*s) h = h * 33 + *s++; return h; }`,
  body: `table *it = filled(8, 0);
EACH(20) { char *key = strdup(WORD(i)); put(it, key, hash(key) % 4); }`,
};

const LIST = `
  typedef struct node { int value; struct node *prev, *next; } node;
  typedef struct { node *head, *tail; int length; } list;
  list filled(void) { list l = {0}; EACH(4) { node *n = calloc(1, sizeof *n); n->value = 10 + i; n->prev = l.tail; if (l.tail) l.tail->next = n; else l.head = n; l.tail = n; l.length++; } return l; }`;

const TREE = `
  typedef struct t { int key; struct t *left, *right; } T;
  T *grow(int d, int k) { if (!d) return 0; T *t = malloc(sizeof *t); t->key = k; t->left = grow(d - 1, 2 * k); t->right = grow(d - 1, 2 * k + 1); return t; }`;

const SPELLER = 'typedef struct node { char word[46]; struct node *next; } node; node *it[26];';
const spelling = (size, count) =>
  `EACH(${count}) { node *n = malloc(${size}); strcpy(n->word, WORD(i)); n->next = it[i % 26]; it[i % 26] = n; }`;

const inTable = (body, message) => ({ types: TABLE, body: `table *it = filled(4, 8); ${body}`, message });
const inList = (body, message) => ({ types: LIST, body: `list it = filled(); ${body}`, message });
const inTree = (body, message) => ({ types: TREE, body: `T *it = grow(3, 1); ${body}`, message });

export const faults = {
  'cycle in a chain': inTable('it->buckets[1]->next->next = it->buckets[1];', /“w1” leads back to “w5”/),
  'cycle of one node': inTable(
    'it->buckets[2]->next = it->buckets[2];',
    /“w6” leads back to the node itself/,
  ),
  'cycle in a list': inList('it.tail->next = it.head->next;', /“13” leads back to “11”/),
  'cycle in a tree': inTree('it->left->left->right = it;', /“4” leads back to “1”/),
  'bad-pointer in a link': inTable('it->buckets[3]->next = (node *) 0xdeadbeef0;', /“w7” holds 0xdeadbeef0/),
  'bad-pointer far down a long chain': {
    types: TABLE,
    body: 'table *it = filled(2, 400); node *n = it->buckets[0]; EACH(150) n = n->next; n->next = (node *) 0xdeadbeef0;',
    message: /“w98” holds 0xdeadbeef0/,
  },
  'bad-pointer in every bucket': inTable(
    'memset(it->buckets, 0xab, 4 * sizeof(node *));',
    /Bucket 0 holds 0xabababababababab.*3 more/,
  ),
  'bad-pointer in buckets that malloc did not clear, whose number is a macro': {
    types: `${TABLE}\n#define BUCKETS 10`,
    body: 'free(memset(malloc(80), 7, 80)); node **it = malloc(BUCKETS * sizeof *it);',
    message: /Bucket 0 holds/,
  },
  'bad-pointer to the bucket array': inTable(
    'it->buckets = (node **) 0x1230;',
    /0x1230, which cannot be read/,
  ),
  'bad-pointer in a tree': inTree('it->right->left = (T *) 0x40;', /left pointer of “3” holds 0x40/),
  'shared-node in two buckets': inTable(
    'it->buckets[3]->next->next = it->buckets[0]->next;',
    /“w0” is in an earlier bucket/,
  ),
  'shared-node in a tree': inTree('it->right->left = it->left->right;', /“5” has a parent already/),
  'shared-key in a table': {
    types: TABLE,
    body: 'table *it = filled(4, 0); char word[9]; EACH(5) put(it, strcpy(word, WORD(i)), i % 4);',
    message: /5 nodes are one buffer.*“w4”/,
  },
  'duplicate-key in a table': inTable('put(it, strdup("w1"), 1);', /“w1” is stored twice/),
  'duplicate-key from one literal': inTable(
    'put(it, "twin", 1); put(it, "twin", 1);',
    /“twin” is stored twice/,
  ),
  'wrong-count of a table': {
    ...inTable('it->count--;', /count says 7, but 8 nodes/),
    question: 'Does “count” count the keys?',
    answer: { count: 'count' },
  },
  'wrong-count of a list': {
    ...inList('it.length = 40;', /length says 40, but 4 nodes/),
    question: 'Does “length” count the keys?',
    answer: { count: 'length' },
  },
  'broken-back-link in a list': inList(
    'it.tail->prev = it.head;',
    /prev pointer of “13” leads to “10”, not to “12”/,
  ),
  'wrong-tail of a list': {
    ...inList('it.tail = it.tail->prev;', /tail leads to “12”, but the last node is “13”/),
    question: 'Is “tail” meant to lead to the last node?',
    answer: { tail: 'tail' },
  },
  'bad-pointer in a key': inTable('it->buckets[1]->next->key = (char *) 0x30;', /after “w5” points at 0x30/),
  'cycle of a head': {
    types: TABLE,
    body: 'node one = {"bee"}, *it = &one; it->next = it;',
    message: /“bee” leads back to the node itself/,
  },
  'use-after-free of a node': inTable('free(it->buckets[1]->next);', /after “w5”.*has been freed/),
  'use-after-free of a key': inTable(
    'free(it->buckets[2]->key);',
    /key of the node in bucket 2.*has been freed/,
  ),
  'use-after-free of the table': inTable('free(it);', /“it” leads to.*has been freed/),
  'use-after-free in the cache and the fast bins': {
    types: SPELLER,
    body: `${spelling('sizeof *n', 20)} EACH(20) free(it[i]);`,
    message: /There are 19 more/,
  },
  'short-allocation of nodes': {
    types: SPELLER,
    body: spelling('sizeof(node *)', 5),
    message: /takes 56 bytes, but the allocation of “w0” has 24/,
  },
  'short-allocation of the buckets': {
    ...inTable('it->capacity = 2000000000;', /2,000,000,000 buckets, but its allocation has 40/),
    question: 'Does it have 4 buckets, although “capacity” says 2,000,000,000?',
    answer: { size: 'capacity' },
  },
  'lost-nodes that the count misses': inTable(
    'EACH(4) it->buckets[i]->next = 0;',
    /count says 8, but 4 nodes.*4 lost/,
  ),
  'lost-nodes that a global misses': {
    types: `${SPELLER} unsigned word_count = 30;`,
    body: `${spelling('sizeof *n', 30)} EACH(4) it[i]->next = 0; (void) word_count;`,
    message: /word_count says 30, but 26 nodes.*4 lost/,
  },
  'dead-stack key': {
    types: `${TABLE} void add(table *t) { char word[32] = "ant"; put(t, word, 1); }`,
    body: 'table *it = filled(4, 2); add(it);',
    message: /function that has returned/,
  },
};
