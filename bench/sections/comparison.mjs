import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { ROOT } from '../../scripts/lib/paths.mjs';
import { plainIds, uuidRows } from '../inputs.mjs';
import { median, ms, printTable, times } from '../measure.mjs';

const ROUNDS = 3;

/** From the start of the process to its first answer, if it gives one, and to its end. */
async function timed(...args) {
  const started = performance.now();
  const child = spawn(process.execPath, [join(ROOT, 'dist/cli.js'), ...args], {
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  let first;
  child.stderr.on('data', (text) => /first answer/.test(text) && (first ??= performance.now() - started));
  const [status] = await once(child, 'close');
  if (status !== 0) throw new Error(`hashscope ${args.join(' ')} ended with status ${status}.`);
  return { first, all: performance.now() - started };
}

export async function comparison() {
  const rows = [];
  const inputs = [
    ['100,000 UUIDs', uuidRows(1e5)],
    ['1,000,000 UUIDs', uuidRows(1e6)],
    ['1,000,000 plain ids', plainIds(1e6)],
  ];
  for (const [name, file] of inputs) {
    const rounds = [];
    for (let round = 0; round < ROUNDS; round++)
      rounds.push({ one: (await timed('stats', file)).all, ...(await timed('compare', file)) });
    const [one, first, all] = ['one', 'first', 'all'].map((name) =>
      median(rounds.map((round) => round[name])),
    );
    rows.push([name, ms(one), ms(first), `${ms(all)} (${times(all / one)})`]);
  }
  printTable('Comparing hashes and designs', ['Keys', 'One table', 'First answer', 'The exact grid'], rows);
}
