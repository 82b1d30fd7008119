import assert from 'node:assert/strict';
import { once } from 'node:events';
import { eventually, hoverAt, open, reset, run } from './support';

/** The tests share a process with the extension, so they see the thread that it starts. */
async function buildInWorker(name) {
  const editor = await open(name, 'ant bee ant');
  const [[worker]] = await Promise.all([once(process, 'worker'), run('buildFromFile')]);
  return { editor, worker };
}

describe('a table’s worker', () => {
  afterEach(reset);

  it('ends, and its memory with it, when the table is closed', async () => {
    const { worker } = await buildInWorker('closed.txt');
    assert.ok(worker.threadId > 0);
    await run('clear');
    await eventually(() => assert.equal(worker.threadId, -1));
  });

  it('leaves no figures if it dies, and is rebuilt on request with its operations', async () => {
    const { editor, worker } = await buildInWorker('dying.txt');
    await run('runScript', { script: 'insert cat' });
    assert.ok(await hoverAt(editor, 0, 1));
    await worker.terminate();
    assert.equal(await hoverAt(editor, 0, 1), undefined);
    assert.equal((await run('rebuild')).keys, 3);
    assert.ok(await hoverAt(editor, 0, 1));
  });
});
