import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { lacks, ROOT } from '../support/system';
import { clipboardOf, expectCount, expectText, useWorkbench } from './support';

const sourceOf = (path) => readFileSync(join(ROOT, path), 'utf8');
const REVERSING = `${sourceOf('test/programs/collections/returned-head.c')}int main(void) {
  Node *head = prepend(prepend(prepend(NULL, 30), 20), 10);
  head = reverse(head);
  print_list(head);
  free_list(head);
}
`;

describe.skipIf(lacks('cc'))('lists, menus and their replay', () => {
  const vs = useWorkbench({
    files: { 'playlist.c': sourceOf('examples/playlist.c'), 'reversing.c': REVERSING },
  });
  const button = (name) => vs.view.getByRole('button', { name }).first();
  const line = () => vs.view.locator('.replay .next');

  it('follows a student from the verdict on a list to its cause, and to the mended list', async () => {
    await vs.openFile('playlist.c');
    await vs.editor.getByRole('button', { name: 'Check this list' }).click();
    await expectText(vs.view.locator('.verdict.poor')).toContain('the list loses values');
    await button('Replay Line by Line').click();
    await expectText(line()).toMatch(/^33\*place = track;the cause/);
    await expectText(vs.view.locator('.scene')).toMatch(/main.*list.*insert_at/s);

    await button('Next line').click();
    await expectText(vs.view.locator('.replay .did')).toContain('Line 33 sets *place');
    await expectCount(vs.view.locator('.scene .box.change')).toBe(1);
    await vs.page.keyboard.press('ArrowLeft');
    await expectText(line()).toContain('the cause');

    await button(/last written on line 31$/).click();
    await expectText(vs.page.locator('.statusbar')).toContain('Ln 31,');
    await vs.replaceLine('if (list->tail == NULL)', 'if (track->next == NULL)');
    await vs.command('File: Save', '>workbench.action.files.save');
    await expectText(vs.view.locator('.verdict')).toMatch(/^Good.*Gone: .*No fault remains/);
    await expectCount(line()).toBe(0);
  });

  it('replays sound code to its end, and then another file', async () => {
    await vs.openFile('reversing.c');
    await vs.command('Hashscope: Replay Line by Line');
    await button('Next line').press('End');
    await expectText(vs.view.locator('#replay .printed')).toMatch(/30\D+20\D+10/);
    await expectCount(vs.view.locator('.scene .box.freed')).toBeGreaterThan(0);

    await vs.openFile('playlist.c');
    await vs.command('Hashscope: Replay Line by Line');
    await expectCount(vs.view.locator('#replay .printed')).toBe(0);
    await expectText(vs.view.locator('#replay')).toContain('Track: number, next');
  });

  it('gives the keystrokes that break the example of a menu', async () => {
    await vs.command('Hashscope: Open an Example');
    await vs.pick('A tree in C with a menu');
    await button('Copy Keystrokes').click();
    await expect.poll(() => clipboardOf(vs)).toMatch(/^(\d+\n){5,}$/);
  });
});
