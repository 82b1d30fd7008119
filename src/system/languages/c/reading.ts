// Decides what the compiler is to see: the user's file, with whatever it takes for the function to be in it.

import { existsSync } from 'node:fs';
import { usesOf } from '../../../engine/program/flow';
import { Program } from '../../../engine/program/program';
import { signatureOf } from '../../../engine/program/signature';
import type { Syntax } from '../../../engine/program/syntax';
import { InputError } from '../../../engine/util/errors';
import { functionsNamed, type Request } from '../language';
import { neighboursOf } from '../neighbours';
import { locator, parse } from '../parser';
import type { Compiler } from './compiler';
import { cDialect } from './dialect';
import { GRAMMARS, type Flavour } from './grammar';
import { flagsToReveal, functionForMacro } from './hidden';
import { allowanceFor } from './older-rules';
import { Preprocessor } from './preprocess';
import { MAY_BE_OLD, type Allowance, type Supply } from './supplies';
import { Types } from './types';
import type { TranslationUnit } from './unit';

const ONLY_CPP =
  /^(class_specifier|namespace_definition|template_declaration|qualified_identifier|operator_name|reference_declarator)$/;

export interface Reading {
  /** With the rules that this file needs. */
  compiler: Compiler;
  allowance?: Allowance;
  unit: TranslationUnit;
  program: Program;
  types: Types;
  /** What the preprocessor was given. */
  flags: string[];
  missing: Preprocessor['missing'];
  assumptions: string[];
}

/** A header is C unless it reads better as C++. */
export async function flavourOf(file: string, text: string): Promise<Flavour> {
  if (!file.endsWith('.h')) return file.endsWith('.c') ? 'c' : 'cpp';
  const hasErrors = (await parse('c', GRAMMARS.c, text)).all().some(({ type }) => type === 'ERROR');
  if (!hasErrors && !/\b(class|namespace|template)\b|::/.test(text)) return 'c';
  const isShared = (node: Syntax): boolean =>
    !node.type.startsWith('preproc_if') || !node.items[0].text.includes('__cplusplus');
  const nodes = (await parse('cpp', GRAMMARS.cpp, text)).all(
    (node) => isShared(node) && node.type !== 'ERROR',
  );
  return nodes.some(
    ({ type, children }) => ONLY_CPP.test(type) && children.every((child) => child.text !== ''),
  )
    ? 'cpp'
    : 'c';
}

/** Without the preprocessor. */
export async function readAsWritten(file: string, text: string, flavour: Flavour): Promise<Program> {
  const root = await parse(flavour, GRAMMARS[flavour], text);
  return new Program(root, cDialect(root, flavour, new Types(root), locator(file, text)));
}

async function readUnit(
  unit: TranslationUnit,
  flavour: Flavour,
): Promise<Pick<Reading, 'unit' | 'types' | 'program'>> {
  const root = await parse(flavour, GRAMMARS[flavour], unit.text);
  const types = new Types(root, unit.library);
  const dialect = { ...cDialect(root, flavour, types, unit.locate), constantBehind: unit.constantBehind };
  return { unit, types, program: new Program(root, dialect) };
}

/** A file that is linked with one that has been read, in the same way. */
export async function readCompanion(file: string, folder: string, first: Reading): Promise<Reading> {
  const unit = await new Preprocessor(first.compiler, file, folder).run([file], first.flags);
  return { ...first, ...(await readUnit(unit, first.compiler.flavour)) };
}

/** `before` are headers that the file expects to have been read. */
export async function readAsCompiled(
  { file, name, folder }: Request,
  text: string,
  compiler: Compiler,
  supplied: readonly Supply[] = [],
  before: readonly string[] = [],
): Promise<Reading> {
  const { flavour } = compiler;
  const preprocessor = new Preprocessor(
    compiler.with(supplied.flatMap(({ allowance }) => allowance?.flags ?? [])),
    file,
    folder,
  );
  let allowance: Allowance | undefined;
  if (supplied.length > 0) await preprocessor.putFirst(supplied.map((supply) => `${supply.text}\n`).join(''));
  const read = async (
    files: string[],
    flags: string[] = [],
    tail = '',
    assumed: string[] = [],
  ): Promise<Reading> => {
    const unit = await preprocessor.run([...before, ...files], flags, tail);
    const missing = [...preprocessor.missing];
    const assumptions = [
      ...assumed,
      ...missing.map(({ header }) => `${header}, which was not found, has nothing that the hash uses`),
    ];
    return {
      ...(await readUnit(unit, flavour)),
      compiler: preprocessor.compiler,
      allowance,
      flags: [...preprocessor.flags, ...flags],
      missing,
      assumptions,
    };
  };

  let asItIs = await read([file]);
  if (flavour === 'c' || supplied.includes(MAY_BE_OLD))
    allowance = await allowanceFor(preprocessor.compiler, await preprocessor.input([...before, file]));
  if (allowance) {
    preprocessor.compiler = preprocessor.compiler.with(allowance.flags);
    asItIs = await read([file]);
  }
  // A template's header may include its source file, which then has everything twice if it is read first.
  const header = asItIs.unit.files.find((other) => other !== file && stemOf(other) === stemOf(file));
  const start = header && isDefinedTwice(asItIs.program, name) ? header : file;
  const plain = start !== file ? await read([start]) : asItIs;
  const [func] = functionsNamed(plain.program, name);
  if (func) {
    const needsString =
      func.parameters.some(({ holds }) => holds === 'generic') &&
      !plain.unit.library.includes('class basic_string');
    if (needsString) return read([start], ['-include', 'string']);
    if (isUsedAsIndex(plain.program, name)) return plain;
    const sources = flavour === 'c' ? /\.c$/ : /\.(cc|cpp|cxx)$/;
    // Another header may bring it in, but a name as plain as `hash` could then be anything.
    const mayBeIndirect = func.shortName.length > 'hash'.length;
    for (const { file: neighbour } of await neighboursOf(file, sources, [func.shortName], mayBeIndirect)) {
      const wider = await read(/\.h\w*$/.test(file) ? [neighbour] : [file, neighbour]).catch(
        (error: unknown) => {
          if (!(error instanceof InputError)) throw error;
        },
      );
      if (
        wider &&
        functionsNamed(wider.program, name).length === 1 &&
        wider.unit.files.includes(file) &&
        isUsedAsIndex(wider.program, name)
      )
        return wider;
    }
    return plain;
  }

  const written = await readAsWritten(file, text, flavour);
  const flags = functionsNamed(written, name)
    .map(({ node }) => flagsToReveal(node))
    .find(({ length }) => length > 0);
  const revealed = flags && (await read([file], flags));
  if (revealed && functionsNamed(revealed.program, name).length > 0) return revealed;
  const macro = await functionForMacro(written.root, name);
  if (macro) return read([file], [], macro.code, [macro.assumption]);
  // A header may only declare it, or define it only when its own source file includes it.
  const source = ['.c', '.cpp', '.cc']
    .map((extension) => file.replace(/\.h\w*$/, extension))
    .find((path) => path !== file && existsSync(path));
  return source ? read([source]) : plain;
}

const stemOf = (file: string): string => file.replace(/\.\w+$/, '');

function isDefinedTwice(program: Program, name: string): boolean {
  const places = functionsNamed(program, name).map(({ node }) =>
    JSON.stringify([program.dialect.locate(node), node.text]),
  );
  return new Set(places).size < places.length;
}

function isUsedAsIndex(program: Program, name: string): boolean {
  return functionsNamed(program, name).some((func) => {
    const signature = signatureOf(program, func);
    return signature !== undefined && usesOf(program, func, signature).some(({ element }) => element);
  });
}
