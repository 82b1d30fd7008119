// test/unit/debuggers.test.ts runs every shape and fault in the adapters. These are about VS Code's part.

import assert from 'node:assert/strict';

import * as vscode from 'vscode';
import { MISPLACED, TABLE } from '../programs/faults';
import { ADAPTERS, debug, endSession, untilStopped } from './debugging';
import { codesOf, currentReport, describeIf, eventually, reset, run } from './support';

const inspect = (expression = 'it', shape) => run('inspectVariable', { expression, shape });
const step = (command) =>
  untilStopped(() => vscode.commands.executeCommand(`workbench.action.debug.${command}`));
const assertIncludes = (actual, expected = {}) =>
  assert.deepEqual(Object.fromEntries(Object.keys(expected).map((name) => [name, actual[name]])), expected);

const LARGE = {
  types: `${TABLE} node pool[900000];`,
  body: 'table *it = filled(64, 0); EACH(900000) { pool[i].next = it->buckets[i % 64]; it->buckets[i % 64] = &pool[i]; it->count++; }',
};

function describeIn(adapter, title, tests) {
  describeIf(ADAPTERS.includes(adapter))(`${title} in ${adapter}`, () => {
    afterEach(endSession);
    afterEach(() => run('clear', { all: true }));
    after(reset);
    tests();
  });
}

for (const adapter of ['lldb-dap', 'gdbtarget', 'gdb'])
  describeIn(adapter, 'a paused program', () => {
    it('is read again at every stop, even from inside a call, up to its crash', async () => {
      const source = await debug(
        {
          types: TABLE,
          body: 'table *it = filled(4, 8);\nput(it, "new", 2); // here\nit->buckets[3] = (node *) 0x30;\nputs("");',
        },
        { breakAt: '// here', adapter },
      );
      assertIncludes(await inspect(), { keys: 8, changed: 0, condition: 'sound' });
      await step('stepInto');
      assertIncludes(await currentReport(), { keys: 8, changed: 0 });
      await step('stepOut');
      assertIncludes(await currentReport(), { keys: 9, changed: 1, findings: [] });
      await step('continue');
      const report = await currentReport();
      assert.deepEqual(codesOf(report), ['bad-pointer']);
      assert.equal(report.crash.location.file, source);
      assert.match(report.summary, /^Crashed: .* segmentation fault on line \d+ of program\d+\.c, in main/);
    });
  });

describeIn('lldb-dap', 'a variable', () => {
  it('is taken from the Variables view, with a correction to its guess', async () => {
    await debug({
      types: 'typedef struct n { char *a; int b; struct n *c; } N; N *it[2];',
      body: 'EACH(2) { it[i] = calloc(1, sizeof(N)); it[i]->a = strdup("same"); it[i]->b = 7 + i; } it[0]->c = calloc(1, sizeof(N)); it[0]->c->a = strdup("same"); it[0]->c->b = 9;',
    });
    assertIncludes(await run('inspectVariable', { variable: { name: 'it', evaluateName: 'it' } }), {
      findings: [],
      question: 'Is “a” the whole key?',
    });
    assert.deepEqual(codesOf(await inspect('it', { key: 'a' })), ['duplicate-key']);
    assertIncludes(await inspect('it', { key: 'b' }), { keys: 3, findings: [] });
    assert.equal((await run('traceKey', { key: '9' })).found, true);
  });

  it('is in the middle of an insert that has yet to count its key, and broken if none will', async () => {
    const add = (counting) => `void add(table *t) {
      node *n = calloc(1, sizeof *n); n->key = strdup("new"); n->next = t->buckets[0]; t->buckets[0] = n;
      ${counting} // here
    }`;
    const stopIn = async (counting) => {
      await debug(
        { types: `${TABLE}\n${add(counting)}`, body: 'table *it = filled(4, 8);\nadd(it);' },
        { breakAt: '// here' },
      );
      return inspect();
    };
    const report = await stopIn('t->count++;');
    assertIncludes(report, { condition: 'changing', findings: [] });
    assert.match(report.summary, /^In the middle of add:/);
    await endSession();
    await stopIn('puts("added");');
    assert.deepEqual(codesOf(await inspect('it', { count: 'count' })), ['wrong-count']);
  });

  it('is refused if it is missing, unrecognisable or a call, and nothing is run', async () => {
    await debug({ types: TABLE, body: 'table *it = filled(4, 8); double ratio = 1;' });
    for (const expression of ['absent', 'ratio', 'put(it, 0, 0)', 'it->count = 1', 'it->count++'])
      assert.equal(await inspect(expression), undefined, expression);
    assertIncludes(await inspect(), { keys: 8, findings: [] });
  });

  it('is checked against the program’s hash only when that is given', async () => {
    const source = await debug(MISPLACED);
    assert.deepEqual((await inspect()).unchecked, ['whether the keys are in the right buckets']);
    const report = await run('inspectVariable', { expression: 'it', hashSource: `${source}:hash` });
    assert.deepEqual(codesOf(report).slice(0, 1), ['wrong-bucket']);
  });

  it('is labelled partial, with no wrong count, and can be resumed in the middle of a read', async () => {
    await debug(
      { ...LARGE, body: `${LARGE.body}\nputs(""); // here\nit = filled(4, 3);` },
      { breakAt: '// here' },
    );
    const reading = inspect();
    await eventually(async () => assertIncludes(await currentReport(), { partial: true, findings: [] }));
    await vscode.commands.executeCommand('workbench.action.debug.continue');
    assert.equal(await reading, undefined);
    await eventually(async () => assertIncludes(await currentReport(), { keys: 3, partial: false }));
  });

  it('is let go of when the session ends in the middle of a read', async () => {
    await debug(LARGE);
    const reading = inspect();
    await eventually(async () => assertIncludes(await currentReport(), { partial: true, findings: [] }));
    await endSession();
    assert.equal(await reading, undefined);
    assert.equal((await run('newTable', { script: 'insert fine' })).keys, 1);
  });
});
