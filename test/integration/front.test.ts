import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import * as vscode from 'vscode';
import { currentReport, describeIf, eventually, hoverAt, open, range, reset, run, write } from './support';

const numbered = (count, prefix = 'key') =>
  range(count)
    .map((index) => `${prefix}${index}\n`)
    .join('');
const rewrite = (editor, text) => editor.edit((edit) => edit.replace(new vscode.Range(0, 0, 9999, 0), text));
const SMALL = { hashes: ['djb2'], designs: ['chaining'], buckets: 1 };
/** In one chain of n keys, the last costs n. */
const keysCompared = (rows) => rows[0].worst;

describe('what is in front', () => {
  afterEach(reset);

  it('is the file that was opened after the table was built', async () => {
    await run('buildFromFile', { uri: write('old.txt', numbered(5)), buckets: 1 });
    await open('new.csv', `id,kind\n${numbered(30).replaceAll('\n', ',a\n')}`);
    assert.equal(keysCompared(await run('compare', SMALL)), 30);
    await run('buildFromFile', { uri: write('later.txt', numbered(7)), buckets: 1 });
    assert.equal(keysCompared(await run('compare', SMALL)), 7);
  });

  it('is the table of the file that the user turns to', async () => {
    const first = await open('first.txt', 'ant bee');
    await run('buildFromFile');
    await open('second.txt', 'cat dog emu');
    await run('buildFromFile');
    await vscode.window.showTextDocument(first.document);
    assert.equal((await run('traceKey', { key: 'ant' })).found, true);
    await open('unrelated.c', 'int main(void) { return 0; }');
    await run('compare', SMALL);
    assert.equal((await currentReport()).keys, 2);
  });

  it('is compared as it has just been written, and again when it changes', async () => {
    await run('buildFromFile', { uri: write('fresh.txt', numbered(5)), buckets: 1 });
    write('fresh.txt', numbered(9));
    assert.equal(keysCompared(await run('compare', SMALL)), 9);
    write('fresh.txt', numbered(12));
    await eventually(async () => assert.equal(keysCompared((await currentReport()).comparison), 12));
  });
});

describe('what the user typed', () => {
  afterEach(reset);

  it('comes back after its table is closed', async () => {
    await run('newTable', { structure: 'list', script: 'append kept' });
    await run('clear');
    assert.deepEqual((await run('reopenTable')).items, ['kept']);
  });

  it('can be undone when it no longer fits its source', async () => {
    const editor = await open('short.txt', 'a b c');
    await run('buildStructure', { structure: 'list' });
    await run('runScript', { script: 'insert-at 2 x' });
    await run('runScript', { script: 'append y' });
    await rewrite(editor, 'a');
    assert.equal(await run('rebuild'), undefined);
    assert.equal(await run('undo'), undefined);
    assert.deepEqual((await run('undo')).items, ['a']);
  });

  it('stays with the table that serves as a dictionary', async () => {
    const dictionary = write('prose.txt', 'the cat\nthe dog\n');
    await run('buildFromFile', { uri: dictionary, split: 'words', script: 'insert emu' });
    await open('letter.txt', 'The emu');
    await run('checkSpelling', { dictionary });
    assert.equal((await run('switchTable', { name: 'prose.txt (words, with operations)' })).keys, 4);
  });
});

describe('a selection', () => {
  afterEach(reset);

  async function select(name) {
    const editor = await open(name, 'ant\nbee\ncat\ndog\n');
    editor.selection = new vscode.Selection(1, 0, 2, 3);
    await run('buildFromSelection', { structure: 'list' });
    return editor;
  }

  it('follows its text through a change from outside, and never becomes other text', async () => {
    const { document } = await select('outside.txt');
    const writeOutside = async (text) => {
      write('outside.txt', text);
      await eventually(() => assert.equal(document.getText(), text));
    };
    await writeOutside('one\ntwo\nant\nbee\ncat\nemu\n');
    assert.deepEqual((await currentReport()).items, ['bee', 'cat']);
    await writeOutside('four\nfive\n');
    assert.equal(await run('traceKey', { key: 'four' }), undefined);
    assert.ok(await run('rebuild'));
  });

  it('has a hover for the word too', async () => {
    const editor = await open('hovered.txt', 'ant bee ant');
    editor.selection = new vscode.Selection(0, 0, 0, 11);
    await run('buildFromSelection');
    assert.match((await hoverAt(editor, 0, 1)).text, /`ant`.*Count \| 2.*Bucket.*the selection/s);
  });
});

describeIf(spawnSync('cc', ['--version']).status === 0)('an answer about code', () => {
  afterEach(reset);

  const main = (body) =>
    `#include <stdlib.h>\nint main(void) {\n  int *cell = malloc(sizeof *cell);\n  ${body}\n}\n`;
  const SOUND = main('free(cell);');
  const FAULTY = main('free(cell); *cell = 1;');
  const marks = ({ document }) => vscode.languages.getDiagnostics(document.uri).map(({ code }) => code);
  const save = async (editor, text) => {
    await rewrite(editor, text);
    await editor.document.save();
  };

  it('belongs to the file that did not compile', async () => {
    await open('apart/a/sound.c', SOUND);
    assert.equal((await run('checkTable')).verdict, 'good');
    const editor = await open('apart/b/typo.c', main('free(cell)'));
    assert.equal(await run('checkTable'), undefined);
    await save(editor, FAULTY);
    await eventually(() => assert.deepEqual(marks(editor), ['use-after-free']), 90);
    assert.equal((await currentReport()).verdict, 'poor');
  });

  it('comes from whichever command suits the file', async () => {
    await open('apart/d/list.c', `struct node { struct node *next; };\n${FAULTY}`);
    assert.equal((await run('testHashFunction')).findings[0].code, 'use-after-free');
    await open('apart/e/only.c', 'unsigned hash(const char *s) { return s[0]; }');
    assert.equal((await run('checkTable', { generate: 'uuids:50' })).hash, 'only.c:hash');
  });

  it('stays marked until a run shows that the fault is gone', async () => {
    const hash =
      'unsigned hash(const char *s) { unsigned h = 5381; while (*s) h = h * 33 + *s++; return h; }\n';
    const editor = await open('apart/c/both.c', FAULTY + hash);
    await run('checkTable');
    await run('testHashFunction', {
      hashSource: 'apart/c/both.c:hash',
      uri: write('some.txt', numbered(50)),
    });
    await save(editor, `${FAULTY}${hash}// saved\n`);
    await currentReport();
    assert.ok(marks(editor).includes('use-after-free'));
    await save(editor, SOUND + hash);
    await eventually(() => assert.ok(!marks(editor).includes('use-after-free')), 90);
  });
});

describeIf(spawnSync('python3', ['--version']).status === 0)('a Quick Fix on a size', () => {
  afterEach(reset);

  const table = (hash) => `class HashTable:
    def __init__(self, size):
        self.size = size
        self.rows = [[] for _ in range(size)]

    def hash(self, key):
        h = 0
        for c in key:
            h = ${hash}
        return h % self.size

    def put(self, key):
        self.rows[self.hash(key)].append(key)

table = HashTable(100)
`;

  async function fixesFor(name, hash) {
    const { document } = await open(name, table(hash));
    await run('testHashFunction', { hashSource: `${name}:hash`, uri: write('many.txt', numbered(3000)) });
    const line = document.lineAt(14).range;
    return {
      document,
      fixes: await vscode.commands.executeCommand('vscode.executeCodeActionProvider', document.uri, line),
    };
  }

  it('changes the number that a constructor is given', async () => {
    const { document, fixes } = await fixesFor('given.py', '((h ^ ord(c)) * 16777619) % 2**32');
    await vscode.workspace.applyEdit(fixes.find(({ title }) => title.startsWith('Change the size')).edit);
    assert.match(document.lineAt(14).text, /^table = HashTable\(\d{4}\)$/);
  });

  it('says why there is none, if the hash is poor too', async () => {
    const { fixes } = await fixesFor('poor.py', 'h + ord(c)');
    assert.ok(fixes.some(({ title }) => title.includes('mend the hash first')));
  });
});
