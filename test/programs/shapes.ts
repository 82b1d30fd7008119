// Sound structures, each in a variable named `it` unless `expression` says otherwise.
// Most fields have names that say nothing, since shapes are to be told from types.

const CHAINED = (fields = '') => `
  typedef struct n { ${fields} char *a; struct n *b; } N;
  N *make(const char *key, N *next) { N *n = calloc(1, sizeof *n); n->a = strdup(key); n->b = next; return n; }`;

export const shapes = {
  'a fixed array of chain heads with char[N] keys': {
    types: 'typedef struct node { char w[46]; struct node *x; } node; node *it[26];',
    body: 'const char *ws[] = {"ant", "ape", "bee", "café"}; EACH(4) { node *n = malloc(sizeof *n); strcpy(n->w, ws[i]); n->x = it[ws[i][0] - 97]; it[ws[i][0] - 97] = n; }',
    report: { keys: 4, buckets: 26, usedBuckets: 3, longestChain: 2 },
    shape: { kind: 'chains', link: 'x', key: 'w' },
    holds: 'café',
  },
  'a pointer whose size is one of two sibling fields': {
    types: `${CHAINED()} typedef struct { size_t p; size_t q; N **r; } T;`,
    body: 'T *it = malloc(sizeof *it); it->p = 13; it->q = 10; it->r = calloc(10, sizeof(N *)); EACH(13) it->r[i % 10] = make(WORD(i), it->r[i % 10]);',
    report: { keys: 13, buckets: 10, longestChain: 2 },
    shape: { kind: 'chains', entry: 'r', size: 'q', count: 'p' },
  },
  'a size kept as a mask, and links behind a typedef': {
    types:
      'typedef struct e *Link; struct e { Link next; unsigned hash; long key; }; struct { Link *v; unsigned mask; } it;',
    body: 'it.mask = 15; it.v = calloc(16, sizeof(Link)); EACH(5) { Link e = calloc(1, sizeof *e); e->key = i; it.v[15 - i] = e; }',
    report: { keys: 5, buckets: 16 },
    shape: { size: 'mask + 1', key: 'key' },
  },
  'a bare pointer with its size in another variable': {
    types: CHAINED(),
    body: 'int z = 3, y = 12; N **it = calloc(y, sizeof *it); EACH(z) it[4 * i] = make(WORD(i), 0);',
    report: { keys: 3, buckets: 12 },
  },
  'a bare pointer with its size given': {
    types: `${CHAINED()} N *all[9];`,
    body: 'N **it = all; it[8] = make("last", 0);',
    expression: 'it@9',
    report: { keys: 1, buckets: 9 },
  },
  'buckets that wrap a head, with keys one struct away': {
    types:
      'struct item { char *a; double b; }; struct n { struct item *c; struct n *d; }; struct w { int e; struct n *f; }; struct { struct w *g; int h; } it;',
    body: 'it.h = 7; it.g = calloc(7, sizeof *it.g); EACH(9) { struct n *n = malloc(sizeof *n); n->c = malloc(sizeof *n->c); n->c->a = strdup(WORD(i)); n->d = it.g[i % 7].f; it.g[i % 7].f = n; it.g[i % 7].e++; }',
    report: { keys: 9, buckets: 7, longestChain: 2 },
    shape: { head: 'f', link: 'd', key: 'c.a', size: 'h' },
    holds: 'w8',
  },
  'an array of dummy head nodes': {
    types: `${CHAINED()} struct { N *p; int q; } it;`,
    body: 'it.q = 5; it.p = calloc(5, sizeof(N)); EACH(3) it.p[i].b = make(WORD(i), 0);',
    report: { keys: 3, buckets: 5, usedBuckets: 3 },
    shape: { kind: 'chains', dummy: 'yes' },
  },
  'pointers to dummy head nodes': {
    types: 'typedef struct n { int a; struct n *b; } N; N *it[4];',
    body: 'EACH(4) it[i] = calloc(1, sizeof(N)); EACH(2) { it[i]->b = calloc(1, sizeof(N)); it[i]->b->a = 10 + i; }',
    report: { keys: 2, buckets: 4, usedBuckets: 2 },
  },
  'buckets that are rings around their own heads': {
    types: 'typedef struct n { struct n *p, *q; char *k; } N; struct { N *v; size_t m; } it;',
    body: 'it.m = 4; it.v = calloc(4, sizeof(N)); EACH(4) it.v[i].p = it.v[i].q = &it.v[i]; N *n = malloc(sizeof *n); n->k = "one"; n->p = n->q = &it.v[2]; it.v[2].p = it.v[2].q = n;',
    report: { keys: 1, buckets: 4 },
    shape: { circular: 'yes', dummy: 'yes' },
  },
  'open addressing with string keys': {
    types: 'typedef struct { const char *a; void *b; } E; typedef struct { E *c; size_t d, e; } T;',
    body: 'T *it = malloc(sizeof *it); it->d = 16; it->e = 3; it->c = calloc(16, sizeof(E)); EACH(3) it->c[5 * i].a = strdup(WORD(i));',
    report: { keys: 3, buckets: 16, usedBuckets: 3 },
    shape: { kind: 'slots', size: 'd', count: 'e', key: 'a' },
  },
  'open addressing with a state, and a deleted key inserted again': {
    types: 'enum s { EMPTY, OCCUPIED, DELETED }; struct { int a; enum s b; } it[11];',
    body: 'it[0].a = 0; it[0].b = OCCUPIED; it[3].a = it[4].a = 14; it[3].b = DELETED; it[4].b = OCCUPIED;',
    report: { keys: 2, buckets: 11, tombstones: 1 },
  },
  'open addressing with pointers and a shared tombstone': {
    types: 'typedef struct { char *a; char *b; } E; E gone; struct { int c; int d; E **e; } it;',
    body: 'it.c = 53; it.d = 1; it.e = calloc(53, sizeof(E *)); it.e[7] = it.e[9] = &gone; it.e[8] = calloc(1, sizeof(E)); it.e[8]->a = "cat";',
    report: { keys: 1, buckets: 53, tombstones: 2 },
  },
  'open addressing with bare strings': {
    types: 'struct { char **a; int b; } it;',
    body: 'it.b = 8; it.a = calloc(8, sizeof(char *)); it.a[2] = "cat"; it.a[7] = "dog";',
    report: { keys: 2, buckets: 8 },
    holds: 'dog',
  },
  'open addressing with bare integers': {
    types: 'int it[7] = {-1, 8, 0, -1, -1, 12, -1};',
    body: '',
    report: { keys: 3, buckets: 7 },
  },
  'a singly linked list that repeats a value and begins with 0': {
    types: 'typedef struct n { int a; struct n *b; } N;',
    body: 'N *it = 0; EACH(200) { N *n = malloc(sizeof *n); n->a = (199 - i) % 3; n->b = it; it = n; }',
    report: { keys: 200 },
    shape: { kind: 'list', link: 'b', back: '' },
  },
  'an empty list': { types: CHAINED(), body: 'N *it = 0;', report: { keys: 0 }, shape: { kind: 'list' } },
  'the address of a list’s head': {
    types: CHAINED(),
    body: 'int size = 2; N *a = make("a", make("b", 0)); N **head = &a;',
    expression: 'head',
    report: { keys: 2 },
    shape: { kind: 'list' },
  },
  'a doubly linked list with a header': {
    types: 'typedef struct n { struct n *p, *q; int r; } N; struct { int s; N *t, *u; } it;',
    body: 'EACH(5) { N *n = calloc(1, sizeof *n); n->r = i + 1; n->p = it.u; if (it.u) it.u->q = n; else it.t = n; it.u = n; it.s++; }',
    report: { keys: 5 },
    shape: { kind: 'list', entry: 't', link: 'q', back: 'p', tail: 'u', count: 's' },
  },
  'a circular list with its sentinel in the header': {
    types: 'typedef struct n { int a; struct n *b, *c; } N; struct { N d; size_t e; } it;',
    body: 'it.d.b = it.d.c = &it.d; EACH(4) { N *n = malloc(sizeof *n); n->a = i; n->b = &it.d; n->c = it.d.c; it.d.c->b = n; it.d.c = n; it.e++; }',
    report: { keys: 4 },
    shape: { circular: 'yes', dummy: 'yes' },
  },
  'a circular singly linked list with a sentinel': {
    types: CHAINED(),
    body: 'N *it = calloc(1, sizeof *it); it->b = make("a", make("b", it));',
    report: { keys: 2 },
    shape: { circular: 'yes' },
  },
  'a binary tree': {
    types:
      'typedef struct t { int a; struct t *b, *c; } T; T *grow(int d, int k) { if (!d) return 0; T *t = malloc(sizeof *t); t->a = k; t->b = grow(d - 1, 2 * k); t->c = grow(d - 1, 2 * k + 1); return t; }',
    body: 'T *it = grow(4, 1);',
    report: { keys: 15, height: 4 },
    shape: { kind: 'tree' },
  },
  'a tree with parent pointers and a shared nil node': {
    types:
      'typedef struct t { struct t *a, *b, *c; int d; } T; T nil; T *grow(int d, int k, T *up) { if (!d) return &nil; T *t = malloc(sizeof *t); t->d = k; t->a = up; t->b = grow(d - 1, 2 * k, t); t->c = grow(d - 1, 2 * k + 1, t); return t; }',
    body: 'T *it = grow(3, 1, &nil);',
    report: { keys: 7, height: 3 },
    shape: { kind: 'tree', back: 'a' },
  },
  'a trie': {
    types: 'typedef struct t { bool a; struct t *b[27]; } T;',
    body: 'T *it = calloc(1, sizeof *it); const char *ws[] = {"car", "cat", "do"}; EACH(3) { T *t = it; for (const char *c = ws[i]; *c; c++) t = t->b[*c - 97] ?: (t->b[*c - 97] = calloc(1, sizeof *t)); t->a = true; }',
    report: { keys: 7, height: 4 },
  },
  'a quadtree': {
    types: 'typedef struct q { double x, y; struct q *a, *b, *c, *d; } Q;',
    body: 'Q *it = calloc(5, sizeof *it); it->a = it + 1; it->b = it + 2; it->d = it + 3; it[3].c = it + 4;',
    report: { keys: 5, height: 3 },
  },
};
