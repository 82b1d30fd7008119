import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as vscode from 'vscode';
import {
  currentReport,
  eventually,
  FOLDER,
  hoverAt,
  open,
  range,
  reset,
  ROOT,
  run,
  withSetting,
  write,
} from './support';

const DICTIONARY = join(process.env.HASHSCOPE_CS50 ?? join(ROOT, '../shared/data/cs50'), 'dictionary.txt');

describe('building a table', () => {
  afterEach(reset);

  it('registers every command of the manifest, and no other', async () => {
    const extension = vscode.extensions.getExtension('hashscope.hashscope');
    await extension.activate();
    const registered = (await vscode.commands.getCommands()).filter((id) => /^hashscope\.\w+$/.test(id));
    assert.deepEqual(
      registered.sort(),
      extension.packageJSON.contributes.commands.map(({ command }) => command).sort(),
    );
  });

  it('reads the active file as the editor shows it, unsaved or untitled', async () => {
    const editor = await open('unsaved.txt', 'the cat sat on the mat');
    await editor.edit((edit) => edit.insert(new vscode.Position(0, 0), 'today '));
    const { tokens, keys } = await run('buildFromFile');
    assert.deepEqual([tokens, keys], [7, 6]);
    assert.equal(readFileSync(editor.document.fileName, 'utf8'), 'the cat sat on the mat');

    await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ content: 'A a b' }));
    assert.equal((await run('buildFromFile', { ignoreCase: true })).keys, 2);
  });

  it('reads several selections, without joining them', async () => {
    const editor = await open('selections.txt', 'one two three\nfour five six');
    editor.selections = [new vscode.Selection(0, 0, 0, 7), new vscode.Selection(1, 5, 1, 9)];
    assert.equal((await run('buildFromSelection')).keys, 3);
    assert.equal((await run('traceKey', { key: 'five' })).found, true);
    assert.equal((await run('traceKey', { key: 'three' })).found, false);
  });

  it('reads a folder, less its excluded and binary files', async () => {
    write('folder/a.txt', 'alpha beta');
    write('folder/deep/b.txt', 'beta gamma');
    write('folder/node_modules/c.txt', 'excluded');
    write('folder/notes.log', 'ignored');
    write('folder/picture.bin', Buffer.from([1, 0, 2, 65, 66]));
    await withSetting('files.exclude', { '**/*.log': true }, async () => {
      const folder = vscode.Uri.file(join(FOLDER, 'folder'));
      const { tokens, keys } = await run('buildFromFiles', folder, [folder]);
      assert.deepEqual([tokens, keys], [4, 3]);
    });
  });

  it('takes its defaults from the settings', async () => {
    await withSetting('hashscope.design', 'linear', () =>
      withSetting('hashscope.hash', 'djb2', async () => {
        const { design, hash } = await run('buildFromFile', { uri: write('defaults.txt', 'a b') });
        assert.deepEqual([design, hash], ['linear', 'djb2']);
      }),
    );
  });

  it('keeps the previous table after bad input', async () => {
    await open('kept.txt', 'one two three');
    await run('buildFromFile');
    const attempts = [
      ['buildFromSelection'],
      ['buildFromFile', { buckets: 0 }],
      ['buildFromFile', { uri: write('binary.dat', Buffer.from([0, 1, 2])) }],
      ['buildFromFile', { uri: 'absent.txt' }],
      ['buildFromFile', { uri: write('latin.txt', Buffer.from('caf\xe9', 'latin1')) }],
      ['buildFromFile', { hash: 'nonesuch' }],
      ['runScript', { script: 'insert four\nexplode' }],
    ];
    for (const attempt of attempts) {
      assert.equal(await run(...attempt), undefined, JSON.stringify(attempt));
      assert.equal((await currentReport()).keys, 3);
    }
  });

  it('keeps several tables, and switches between them', async () => {
    await run('buildFromFile', { uri: write('first.txt', 'a') });
    await run('buildFromFile', { uri: write('second.txt', 'a b') });
    assert.equal((await run('switchTable', { name: 'first.txt' })).keys, 1);
    await run('clear');
    assert.equal((await currentReport()).keys, 2);
  });

  it('performs operations and undoes them', async () => {
    await run('newTable', { integers: true, hash: 'identity', design: 'linear', buckets: 2 });
    assert.deepEqual((await run('runScript', { script: 'insert 1\ninsert 3\ninsert 5\nfind 3' })).results, [
      'inserted',
      'inserted',
      'full',
      'found',
    ]);
    assert.equal((await run('runScript', { script: 'delete 1' })).report.tombstones, 1);
    const { keys, tombstones } = await run('undo');
    assert.deepEqual([keys, tombstones], [2, 0]);
  });

  it('reads a legacy code page as the editor was told to', async () => {
    const document = await vscode.workspace.openTextDocument(
      write('cyrillic.txt', Buffer.from([0xea, 0xee, 0xf2])),
      { encoding: 'windows1251' },
    );
    await vscode.window.showTextDocument(document);
    await run('buildFromFile');
    assert.equal((await run('traceKey', { key: 'кот' })).found, true);
  });

  it('reads a virtual file system', async () => {
    const content = Buffer.from('id;name\r\n1;Ann\r\n2;Bo\r\n3;Ann\r\n');
    const provider = {
      onDidChangeFile: new vscode.EventEmitter().event,
      watch: () => new vscode.Disposable(() => {}),
      stat: () => ({ type: vscode.FileType.File, ctime: 0, mtime: 0, size: content.length }),
      readFile: () => content,
      ...Object.fromEntries(
        ['readDirectory', 'createDirectory', 'writeFile', 'delete', 'rename'].map((name) => [
          name,
          () => assert.fail(name),
        ]),
      ),
    };
    const registration = vscode.workspace.registerFileSystemProvider('memory', provider, {
      isReadonly: true,
    });
    const { tokens, keys } = await run('buildFromFiles', { uri: 'memory:/people.csv', column: 'NAME' });
    registration.dispose();
    assert.deepEqual([tokens, keys], [3, 2]);
  });

  it('streams an open file that is too large for extensions to see', async () => {
    const uri = write('huge.txt', '');
    const block = `${range(50_000)
      .map((index) => `word${index}`)
      .join('\n')}\n`;
    for (let copy = 0; copy < 112; copy++) appendFileSync(uri.fsPath, block);
    await vscode.commands.executeCommand('vscode.open', uri);
    await eventually(() => assert.equal(vscode.window.tabGroups.activeTabGroup.activeTab.label, 'huge.txt'));
    assert.equal(vscode.window.activeTextEditor, undefined);
    const { tokens, keys } = await run('buildFromFile');
    assert.deepEqual([tokens, keys], [112 * 50_000, 50_000]);
  });

  it('copies a command line that builds the same table', async function () {
    if (process.platform === 'win32') this.skip();
    await run('buildFromFile', {
      uri: write("it's here.txt", 'one two Two three'),
      ignoreCase: true,
      design: 'quadratic',
      buckets: 7,
    });
    const { report } = await run('runScript', { script: 'insert $(oops)\ndelete one' });
    const line = await run('copyCommandLine');
    const script = `hashscope() { node "$HASHSCOPE_ROOT/dist/cli.js" "$@" --json; }; ${line}`;
    assert.deepEqual(
      JSON.parse(execFileSync('sh', ['-c', script], { cwd: FOLDER, encoding: 'utf8' })),
      JSON.parse(JSON.stringify(report)),
    );
  });

  it('builds other structures through the same commands', async () => {
    const editor = await open('fruit.txt', 'pear apple plum pear');
    assert.equal((await run('buildStructure', { structure: 'tree' })).height, 2);
    assert.match((await hoverAt(editor, 0, 6)).text, /Depth \| 2/);
    assert.equal((await run('buildStructure', { structure: 'trie' })).nodes, 13);
    assert.equal((await run('buildStructure', { structure: 'suffix-tree' })).longestRepeat, 'pear');
    await run('buildStructure', { structure: 'list' });
    assert.equal(await run('runScript', { script: 'behead\nbehead\nbehead\nbehead' }), undefined);
    assert.deepEqual((await run('runScript', { script: 'reverse' })).report.items, ['plum', 'apple', 'pear']);
    assert.deepEqual((await run('undo')).items, ['pear', 'apple', 'plum']);

    const edges = await open('edges.txt', 'load_a -> sum\nload-b->sum');
    assert.deepEqual((await run('buildStructure', { structure: 'graph' })).order, [
      'load_a',
      'load-b',
      'sum',
    ]);
    assert.equal((await hoverAt(edges, 1, 2)).word, 'load-b');
    assert.match(await run('export', { format: 'dot', target: 'edges.dot' }), /"load-b" -> "sum"/);
  });

  it('compares hashes, designs and structures, best first', async () => {
    const rows = await run('compare', {
      uri: write(
        'compared.txt',
        range(300)
          .map((index) => `key${index}`)
          .join(' '),
      ),
    });
    assert.ok(rows.every(({ hit = Infinity }, index) => index === 0 || hit >= rows[index - 1].hit));
    assert.equal(rows.find(({ design }) => design === 'list').hit, 150.5);
    assert.equal(new Set(rows.map(({ design }) => design)).size, 12);
  });

  it('checks a text against a dictionary, in a table or a trie', async () => {
    const dictionary = write('dictionary.txt', 'cat\nsat\nthe\n');
    await open('essay.txt', 'The cat zat. The cat sat.\n');
    const inOneChain = await run('checkSpelling', { dictionary, buckets: 1 });
    assert.deepEqual([inOneChain.misspellings, inOneChain.comparisons], [['zat'], 3 + 1 + 3 + 3 + 1 + 2]);
    assert.deepEqual((await run('checkSpelling', { dictionary, structure: 'trie' })).misspellings, ['zat']);
  });
});

(existsSync(DICTIONARY) ? describe : describe.skip)('the CS50 dictionary', () => {
  afterEach(reset);

  it('fills the known buckets', async () => {
    const { keys, usedBuckets, longestChain } = await run('buildFromFile', {
      uri: DICTIONARY,
      split: 'lines',
      hash: 'djb2',
      buckets: 262_144,
    });
    assert.deepEqual([keys, usedBuckets, longestChain], [143_091, 110_391, 6]);
  });

  it('can be searched in every structure', async () => {
    for (const structure of ['list', 'doubly-linked-list', 'tree', 'trie', 'suffix-tree', 'graph']) {
      await run('buildStructure', { uri: DICTIONARY, split: 'lines', structure });
      assert.equal((await run('traceKey', { key: 'zygote' })).found, true, structure);
    }
  });
});
