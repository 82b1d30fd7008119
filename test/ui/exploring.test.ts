import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { words } from '../support/engine';
import { CS50, hasCs50 } from '../support/system';
import { decoratedWords, expectCount, expectText, useWorkbench } from './support';

const HOSTILE = [
  '<script>alert(1)</script>',
  'a|b',
  '[x](command:hashscope.clear)',
  '__proto__',
  '<img src=x>',
];
const vs = useWorkbench({
  files: {
    'story.txt': 'the cat saw the act\nwas a dog there\n',
    'hostile.txt': [...HOSTILE, ...HOSTILE].join('\n'),
    'many.txt': words(5000).join('\n'),
    'rows.txt': words(4000)
      .map((word, row) => (row % 5 < 3 ? 'guest' : word))
      .join('\n'),
    'tenants.csv': 'id,plan\nABC,free\n,free\nSpark,free\n',
    'runaway.txt': `${'a'.repeat(60)}!\n`,
    'picture.bin': Buffer.from([1, 2, 0, 0, 0, 3]),
    ...(hasCs50 ? { 'dictionary.txt': readFileSync(join(CS50, 'dictionary.txt')) } : {}),
  },
});

it('links the text, the map and the trace both ways', async () => {
  await vs.build('story.txt', { Hash: 'byte-sum', Buckets: '10' });
  await expectText(vs.view.locator('#figures')).toContain('of 10');

  await vs.clickWord('act');
  await expectText(vs.view.locator('.selected h3')).toMatch(/Bucket 2\s+2 keys/);
  await expect.poll(() => decoratedWords(vs, 'borderTopWidth')).toEqual(['act 1px', 'cat 0px']);
  await expectText(await vs.hover('cat')).toMatch(/Place in chain.*1 of 2.*cat → act/s);

  const { width } = await vs.view.locator('.map canvas').boundingBox();
  await vs.view.locator('.map').click({ position: { x: (1.5 * width) / 8, y: 10 } });
  await expectText(vs.view.locator('.selected .choosable text')).toBe('the\nsaw\nwas');
  await vs.view.locator('.selected').getByRole('button', { name: 'was' }).click();
  await expectText(vs.view.locator('.outcome')).toBe('found');
  await expectText(vs.page.locator('.statusbar')).toContain('Ln 2, Col 4 (3 selected)');

  await vs.command('Hashscope: Toggle Heat in Editor');
  await expect
    .poll(async () =>
      (await decoratedWords(vs, 'backgroundColor'))
        .filter((mark) => !mark.endsWith(', 0)'))
        .map((mark) => mark.split(' ')[0]),
    )
    .toEqual(['act', 'saw', 'was']);
  await vs.command('Hashscope: Toggle Heat in Editor');
});

it.skipIf(!hasCs50)('shows the known figures of the CS50 dictionary', async () => {
  await vs.build('dictionary.txt', { Keys: 'lines', Hash: 'djb2', Buckets: '262144' });
  await expectText(vs.view.locator('#figures')).toMatch(/Longest chain 6.*110,391 of 262,144Keys 143,091/);
  await expectText(vs.page.locator('.statusbar')).toContain('143,091 keys · good');
});

it('follows an edit, and keeps its state while hidden and in the panel', async () => {
  await vs.build('story.txt');
  await vs.perform('Find', 'cat');
  await vs.view.getByRole('button', { name: 'First step' }).click();
  await vs.command('File: Focus on Files Explorer');
  await vs.command('Hashscope: Focus on Hashscope View');
  await expectText(vs.view.locator('.transport .count')).toMatch(/^1\//);

  await vs.clickWord('there');
  await vs.page.keyboard.press('End');
  await vs.page.keyboard.type(' emu');
  await expectText(vs.view.locator('.table-heading .size')).toBe('9 keys');
  await vs.command('File: Revert File');
  await vs.openPanel();
  await expectText(vs.view.locator('main.wide .table-heading .size')).toBe('8 keys');
});

it('shows keys as text in the view and the hover', async () => {
  await vs.build('hostile.txt', { Keys: 'lines', Buckets: '1' });
  await expectText(vs.view.locator('#frequent .key')).toBe(HOSTILE.join('\n'));
  await expectText(await vs.hover('__proto__')).toContain(HOSTILE.join(' → '));
  await expectText(vs.page.locator('.monaco-hover a')).toBe('Trace this key');
  await expectCount(vs.view.locator('main img, main script')).toBe(0);
});

it('answers bad input with one message, and keeps the table', async () => {
  await vs.build('story.txt');
  await vs.choose('Buckets', '0');
  await expectText(vs.view.getByRole('alert')).toContain('must be a whole number from 1');
  const refuses = async (message) => {
    await expectText(vs.notifications).toMatch(new RegExp(`^.*${message}.*$`));
    await vs.command('Notifications: Clear All Notifications');
  };
  await vs.command('Hashscope: Build Table from Selection');
  await refuses('The selection is empty');
  await vs.command('View: Close All Editors');
  await vs.command('Hashscope: Build Table from File');
  await refuses('There is no open file');
  await vs.command('File: Focus on Files Explorer');
  await vs.menuOf(vs.explorerItem('picture.bin'), 'Build Table from Files or Folder');
  await refuses('is a binary file');
  await vs.command('Hashscope: Focus on Hashscope View');
  await expectText(vs.view.locator('.table-heading')).toBe('story.txt8 keys');
});

it('cancels a runaway regular expression', async () => {
  await vs.build('runaway.txt', { Keys: 'regular expression', Pattern: '^(a+)+$' });
  await vs.page.locator('.notifications-toasts').getByRole('button', { name: 'Cancel' }).click();
  await expectCount(vs.view.locator('progress')).toBe(0);
  await vs.perform('Find', 'b');
  await expectText(vs.view.locator('.outcome')).toBe('missing');
});

it('moves over the map by keyboard, and back along the timeline', async () => {
  await vs.build('many.txt');
  const map = vs.view.locator('.map');
  await map.press('End');
  await expectText(vs.view.locator('.selected h3')).toMatch(/Bucket 81(8[89]|9[01])/);
  while ((await map.locator('canvas').count()) > 0) await map.press('+');
  await map.press('Home');
  await expectText(map.locator('.head text')).toMatch(/^0\n1\n2/);

  await vs.view.getByRole('button', { name: /^Timeline/ }).click();
  await vs.view.getByLabel('Keys inserted').fill('100');
  await expectText(vs.view.locator('#figures')).toMatch(/of 128Keys 100/);
  await vs.view.getByRole('button', { name: 'Show all' }).click();
  await expectText(vs.view.locator('#figures')).toMatch(/of 8,192Keys 5,000/);
});

it('marks misspellings, and traces their failed lookups', async () => {
  vs.write('dict.txt', 'the\ncat\nsaw\nact\nwas\na\nthere\n');
  await vs.openFile('story.txt');
  await vs.command('Hashscope: Check Against Dictionary');
  await vs.pick('dict.txt');
  await expect.poll(() => decoratedWords(vs, 'borderBottomStyle')).toContain('dog dotted');
  await vs.view.locator('.misspellings').getByRole('button', { name: 'dog' }).click();
  await expectText(vs.view.locator('.outcome')).toBe('missing');
});

it('judges rows over partitions, on the same map', async () => {
  await vs.build('rows.txt', { Design: 'Partitions' });
  await vs.choose('Partitions', '64');
  await expectText(vs.view.locator('.verdict.poor')).toContain('the busiest of 64 partitions');
  await expectText(vs.view.locator('[data-code=hot-key]')).toContain('“guest” has 60% of the rows');
  await expectText(vs.view.locator('.legend').first()).toMatch(/2,4\d\d rows/);
  await vs.clickWord('guest');
  await expectText(vs.view.locator('.selected h3')).toMatch(/^Partition \d+/);

  await vs.choose('Design', 'Linear probing');
  await expectText(vs.view.locator('#figures')).toContain('Cost of an insert');
});

it('places keys as a real partitioner does', async () => {
  await vs.build('tenants.csv', { Design: 'Partitions' });
  await vs.choose('Partitions', '12');
  await vs.choose('Partitioner', 'Spark');
  await expectText(vs.view.locator('.verdict')).toContain(
    '1 of 3 rows has no key, and all such rows go to partition 6',
  );
  await expectCount(vs.view.getByLabel('Hash', { exact: true })).toBe(0);
  await vs.clickWord('ABC');
  await expectText(vs.view.locator('.selected h3')).toMatch(/^Partition 8\b/);

  await vs.choose('Partitioner', 'Kafka, Java client');
  await expectText(vs.view.locator('.verdict')).toContain('Clients built on librdkafka');
  await vs.choose('Partitioner', 'None: choose a hash');
  await expectCount(vs.view.getByLabel('Hash', { exact: true })).toBe(1);
});

it('shows the same text as other structures', async () => {
  await vs.build('story.txt', { Design: 'Suffix tree' });
  await vs.perform('Find', 'the');
  await expect.poll(() => decoratedWords(vs, 'borderTopWidth')).toEqual(Array(3).fill('the 1px'));
  await vs.choose('Design', 'Linked list');
  await vs.choose('Operation', 'delete-at');
  await vs.perform('Go', '99');
  await expectText(vs.view.getByRole('alert')).toContain('Position 99 is out of range');

  await vs.build('many.txt', { Design: 'Binary search tree' });
  await expectText(vs.view.locator('#figures')).toMatch(/Heightideal 13 5,000/);
  const nodes = vs.view.locator('#structure .box');
  const before = await nodes.count();
  await vs.view.getByRole('button', { name: /^Expand/ }).click();
  await expectCount(nodes).toBeGreaterThan(before);
});
