import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'vitest';
import { lacks, ROOT } from '../support/system';
import { expectCount, expectText, useWorkbench } from './support';

const MENU = readFileSync(join(ROOT, 'test/programs/menus/crashes-at-the-end.c'));

describe.skipIf(lacks('cc'))('a program with a menu', () => {
  const vs = useWorkbench({ files: { 'light.c': MENU, 'dark.c': MENU } });
  const button = (name) => vs.view.getByRole('button', { name }).first();

  it.each([
    ['light', 'Light Modern'],
    ['dark', 'Dark Modern'],
  ])('a student goes from a crashing menu to the line and mends it, in a %s theme', async (shade, theme) => {
    const name = `${shade}.c`;
    await vs.openFile(name);
    await vs.editor.getByRole('button', { name: 'Check this program' }).click();
    await expectText(vs.view.locator('.verdict.poor')).toContain('crashes');
    await vs.setTheme(theme, `vscode-${shade}`);
    await button(`${name}, line 19`).click();
    await expectText(vs.page.locator('.statusbar')).toContain('Ln 19,');
    await expectCount(vs.editor.locator('.squiggly-warning')).toBeGreaterThan(0);
    await vs.replaceLine('while ((*link)', 'while (*link && (*link)->number != number)');
    await vs.command('File: Save', '>workbench.action.files.save');
    await expectText(vs.view.locator('.verdict')).toMatch(/^Good.*Gone: crash \(line 19\)/);
    await expectCount(vs.editor.locator('.squiggly-warning')).toBe(0);
  });
});
