// Prints the tables of docs/performance.md. Arguments name the sections to run; with none, all run.
// `--texts FOLDER` or HASHSCOPE_CS50 says where the prose is.
import { availableParallelism, cpus, loadavg } from 'node:os';
import { parseArgs } from 'node:util';
import { readTexts } from './inputs.mjs';
import { advice } from './sections/advice.mjs';
import { comparison } from './sections/comparison.mjs';
import { cause } from './sections/cause.mjs';
import { check, languages } from './sections/check.mjs';
import { host, paused, save, view } from './sections/editor.mjs';
import { badHashes, distinct, operations, scale, structures, words } from './sections/engine.mjs';
import { markedLines } from './sections/marked-lines.mjs';
import { formats, wholeProcess } from './sections/processes.mjs';
import { records } from './sections/records.mjs';

const sections = {
  words,
  process: wholeProcess,
  formats,
  distinct,
  operations,
  'bad-hashes': badHashes,
  scale,
  records,
  structures,
  comparison,
  advice,
  check,
  languages,
  cause,
  'marked-lines': markedLines,
  host,
  view,
  save,
  debugger: paused,
};
const { values, positionals } = parseArgs({ options: { texts: { type: 'string' } }, allowPositionals: true });
const wanted = positionals.length > 0 ? positionals : Object.keys(sections);
const unknown = wanted.find((name) => !Object.hasOwn(sections, name));
if (unknown)
  throw new Error(`There is no section ${unknown}. Choose from: ${Object.keys(sections).join(', ')}.`);

const folder = values.texts ?? process.env.HASHSCOPE_CS50;
const texts = folder ? readTexts(folder) : undefined;
if (!texts) console.log('Prose is left out. Name a folder of .txt files with --texts or HASHSCOPE_CS50.');

console.log(`${availableParallelism()} × ${cpus()[0].model}, ${process.platform}, Node ${process.version}`);
for (const name of wanted) await sections[name](texts);
console.log(`\nLoad average over the last minute: ${loadavg()[0].toFixed(1)}`);
