// Prints the tables of docs/performance.md. Arguments name the sections to run; with none, all run.
import { cpus } from 'node:os';
import { host, paused, view } from './sections/editor.mjs';
import { badHashes, counting, operations, scale, structures } from './sections/engine.mjs';

const sections = {
  counting,
  operations,
  'bad-hashes': badHashes,
  scale,
  structures,
  host,
  view,
  debugger: paused,
};
const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(sections);
const unknown = wanted.find((name) => !Object.hasOwn(sections, name));
if (unknown)
  throw new Error(`There is no section ${unknown}. Choose from: ${Object.keys(sections).join(', ')}.`);

console.log(`${cpus().length} × ${cpus()[0].model}, ${process.platform}, Node ${process.version}`);
for (const name of wanted) await sections[name]();
