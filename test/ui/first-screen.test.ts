// What a new user sees without scrolling, in a laptop's window.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, it } from 'vitest';
import { ordersCsv } from '../../scripts/lib/examples.mjs';
import { range } from '../../src/engine/util/arrays';
import { words } from '../support/engine';
import { lacks, ROOT } from '../support/system';
import { expectCount, expectText, useWorkbench } from './support';

const vs = useWorkbench({
  files: {
    'speller.c': readFileSync(join(ROOT, 'examples/speller.c')),
    'Point.java': readFileSync(join(ROOT, 'examples/Point.java')),
    'small.js':
      'const SIZE = 31;\nconst rows = new Array(SIZE);\nfunction hash(key) {\n  let h = 2166136261;\n' +
      '  for (const c of key) h = Math.imul(h ^ c.charCodeAt(0), 16777619) >>> 0;\n  return h % SIZE;\n}\n' +
      'function add(key) { (rows[hash(key)] ??= []).push(key); }\n',
    'words.txt': words(5000).join('\n'),
    'orders.csv': ordersCsv(2000),
    'numbers.txt': range(0, 500)
      .map((key) => 64 * key)
      .join('\n'),
    'excel.csv': Buffer.from(
      `name\n${range(0, 6)
        .map((at) => `Jos${'éèêëáà'[at]}\n`)
        .join('')}`,
      'latin1',
    ),
  },
});

let usualSize;
beforeEach(async () => {
  usualSize = vs.page.viewportSize();
  await vs.page.setViewportSize({ width: 1366, height: 768 });
});
afterEach(async () => {
  if (await vs.view.locator('.choices-line').isVisible()) await vs.openChoices(false);
  await vs.page.setViewportSize(usualSize);
});

const expectOnScreen = (selector) =>
  expect.poll(() => vs.isOnScreen(vs.view.locator(selector).first())).toBe(true);
const status = () => vs.page.locator('.statusbar');
const lenses = () => vs.editor.locator('.codelens-decoration');

async function testHash(file, keys = 'words.txt') {
  await vs.openFile(file);
  await vs.command('Hashscope: Test This Hash Function');
  await vs.pick(keys);
  await vs.view.locator('.verdict.poor').waitFor();
  await vs.openChoices(false);
}

it.skipIf(lacks('cc'))(
  'has the verdict, the map and the main cause, and then a trace that is asked for',
  async () => {
    await testHash('speller.c');
    for (const selector of ['.verdict', '.map', '.cause']) await expectOnScreen(selector);
    await expectCount(vs.view.locator('details[open]')).toBe(1);
    await expectText(vs.view.locator('.findings h2')).toBe('Ignored input\nIdentical hashes\nOverloaded');
    await expectText(lenses()).toContain('Poor: a lookup makes');
    await vs.view.locator('.cause .key').first().click();
    await expectOnScreen('#steps .player h3');
    await expectOnScreen('#steps .step-text');
  },
);

it('shows a fix as a what-if, and turns green only when the code changes', async () => {
  await testHash('small.js');
  await vs.view.getByRole('button', { name: 'Try' }).first().click();
  await expectText(vs.view.locator('.what-if')).toMatch(/With [\d,]+ buckets it would be good/);
  await vs.choose('Hash', 'murmur3');
  await expectText(vs.view.locator('.what-if')).toMatch(/With murmur3 and [\d,]+ buckets/);
  await expectText(vs.view.locator('.verdict')).toMatch(/^Poor/);
  await expectText(status()).toContain('keys · poor');
  await expectText(lenses()).toContain('Poor');
  await vs.view.getByRole('button', { name: 'Back to my code' }).click();
  await expectCount(vs.view.locator('.what-if')).toBe(0);
  await expectText(vs.view.locator('.choices-line')).toContain('hash() · chaining · 31 buckets');

  await vs.clickWord('31');
  await vs.command('Quick Fix...');
  await vs.page.locator('.action-widget .monaco-list-row', { hasText: 'Change SIZE to 5,003' }).waitFor();
  await vs.page.keyboard.press('Enter');
  await expectText(vs.editor.locator('.view-line').first()).toBe('const SIZE = 5003;');
  await vs.command('File: Save');
  await expectText(vs.view.locator('.verdict')).toMatch(/^Good/);
  await expectText(status()).toContain('keys · good');
});

it.skipIf(lacks('javac'))(
  'an engineer learns why their Java Point fills few buckets, and mends it',
  async () => {
    await testHash('Point.java', 'grid');
    await expectText(vs.view.locator('.choices-line')).toContain('java-hashmap');
    await expectText(vs.view.locator('.verdict')).toMatch(/generated/i);
    await expectText(vs.view.locator('.cause').first()).toMatch(/hash/);
    for (const selector of ['.verdict', '.map', '.cause p']) await expectOnScreen(selector);
    await expectCount(vs.editor.locator('.squiggly-warning')).toBeGreaterThan(0);
    await vs.replaceLine('x ^ y', 'return (x * 0x9E3779B9 + y) * 0x85EBCA6B;');
    await vs.command('File: Save');
    await expectText(vs.view.locator('.verdict')).toMatch(/^Good.*Before, it was poor/);
  },
);

it('says which column it took for the keys, one click from the others', async () => {
  await vs.build('orders.csv');
  await vs.openChoices(false);
  await expectText(vs.view.locator('.recognised')).toContain('Column order_id: ORD-2026-0000000');
  await expectText(vs.view.locator('.table-heading .size')).toBe('2,000 keys');
  await vs.view.locator('.recognised').getByRole('button', { name: 'region' }).click();
  await expectText(vs.view.locator('.choices-line')).toContain('column region');
  await expectCount(vs.view.locator('.recognised')).toBe(0);
});

it('says that it read numbers as text, one click from reading them as integers', async () => {
  await vs.build('numbers.txt');
  await vs.openChoices(false);
  await vs.view.getByRole('button', { name: 'Read as integers' }).click();
  await expectCount(vs.view.locator('.recognised')).toBe(0);
  await vs.choose('Hash', 'identity');
  await expectText(vs.view.locator('.verdict')).toMatch(/^Poor/);
});

it('tells apart keys that the editor could not decode', async () => {
  await vs.build('excel.csv');
  await expectText(vs.view.locator('.table-heading .size')).toBe('6 keys');
  await expectText(vs.view.locator('.banner')).toContain('read excel.csv as windows-1252');
});

it('leads a comparison with its recommendation, and builds a cell that is clicked', async () => {
  await vs.build('orders.csv');
  await vs.command('Hashscope: Compare Hashes and Designs');
  await expectText(vs.view.locator('.recommendation')).toContain('For memory');
  await expectOnScreen('.recommendation');
  await vs.view.getByRole('button', { name: 'What to use in Rust, C++, Java' }).click();
  await expectText(vs.view.locator('.recommendation')).toContain('HashMap with wyhash');
  await vs.view.getByRole('button', { name: /^byte-sum, linear: poor/ }).click();
  await expectText(vs.view.locator('.choices-line')).toContain('byte-sum · linear');
  await expectText(vs.view.locator('.verdict')).toMatch(/^Poor/);
});
