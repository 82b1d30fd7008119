// Finds the files that make up the user's program, and reads each as its compiler does.

import { existsSync } from 'node:fs';
import { mkdir, readdir } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import type { Unit } from '../../../../engine/target/code';
import type { Toolchain } from '../../../../engine/own-hash/toolchain';
import { calledName } from '../../../../engine/program/syntax';
import { UnreadableError } from '../../../files';
import { Compiler } from '../compiler';
import type { Flavour } from '../grammar';
import { includeLine } from '../includes';
import { flavourOf, readAsCompiled, type Reading } from '../reading';
import type { Supply } from '../supplies';
import { readSourceBytes } from '../wide-text';

const MOST_FILES = 24;
const MOST_NEIGHBOURS = 100;
const HELPERS = /^(src|lib|utils?|common|helpers?)$/i;

export interface Source extends Unit {
  file: string;
  /** The lines that bring its functions into a program. */
  includes: string[];
  compiler: Compiler;
  reading: Reading;
  folder: string;
  /** The user did not name it. */
  isCompanion: boolean;
}

/** Reads the files, and those that define what they only declare: `table.c` for `table.h`, or else a neighbour.
 * Each is given what is `supplied`. */
export async function readSources(
  names: readonly string[],
  toolchain: Toolchain,
  root: string,
  supplied: readonly Supply[] = [],
): Promise<Source[]> {
  const sources: Source[] = [];
  const compilers = new Map<Flavour, Compiler>();
  const given = [...new Set(names.map((name) => resolve(name)))];
  const waiting = new Set(
    given.toSorted((first, second) => Number(isHeader(first)) - Number(isHeader(second))),
  );
  for (const file of waiting) {
    if (sources.length < MOST_FILES && !sources.some(({ files }) => files.includes(file))) {
      const source = await readSource(
        file,
        join(root, String(sources.length)),
        toolchain,
        compilers,
        supplied,
      );
      sources.push({ ...source, isCompanion: !given.includes(file) });
      for (const companion of source.files.filter(isHeader).flatMap(sourcesBeside)) waiting.add(companion);
    }
    if (file === [...waiting].at(-1))
      for (const neighbour of await definersBeside(sources)) waiting.add(neighbour);
  }
  // A header that was named first would define its functions twice.
  return sources.filter(
    (source) => !sources.some((other) => other !== source && other.files.includes(source.file)),
  );
}

async function readSource(
  file: string,
  folder: string,
  toolchain: Toolchain,
  found: Map<Flavour, Compiler>,
  supplied: readonly Supply[],
): Promise<Source> {
  const text = await readSourceBytes(file).catch((error: unknown) => {
    throw new UnreadableError(basename(file), error);
  });
  await mkdir(folder);
  const flavour = await flavourOf(file, text);
  const compiler = found.get(flavour) ?? (await Compiler.find(flavour, toolchain, folder));
  found.set(flavour, compiler);
  const header = file.replace(/\.\w+$/, '.h');
  // It is meant to be included after its header.
  const needsHeader = header !== file && !/#\s*include/.test(text) && existsSync(header);
  const before = needsHeader ? [header] : [];
  const includes = [...supplied.map((supply) => supply.text), ...[...before, file].map(includeLine)];
  const reading = await readAsCompiled(
    { file, name: '', toolchain, folder },
    text,
    compiler,
    supplied,
    before,
  );
  const { program, unit } = reading;
  const files = unit.files.filter((other) => !other.startsWith(folder));
  return {
    file,
    includes,
    compiler: reading.compiler,
    reading,
    folder,
    files,
    program,
    locate: unit.locate,
    constantsOf: (value) => [
      ...unit.macrosOf(value),
      ...program.variables
        .filter((variable) => variable.isConstant && parseInt(variable.value?.text ?? '') === value)
        .map(({ name, node }) => ({ name, location: unit.locate(node) })),
    ],
    isCompanion: false,
  };
}

export const isCpp = ({ compiler }: Source): boolean => compiler.flavour === 'cpp';

const isHeader = (file: string): boolean => /\.h\w*$/.test(file);

function sourcesBeside(header: string): string[] {
  const stem = basename(header).replace(/\.\w+$/, '');
  const candidates = [dirname(header), join(dirname(header), '..', 'src')].flatMap((folder) =>
    ['.c', '.cpp', '.cc'].map((extension) => join(folder, stem + extension)),
  );
  return candidates.filter((file) => existsSync(file)).slice(0, 1);
}

/** For each function that is called or declared but not defined, the one file nearby that seems to define it. */
async function definersBeside(sources: readonly Source[]): Promise<string[]> {
  const mentioned = sources.flatMap(({ program, reading: { unit } }) => {
    const { library } = unit;
    const names = program.root
      .all()
      .flatMap((node) =>
        node.kind === 'call'
          ? calledName(node)
          : node.type === 'function_declarator'
            ? node.field('declarator')!.text
            : [],
      );
    return [...new Set(names)].filter(
      (name) => /^\w+$/.test(name) && !new RegExp(`\\b${name} ?\\(`).test(library),
    );
  });
  const missing = mentioned.filter((name) =>
    sources.every(({ program }) => program.named(name).length === 0),
  );
  if (missing.length === 0) return [];
  const extension = sources[0].compiler.flavour === 'c' ? /\.c$/ : /\.(cc|cpp|cxx)$/;
  const files = (await filesUnder(dirname(sources[0].file)))
    .filter((file) => extension.test(file))
    .slice(0, MOST_NEIGHBOURS);
  const texts = await Promise.all(files.map((file) => readSourceBytes(file).catch(() => '')));
  const defines = (text: string, name: string): boolean =>
    new RegExp(`^\\w[\\w *]*\\b${name} *\\([^;{)]*\\)\\s*\\{`, 'm').test(text);
  return missing.flatMap((name) => {
    const definers = files.filter((_, at) => defines(texts[at], name) && !defines(texts[at], 'main'));
    const nearest = definers.filter((file) => dirname(file) === dirname(definers[0]));
    return nearest.length === 1 ? nearest : [];
  });
}

/** Those of a folder, and then those of the folders in it that are usually for helpers. */
async function filesUnder(folder: string): Promise<string[]> {
  const filesIn = async (path: string): Promise<string[]> =>
    (await readdir(path).catch(() => [])).map((name) => join(path, name));
  const own = await filesIn(folder);
  const inner = await Promise.all(own.filter((path) => HELPERS.test(basename(path))).map(filesIn));
  return [...own, ...inner.flat()];
}
