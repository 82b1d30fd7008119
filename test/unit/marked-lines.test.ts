import { describe, expect, it } from 'vitest';
import { changed, checker } from '../support/checks';
import { isRightLine, plantedFaults } from '../support/marked-lines';
import { lacks, ROOT } from '../support/system';

describe('the score of a marked line', () => {
  const source = ['void f(void) {', '  a();', '  if (b) {', '    ;', '  }', '  c();', '  d();', '}'].join(
    '\n',
  );
  const rightLines = (isRemoved) =>
    [1, 2, 3, 4, 5, 6, 7, 8].filter((marked) => isRightLine({ isRemoved, line: 4, source }, marked));

  it('takes only a changed line itself', () => {
    expect(rightLines(false)).toEqual([4]);
  });

  it('takes the statements on either side of a gap', () => {
    expect(rightLines(true)).toEqual([3, 4, 5, 6]);
  });
});

describe.skipIf(lacks('c++'))('a planted fault', { timeout: 180_000 }, () => {
  const checkBoth = checker();
  const firstFinding = async (files) => (await checkBoth(files, { keepsNames: true })).findings[0];
  const faults = plantedFaults(ROOT);

  it.each([
    ['a count is not kept', 'heap.c:35 statement dropped', 'heap->count--;'],
    ['a link is lost in a rotation', 'avl.cpp:16 statement dropped', 'node->left = top->right;'],
    ['an earlier operation left the tail unset', 'doubly.cpp:37 statement dropped', 'tail = node;'],
    ['a loop does not move on', 'returned-head.c:43 statement dropped', '->next;'],
    ['an array of pointers is overrun', 'old-style.c:21 < to <=', ' < '],
    ['a full ring takes one more', 'menu-inline.cpp:16 < to <=', 'cuantos < N'],
    ['the crash hid how the function is called', 'returned-head.c:46 == to !=', 'before == NULL'],
  ])('is marked and mended where %s', async (_, id, mend) => {
    const fault = faults.find((each) => each.id === id);
    const { location, edit } = await firstFinding({ [fault.name]: fault.source });
    expect(isRightLine(fault, location.line), `line ${location.line}`).toBe(true);
    expect(edit.after).toContain(mend);
  });

  it('is not mended by a change that only stops the table from growing', async () => {
    const { code, edit, message } = await firstFinding(changed('chained.c', 'hash(e->key) % size', 'i'));
    expect([code, edit]).toEqual(['lost-key', undefined]);
    expect(message).not.toContain('failure goes');
  });

  it('is mended in a small table, which stays slow', async () => {
    const [[name, source]] = Object.entries(changed('chained.c', '    before = e;\n', ''));
    const { edit } = await firstFinding({
      [name]: source
        .replace('  if (d->count >= d->size) grow(d);\n', '')
        .replace(/static void grow[^]*?\n}\n/, ''),
    });
    expect(edit.after).toContain('before = e;');
  });
});
