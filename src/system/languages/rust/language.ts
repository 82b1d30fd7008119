import { existsSync } from 'node:fs';
import { copyFile, readFile, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { Program } from '../../../engine/program/program';
import type { Syntax } from '../../../engine/program/syntax';
import { InputError } from '../../../engine/util/errors';
import { CompiledProject, runCompiler, type Backend } from '../compiled';
import type { Language } from '../language';
import { locator, parse } from '../parser';
import { runtimeFile } from '../runtime-folder';
import { readScript } from '../scripts';
import { GRAMMAR, rustDialect } from './dialect';
import { withGuards } from './guard';
import { integersWritten } from './hasher';
import { withModules } from './modules';
import { additions } from './print';

const DIAGNOSTIC = /^(.+?):(\d+):(\d+): error(?:\[\w+\])?: (.*)$/;
const COPY = 'harness.rs';
const STANDARD_DERIVES = /\b(Clone|Copy|Debug|Default|Eq|Hash|Ord|PartialEq|PartialOrd)\b/g;
const USUAL_EDITION = '2021';
export const rustCompilers = (): string[] => ['rustc', join(homedir(), '.cargo', 'bin', 'rustc')];
export const INSTALL_ADVICE =
  'Install Rust with rustup (on Debian also: apt install rustc-web), and put it on the PATH';

export const rust: Language = {
  names: ['Rust'],
  extensions: /\.rs$/,

  async read(file, text) {
    const root = await parse('rust', GRAMMAR, text);
    return new Program(root, rustDialect(root, locator(file, text)));
  },

  async open(request) {
    const { file } = request;
    const { text, ownEnd, files, locate } = await withModules(file, await readScript(file));
    const root = await parse('rust', GRAMMAR, text);
    const program = new Program(root, rustDialect(root, locate, ownEnd));
    const modules = program.root.items.flatMap((node) => moduleFile(file, node) ?? []);
    return new CompiledProject(
      request,
      program,
      [...files, ...modules],
      backendFor(file, ownEnd, await editionOf(dirname(file))),
    );
  },

  adapter(file, { owner, isStatic, shortName, name, parameters, aliases }) {
    const callee = owner && !isStatic ? `${owner}::new(/* fill this in */).${shortName}` : name;
    const args = parameters.map(({ name: parameter, holds }) =>
      holds === 'string' ? 'key' : `todo!("${parameter}")`,
    );
    const isHashTrait = aliases !== undefined && shortName === 'hash';
    const body = isHashTrait
      ? `let value: ${owner} = todo!("make one from the key");
    let mut hasher = std::collections::hash_map::DefaultHasher::new();
    std::hash::Hash::hash(&value, &mut hasher);
    std::hash::Hasher::finish(&hasher)`
      : `${callee}(${args.join(', ')}) as u64`;
    const text = `// Finish this so that it calls ${name} on one key, paste it at the end of ${basename(file)}, and test adapted_hash.
// For a key of several columns, give it a parameter for each, and name them with --columns.
fn adapted_hash(key: &str) -> u64 {
    ${body}
}
`;
    return { editorLanguage: 'rust', text };
  },
};

/** That of the nearest Cargo.toml. */
async function editionOf(folder: string): Promise<string> {
  const manifest = await readFile(join(folder, 'Cargo.toml'), 'utf8').catch(() => '');
  const edition = /^edition\s*=\s*"(\d{4})"/m.exec(manifest)?.[1];
  return edition ?? (dirname(folder) === folder ? USUAL_EDITION : editionOf(dirname(folder)));
}

/** The file of a declaration such as `mod mix;`. */
function moduleFile(file: string, node: Syntax): string | undefined {
  const name = node.type === 'mod_item' && !node.field('body') ? node.field('name')!.text : undefined;
  const folders = [file.replace(/\.rs$/, ''), dirname(file)];
  return (
    name &&
    folders.flatMap((folder) => [join(folder, `${name}.rs`), join(folder, name, 'mod.rs')]).find(existsSync)
  );
}

function backendFor(file: string, ownEnd: number, edition: string): Backend {
  return {
    additions,
    fileOf: (node) => moduleFile(file, node),
    integerTypes({ program, hash }) {
      const written = integersWritten(program.functions.filter(({ owner }) => owner === hash.owner));
      return written.length > 0 ? [...new Set([...written, 'u64'])] : undefined;
    },
    edit(node, inner) {
      // A key is made field by field, also where its type is another module's.
      const isField =
        node.type === 'field_declaration' ||
        (node.role === 'type' && node.parent?.type === 'ordered_field_declaration_list');
      if (node.start > ownEnd && node.closest(({ type }) => type === 'struct_item')) {
        if (node.type === 'visibility_modifier' && node.parent?.type !== 'struct_item') return '';
        if (isField) return `pub ${inner()}`;
      }
      const module = moduleFile(file, node);
      if (module) return `#[path = ${JSON.stringify(module)}] ${inner()}`;
      // The harness needs the standard library, and is in another folder than the crate's manual.
      const isUnwanted = node.type === 'inner_attribute_item' && /no_std|no_main|include_str/.test(node.text);
      return isUnwanted ? node.text.replace(/[^\n]/g, '') : undefined;
    },
    async compile(source, folder, own) {
      await Promise.all([
        writeFile(join(folder, COPY), await withGuards(source)),
        copyFile(runtimeFile('driver.rs'), join(folder, 'driver.rs')),
      ]);
      const program = join(folder, process.platform === 'win32' ? 'harness.exe' : 'harness');
      const output = own ? ['-o', program] : ['--crate-type=lib', '--emit=metadata'];
      // Arithmetic wraps, as in a release build.
      const args = [
        `--edition=${edition}`,
        '--error-format=short',
        '--cap-lints=allow',
        '-Cdebug-assertions=off',
        ...output,
        COPY,
      ];
      let exit = await runCompiler({ program: rustCompilers()[0], args }, folder);
      if (exit.ending === 'missing') exit = await runCompiler({ program: rustCompilers()[1], args }, folder);
      if (exit.ending === 'missing') throw new InputError(`No rustc was found. ${INSTALL_ADVICE}.`);
      const faults = exit.errorLines.flatMap((text) => {
        const [, path, line, column, message] = DIAGNOSTIC.exec(text) ?? [];
        return path
          ? {
              file: path === COPY ? file : resolve(folder, path),
              line: Number(line),
              column: Number(column),
              message,
            }
          : [];
      });
      return { exit, faults, command: { program, args: [] } };
    },
    standIn({ type, role, parent, text }) {
      if (role === 'body' && parent?.type === 'function_item')
        return '{ unimplemented!("this function does not compile") }';
      if (type === 'attribute_item')
        return text.includes('derive') ? `#[derive(${text.match(STANDARD_DERIVES)?.join() ?? ''})]` : '';
      const isItem =
        /^(use_declaration|extern_crate_declaration|(function|impl|mod|struct|enum|const|static|type|trait|inner_attribute)_item)$/.test(
          type,
        );
      // An attribute before it needs something to stand on.
      return isItem
        ? type === 'inner_attribute_item' || parent?.parent?.type === 'impl_item'
          ? ''
          : 'const _: () = ();'
        : undefined;
    },
    explain: ({ message }) =>
      /unresolved import|undeclared crate|unlinked crate|can't find crate/.test(message)
        ? 'Only a file that needs no other crate can be built here. Print your keys with their hash codes, and use --hash-column.'
        : undefined,
  };
}
