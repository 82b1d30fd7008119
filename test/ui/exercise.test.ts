import { expect, it } from 'vitest';
import { expectText, useWorkbench } from './support';

const vs = useWorkbench({ files: { 'numbers.txt': '50 30 9 100 40 45\n' } });

/** Saves a page from the view, and opens it in a browser as the teacher would. */
async function printed(link, name, colorScheme) {
  await vs.view.getByRole('button', { name: link }).click();
  await vs.page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
  await expectText(vs.notifications).toContain(`Saved ${name}`);
  const page = await vs.browser.newPage({ colorScheme });
  await page.setContent(String(vs.read(name)));
  vs.remove(name);
  return page;
}

const sheetsOf = async (page) =>
  (await page.pdf({ format: 'A4' })).toString('latin1').match(/\/Type \/Page\b/g).length;

it.each([
  ['light', 'Light Modern'],
  ['dark', 'Dark Modern'],
])('a teacher prints an exercise, in a %s theme', async (shade, theme) => {
  await vs.command('Hashscope: New Empty Table');
  await vs.pick('An exercise from a book');
  await vs.answer('Keys to insert', '10, 22, 31, 4 and 15');
  await vs.answer('Hash formula', 'h(k) = (3k + 5) mod 11');
  await vs.answer('Size of the table', '11');
  await vs.answer('Probe formula', 'h + i²');
  await expectText(vs.view.locator('.table-heading .size')).toBe('5 keys');
  await vs.setTheme(theme, `vscode-${shade}`);

  await vs.choose('Probe formula', 'h + i + 3j²');
  await expectText(vs.view.locator('.banner.error')).toContain('h + i + 3▸j²');
  await vs.choose('Probe formula', 'h + i + 3i²');
  await vs.perform('Insert', '28, 17, 88, 59');
  await expectText(vs.view.locator('.table-heading .size')).toBe('9 keys');
  await vs.view.getByLabel('Step', { exact: true }).press('End');
  await vs.view.getByRole('button', { name: 'Previous step' }).click();
  await expectText(vs.view.locator('.step-text')).toBe(
    'i = 3: (6 + 3 + 3 × 3²) mod 11 = 36 mod 11 = 3. Slot 3 is empty.',
  );

  const answers = await printed('All steps', 'hashscope-steps.html', shade);
  const slots = (page) => page.locator('h2 + .slots span').allTextContents();
  expect(await slots(answers)).toEqual(['', '28', '10', '59', '17', '22', '4', '', '88', '15', '31']);
  expect(await answers.locator('tbody tr').last().innerText()).toContain('6, 10, 9, 3');
  const inkAndPaper = await answers.evaluate(() =>
    ['color', 'backgroundColor'].map((name) => getComputedStyle(document.body)[name]),
  );
  expect(inkAndPaper).toEqual(['rgb(0, 0, 0)', 'rgb(255, 255, 255)']);

  const worksheet = await printed('Blank worksheet', 'hashscope-worksheet.html', shade);
  expect(await worksheet.locator('.task').innerText()).toBe('Insert 10, 22, 31, 4, 15, 28, 17, 88, 59.');
  expect(await slots(worksheet)).toEqual(Array(11).fill(''));
  expect(await worksheet.locator('td').allTextContents()).toEqual(Array(27).fill(''));
  expect([await sheetsOf(answers), await sheetsOf(worksheet)]).toEqual([1, 1]);
  await Promise.all([answers.close(), worksheet.close()]);
});

it('names a key that finds no slot, and takes it in a larger table', async () => {
  await vs.command('Hashscope: New Empty Table');
  await vs.pick('Integers');
  await vs.answer('Number of buckets', '4');
  await vs.choose('Design', 'Probing by a formula');
  await vs.choose('Probe formula', 'h + i^2');
  await vs.choose('Hash', 'a formula');
  await vs.perform('Insert', '0 4 8 7');
  await expectText(vs.view.locator('.refused button')).toBe('8');
  await vs.choose('Slots', '7');
  await expectText(vs.view.locator('.table-heading .size')).toBe('4 keys');
  await expectText(vs.view.locator('.refused')).toBe('');
});

it('prints each rotation of an AVL tree', async () => {
  await vs.build('numbers.txt', { Design: 'AVL tree' });
  await expectText(vs.view.locator('.choices-line')).toContain('AVL tree');
  const page = await printed('All steps', 'hashscope-steps.html', 'light');
  const trees = await page
    .locator('section')
    .last()
    .locator('svg')
    .evaluateAll((all) => all.map(({ ariaLabel }) => ariaLabel));
  expect(trees.map((label) => label.match(/\d+/g).join(' '))).toEqual([
    '30 9 50 40 100 45',
    '30 9 40 50 45 100',
    '40 30 50 9 45 100',
  ]);
  await page.close();
});
