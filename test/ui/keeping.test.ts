import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { expectCount, expectText, useWorkbench } from './support';

const vs = useWorkbench({
  files: {
    'pets.txt': 'cat dog <emu> cat\n',
    'gone.txt': 'one two\n',
    'hash.js':
      // Its own writes would go to the temporary folder.
      "const said = require('child_process').execSync('printf yes >ran', { cwd: __dirname });\nfunction hash(key) {\n  return key.length;\n}\n",
  },
});

it('brings tables back after a reload, and says which source is missing', async () => {
  await vs.build('gone.txt');
  await vs.build('pets.txt', { Design: 'Robin Hood', Slots: '7' });
  await vs.perform('Insert', 'gnu');
  await expectText(vs.view.locator('.table-heading .size')).toBe('4 keys');
  await vs.command('View: Close All Editors');
  rmSync(join(vs.folder, 'gone.txt'));
  await vs.reload();
  await expectText(vs.view.locator('#figures')).toContain('Used slots 4 of 7');
  await vs.choose('Table', 'gone.txt');
  await expectText(vs.view.locator('.banner')).toContain('Cannot read gone.txt: there is no such file');
});

it('runs no code of the user’s after a reload until asked', async () => {
  await vs.openFile('hash.js');
  await vs.menuOfEditor('length', 'Test This Hash Function');
  await vs.pick('pets.txt');
  await expectText(vs.view.locator('.table-heading .size')).toBe('3 keys');
  rmSync(join(vs.folder, 'ran'));
  await vs.reload();
  await expectText(vs.view.locator('.banner')).toContain('runs only when you ask');
  await vs.command('Hashscope: Export');
  await expectText(vs.notifications).toContain('runs your hash function');
  expect(() => vs.read('ran')).toThrow('ENOENT');
  await vs.view.getByRole('button', { name: 'Run', exact: true }).click();
  await expect.poll(() => String(vs.read('ran'))).toBe('yes');
});

it('keeps the user’s hash in a comparison while another is tried, until the size changes', async () => {
  await vs.openFile('hash.js');
  await vs.command('Hashscope: Test This Hash Function');
  await vs.pick('pets.txt');
  await vs.view.getByRole('button', { name: 'Compare Hashes and Designs' }).click();
  await vs.choose('Hash', 'djb2');
  await vs.settled();
  await vs.view.getByRole('button', { name: 'Compare again' }).click();
  await vs.settled();
  await vs.view.getByRole('button', { name: 'The figures of each table' }).click();
  await vs.view.getByRole('button', { name: /^Show all/ }).click();
  for (const design of ['chaining', 'cuckoo'])
    await vs.view.getByLabel(new RegExp(`^Trace in hash.js:hash.*${design}$`)).check();
  await vs.view.locator('.pair').getByLabel('Step', { exact: true }).first().press('Home');
  await expectText(vs.view.locator('.pair .step-text').first()).toContain('hash.js:hash');
  await vs.choose('Buckets', '101');
  await expectCount(vs.view.locator('.matrix')).toBe(0);
});

it('keeps inserted keys when another structure is chosen', async () => {
  await vs.build('pets.txt');
  await vs.perform('Insert', 'gnu');
  await vs.choose('Design', 'Trie');
  await expectText(vs.view.locator('.table-heading .size')).toBe('3 keys');
  await vs.view.getByLabel('Table', { exact: true }).selectOption({ index: 0 });
  await expectText(vs.view.locator('.table-heading .size')).toBe('4 keys');
});

it('saves the map and a trace as pictures', async () => {
  await vs.build('pets.txt', { Keys: 'lines' });
  await vs.perform('Find', 'cat dog <emu> cat');
  await expectText(vs.view.locator('.outcome')).toBe('found');
  const saved = async (picture, format) => {
    await vs.view.getByRole('button', { name: `Save the ${picture} as a picture` }).click();
    await vs.view.getByRole('button', { name: format }).click();
    await vs.page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
    return expect.poll(() => vs.read(`hashscope-${picture}.${format.toLowerCase()}`).toString('latin1'));
  };
  await (await saved('trace', 'SVG')).toMatch(/^<svg .*cat dog &lt;emu&gt; cat/s);
  // SVG 1.1 has no other colours.
  for (const [paint] of String(vs.read('hashscope-trace.svg')).matchAll(/(?<= (fill|stroke)=")[^"]*/g))
    expect(paint).toMatch(/^(none|#[\da-f]+|rgba?\([\d., ]+\))$/i);
  await (await saved('map', 'SVG')).toMatch(/^<svg .*(<rect .*){9}/s);
  await (await saved('map', 'PNG')).toMatch(/^\x89PNG/);
});
