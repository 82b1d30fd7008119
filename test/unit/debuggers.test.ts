// Real programs in real debug adapters, without VS Code. A launch takes about a second, so the adapters take the
// programs in turn; HASHSCOPE_EVERY_ADAPTER=1 gives each to all three.

import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, it } from 'vitest';
import { Corrections } from '../../src/host/debugger/corrections';
import { faults, TABLE } from '../programs/faults';
import { largeShapes } from '../programs/large-shapes';
import { cppProgram, libraryShapes } from '../programs/library-shapes';
import { compile, textOf } from '../programs/program';
import { judgementOf, renamer } from '../programs/rename';
import { shapes } from '../programs/shapes';
import { DEBUGGERS, Paused } from '../support/paused';
import { lacksHeader, scratch } from '../support/system';

const { folder } = scratch();
const ADAPTERS = Object.keys(DEBUGGERS);
const codesOf = ({ findings }) => findings.map(({ code }) => code);
let [paused, programs] = [undefined, 0];

async function pause(adapter, definition, { crashes, flags, breakAt } = {}) {
  const built = compile(folder, `program${programs++}`, definition, flags);
  const lines = crashes ? [] : [built.stopLine, ...(breakAt ? [built.lineOf(breakAt) + 1] : [])];
  return Object.assign((paused = await Paused.launch(adapter, built, lines)), built);
}

/** The same program with random identifiers gets the same verdict, or a question. */
async function expectSameIfRenamed(adapter, definition, report) {
  const rename = renamer(textOf(definition), programs);
  await paused.client.close();
  await pause(adapter, { ...definition, rename });
  const renamed = await paused.inspect(rename(definition.expression ?? 'it'));
  expect([judgementOf(report), 'uncertain']).toContain(judgementOf(renamed.report));
}

afterEach(async () => {
  await paused?.client.close();
  paused = undefined;
});

describe.each(ADAPTERS)('in %s', (adapter) => {
  const test = it.skipIf(!DEBUGGERS[adapter] && !process.env.HASHSCOPE_REQUIRE_RUNTIMES);
  const share = (definitions) =>
    Object.entries(definitions).filter(
      (_, index) => process.env.HASHSCOPE_EVERY_ADAPTER || ADAPTERS[index % ADAPTERS.length] === adapter,
    );

  test.for(share({ ...shapes, ...largeShapes, ...libraryShapes }))(
    '%s is sound',
    async ([, definition], { skip }) => {
      if (definition.header && lacksHeader(definition.header)) skip();
      const { report, keys } = await (await pause(adapter, definition)).inspect(definition.expression);
      const condition = definition.report.keys > 0 ? 'sound' : 'empty';
      expect(report).toMatchObject({
        ...definition.report,
        findings: [],
        condition,
        shape: definition.shape ?? {},
      });
      if (definition.holds) expect(keys).toContain(definition.holds);
      await expectSameIfRenamed(adapter, definition, report);
    },
  );

  test.for(share(faults))('%s is found', async ([name, definition]) => {
    const { question, answer } = definition;
    const { report: first } = await (await pause(adapter, definition)).inspect();
    if (question) expect(first).toMatchObject({ condition: 'uncertain', findings: [], question });
    const { report } = question ? await paused.inspect('it', { shape: answer }) : { report: first };
    expect(codesOf(report)).toEqual([name.split(' ')[0]]);
    expect(report.findings[0].message).toMatch(definition.message);
    expect(report.verdict).toBe('poor');
    if (!question) await expectSameIfRenamed(adapter, definition, report);
  });

  test.for([
    ['it.count++;', 40, ['wrong-count']],
    ['it.tail = it.head;', 40, ['wrong-tail']],
    ['it.num_lookups++;', 40, []],
    ['it.num_lookups++;', 2, []],
  ])('“%s” after a stop with %i lookups gives %j', async ([step, lookups, codes]) => {
    const types = `${TABLE} struct { node *head, *tail; int num_lookups, count; } it;`;
    const body = `node b = {"bee"}, a = {"ant", &b}; it.head = &a; it.tail = &b; it.count = 2; it.num_lookups = ${lookups};\n${step} // here`;
    const inspector = (await pause(adapter, { types, body }, { breakAt: '// here' })).inspector();
    expect((await paused.inspect('it', { inspector })).report.condition).toBe('sound');
    await paused.client.resume();
    const { report } = await paused.inspect('it', { inspector });
    expect([codesOf(report), report.question]).toEqual([codes, undefined]);
  });

  test('the containers of C++ are read, and none of their operators is called', async () => {
    await pause(adapter, cppProgram);
    for (const variable of cppProgram.variables) {
      const { report, keys } = await paused.inspect(variable);
      expect({ variable, keys: keys.sort(), condition: report.condition }).toEqual({
        variable,
        keys: ['ant', 'bee', 'cat'],
        condition: 'sound',
      });
    }
    const inspector = paused.inspector();
    await paused.inspect('map', { inspector });
    const [{ id: frameId }] = (await paused.client.request('stackTrace', { threadId: paused.stop.threadId }))
      .stackFrames;
    for (const [index, key] of ['ant', 'bee', 'cat'].entries()) {
      const { result } = await paused.client.request('evaluate', {
        expression: `bucket[${index}]`,
        frameId,
        context: 'watch',
      });
      expect(inspector.presenter.lookUp(key).bucket).toBe(Number(result));
    }
    for (const expression of ['lists[2]', '*owned', 'owned->next'])
      await expect(paused.inspect(expression)).rejects.toThrow('would call one of its operators');
    expect((await paused.inspect('raw[2]')).keys).toEqual(['bee', 'cat']);
  });

  test('a crash in the C library is placed in the program, whose variables are offered', async () => {
    const { lineOf, source } = await pause(
      adapter,
      {
        types: `${TABLE} node *global[3];`,
        body: 'table *it = filled(4, 8); node *first = it->buckets[0]; double ratio = 1; void *raw = it;\nreturn strcmp(global[0] ? "" : (char *) 8, first->key); // here',
      },
      { crashes: true },
    );
    const { report } = await paused.inspect();
    expect(report).toMatchObject({
      keys: 8,
      verdict: 'fair',
      crash: { location: { file: source, line: lineOf('// here') + 1 } },
    });
    expect(report.summary).toMatch(/^Crashed: .*segmentation fault.*Nothing in its 8 nodes explains/);
    const likely = await paused.inspector().likelyVariables(paused.stop);
    expect(likely.map(({ name }) => name)).toEqual(['it', 'global', 'first']);

    await expect(paused.inspect('absent')).rejects.toThrow('There is no variable');
    await expect(paused.inspect('ratio')).rejects.toThrow('no table, list or tree');
    await expect(paused.inspect('raw')).rejects.toThrow('void pointer');
    expect((await paused.inspect('(table *) raw')).report.keys).toBe(8);
  });

  test('a step is followed in a few round trips, with no layout asked for twice', async () => {
    await pause(
      adapter,
      { types: TABLE, body: 'table *it = filled(4, 8);\nput(it, strdup("new"), 2); // here' },
      { breakAt: '// here' },
    );
    const { inspector, rounds } = paused.inspectorInRounds();
    expect((await paused.inspect('it', { inspector })).report).toMatchObject({ keys: 8, changed: 0 });
    await paused.client.resume('next');
    rounds.length = 0;
    expect((await paused.inspect('it', { inspector })).report).toMatchObject({
      keys: 9,
      changed: 1,
      findings: [],
    });
    expect(rounds.flat().filter(([, args]) => args.expression?.includes('sizeof'))).toEqual([]);
    expect(rounds.length).toBeLessThanOrEqual(4);

    const withoutMemory = { ...paused.stop, adapter: 'unknown', readsMemory: false };
    const { report } = await paused.inspect('it', { stop: withoutMemory });
    expect(report).toMatchObject({ keys: 9, condition: 'sound' });
  });

  test('a large table is drawn in part first, and whole at the end', async () => {
    await pause(adapter, { types: TABLE, body: 'table *it = filled(64, 5000);' });
    const inspector = paused.inspector();
    await inspector.find(paused.stop, 'it');
    await inspector.begin({ shape: {}, isNewStop: true });
    const verdicts = [];
    for (let progress; !progress?.isDone;) {
      progress = await inspector.readFor(verdicts.length > 0 ? 20 : 0);
      if (progress.summary) verdicts.push(progress.summary.verdict.text);
    }
    expect(verdicts[0]).toMatch(/^Partial/);
    expect(inspector.presenter.report()).toMatchObject({
      keys: 5000,
      condition: 'sound',
      summary: verdicts.at(-1),
    });
  });

  test('a large table reads the same through files, which are removed, and without them', async () => {
    await pause(adapter, { types: TABLE, body: 'table *it = filled(64, 9000);' });
    const inspect = (scratch) => paused.inspect('it', { stop: { ...paused.stop, scratch } });
    const relay = join(folder, `relay of ${adapter}`);
    const { keys, report } = await inspect(relay);
    expect([new Set(keys).size, report.condition]).toEqual([9000, 'sound']);
    const usedFiles = paused.client.sent.some(({ args }) => args.expression?.includes(relay));
    expect(usedFiles).toBe(!paused.stop.readsMemory);
    if (usedFiles) expect(readdirSync(relay)).toEqual([]);
    expect((await inspect(join(paused.source, 'no folder'))).keys).toEqual(keys);
  });

  test('corrections stored as version 1 still apply', async () => {
    // As the first release wrote them, under lldb-dap.
    const shapes = [
      ['N*[2]', { key: 'b' }],
      ['Map', { size: 'slots', count: '', key: 'b' }],
      ['holder', { entry: 'second', dummy: 'yes' }],
      ['N**', { size: '1' }],
    ];
    const corrections = new Corrections(new Map([['shapes', { version: 1, shapes }]]));
    await pause(adapter, {
      types: `typedef struct n { char *a; int b; struct n *c; } N;
        typedef struct { N **v; int capacity, slots, count; } Map; struct holder { N *first, *second; };`,
      body: `N x = {"same", 7}, y = {"same", 8, &x}, *array[2] = {&y}, **bare = array;
        Map map = {array, 1, 2, 9}; const Map *pointer = &map; struct holder lists = {&x, &y};`,
    });
    const corrected = async (variable) => {
      const shape = corrections.of(await paused.inspector().find(paused.stop, variable));
      return (await paused.inspect(variable, { shape })).report;
    };
    expect(await corrected('array')).toMatchObject({ shape: { key: 'b' }, findings: [] });
    for (const variable of ['map', 'pointer'])
      expect(await corrected(variable)).toMatchObject({ shape: shapes[1][1], buckets: 2, findings: [] });
    expect(await corrected('lists')).toMatchObject({ shape: shapes[2][1], keys: 1 });
    expect(await corrected('bare')).toMatchObject({ buckets: 1, keys: 2 });
  });

  test('a build without symbols is told so', async () => {
    await pause(adapter, { types: TABLE, body: 'table *it = filled(4, 8);' }, { crashes: true, flags: [] });
    await expect(paused.inspect()).rejects.toThrow('no debug symbols');
  });
});

describe.skipIf(!DEBUGGERS['lldb-dap'] && !process.env.HASHSCOPE_REQUIRE_RUNTIMES)(
  'with the program’s own hash',
  () => {
    it('finds misplaced keys, judges a sound table, and accuses nothing by another hash', async () => {
      const { source } = await pause('lldb-dap', {
        types: `${TABLE}
        unsigned hash(const char *s) { unsigned h = 5381; while (*s) h = h * 33 + *s++; return h; }
        unsigned first(const char *s) { return s[0]; }
        table *by(unsigned (*f)(const char *), int size) { table *t = filled(size, 0); EACH(60) { char *key = strdup(WORD(i)); put(t, key, f(key) % size); } return t; }`,
        body: `table *sound = by(hash, 61), *slow = by(first, 61), *grown = by(hash, 16);
        grown->buckets = memcpy(calloc(32, sizeof(node *)), grown->buckets, 16 * sizeof(node *)); grown->capacity = 32;`,
      });
      const inspect = async (variable, name) =>
        (await paused.inspect(variable, { hashSource: `${source}:${name}` })).report;

      const [misplaced] = (await inspect('grown', 'hash')).findings;
      expect(misplaced).toMatchObject({
        code: 'wrong-bucket',
        message: expect.stringMatching(/table of 16 buckets/),
      });
      expect(await inspect('sound', 'hash')).toMatchObject({ condition: 'sound', unchecked: [] });
      const slow = await inspect('slow', 'first');
      expect(slow).toMatchObject({ condition: 'sound', verdict: 'poor' });
      expect(codesOf(slow)).toContain('ignored-input');
      const other = await inspect('sound', 'first');
      expect(other.findings).toEqual([]);
      expect(other.unchecked[0]).toMatch(/does not seem to be the hash/);
    });
  },
);
