import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import * as vscode from 'vscode';
import {
  codesOf,
  currentReport,
  describeIf,
  eventually,
  open,
  range,
  hoverAt,
  reset,
  ROOT,
  run,
  withSetting,
  write,
} from './support';

const keys = () =>
  write(
    'keys.txt',
    range(2000)
      .map((index) => `key${index}`)
      .join('\n'),
  );
const program = (body) =>
  `#define N 4096\nunsigned hash(const char *s)\n{\n${body}\n}\nint main(void) { return 0; }\n`;
const DJB2 =
  'unsigned h = 5381; while (*s) h = h * 33 + (unsigned char) *s++; return h * 2654435761u >> 20 & (N - 1);';

async function rewrite(editor, text) {
  await editor.edit((edit) => edit.replace(new vscode.Range(0, 0, editor.document.lineCount, 0), text));
  await editor.document.save();
}

describeIf(spawnSync('cc', ['--version']).status === 0)('a hash function in C', () => {
  afterEach(reset);

  it('has a CodeLens that tests it', async () => {
    const { document } = await open('lens.c', program('return s[0] % N;'));
    const lenses = await eventually(async () => {
      const found = await vscode.commands.executeCommand('vscode.executeCodeLensProvider', document.uri);
      assert.deepEqual(
        found.map(({ range: { start } }) => start.line),
        [1, 5],
      );
      return found;
    });
    const report = await vscode.commands.executeCommand(lenses[0].command.command, {
      ...lenses[0].command.arguments[0],
      uri: keys(),
    });
    assert.deepEqual([report.verdict, report.buckets, report.usedBuckets], ['poor', 4096, 1]);
    assert.ok(codesOf(report).includes('ignored-input'));
  });

  it('is run again on save, and for a key that is not in the table', async () => {
    const editor = await open('saved.c', program('return s[0] % N;'));
    editor.selection = new vscode.Selection(3, 2, 3, 2);
    await run('testHashFunction', { uri: keys() });
    assert.equal((await run('traceKey', { key: 'A stranger' })).bucket, 65);
    await rewrite(editor, program(DJB2));
    await eventually(async () => assert.equal((await currentReport()).verdict, 'good'));
  });

  it('is run again when the source of a helper is saved', async () => {
    const helper = (body) => `unsigned mix(const char *s) { return ${body}; }\n`;
    write('mix.h', 'unsigned mix(const char *s);\n');
    write('caller.c', '#include "mix.h"\nunsigned hash(const char *s) { return mix(s) % 64; }');
    const editor = await open('mix.c', helper('s[0]'));
    assert.equal(
      (await run('testHashFunction', { hashSource: 'caller.c:hash', uri: keys() })).usedBuckets,
      1,
    );
    await rewrite(editor, helper('s[3]'));
    await eventually(async () => assert.equal((await currentReport()).usedBuckets, 10));
  });

  it('sends a compile error to Problems, at its line, until it is fixed', async () => {
    const editor = await open('broken.c', program('return missing;'));
    const options = { hashSource: 'broken.c:hash', uri: keys() };
    const problems = () => vscode.languages.getDiagnostics(editor.document.uri);
    assert.equal(await run('testHashFunction', options), undefined);
    await eventually(() =>
      assert.deepEqual(
        problems().map(({ range: { start }, severity }) => [start.line, severity]),
        [[3, vscode.DiagnosticSeverity.Error]],
      ),
    );
    await rewrite(editor, program(DJB2));
    await eventually(() => assert.deepEqual(problems(), []));
  });

  it('takes paths in the compiler’s arguments from the workspace, and leaves no files behind', async () => {
    const scratch = () => readdirSync(tmpdir()).filter((name) => /^hashscope-[\da-f-]{36}$/.test(name));
    const before = scratch();
    write('lib/size.h', '#define SIZE 7\n');
    write('included.c', '#include <size.h>\nunsigned hash(const char *s) { return s[3] % SIZE; }');
    await withSetting('hashscope.compilerArguments', ['-Ilib'], async () =>
      assert.equal(
        (await run('testHashFunction', { hashSource: 'included.c:hash', uri: keys() })).usedBuckets,
        7,
      ),
    );
    const made = () => scratch().filter((name) => !before.includes(name));
    assert.equal(made().length, 1);
    await run('clear');
    await eventually(() => assert.deepEqual(made(), []));
  });

  it('runs although another function does not compile, which goes to Problems', async () => {
    const { document } = await open('elsewhere.c', `${program(DJB2)}int other(void) { return lost; }\n`);
    const report = await run('testHashFunction', { hashSource: 'elsewhere.c:hash', uri: keys() });
    assert.equal(report.buckets, 4096);
    await eventually(() =>
      assert.equal(vscode.languages.getDiagnostics(document.uri)[0].range.start.line, 6),
    );
  });

  it('reads the design from the code, whatever the setting', async () => {
    const store =
      'char *t[N];\nvoid put(char *s) { int i = hash(s); while (t[i]) i = (i + 1) % N; t[i] = s; }';
    write('probing.c', program(DJB2) + store);
    const { design, setup } = await run('testHashFunction', { hashSource: 'probing.c:hash', uri: keys() });
    assert.deepEqual([design, setup[2].from, setup[2].location.line], ['linear', 'code', 8]);
  });

  it('is poor while its table loses keys, which is marked again after a save', async () => {
    const sound = readFileSync(`${ROOT}/test/programs/own-hash/grows-by-chain.c`, 'utf8');
    const lossy = sound.replace('unsigned row = 0;', 'unsigned row = 1;');
    const editor = await open('grows.c', lossy);
    const marks = () => vscode.languages.getDiagnostics(editor.document.uri).map(({ code }) => code);
    const uri = write('ids.txt', range(300).join('\n'));
    const broken = await run('testHashFunction', { hashSource: 'grows.c:hash', uri });
    assert.deepEqual([broken.verdict, codesOf(broken)[0]], ['poor', 'lost-key']);
    await eventually(() => assert.deepEqual(marks(), ['lost-key']));

    await rewrite(editor, sound);
    await eventually(() => assert.deepEqual(marks(), []));
    const { verdict, setup, unchecked } = await currentReport();
    assert.deepEqual([verdict, setup[0].from, unchecked], ['good', 'code', undefined]);
    assert.match(setup[0].text, /grown from 100$/);

    await rewrite(editor, lossy);
    await eventually(() => assert.deepEqual(marks(), ['lost-key']));
  });

  it('opens an adapter for a function that it cannot call', async () => {
    write('odd.c', 'unsigned hash(char **words, char *separator, char *end) { return 0; }');
    assert.equal(await run('testHashFunction', { hashSource: 'odd.c:hash', uri: keys() }), undefined);
    const { document } = vscode.window.activeTextEditor;
    assert.deepEqual([document.isUntitled, document.languageId], [true, 'c']);
    assert.match(document.getText(), /adapted_hash/);
  });

  it('shows undefined behaviour at its line', async () => {
    const { document } = await open(
      'overflow.c',
      program('int h = 7;\nwhile (*s) h = h * 1000003 + *s++;\nreturn (unsigned) h % N;'),
    );
    assert.ok(
      codesOf(await run('testHashFunction', { hashSource: 'overflow.c:hash', uri: keys() })).includes(
        'undefined-behaviour',
      ),
    );
    await eventually(() =>
      assert.equal(vscode.languages.getDiagnostics(document.uri)[0].range.start.line, 4),
    );
  });
});

describe('a hash function in TypeScript', () => {
  afterEach(reset);

  it('is out of date when its file changes on disk', async () => {
    write('outside.ts', 'export const hash = (key: string): number => key.length;');
    const editor = await open('pets.txt', 'cat\ngoat\n');
    await run('testHashFunction', { hashSource: 'outside.ts:hash', uri: editor.document.uri });
    await eventually(async () => {
      write('outside.ts', 'export const hash = (key: string): number => key.length + 1000;');
      assert.match((await hoverAt(editor, 0, 1)).text, /out of date/);
    });
    assert.equal(parseInt((await run('traceKey', { key: 'cat' })).hash, 16), 1003);
  });

  it('hashes a new key once when two calls bring it at the same time', async () => {
    write('twice.ts', 'export const hash = (key: string): number => key.length;');
    await run('testHashFunction', { hashSource: 'twice.ts:hash', uri: keys() });
    const traces = await Promise.all(
      ['abcdefghij', 'abcdefghij', 'ab'].map((key) => run('traceKey', { key })),
    );
    assert.deepEqual(
      traces.map(({ hash }) => parseInt(hash, 16)),
      [10, 10, 2],
    );
  });

  it('stands among the built-in hashes in a comparison', async () => {
    write('length.ts', 'export function hash(key: string): number { return key.length; }');
    assert.equal(
      (await run('testHashFunction', { hashSource: 'length.ts:hash', uri: keys() })).usedBuckets,
      4,
    );
    assert.equal(
      (await run('compare')).find(({ hash, design }) => hash === 'length.ts:hash' && design === 'chaining')
        .worst,
      1000,
    );
  });
});

describeIf(spawnSync('cc', ['--version']).status === 0)('a verdict in the code', () => {
  afterEach(reset);

  const quickFixes = async ({ uri }) =>
    (
      await vscode.commands.executeCommand(
        'vscode.executeCodeActionProvider',
        uri,
        new vscode.Range(0, 0, 0, 0),
      )
    ).filter(({ title }) => title.startsWith('Change N'));
  const small = (body) => program(body).replace('4096', '64 /* buckets */');

  it('marks the size, and offers one that was measured with the user’s hash', async () => {
    const { document } = await open('small.c', small(DJB2));
    await run('testHashFunction', { hashSource: 'small.c:hash', uri: keys() });
    const [problem] = await eventually(() => {
      const problems = vscode.languages.getDiagnostics(document.uri);
      assert.deepEqual(
        problems.map(({ code, range: { start } }) => [code, start.line]),
        [['overloaded', 0]],
      );
      return problems;
    });
    assert.match(problem.message, /^2,000 keys share 64 buckets/);
    const [fix] = await quickFixes(document);
    await vscode.workspace.applyEdit(fix.edit);
    assert.equal(document.lineAt(0).text, '#define N 2048 /* buckets */');
    await document.save();
    const { probes } = await eventually(async () => {
      const report = await currentReport();
      assert.equal(report.buckets, 2048);
      return report;
    });
    assert.equal(fix.title, `Change N to 2,048 (your hash then makes ${probes.hit.toFixed(1)} comparisons)`);
  });

  it('offers no size where the hash could not use it', async () => {
    const { document } = await open('first.c', small('return s[0] % N;'));
    await run('testHashFunction', { hashSource: 'first.c:hash', uri: keys() });
    await eventually(() => assert.ok(vscode.languages.getDiagnostics(document.uri).length > 0));
    assert.deepEqual(await quickFixes(document), []);
  });
});
