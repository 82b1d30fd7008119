// What three kinds of new user come to do, each from a clean start.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ordersCsv } from '../../scripts/lib/examples.mjs';
import { words } from '../support/engine';
import { execute, lacks, ROOT } from '../support/system';
import { clipboardOf, expectCount, expectText, useWorkbench } from './support';

const vs = useWorkbench({
  files: {
    'speller.c': readFileSync(join(ROOT, 'examples/speller.c')),
    'typed.c':
      'unsigned size;\nunsigned hash(const char *s) {\nunsigned h = 0;\nh += *s;\nreturn h % size;\n}\nvoid load(int n) { size = n; }\n',
    'words.txt': words(20_000).join('\n'),
    'orders.csv': ordersCsv(2e5),
  },
});

it.skipIf(lacks('cc'))('a student finds out why their speller is slow, and fixes it', async () => {
  await vs.openFile('speller.c');
  // While it starts, VS Code may redraw the lens for a moment as plain text, which takes no click.
  await vs.editor.getByRole('button', { name: 'Check this table' }).click();
  await expectCount(vs.editor.getByRole('button', { name: 'Test this hash function' })).toBe(0);
  await vs.view.getByRole('button', { name: 'Test the Hash Function' }).click();
  await vs.pick('words.txt');
  await expectText(vs.view.locator('.verdict')).toMatch(/^Poor/);
  await expectText(vs.view.locator('[data-code=ignored-input]')).toContain('Only the first byte');
  await expectText(vs.view.locator('[data-code=overloaded]')).toContain('20,000 keys share 26 buckets');

  await vs.replaceLine('#define N', '#define N 32749');
  await vs.replaceLine(
    '(tolower',
    'unsigned h = 0; while (*word) h = h * 131 + tolower(*word++); return h % N',
  );
  await vs.command('File: Save');
  await expectText(vs.view.locator('.banner')).toContain('does not compile');
  await expectCount(vs.editor.locator('.squiggly-error')).toBe(1);

  await vs.replaceLine(
    'unsigned h',
    'unsigned h = 0; while (*word) h = h * 131 + tolower((unsigned char) *word++); return h % N;',
  );
  await vs.command('File: Save');
  await expectText(vs.view.locator('.verdict')).toMatch(/^Good.*Before, it was poor/);
  await expectCount(vs.editor.locator('.squiggly-error')).toBe(0);
  await expectText(vs.view.locator('#setup')).toContain('32,749 buckets');
});

it.skipIf(lacks('cc'))('the verdict from before stays while the editor saves half-typed code', async () => {
  await vs.command('File: Toggle Auto Save');
  try {
    await vs.openFile('typed.c');
    await vs.editor.getByRole('button', { name: 'Test this hash function' }).click();
    await vs.pick('words.txt');
    await vs.answer('Number of buckets', '32749');
    const verdict = vs.view.locator('.verdict');
    await expectText(verdict).toMatch(/^Poor/);
    const first = /\d[\d,.]+/.exec(await verdict.textContent())[0];
    await vs.replaceLine('h += ', 'while (*s) h += *s++;');
    await expectText(verdict).toContain('Before, it was');
    await vs.replaceLine('h += ', 'while (*s) h = h * 131 + *s++;');
    await expectText(verdict).toMatch(/^Good/);
    await expectText(vs.view.locator('.before')).toContain(first);
  } finally {
    await vs.command('File: Toggle Auto Save');
  }
});

it('a teacher steps through quadratic probing, a delete and a resize', async () => {
  await vs.command('Hashscope: New Empty Table');
  await vs.pick('Integers');
  await vs.answer('Number of buckets', '11');
  await vs.openPanel();
  await vs.choose('Design', 'Quadratic probing');
  const toEnd = async (verb, key) => {
    await vs.perform(verb, key);
    await expectText(vs.view.locator('.player h3')).toMatch(new RegExp(`${verb}.*${key}`));
    await vs.view.getByLabel('Step', { exact: true }).press('End');
  };
  const slots = vs.view.locator('#steps .box');
  for (const key of ['10', '21', '32']) await toEnd('Insert', key);
  await expectText(vs.view.locator('.step-text')).toContain('Put 32 in slot 3');
  await expectCount(vs.view.locator('.stage .hop')).toBe(2);
  await vs.view.getByRole('button', { name: 'Previous step' }).click();
  await expectText(vs.view.locator('.listing [aria-current]')).toBe('if slot is empty: absent');

  await toEnd('Delete', '21');
  await expectText(slots).toContain('†');
  await toEnd('Resize', '13');
  await expectCount(slots).toBe(13);
  await expectText(slots).not.toContain('†');
  expect((await slots.first().boundingBox()).height).toBeGreaterThan(36);
  await vs.view.getByRole('button', { name: 'Undo' }).click();
  await expectText(slots).toContain('†');
});

it('an engineer compares hashes on many ids, and pastes the result', { timeout: 200_000 }, async () => {
  await vs.command('File: Focus on Files Explorer');
  await vs.menuOf(vs.explorerItem('orders.csv'), 'Build Table from Column');
  await vs.pick('order_id');
  await expectText(vs.view.locator('.table-heading')).toContain('200,000 keys');
  await vs.view.getByRole('button', { name: 'Compare Hashes and Designs' }).click();
  await expectText(vs.view.locator('.recommendation')).toMatch(
    /A first answer, from the first 2,048 keys.*Hash\w/,
  );
  await vs.view.getByRole('button', { name: 'Copy the comparison as Markdown' }).click({ timeout: 180_000 });
  await expect.poll(() => clipboardOf(vs)).toMatch(/\| murmur3 \| robin-hood \| \d\.\d\d \|/);

  const markdown = await clipboardOf(vs);
  expect(markdown).toMatch(/#### Hashes and designs\n\n- Hash: \*\*wyhash\*\*/);
  const [, command] = /Reproduce with `hashscope (.*)`/.exec(markdown);
  const { stdout } = execute('sh', ['-c', `node "${ROOT}/dist/cli.js" ${command}`], { cwd: vs.folder });
  expect(markdown).toContain(`**${stdout.split('\n')[0]}**`);
});

it('the walkthrough opens an example in one click, and terms explain themselves', async () => {
  await vs.command('Welcome: Open Walkthrough');
  await vs.pick('Get started with Hashscope');
  await vs.page.getByRole('button', { name: 'Open the Example' }).click();
  await vs.view.getByRole('button', { name: 'Load factor', exact: true }).click();
  await expectText(vs.view.locator('.meaning')).toContain('Keys divided by buckets');
});
