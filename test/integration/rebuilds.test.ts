import assert from 'node:assert/strict';
import { once } from 'node:events';
import { utimesSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';
import { currentReport, eventually, FOLDER, open, range, reset, run, write } from './support';

/** Well beyond the pause between a change and its rebuild. */
const QUIET_MS = 1500;
const words = (count) =>
  range(count)
    .map((index) => `key${index}`)
    .join('\n');
const prepend = (editor, text) => editor.edit((builder) => builder.insert(new vscode.Position(0, 0), text));

/** Each build starts a thread, and the tests share a process with the extension. */
async function buildsDuring(work) {
  let builds = 0;
  const count = () => builds++;
  process.on('worker', count);
  try {
    await work();
    await sleep(QUIET_MS);
  } finally {
    process.off('worker', count);
  }
  return builds;
}

/** Writes a file with the same time of change each time. */
function writeDated(name, content) {
  const uri = write(name, content);
  utimesSync(uri.fsPath, 1e9, 1e9);
  return uri;
}

/** A new watcher misses what happens before it is ready, so the file is written until one reports it. */
async function writeUntilReported(name, content) {
  const watcher = vscode.workspace.createFileSystemWatcher(new vscode.RelativePattern(FOLDER, name));
  let isReported = false;
  watcher.onDidChange(() => (isReported = true));
  await eventually(async () => {
    writeDated(name, content);
    await sleep(300);
    assert.ok(isReported);
  }).finally(() => watcher.dispose());
}

describe('a rebuild', () => {
  afterEach(reset);

  it('does not follow a watcher’s event for a file that is as it was read', async () => {
    await run('buildFromFile', { uri: writeDated('same.txt', 'ant bee') });
    assert.equal(await buildsDuring(() => writeUntilReported('same.txt', 'ant bee')), 0);
  });

  it('follows a write that the file’s time does not show', async () => {
    await run('buildFromFile', { uri: writeDated('longer.txt', 'ant bee') });
    await writeUntilReported('longer.txt', 'ant bee cat');
    await eventually(async () => assert.equal((await currentReport()).keys, 3));
  });

  it('happens once if a command comes just after an edit', async () => {
    const editor = await open('edited.txt', 'ant bee');
    await run('buildFromFile');
    const builds = await buildsDuring(async () => {
      await prepend(editor, 'cat ');
      assert.equal((await run('traceKey', { key: 'cat' })).found, true);
    });
    assert.equal(builds, 1);
  });

  it('makes a comparison start again, on the new keys', async () => {
    const count = 20_000;
    const editor = await open('interrupted.txt', words(count));
    await run('buildFromFile', { split: 'lines' });
    const comparing = run('compare');
    await eventually(async () => assert.ok((await currentReport()).comparison));
    await prepend(editor, 'one more\n');
    await run('rebuild');
    const rows = await comparing;
    assert.equal(new Set(rows.map(({ design }) => design)).size, 12);
    // A hit in a list of n keys costs (n + 1) / 2.
    assert.equal(rows.find(({ design }) => design === 'list').hit, (count + 2) / 2);
    assert.equal((await currentReport()).comparison.length, rows.length);
  });

  it('does not lose a spelling check', async () => {
    const dictionary = write('few-words.txt', 'cat\nthe\n');
    await open('long-essay.txt', `${'the cat\n'.repeat(1_000_000)}zat\n`);
    const checking = run('checkSpelling', { dictionary });
    await once(process, 'worker');
    await eventually(async () => assert.equal((await run('rebuild'))?.keys, 2));
    assert.deepEqual((await checking)?.misspellings, ['zat']);
  });
});
