import { describe, expect, it } from 'vitest';
import { range } from '../support/engine';
import { lacks } from '../support/system';
import { expectCount, expectText, useWorkbench } from './support';

const reader = (body) => `#include <stdio.h>
int main(void) {
  int number, *nowhere = NULL;
  while (1) {
    scanf("%d", &number);
    ${body}
  }
}
`;

const vs = useWorkbench({
  files: {
    'pets.txt': 'cat dog\nemu cat\n',
    'letter.txt': 'The dog\n',
    'ids.csv': `id,shop\n${range(300)
      .map((index) => `${1000 + 7 * index},${index % 40}\n`)
      .join('')}`,
    'reader.c': reader('*nowhere = number;'),
  },
});
const size = () => expectText(vs.view.locator('.table-heading .size'));
const button = (name) => vs.view.getByRole('button', { name, exact: true });
const tables = () => expectText(vs.view.getByLabel('Table', { exact: true }).locator('option'));

it('compares the file in front, and shows the answer though the Explorer was showing', async () => {
  await vs.build('pets.txt');
  await vs.openFile('ids.csv');
  await vs.command('Hashscope: Compare Hashes and Designs');
  await expectText(vs.view.locator('.recommendation')).toContain('For memory');
  await expectText(vs.view.locator('h1')).toBe('ids.csv');
  await expect.poll(() => vs.isOnScreen(vs.view.locator('.recommendation'))).toBe(true);

  await vs.command('Hashscope: Build Table from File');
  await expect.poll(() => vs.isOnScreen(vs.view.locator('.table-heading'))).toBe(true);
});

it('keeps partitions for another kind of key, and speaks of its own fields', async () => {
  await vs.build('ids.csv', { Design: 'Partitions', Partitions: '12' });
  await vs.settled();
  if ((await vs.view.getByLabel('Keys are 64-bit integers').count()) === 0)
    await button('More options').click();
  await vs.view.getByLabel('Keys are 64-bit integers').check();
  await vs.settled();
  await expectText(vs.view.locator('.choices-line')).toContain('12 partitions');
  await button('More options').click();
  await vs.choose('Partitions', '0');
  await expectText(vs.view.locator('.banner.error')).toMatch(/^“Partitions” must be a whole number/);
  await vs.command('Hashscope: Compare Hashes and Designs');
  await expectText(vs.notifications).toContain('which partitions do not have');
});

it('shows the size that a resize gave, and takes another', async () => {
  await vs.build('pets.txt', { Buckets: '7' });
  await vs.perform('Resize', '13');
  await expectText(vs.view.locator('.choices-line')).toContain('13 buckets');
  expect(await vs.view.getByLabel('Buckets', { exact: true }).inputValue()).toBe('13');
  await vs.choose('Buckets', '7');
  await expectText(vs.view.locator('#figures')).toMatch(/Used buckets \d of 7/);
});

it('leaves inserted keys with their column, and brings a closed table back', async () => {
  await vs.build('ids.csv');
  await vs.perform('Insert', 'mine');
  await vs.choose('Keys', 'shop');
  await size().toBe('40 keys');
  await tables().toBe('ids.csv (id, with operations)\nids.csv (shop)');
  await vs.choose('Table', 'ids.csv (id, with operations)');
  await size().toBe('301 keys');
  await button('Close this table').click();
  await size().toBe('40 keys');
  await button('Reopen').click();
  await size().toBe('301 keys');
});

it('names the operation that its source no longer allows', async () => {
  await vs.build('letter.txt', { Design: 'Linked list' });
  await vs.view.getByLabel('Operation').selectOption('insert-at');
  await vs.perform('Go', '2 x');
  await size().toBe('3 keys');
  await vs.replaceLine('dog', 'one');
  await expectText(vs.view.locator('.banner')).toContain('The operation “insert-at 2 x” cannot be done now');
  await vs.view.locator('.banner').getByRole('button', { name: 'Undo' }).click();
  await size().toBe('1 key');
  await vs.command('File: Revert File');
});

it('checks a text against the keys of the current table, and offers no sample as a dictionary', async () => {
  await vs.build('pets.txt');
  await vs.openFile('letter.txt');
  await vs.command('Hashscope: Check Against Dictionary');
  await vs.quickRow('Another file').waitFor();
  await expectCount(vs.quickRow('Sample')).toBe(0);
  await vs.pick('the keys of the current table');
  await expectText(vs.view.locator('#spelling')).toMatch(/^(?!.*dog).*The/s);
  await size().toBe('3 keys');
});

it('follows an untitled text into the file that it is saved as', async () => {
  await vs.command('File: New Untitled Text File');
  await vs.page.locator('.tab.active', { hasText: 'Untitled' }).waitFor();
  await vs.editor.click();
  await vs.page.keyboard.insertText('ant bee');
  await vs.command('Hashscope: Build Table from File');
  await vs.perform('Insert', 'cat');
  await size().toBe('3 keys');
  await vs.command('File: Save As');
  // The dialog proposes the first line as the name.
  await expect.poll(() => vs.quickInput.inputValue()).toContain('ant bee');
  await vs.page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
  await expectText(vs.view.locator('h1')).toMatch(/^ant bee/);
  await vs.replaceLine('bee', 'ant bee dog');
  await size().toBe('4 keys');
  await vs.command('File: Revert File');
});

describe.skipIf(lacks('cc'))('a check', () => {
  it('asks for more input once the crash is mended', async () => {
    await vs.openFile('reader.c');
    await vs.command('Hashscope: Replay Line by Line');
    await vs.view.getByRole('button', { name: 'Change input' }).click();
    await vs.answer('Input of main', '1');
    await expectText(vs.view.locator('.given')).toContain('as typed');
    await vs.replaceLine('*nowhere = number', 'printf("%d", number);');
    await vs.command('File: Save', '>workbench.action.files.save');
    await expectText(vs.view.locator('.banner.info')).toContain(
      'No fault showed in what ran, but main waits for more input',
    );
    await expectCount(vs.view.locator('.verdict')).toBe(0);
    await button('Give Input…').waitFor();
  });
});
