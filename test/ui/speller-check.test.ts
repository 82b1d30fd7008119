import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { findDebuggers } from '../../scripts/lib/debugger.mjs';
import { execute, lacks, ROOT } from '../support/system';
import { expectCount, expectText, useWorkbench } from './support';

const SPELLER = readFileSync(join(ROOT, 'examples/lost-words.c'), 'utf8');
const UNSURE = `#include <stdlib.h>
struct node { int key; struct node *next; } *rows[1021];
void learn(unsigned key) { struct node *n = malloc(sizeof *n); *n = (struct node){key, rows[key % 1021]}; rows[key % 1021] = n; }
int knows(unsigned key) { struct node *n = rows[key % 1021]; return n && n->key == key + 1; }
`;

describe.skipIf(lacks('cc'))('Check This Table', () => {
  const vs = useWorkbench({ files: { 'dictionary.c': SPELLER, 'unsure.c': UNSURE } });
  const finding = (code) => vs.view.locator(`[data-code=${code}]`);
  const side = (name) => vs.view.getByRole('group', { name, exact: true });
  const rewrite = async (word, line) => {
    await vs.replaceLine(word, line);
    await vs.command('File: Save', '>workbench.action.files.save');
  };

  it('follows a student whose speller loses words, who mends it, and finds it slow', async () => {
    await vs.openFile('dictionary.c');
    await vs.editor.getByRole('button', { name: 'Check this table' }).click();
    await expectText(vs.view.locator('.verdict.poor')).toContain('the table loses keys');
    await expectText(finding('lost-key')).toMatch(/(insert \w+, ){3}find \w+: not found/);
    const { top, bottom } = await finding('lost-key').evaluate((element) =>
      element.getBoundingClientRect().toJSON(),
    );
    expect([top > 0, bottom < 700]).toEqual([true, true]);
    await expectText(vs.editor.locator('.codelens-decoration')).toContain('Poor: the table loses keys');

    await expectText(side('Yours').locator('.answer')).toBe('not found');
    await expectText(side('A sound table').locator('.answer')).toBe('found');
    await vs.view.getByRole('button', { name: 'Previous step' }).click();
    await expectText(vs.view.locator('.step-text')).toContain('from here on, yours cannot find');
    await expectCount(side('Yours').locator('.lost')).toBe(1);
    await vs.view.getByRole('button', { name: 'Previous step' }).click();
    await expectCount(side('Yours').locator('.lost')).toBe(0);

    await vs.view.getByRole('button', { name: 'Save as Program…' }).click();
    await vs.page.locator('.quick-input-title', { hasText: 'Save the failing program' }).waitFor();
    await vs.page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
    await expectText(vs.editor).toContain('#include "dictionary.c"');
    expect(execute('cc', ['dictionary-failure.c', '-o', 'failure'], { cwd: vs.folder }).stderr).toBe('');
    expect(execute('./failure', [], { cwd: vs.folder }).stdout).toMatch(/^find \w+: 0\n$/);

    await vs.command('View: Close Editor');
    await finding('lost-key')
      .getByRole('button', { name: /dictionary.c, line 47/ })
      .click();
    await expectCount(vs.editor.locator('.squiggly-warning')).toBe(1);
    await rewrite('table[index]->next = entry', 'entry->next = table[index]; table[index] = entry;');
    await expectText(vs.view.locator('.verdict')).toMatch(
      /slows down as it fills.*Gone: lost key \(line 47\)\. What remains: slow lookup/,
    );
    await expectText(finding('slow-lookup')).toContain('the loop on line 57');
    await expectText(vs.view.locator('#map')).toContain('50,000 keys in 26 buckets');
    await expectText(vs.view.locator('.work thead')).toBe('Keys5,00050,000');

    await vs.view.getByRole('button', { name: 'Test the Hash Function' }).click();
    await vs.pick('Sample English words');
    await finding('overloaded').waitFor();
    await expectText(vs.editor.locator('.codelens-decoration')).toContain('the table slows down');
  });

  it('asks about a lookup that does not work, and takes a correction from the list', async () => {
    await vs.openFile('unsure.c');
    await vs.command('Hashscope: Check This Table');
    await expectText(vs.view.locator('.verdict.neutral')).toContain('Good so far');
    await expectText(vs.view.locator('#map')).toContain('2,000 keys in 1,021 buckets');
    await vs.view.locator('#question').getByRole('button', { name: 'Yes' }).click();
    await finding('lost-key').waitFor();

    await vs.view.getByRole('button', { name: 'Correct which function is which' }).click();
    await vs.view.getByLabel('Find', { exact: true }).selectOption({ label: 'none' });
    await expectCount(finding('lost-key')).toBe(0);
    await expectText(vs.view.locator('.verdict')).toContain('Good so far');
  });

  it.skipIf(!findDebuggers()['lldb-dap'] && !process.env.HASHSCOPE_REQUIRE_RUNTIMES)(
    'debugs the failure of the example',
    async () => {
      await vs.command('Hashscope: Open an Example');
      await vs.pick('A table in C that loses words');
      await vs.view.getByRole('button', { name: 'Debug', exact: true }).click();
      await expectText(vs.page.locator('.debug-call-stack .stack-frame').first()).toMatch(/main.*failure\.c/);
      await vs.command('Debug: Step Into');
      await expectText(vs.page.locator('.debug-call-stack .stack-frame').first()).toMatch(
        /check.*lost-words\.c/,
      );
    },
  );
});
