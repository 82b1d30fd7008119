// Runs test/integration with mocha inside a real VS Code. An argument narrows it to the tests that match.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { runInExtensionHost } from './lib/extension-host.mjs';
import { CACHE } from './lib/paths.mjs';

const outdir = join(CACHE, 'integration');
const suites = readdirSync('test/integration').filter((name) => name.endsWith('.test.ts'));
await build({
  entryPoints: ['main.ts', ...suites].map((name) => `test/integration/${name}`),
  outdir,
  bundle: true,
  platform: 'node',
  packages: 'external',
  logLevel: 'warning',
});
const env = {
  HASHSCOPE_SUITES: suites.map((name) => name.replace(/ts$/, 'js')).join(),
  HASHSCOPE_GREP: process.argv[2] ?? '',
};
process.exit(await runInExtensionHost(join(outdir, 'main.js'), env));
