import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'vitest';
import { lacks, ROOT } from '../support/system';
import { expectCount, expectText, useWorkbench } from './support';

const TREE = readFileSync(join(ROOT, 'examples/scores.py'));

describe.skipIf(lacks('python3'))('a tree in Python', () => {
  const vs = useWorkbench({ files: { 'light.py': TREE, 'dark.py': TREE } });
  const button = (name) => vs.view.getByRole('button', { name }).first();

  it.each([
    ['light', 'Light Modern'],
    ['dark', 'Dark Modern'],
  ])('a student sees their tree lose a node, and mends it, in a %s theme', async (shade, theme) => {
    const name = `${shade}.py`;
    await vs.openFile(name);
    await vs.editor.getByRole('button', { name: 'Check this tree' }).click();
    await expectText(vs.view.locator('.verdict.poor')).toContain('the tree loses values');
    await vs.setTheme(theme, `vscode-${shade}`);
    await expectText(vs.view.locator('[data-code=lost-key]')).toMatch(
      /Line 34 sets .* can no longer be reached/,
    );
    await expectCount(button('Debug')).toBe(0);
    await button('Replay Line by Line').click();
    await expectText(vs.view.locator('.replay .next')).toMatch(/^34node\.right = heir\.rightthe cause/);
    // The demonstration's own first insert never runs, and is not drawn.
    await expectText(vs.view.locator('.scene')).not.toMatch(/insert|main/);
    await button(`${name}, line 34`).click();
    await expectText(vs.page.locator('.statusbar')).toContain('Ln 34,');
    await vs.replaceLine('node.right = heir', 'node.right = remove(node.right, heir.score)');
    await vs.command('File: Save', '>workbench.action.files.save');
    await expectText(vs.view.locator('.verdict')).toMatch(/^Good.*Gone: lost key \(line 34\)/);
  });
});
