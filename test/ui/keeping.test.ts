import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, it } from 'vitest';
import { expectText, useWorkbench } from './support';

const vs = useWorkbench({
  files: {
    'pets.txt': 'cat dog <emu> cat\n',
    'gone.txt': 'one two\n',
    'hash.js':
      "function hash(key) {\n  require('fs').writeFileSync(__dirname + '/ran', 'yes');\n  return key.length;\n}\n",
  },
});
afterEach(() => vs.reset());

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
  await vs.command('Hashscope: Test This Hash Function');
  await vs.pick('pets.txt');
  await expectText(vs.view.locator('.table-heading .size')).toBe('3 keys');
  rmSync(join(vs.folder, 'ran'));
  await vs.reload();
  await expectText(vs.view.locator('.banner')).toContain('runs only when you ask');
  expect(() => vs.read('ran')).toThrow('ENOENT');
  await vs.view.getByRole('button', { name: 'Run', exact: true }).click();
  await expect.poll(() => String(vs.read('ran'))).toBe('yes');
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
  await (await saved('map', 'SVG')).toMatch(/^<svg .*(<rect .*){9}/s);
  await (await saved('map', 'PNG')).toMatch(/^\x89PNG/);
});
