import { cpSync, existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { VSIX } from '../../scripts/lib/paths.mjs';
import { hashes } from '../../src/engine/hashes/registry';
import { splitters } from '../../src/engine/keys/options';
import { presets } from '../../src/engine/tables/presets';
import { designs } from '../../src/engine/tables/registry';
import { execute, ROOT, scratch } from '../support/system';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const { contributes, icon } = JSON.parse(read('package.json'));
const idsOf = (registry) => registry.map(({ id }) => id);

describe('the manifest', () => {
  it('offers what the registries hold', () => {
    const choices = (name) => contributes.configuration.properties[`hashscope.${name}`].enum;
    expect(choices('hash')).toEqual(idsOf(hashes));
    expect(choices('design')).toEqual(idsOf(designs));
    expect(choices('split')).toEqual(['auto', ...idsOf(splitters)]);
  });

  it('names only pictures that exist', () => {
    const pictures = [icon, ...contributes.walkthroughs[0].steps.map(({ media }) => media.image)];
    expect(pictures.filter((path) => !existsSync(join(ROOT, path)))).toEqual([]);
  });
});

describe('the debugger’s menus', () => {
  it.each(['debug/variables/context', 'debug/watch/context', 'hashscope.editor'])(
    'in %s are for C and C++ alone',
    (menu) => {
      const { when } = contributes.menus[menu].find(({ command }) => command === 'hashscope.inspectVariable');
      const pattern = new RegExp(/debugType =~ \/(.*)\//.exec(when)[1]);
      const native = ['cppdbg', 'cppvsdbg', 'lldb', 'lldb-dap', 'gdb', 'gdbtarget'];
      const others = ['node', 'pwa-node', 'debugpy', 'java', 'go', 'coreclr'];
      expect([...native, ...others].filter((type) => pattern.test(type))).toEqual(native);
    },
  );
});

describe('the manual', () => {
  const pages = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)];

  it('covers every command, setting, hash, design and preset', () => {
    const manual = pages.map(read).join();
    const names = [
      ...contributes.commands.map(({ command }) => command),
      ...Object.keys(contributes.configuration.properties),
      ...idsOf([...hashes, ...designs, ...presets]),
    ];
    expect(names.filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
  });

  it.each(pages)('has no broken link in %s', (page) => {
    const targets = [...read(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) => target);
    expect(targets.filter((target) => !existsSync(join(ROOT, dirname(page), target)))).toEqual([]);
  });
});

describe('the packages', () => {
  const { folder, write } = scratch();

  it('keeps the extension under 4 MB', () => {
    expect(statSync(VSIX).size).toBeLessThan(4e6);
  });

  it('gives the extension a page with no relative picture or link', () => {
    expect(read('dist/README.md')).toMatch(/^# Hashscope/);
    expect(read('dist/README.md')).not.toMatch(/\]\((?!https?:)/);
  });

  it('carries the licence of each grammar that it ships, and of each library', () => {
    const notices = read('dist/NOTICES.txt').split(/^-{80}$/m);
    const grammars = readdirSync(join(ROOT, 'dist'), { recursive: true }).flatMap(
      (path) => /tree-sitter-\w+(?=\.wasm$)/.exec(path) ?? [],
    );
    expect(grammars.length).toBeGreaterThan(4);
    for (const name of [...grammars, 'web-tree-sitter', 'preact', 'commander'])
      expect(
        notices.find((notice) => notice.trim().startsWith(`${name} `)),
        name,
      ).toMatch(/Copyright/);
  });

  it('has no registry address in the lock file', () => {
    expect(read('package-lock.json')).not.toContain('"resolved"');
  });

  it('installs a working command from the tarball', () => {
    const env = Object.fromEntries(
      Object.entries(process.env).filter(([name]) => !/^npm_config_(local_)?prefix$/i.test(name)),
    );
    const npm = (cwd, ...args) => expect(execute('npm', args, { cwd, env }).status).toBe(0);
    // A copy is packed, since npm 10 would rebuild dist/ under the other tests.
    const manifest = JSON.parse(read('package.json'));
    write('package/package.json', JSON.stringify({ ...manifest, scripts: {} }));
    for (const name of ['.npmignore', 'dist'])
      cpSync(join(ROOT, name), join(folder, 'package', name), { recursive: true });
    npm(join(folder, 'package'), 'pack', '--pack-destination', folder);
    write('package.json', '{}');
    npm(folder, 'install', '--offline', '--no-audit', `./hashscope-${manifest.version}.tgz`);
    write('hash.js', 'const hash = (key) => key.length;');
    const { stdout } = execute(
      join(folder, 'node_modules/.bin/hashscope'),
      ['hash', 'abc', '--hash-source', 'hash.js:hash'],
      { cwd: folder },
    );
    expect(parseInt(stdout, 16)).toBe(3);
  });
});
