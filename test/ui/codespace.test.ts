import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'vitest';
import { lacks, ROOT } from '../support/system';
import { expectCount, expectText, useWorkbench } from './support';

const SPELLER = readFileSync(join(ROOT, 'examples/lost-words.c'), 'utf8');
const HASH = `unsigned hash(const char *word) {
  unsigned h = 0;
  while (*word) h += *word++;
  return h;
}
int other(void) {
  return 1234;
}
`;

describe.skipIf(lacks('cc'))('in CS50’s codespace', () => {
  const vs = useWorkbench({
    files: { 'dictionary.c': SPELLER, 'sum.c': HASH },
    settings: {
      'editor.codeLens': false,
      'editor.hover.enabled': false,
      'editor.renderValidationDecorations': 'off',
      'problems.visibility': false,
      'workbench.statusBar.visible': false,
      'files.autoSave': 'afterDelay',
      'files.autoSaveDelay': 1000,
    },
  });
  const banner = () => vs.view.locator('.banner.warning');

  it('gives a check’s whole answer in the view, and keeps it while a line is half typed', async () => {
    const finding = vs.view.locator('[data-code=lost-key]');
    await vs.openFile('dictionary.c');
    await vs.command('Hashscope: Check This Table');
    await expectText(finding).toMatch(/find \w+: not found/);
    await finding.getByRole('button', { name: /dictionary.c, line 47/ }).click();

    await vs.replaceLine('table[index]->next = entry', 'entry->next = tab');
    await expectText(banner()).toMatch(/Out of date\. dictionary\.c:47 does not compile: .*tab/);
    await expectText(vs.view.locator('.verdict')).toContain('the table loses keys');
    await expectCount(finding).toBe(1);

    await vs.replaceLine('entry->next = tab', 'entry->next = table[index]; table[index] = entry;');
    await expectText(vs.view.locator('.verdict')).toContain('Gone: lost key (line 47)');
    await expectCount(banner()).toBe(0);
  });

  it('keeps a hash’s verdict while it is half typed, and words an error elsewhere', async () => {
    await vs.openFile('sum.c');
    await vs.clickWord('while');
    await vs.command('Hashscope: Test This Hash Function');
    await vs.pick('Sample English words');
    await vs.view.locator('.verdict.poor').waitFor();

    await vs.replaceLine('while', 'while (*word) h = mix');
    await expectText(banner()).toMatch(/Out of date\. sum\.c:3 does not compile: .*mix/);
    await expectCount(vs.view.locator('.verdict.poor')).toBe(1);

    await vs.replaceLine('while', 'while (*word) h = h * 31 + *word++;');
    await vs.replaceLine('1234', 'return absent;');
    await expectText(vs.view.locator('body')).toMatch(/Line 7 of sum\.c does not compile: .*absent/);
    await expectCount(banner()).toBe(0);
  });

  it('shows the doctor’s report', async () => {
    await vs.command('Hashscope: Doctor');
    await expectText(vs.editor).toMatch(/C compiler: \w+, version \d.*memory errors and leaks/s);
  });
});
