import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import loadWabt from 'wabt';
import { ROOT } from './paths.mjs';

const FOLDER = join(ROOT, 'src/engine/keys/repeats');
export const FILTER_CODE_PATH = join(FOLDER, 'filter-code.ts');

/** The text of filter-code.ts. It is committed, so that no bundler or test runner needs a plug-in. */
export async function assembleFilter() {
  const module = (await loadWabt()).parseWat('filter.wat', readFileSync(join(FOLDER, 'filter.wat'), 'utf8'));
  module.validate();
  const code = Buffer.from(module.toBinary({}).buffer).toString('base64');
  return `// Written by \`npm run wasm\` from filter.wat.\nexport const FILTER_CODE =\n  '${code}';\n`;
}
