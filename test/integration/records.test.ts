import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import * as vscode from 'vscode';
import { codesOf, describeIf, eventually, hoverAt, open, range, reset, run } from './support';

const has = (program) => spawnSync(program, ['--version']).status === 0;
const csv = (header, rows) => [header, ...rows].join('\n');

async function lensesOf({ uri }, lines) {
  return eventually(async () => {
    const lenses = await vscode.commands.executeCommand('vscode.executeCodeLensProvider', uri);
    assert.deepEqual(
      lenses.map(({ range: { start } }) => start.line),
      lines,
    );
    return lenses.map(
      ({ command }) =>
        (options) =>
          vscode.commands.executeCommand(command.command, { ...command.arguments[0], ...options }),
    );
  });
}

const problemsOf = ({ uri }) =>
  vscode.languages
    .getDiagnostics(uri)
    .map(({ range: { start }, severity }) => [start.line, vscode.DiagnosticSeverity[severity]]);

describeIf(has('javac'))('a key type in Java', () => {
  afterEach(reset);

  it('goes from its CodeLens to Problems, hover, trace and export', async () => {
    const { document } = await open(
      'Span.java',
      `class Span { int from, to;
        void extend() { to++; }
        public int hashCode() { return 31 * from + to; }
        public boolean equals(Object o) { return ((Span) o).from == from && ((Span) o).to == to; } }`,
    );
    const rows = await open(
      'spans.csv',
      csv(
        'to,from',
        range(500).map((index) => [218 + 24 * index, 200 + 24 * index]),
      ),
    );
    const [test] = await lensesOf(document, [2]);
    const report = await test({ uri: rows.document.uri });
    assert.deepEqual([report.preset, report.buckets, report.usedBuckets], ['java-hashmap', 1024, 24]);
    await eventually(() =>
      assert.deepEqual(problemsOf(document), [
        [2, 'Warning'],
        [1, 'Information'],
      ]),
    );

    const hash = 31 * 200 + 218;
    const { text, word } = await hoverAt(rows, 1, 5);
    assert.equal(word, '218,200');
    assert.match(text, new RegExp(`200, 218.*${hash.toString(16)}`, 's'));
    const trace = await run('traceKey', { key: '(200, 218)' });
    assert.deepEqual([trace.found, trace.bucket], [true, hash % 1024]);
    assert.equal((await run('traceKey', { key: '0, 7' })).bucket, 7);
    assert.match(await run('export', { format: 'csv', target: 'report.csv' }), /"\(2048, 2066\)"/);
    assert.match(
      await run('export', { format: 'markdown', target: 'report.md' }),
      /stats spans.csv .*--hash-source \S*Span.java:Span.hashCode/,
    );
  });
});

describeIf(has('rustc'))('a key type in Rust', () => {
  afterEach(reset);

  it('is tested on generated keys, and its faults go to Problems', async () => {
    const code = (field) => `struct Cell { x: u8, y: u8 }
      impl PartialEq for Cell { fn eq(&self, other: &Self) -> bool { self.x == other.x } }
      impl std::hash::Hash for Cell {
        fn hash<H: std::hash::Hasher>(&self, state: &mut H) { (self.x, self.${field}).hash(state) } }`;
    const editor = await open('cell.rs', code('y'));
    const [test] = await lensesOf(editor.document, [3]);
    const report = await test({ generate: 'grid:400' });
    assert.deepEqual([report.preset, codesOf(report)], ['rust-hashmap', ['unstable-hash']]);
    assert.match(report.summary, /generated, not yours: a grid of 20 × 20/);
    await eventually(() => assert.deepEqual(problemsOf(editor.document), [[3, 'Warning']]));

    await editor.edit((edit) => edit.replace(new vscode.Range(0, 0, 9, 0), code('z')));
    await editor.document.save();
    // No run has shown that the first fault is gone.
    await eventually(() =>
      assert.deepEqual(problemsOf(editor.document), [
        [3, 'Error'],
        [3, 'Warning'],
      ]),
    );
  });
});

describe('keys with their hash codes', () => {
  afterEach(reset);

  it('go into a real table, and have a hover and a trace', async () => {
    const rows = await open(
      'codes.csv',
      csv(
        'key,hash',
        range(100).map((index) => [`k${index}`, index << 16]),
      ),
    );
    const report = await run('chooseKeys', {
      uri: rows.document.uri,
      hashColumn: 'hash',
      preset: 'java-hashmap',
    });
    assert.deepEqual([report.buckets, report.usedBuckets], [256, 100]);
    assert.match((await hoverAt(rows, 4, 0)).text, /k3.*00030000/s);
    assert.equal((await run('traceKey', { key: 'k3' })).bucket, 3);
    assert.match(
      await run('export', { format: 'markdown', target: 'report.md' }),
      /stats codes.csv .*--hash-column hash/,
    );
  });
});
