import { expect, it } from 'vitest';
import { expectCount, expectText, useWorkbench } from './support';

/** It begins far enough down for no box to cover it. */
const LOG = `${'\n'.repeat(10)}user=ann\nuser=bob\n`;
const vs = useWorkbench({ files: { 'log.txt': LOG, 'growing.txt': LOG } });

async function clickIntoEditor(word, line) {
  await vs.clickWord(word);
  await expectText(vs.page.locator('.statusbar')).toContain(`Ln ${line},`);
}

it('keeps what was typed in a picker and in a box when the focus moves', async () => {
  await vs.openFile('log.txt');
  await vs.command('Hashscope: Build Table from Column');
  await vs.quickRow('pattern').waitFor();
  await vs.quickInput.fill('patt');
  await clickIntoEditor('bob', 12);
  expect(await vs.quickInput.isVisible()).toBe(true);
  await vs.pick('pattern', await vs.quickInput.inputValue());

  await vs.page.locator('.quick-input-title', { hasText: 'Regular expression' }).waitFor();
  await vs.quickInput.fill('user=(\\w');
  await clickIntoEditor('ann', 11);
  await vs.quickInput.press('End');
  await vs.quickInput.pressSequentially('+)');
  await vs.quickInput.press('Enter');
  await vs.openChoices();
  await expect.poll(() => vs.view.getByLabel('Pattern').inputValue()).toBe('user=(\\w+)');
});

it('keeps what was typed in the view when it is refused, rebuilt or hidden', async () => {
  const valueOf = (label) => expect.poll(() => vs.view.getByLabel(label, { exact: true }).inputValue());
  await vs.build('growing.txt', { Keys: 'regular expression' });
  const pattern = vs.view.getByLabel('Pattern');
  await vs.settled();
  await pattern.fill('user=(\\w');
  await clickIntoEditor('bob', 12);
  await vs.view.getByRole('alert').waitFor();
  await vs.settled();
  await valueOf('Pattern').toBe('user=(\\w');
  await pattern.press('Escape');
  await valueOf('Pattern').toBe('\\S+');

  const buckets = vs.view.getByLabel('Buckets', { exact: true });
  await buckets.fill('1,00');
  vs.write('growing.txt', `${LOG}user=cy\n`);
  await expectText(vs.view.locator('.table-heading .size')).toBe('3 keys');
  await buckets.pressSequentially('0');
  await buckets.press('Enter');
  await valueOf('Buckets').toBe('1000');

  await vs.view.getByLabel('Key', { exact: true }).fill('half a k');
  await vs.command('File: Focus on Files Explorer');
  await vs.command('Hashscope: Focus on Hashscope View');
  await valueOf('Key').toBe('half a k');
  await vs.view.getByRole('button', { name: 'Close this table' }).click();
  await expectCount(vs.view.locator('.table-heading')).toBe(0);
});
