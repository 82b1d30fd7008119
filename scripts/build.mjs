// Bundles every entry point into dist/, so that the packages need no node_modules.
import { execFileSync } from 'node:child_process';
import { chmod, copyFile, cp, mkdir, rm, writeFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { build } from 'esbuild';
import { writeExamples } from './lib/examples.mjs';
import { licenceNotices } from './lib/licences.mjs';

const common = {
  bundle: true,
  minify: !process.argv.includes('--debug'),
  metafile: true,
  logLevel: 'warning',
};
const node = {
  ...common,
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  // Its ES module finds its files by import.meta, which a bundle has not.
  alias: { 'web-tree-sitter': './node_modules/web-tree-sitter/web-tree-sitter.cjs' },
};
const languages = 'src/system/languages';
const RUNNERS = [
  ...['java/Driver.java', 'java/Guard.java', 'rust/driver.rs', 'rust/guard.rs'],
  ...['python/runner.py', 'python/hashscope_loading.py', 'python/hashscope_guard.py'],
].map((path) => `${languages}/${path}`);
const GRAMMARS = [
  'web-tree-sitter/web-tree-sitter.wasm',
  'tree-sitter-c/tree-sitter-c.wasm',
  ...['cpp', 'java', 'python', 'rust', 'typescript'].map(
    (name) => `@vscode/tree-sitter-wasm/wasm/tree-sitter-${name}.wasm`,
  ),
].map((path) => `node_modules/${path}`);
/** The host and the view list the structures and encodings but read no text, so they never load these. */
const READERS = ['@ts-graphviz/ast', 'chardet'];

await rm('dist', { recursive: true, force: true });
await mkdir('dist/runtime', { recursive: true });
const results = await Promise.all([
  build({
    ...node,
    entryPoints: ['src/host/extension.ts'],
    outfile: 'dist/extension.js',
    external: ['vscode', ...READERS],
  }),
  build({ ...node, entryPoints: ['src/worker/main.ts'], outfile: 'dist/worker.js' }),
  build({
    ...node,
    entryPoints: ['src/cli/main.ts'],
    outfile: 'dist/cli-main.js',
    // It runs as a vm.Script, which has no import().
    supported: { 'dynamic-import': false },
  }),
  build({
    ...node,
    entryPoints: ['src/cli/launch.ts'],
    outfile: 'dist/cli.js',
    banner: { js: '#!/usr/bin/env node' },
  }),
  build({ ...node, entryPoints: [`${languages}/javascript/runner.ts`], outfile: 'dist/runtime/runner.js' }),
  build({
    ...node,
    entryPoints: [`${languages}/javascript/target/runtime/driver.ts`],
    outfile: 'dist/runtime/driver.js',
  }),
  build({
    ...node,
    entryPoints: ['src/system/comparison/thread.ts'],
    outfile: 'dist/runtime/comparison-thread.js',
  }),
  build({
    ...common,
    entryPoints: ['src/webview/main.tsx'],
    outdir: 'dist/webview',
    target: 'chrome122',
    loader: { '.ttf': 'file' },
    external: READERS,
  }),
]);
await cp(`${languages}/c/runtime`, 'dist/runtime', { recursive: true });
for (const language of ['python', 'java'])
  await cp(`${languages}/${language}/target/runtime`, `dist/runtime/${language}`, { recursive: true });
await copyFile(`${languages}/python/hashscope_guard.py`, 'dist/runtime/python/hashscope_guard.py');
for (const file of [...RUNNERS, ...GRAMMARS]) await copyFile(file, `dist/runtime/${basename(file)}`);
await chmod('dist/cli.js', 0o755);
await writeExamples('dist/examples');
// V8 compiles a function when it is first called, so the bytecode is saved after a typical run.
const SAVE_BYTECODE = "process.on('exit', require('./dist/cli.js').saveBytecode)";
execFileSync(process.execPath, ['-e', SAVE_BYTECODE, 'stats', 'dist/examples/library.txt']);
const bundled = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
await writeFile(
  'dist/NOTICES.txt',
  await licenceNotices([...bundled, ...GRAMMARS, 'node_modules/word-list/words.txt']),
);
