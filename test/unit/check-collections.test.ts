import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { check as checkFiles } from '../../src/system/check/check';
import { checker, codesOf } from '../support/checks';
import { collection, example, numbersIn, oddCase, plainRunner } from '../support/collections';
import { lacks, ROOT } from '../support/system';

/** What each sound program is, and all that it does by design. */
const SOUND = {
  'array-stack.c': ['stack', 'it holds at most 8 values', 'peek, pop must not be called when it is empty'],
  'avl.cpp': ['search-tree', 'greater values go to the left', 'it keeps duplicates'],
  'doubly.cpp': ['list', 'positions count from 0'],
  'heap.c': ['heap', 'heap_pop must not be called when it is empty'],
  'menu-inline.cpp': ['queue', 'it holds at most 5 values'],
  'menu-list.c': ['list', 'positions count from 1'],
  'returned-head.c': ['list', 'positions count from 1'],
  'ring-list.c': ['stack'],
  'ring-queue.cpp': ['queue', 'it holds at most 7 values'],
  'search-tree.c': [
    'search-tree',
    'smallest must not be called when it is empty',
    'it keeps one of each value',
  ],
  'sorted-dummy.c': ['list'],
  'trie.c': ['trie'],
};

/** The functions that a finding's script calls, in order. */
const calledIn = ({ script }) => script.match(/\w+(?=\(.*$)/gm);

describe.skipIf(lacks('c++'))('Checking a list, a stack, a queue or a tree', { timeout: 120_000 }, () => {
  const check = checker();
  const runPlainly = plainRunner();
  const runProgramOf = ({ program, programLanguage }) =>
    runPlainly({ [`failure.${programLanguage}`]: program });

  describe('that is sound', () => {
    it('does not hold a function that only makes a cursor to printing', async () => {
      const source = `#include <stdlib.h>
        struct link { int value; struct link *next; } *first, *cursor;
        void push(int value) { struct link *made = malloc(sizeof *made); *made = (struct link){value, first}; first = made; }
        void list_iter(void) { cursor = first; }`;
      expect(codesOf(await check({ 'cursor.c': source }))).toEqual([]);
    });

    it('does not take the size that a ring is made with for a key', async () => {
      const source = `#include <stdlib.h>
        struct ring { int size, front, rear, *cells; };
        void make(struct ring *r, int size) { r->size = size; r->front = r->rear = 0; r->cells = malloc(size * sizeof(int)); }
        void join(struct ring *r, int value) { if ((r->rear + 1) % r->size != r->front) r->cells[r->rear = (r->rear + 1) % r->size] = value; }
        int leave(struct ring *r) { return r->front == r->rear ? -1 : r->cells[r->front = (r->front + 1) % r->size]; }`;
      expect(await check({ 'ring.c': source })).toMatchObject({ verdict: 'good', structure: 'queue' });
    });

    it('knows what each sound program is', () => {
      expect(readdirSync(join(ROOT, 'test/programs/collections')).sort()).toEqual(Object.keys(SOUND));
    });

    it.each(Object.entries(SOUND))('finds nothing in %s', async (name, [structure, ...promises]) => {
      const report = await check(collection(name));
      expect(report).toMatchObject({ verdict: 'good', complete: true, findings: [], unchecked: [] });
      expect(report).toMatchObject({ structure, promises });
    });

    it('does not blame a pointer that dangles while nothing uses it', async () => {
      expect(await check(oddCase('dangling-rear.c'))).toMatchObject({
        verdict: 'good',
        complete: true,
        structure: 'queue',
        findings: [],
      });
    });

    it('says what each function does, and how the nodes are linked', async () => {
      const { calls, shape, findings } = await check(oddCase('two-way.c'));
      expect(findings).toEqual([]);
      expect(shape).toBe('a doubly linked list');
      expect(calls.map(({ does }) => does)).toEqual([
        'adds a value at the front',
        'adds a value after another',
        'prints the values in order',
      ]);
    });
  });

  describe('that is broken', () => {
    it('blames a pop that objects to an empty stack, and then goes on', async () => {
      const source = `#include <stdio.h>\n#include <stdlib.h>
        struct link { int value; struct link *next; } *top;
        void push(int value) { struct link *made = malloc(sizeof *made); *made = (struct link){value, top}; top = made; }
        void pop(void) {
          if (!top) puts("Underflow");
          struct link *old = top;
          top = top->next;
          free(old);
        }`;
      expect(codesOf(await check({ 'goes-on.c': source }))).toEqual(['crash']);
    });

    it('finds a tail that is used after its node was freed', async () => {
      const { verdict, findings } = await check(oddCase('dangling-rear.c', ['(front !=', '(rear !=']));
      expect([verdict, findings[0].code]).toEqual(['poor', 'use-after-free']);
      expect(calledIn(findings[0])).toEqual(['place', 'cook', 'place']);
    });

    it('finds the same in a class', async () => {
      const { verdict, findings } = await check(oddCase('stale-tail.cpp'));
      expect([verdict, findings[0].code]).toEqual(['poor', 'use-after-free']);
      expect(calledIn(findings[0])).toEqual(['join', 'serve', 'join']);
    });

    it('finds a lookup that goes down the wrong side, and gives a program that shows it', async () => {
      const report = await check(oddCase('wrong-side.c'));
      expect(report).toMatchObject({ verdict: 'poor', structure: 'search-tree' });
      expect(codesOf(report)).toEqual(['lost-key']);
      expect(calledIn(report.findings[0])).toEqual(['insert', 'insert', 'contains']);
      expect(runProgramOf(report.findings[0]).stdout).toMatch(/contains.*: 0\n$/);
    });

    it('gives a program that crashes as the list did', async () => {
      const { findings } = await check(collection('returned-head.c', ['if (node == NULL) return head;', '']));
      expect(findings[0].code).toBe('crash');
      expect(calledIn(findings[0])).toEqual(['remove_value']);
      expect(runProgramOf(findings[0]).signal).toBe('SIGSEGV');
    });

    it('finds the value that the playlist loses, and nothing once it is mended', async () => {
      const report = await check(example('playlist.c'));
      expect(report).toMatchObject({ verdict: 'poor', structure: 'list' });
      expect(codesOf(report)).toEqual(['lost-key', 'wrong-tail']);
      expect(calledIn(report.findings[0])).toEqual(['append', 'insert_at', 'append']);
      const mended = example('playlist.c', ['if (list->tail == NULL)', 'if (track->next == NULL)']);
      expect(await check(mended)).toMatchObject({ verdict: 'good', complete: true });
    });

    it('finds a printer that leaves out the last value', async () => {
      const stopsShort = ['node != NULL; node = node->next', 'node && node->next; node = node->next'];
      const { verdict, findings } = await check(oddCase('two-way.c', stopsShort));
      expect([verdict, findings[0].code]).toEqual(['poor', 'wrong-output']);
      expect(calledIn(findings[0])).toEqual(['push_front', 'print']);
      const [value] = numbersIn(findings[0].script);
      expect(numbersIn(runProgramOf(findings[0]).stdout)).not.toContain(value);
    });

    it('finds a delete that leaves a search tree out of order', async () => {
      const takesChild = ['smallest(root->right)->key', 'root->right->key'];
      const report = await check(collection('search-tree.c', takesChild));
      expect([report.verdict, report.findings[0].code]).toEqual(['poor', 'wrong-order']);
      expect(calledIn(report.findings[0])).toEqual(['insert', 'insert', 'insert', 'insert', 'delete_node']);
    });

    it('finds an insert that puts all but one position at the front', async () => {
      const report = await check(collection('returned-head.c', ['position == 1', 'position != 1']));
      expect(codesOf(report)).toEqual(['wrong-order']);
    });

    it('does not take a flag that chooses an end for a position', async () => {
      const either = `Node *add(Node *head, int data, int end) {
  return end == 1 ? append(head, data) : prepend(head, data);
}

Node *reverse(`;
      expect(codesOf(await check(collection('returned-head.c', ['Node *reverse(', either])))).toEqual([]);
    });

    it('finds a sorted insert that looks only at the first value', async () => {
      const report = await check(collection('sorted-dummy.c', ['while (before', 'if (before']));
      expect(codesOf(report)).toEqual(['wrong-order']);
      expect(calledIn(report.findings[0])).toEqual(['insert', 'insert', 'insert']);
    });

    it('finds a delete that takes a word for one that it begins with', async () => {
      const byPrefix = [
        'strcmp(before->next->word, key) !=',
        'strncmp(before->next->word, key, strlen(key)) !=',
      ];
      const report = await check(collection('sorted-dummy.c', byPrefix));
      expect(codesOf(report)).toEqual(['lost-key']);
      expect(calledIn(report.findings[0])).toEqual(['insert', 'erase']);
    });

    it('finds a push that makes room for its value and never stores it', async () => {
      const report = await check(collection('heap.c', ['heap->items[at] = value;', '']));
      expect(codesOf(report)).toEqual(['lost-key']);
    });

    it('does not hide a maker that leaves its fields unset behind a handle of its own', async () => {
      const report = await check(collection('heap.c', ['calloc(1, ', 'malloc(']));
      expect(codesOf(report)).toEqual(['uninitialised']);
    });

    it('calls a tree fair that lacks one of its rotations', async () => {
      const report = await check(collection('avl.cpp', ['node->left = rotate_left(node->left);', ';']));
      expect([report.verdict, ...codesOf(report)]).toEqual(['fair', 'unbalanced']);
      expect(calledIn(report.findings[0])).toEqual(['insert', 'insert', 'insert']);
    });

    it('calls a list fair whose only fault is a back link that nothing follows', async () => {
      const report = await check(oddCase('two-way.c', ['node->next->prev = node;', ';']));
      expect([report.verdict, ...codesOf(report)]).toEqual(['fair', 'broken-back-link']);
    });
  });

  describe('when the user says what it is', () => {
    const queue = oddCase('dangling-rear.c');

    it('holds a queue to what a stack does', async () => {
      const report = await check(queue, { picks: { structure: 'stack' } });
      expect(report).toMatchObject({ verdict: 'poor', structure: 'stack' });
      expect(report.binding).toContainEqual({ verb: 'structure', name: 'stack', from: 'given' });
      expect(calledIn(report.findings[0])).toEqual(['place', 'place', 'cook']);
    });

    it('finds nothing if that is what it was taken for', async () => {
      expect(await check(queue, { picks: { structure: 'queue' } })).toMatchObject({ verdict: 'good' });
    });

    it('lists the structures if there is none of that name', async () => {
      await expect(check(queue, { picks: { structure: 'rope' } })).rejects.toThrow(/stack, queue/);
    });
  });

  describe('that could not all be run', () => {
    it('is not complete if a function that changes it never ran', async () => {
      const visitor = `void change_each(int (*change)(int)) {
  for (struct node *node = head; node != NULL; node = node->next) node->value = change(node->value);
}

void print(void)`;
      const report = await check(oddCase('two-way.c', ['void print(void)', visitor]));
      expect(report).toMatchObject({ verdict: 'good', complete: false, findings: [] });
      expect(report.unchecked.join()).toContain('change_each');
    });

    it.each(['graph.c', 'quadtree.c'])('draws %s, and takes no comfort from its main', async (name) => {
      const files = [join(ROOT, 'test/programs/collection-cases', name)];
      const { report, drawing } = await checkFiles({ files, input: async () => '' }, {});
      expect(report).toMatchObject({ complete: false, structure: undefined, findings: [] });
      expect(drawing.picture.nodes.length).toBeGreaterThanOrEqual(3);
    });

    it('still checks the memory of a graph', async () => {
      const freesPort = ['connect(port, mine);', 'free(port);\n  connect(port, mine);'];
      expect(codesOf(await check(oddCase('graph.c', freesPort)))).toEqual(['use-after-free']);
    });
  });
});
