import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { currentReport, eventually, hoverAt, open, reset, run, withSetting, write } from './support';

const insert = (editor, line, character, text) =>
  editor.edit((edit) => edit.insert(new vscode.Position(line, character), text));

describe('the editor', () => {
  afterEach(reset);

  it('shows a word’s count, hash, bucket, place, cost and neighbours', async () => {
    const editor = await open('hover.txt', 'ant bee a bee');
    await run('buildFromFile', { buckets: 1 });
    assert.match(
      (await hoverAt(editor, 0, 5)).text,
      /Count \| 2[^]*Bucket \| 0 of 1[^]*2 of 3[^]*2 comparisons[^]*`ant` → `bee` → `a`/,
    );
    // The published FNV-1a hash of "a".
    assert.match((await hoverAt(editor, 0, 8)).text, /0xe40c292c/);
  });

  it('sums up a selection', async () => {
    const editor = await open('selection.txt', 'ant bee a bee');
    await run('buildFromFile', { buckets: 1 });
    editor.selection = new vscode.Selection(0, 4, 0, 13);
    assert.match((await hoverAt(editor, 0, 5)).text, /3, 2 of them distinct[^]*\| 7, or 2.33 each/);
  });

  it('places words rightly after emoji and CRLF', async () => {
    const editor = await open('emoji.txt', '😀😀 first\r\n👩‍👩‍👧 don’t 日本語\r\n');
    await run('buildFromFile');
    assert.equal((await hoverAt(editor, 0, 6)).word, 'first');
    assert.equal((await hoverAt(editor, 1, 10)).word, 'don’t');
  });

  it('keeps keys as text, and trusts only its own commands', async () => {
    const keys = ['<script>', 'a|b', '](command:x)', '__proto__', '`a`'];
    const editor = await open('hostile.txt', keys.join('\n'));
    await run('buildFromFile', { split: 'lines', buckets: 1 });
    for (const [line, key] of keys.entries()) {
      const { text, markdown } = await hoverAt(editor, line, 1);
      assert.ok(text.split('\n')[0].includes(key));
      const outsideCode = text.replace(/(`+) ?.*?\1(?!`)/g, '').replace(/\[Trace this key\]\([^()]*\)/, '');
      assert.doesNotMatch(outsideCode, /<script|command:|__proto__|a\|b/);
      assert.deepEqual(markdown.isTrusted, { enabledCommands: ['hashscope.traceKey', 'hashscope.rebuild'] });
    }
  });

  it('has no hover outside the sources, or when it is switched off', async () => {
    const source = await open('source.txt', 'word');
    await run('buildFromFile');
    assert.equal(await hoverAt(await open('bystander.txt', 'word'), 0, 1), undefined);
    await withSetting('hashscope.hover', false, async () =>
      assert.equal(await hoverAt(source, 0, 1), undefined),
    );
    assert.ok(await hoverAt(source, 0, 1));
  });

  it('follows an edit, and never shows the old count meanwhile', async () => {
    const editor = await open('live.txt', 'echo echo');
    await run('buildFromFile');
    await insert(editor, 0, 9, ' echo');
    assert.doesNotMatch((await hoverAt(editor, 0, 1)).text, /Count \| 2/);
    await eventually(async () => assert.match((await hoverAt(editor, 0, 1)).text, /Count \| 3/));
  });

  it('follows a selection that an edit has moved', async () => {
    const editor = await open('moved.txt', 'outside\none two\noutside');
    editor.selection = new vscode.Selection(1, 0, 1, 7);
    await run('buildFromSelection');
    await insert(editor, 0, 0, 'new line\n');
    await insert(editor, 2, 3, ' and');
    assert.equal((await currentReport()).keys, 3);
    assert.equal((await run('traceKey', { key: 'outside' })).found, false);
  });

  it('marks a large source stale until it is rebuilt', async () => {
    await withSetting('hashscope.liveUpdateLimit', 0, async () => {
      const editor = await open('large.txt', 'echo');
      await run('buildFromFile');
      await insert(editor, 0, 4, ' echo');
      assert.match((await hoverAt(editor, 0, 1)).text, /out of date.*Rebuild/);
      assert.equal((await run('rebuild')).tokens, 2);
    });
  });

  it('keeps its operations when the source changes', async () => {
    const editor = await open('history.txt', 'one');
    await run('buildFromFile');
    await run('runScript', { script: 'insert typed' });
    await insert(editor, 0, 3, ' two');
    assert.equal((await currentReport()).keys, 3);
  });

  it('takes in a new file of its folder, even one that is open', async () => {
    const folder = vscode.Uri.joinPath(write('growing/first.txt', 'ant'), '..');
    await run('buildFromFiles', { uri: folder });
    const editor = await open('growing/second.txt', '');
    await eventually(async () => {
      await insert(editor, 0, 0, 'bee ');
      await editor.document.save();
      assert.equal((await currentReport()).keys, 2);
    });
  });

  it('undoes two operations when asked twice at once', async () => {
    await run('newTable', { script: 'insert a' });
    for (const key of 'bc') await run('runScript', { script: `insert ${key}` });
    await Promise.all([run('undo'), run('undo')]);
    assert.equal((await currentReport()).keys, 1);
  });

  it('notices a change on disk to a file that is not open', async () => {
    const uri = write('disk.txt', 'one');
    await run('buildFromFile', { uri });
    await vscode.workspace.fs.writeFile(uri, Buffer.from('one two'));
    await eventually(async () => assert.equal((await currentReport()).keys, 2));
  });
});
