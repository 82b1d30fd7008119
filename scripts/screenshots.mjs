// Takes the pictures of the README and the walkthrough, from the packaged extension in a real VS Code.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { findDebuggers } from './lib/debugger.mjs';
import { eventsCsv } from './lib/events.mjs';
import { ROOT } from './lib/paths.mjs';
import { Workbench } from './lib/workbench.mjs';

const EXAMPLES = ['library.txt', 'words.txt', 'orders.csv', 'cycle.c'];
/** Time for the map and the decorations, which follow the figures. */
const DRAWING_MS = 500;

const vs = await new Workbench().open({
  files: {
    ...Object.fromEntries(EXAMPLES.map((name) => [name, readFileSync(join(ROOT, 'dist/examples', name))])),
    'events.csv': eventsCsv(),
  },
  settings: {
    'breadcrumbs.enabled': false,
    'editor.occurrencesHighlight': 'off',
  },
  hasDebugger: true,
  viewport: { width: 1200, height: 780 },
  scale: 1.5,
});

async function openExample(title, result) {
  await vs.command('Hashscope: Open an Example');
  await vs.pick(title);
  await vs.view.locator(result).first().waitFor();
}

const scenes = {
  async text() {
    await vs.build('library.txt', { Buckets: '64' });
    await vs.settled();
    await vs.openChoices(false);
    await vs.clickWord('librarian');
    await vs.hover('librarian');
  },
  speller: () => openExample('A slow speller', '.verdict.poor'),
  async check() {
    await openExample('loses words', '#failure .player');
    await vs.view.getByRole('button', { name: 'line 47' }).click();
  },
  async replay() {
    await openExample('A tree in Python', '.verdict.poor');
    await vs.view.getByRole('button', { name: 'Replay Line by Line' }).first().click();
    await vs.view.locator('.scene svg').waitFor();
  },
  point: () => openExample('A Java key', '.verdict.poor'),
  async probing() {
    await openExample('Quadratic probing', '.player');
    await vs.openPanel();
    await vs.view.getByLabel('Step', { exact: true }).press('End');
  },
  async exercise() {
    await vs.command('Hashscope: New Empty Table');
    await vs.pick('An exercise from a book');
    await vs.answer('Keys to insert', '10, 22, 31, 4, 15');
    await vs.answer('Hash formula', 'h(k) = (3k + 5) mod 11');
    await vs.answer('Size of the table', '11');
    await vs.answer('Probe formula', 'h + i + 3i²');
    await vs.view.locator('.player').waitFor();
    await vs.openPanel();
    await vs.view.getByLabel('Step', { exact: true }).press('End');
    await vs.view.getByRole('button', { name: 'Previous step' }).click();
  },
  async ids() {
    await vs.build('orders.csv');
    await vs.openPanel();
    await vs.view.getByRole('button', { name: 'Compare Hashes and Designs' }).click();
    await vs.view.getByRole('button', { name: 'Compare again' }).waitFor();
    await vs.view.locator('h1').scrollIntoViewIfNeeded();
  },
  async partitions() {
    await vs.build('events.csv', {
      Design: 'Partitions',
      Partitions: '12',
      Partitioner: 'Kafka, Java client',
    });
    await vs.view.locator('.verdict', { hasText: 'librdkafka' }).waitFor();
    await vs.openChoices(false);
  },
  async debugger() {
    if (!findDebuggers()['lldb-dap']) throw new Error('The picture of the debugger needs lldb-dap.');
    execFileSync('cc', ['-g', 'cycle.c', '-o', 'cycle'], { cwd: vs.folder });
    await vs.debug({
      type: 'lldb-dap',
      request: 'launch',
      name: 'cycle',
      program: join(vs.folder, 'cycle'),
      disableASLR: false,
    });
    await vs.command('Hashscope: Inspect Variable in Debugger');
    await vs.pick('pets');
    await vs.view.locator('.verdict').waitFor();
    await vs.command('View: Hide Panel');
  },
};

/** Arguments name the pictures to take; with none, all are taken. */
const wanted = process.argv.slice(2);

try {
  for (const [name, arrange] of Object.entries(scenes)) {
    if (wanted.length > 0 && !wanted.includes(name)) continue;
    await vs.reset();
    await arrange();
    await vs.settled();
    await vs.page.waitForTimeout(DRAWING_MS);
    await vs.page.screenshot({ path: join(ROOT, 'media/screenshots', `${name}.png`) });
  }
} finally {
  await vs.close();
}
