import assert from 'node:assert/strict';

import * as vscode from 'vscode';
import { faults, TABLE } from '../programs/faults';
import { largeShapes } from '../programs/large-shapes';
import { shapes } from '../programs/shapes';
import { debug, endSession, untilStopped } from './debugging';
import { codesOf, currentReport, describeIf, eventually, reset, run } from './support';

const inspect = (expression = 'it', shape) => run('inspectVariable', { expression, shape });
const step = (command) =>
  untilStopped(() => vscode.commands.executeCommand(`workbench.action.debug.${command}`));
const assertIncludes = (actual, expected = {}) =>
  assert.deepEqual(Object.fromEntries(Object.keys(expected).map((name) => [name, actual[name]])), expected);

describeIf(process.env.HASHSCOPE_DEBUGGER)('a program paused in lldb-dap', () => {
  afterEach(endSession);
  afterEach(() => run('clear', { all: true }));
  after(reset);

  for (const [name, definition] of Object.entries({ ...shapes, ...largeShapes })) {
    it(`is sound with ${name}`, async () => {
      await debug(definition);
      const report = await inspect(definition.expression);
      assert.deepEqual(report.findings, []);
      assertIncludes(report.shape, definition.shape);
      assertIncludes(report, { ...definition.report, partial: false });
      if (definition.holds) assert.equal((await run('traceKey', { key: definition.holds })).found, true);
    });
  }

  for (const [name, definition] of Object.entries(faults)) {
    it(`has a ${name}`, async () => {
      await debug(definition);
      const report = await inspect();
      assert.deepEqual(codesOf(report), [name.split(' ')[0]]);
      assert.match(report.findings[0].message, definition.message);
      assert.equal(report.verdict, 'poor');
    });
  }

  it('is read again at every stop, even from inside a call', async () => {
    await debug(
      {
        types: TABLE,
        body: 'table *it = filled(4, 8);\nput(it, "new", 2); // here\nit->count = 0;\nputs("");',
      },
      { breakAt: '// here' },
    );
    assertIncludes(await inspect(), { keys: 8, changed: 0 });
    await step('stepInto');
    assertIncludes(await currentReport(), { keys: 8, changed: 0 });
    await step('stepOut');
    assertIncludes(await currentReport(), { keys: 9, changed: 1, findings: [] });
    await step('continue');
    assert.deepEqual(codesOf(await currentReport()), ['wrong-count']);
  });

  it('takes the variable from the Variables view, and a correction to its guess', async () => {
    await debug({
      types: 'typedef struct n { char *a; int b; struct n *c; } N; N *it[2];',
      body: 'EACH(2) { it[i] = calloc(1, sizeof(N)); it[i]->a = strdup("same"); it[i]->b = 7 + i; } it[0]->c = calloc(1, sizeof(N)); it[0]->c->a = strdup("same"); it[0]->c->b = 9;',
    });
    assert.deepEqual(
      codesOf(await run('inspectVariable', { variable: { name: 'it', evaluateName: 'it' } })),
      ['duplicate-key'],
    );
    assertIncludes(await inspect('it', { key: 'b' }), { keys: 3, findings: [] });
  });

  it('is found from a crash inside the C library', async () => {
    await debug({
      types: TABLE,
      body: 'table *it = filled(4, 8); char *volatile wild = (char *) 8; return strcmp(wild, it->buckets[0]->key);',
    });
    assert.equal((await inspect()).keys, 8);
  });

  it('refuses what is missing, unrecognisable or a call, and runs nothing', async () => {
    await debug({ types: TABLE, body: 'table *it = filled(4, 8); double ratio = 1;' });
    for (const expression of ['absent', 'ratio', 'put(it, 0, 0)', 'it->count = 1', 'it->count++'])
      assert.equal(await inspect(expression), undefined, expression);
    assertIncludes(await inspect(), { keys: 8, findings: [] });
  });

  for (const [name, interrupt] of Object.entries({
    resumed: () => vscode.commands.executeCommand('workbench.action.debug.continue'),
    ended: endSession,
  })) {
    it(`is labelled partial, with no wrong count, and can be ${name} in the middle of a read`, async () => {
      await debug(
        { types: TABLE, body: 'table *it = filled(30000, 30000);\nputs(""); // here\nit = filled(4, 3);' },
        { breakAt: '// here' },
      );
      const reading = inspect();
      await eventually(async () => assertIncludes(await currentReport(), { partial: true, findings: [] }));
      await interrupt();
      assert.equal(await reading, undefined);
      if (name === 'resumed')
        await eventually(async () =>
          assertIncludes(await currentReport(), { keys: 3, partial: false, findings: [] }),
        );
      else assert.equal((await run('newTable', { script: 'insert fine' })).keys, 1);
    });
  }
});
