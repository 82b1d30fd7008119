import { writeFileSync } from 'node:fs';
import { assembleFilter, FILTER_CODE_PATH } from './lib/wasm.mjs';

writeFileSync(FILTER_CODE_PATH, await assembleFilter());
