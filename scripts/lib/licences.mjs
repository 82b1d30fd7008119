import { existsSync, realpathSync } from 'node:fs';
import { readdir, readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { ROOT } from './paths.mjs';

const PACKAGE = /^.*node_modules\/(@[^/]+\/)?[^/]+/;

const manifestOf = async (folder) => JSON.parse(await readFile(`${folder}/package.json`, 'utf8'));

async function ofPackage(folder) {
  const { name, version, license } = await manifestOf(folder);
  const files = (await readdir(folder)).filter((entry) => /^(licen[cs]e|notice)/i.test(entry));
  if (files.length === 0) throw new Error(`${name} is bundled, but comes with no licence.`);
  const texts = await Promise.all(files.map((file) => readFile(`${folder}/${file}`, 'utf8')));
  return `${name} ${version} (${license})\n\n${texts.join('\n')}`;
}

/** A package of ready-built grammars has only its own licence, so those of their authors are kept in licences/. */
async function ofGrammar(file) {
  const name = basename(file, '.wasm');
  const path = join(ROOT, 'licences', `${name}.txt`);
  if (!existsSync(path)) throw new Error(`${name} is bundled. Put its licence in licences/${name}.txt.`);
  return `${name} (MIT)\n\n${await readFile(path, 'utf8')}`;
}

/** The packages that this one has built into its own files, as its source maps show. */
async function builtInto(input) {
  const map = `${input}.map`;
  const { sources = [] } = existsSync(map) ? JSON.parse(await readFile(map, 'utf8')) : {};
  return sources.flatMap(
    (source) => PACKAGE.exec(source)?.[0].replace(/^.*node_modules/, 'node_modules') ?? [],
  );
}

/** The licence of everything that these files are made from. The build fails if one is missing. */
export async function licenceNotices(inputs) {
  const fromPackages = inputs.filter((input) => PACKAGE.test(input));
  const folderOf = (input) => PACKAGE.exec(input)[0];
  const inner = (await Promise.all(fromPackages.map(builtInto))).flat();
  const folders = new Set([...fromPackages.map(folderOf), ...inner].map((folder) => realpathSync(folder)));
  const grammars = fromPackages.filter(
    (input) => input.endsWith('.wasm') && basename(input, '.wasm') !== basename(folderOf(input)),
  );
  const notices = await Promise.all([...[...folders].map(ofPackage), ...grammars.map(ofGrammar)]);
  return notices.sort().join(`\n${'-'.repeat(80)}\n\n`);
}
