import { existsSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { basename, delimiter, dirname, join, resolve, sep } from 'node:path';
import { Program } from '../../../engine/program/program';
import type { Syntax } from '../../../engine/program/syntax';
import { InputError } from '../../../engine/util/errors';
import { CompiledProject, runCompiler, type Backend } from '../compiled';
import type { Language } from '../language';
import { parse } from '../parser';
import { runtimeFile } from '../runtime-folder';
import { readScript } from '../scripts';
import { GRAMMAR, javaDialect } from './dialect';
import { OtherSources } from './other-sources';
import { additions, outermostClass } from './print';
import { isAnnotation } from './types';

const DIAGNOSTIC = /^(.+\.java):(\d+): error: (.*)$/;
const MOST_OTHER_SOURCES = 40;
/** The compiler and most harnesses end before a better compiler or collector would pay. */
const QUICK_START = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-XX:-UsePerfData'];

export const java: Language = {
  names: ['Java'],
  extensions: /\.java$/,

  async read(file, text) {
    const root = await parse('java', GRAMMAR, text);
    return new Program(root, javaDialect(file, root));
  },

  async open(request) {
    const { file } = request;
    const root = await parse('java', GRAMMAR, await readScript(file));
    const others = await sourcesNamedIn(root, file);
    const program = new Program(root, javaDialect(file, root, [...others.values()]));
    const backend = backendFor(file, root, new OtherSources(others));
    return new CompiledProject(request, program, [file, ...others.keys()], backend);
  },

  adapter(file, { owner, isStatic, shortName, name, parameters }) {
    const callee = `${isStatic ? owner : `new ${owner}(/* fill this in */)`}.${shortName}`;
    const args = parameters.map(({ name: parameter, holds }) =>
      holds === 'string' ? 'key' : `/* ${parameter} */ null`,
    );
    const text = `// Finish this so that it calls ${name} on one key, paste it into the class in ${basename(file)}, and test adaptedHash.
// For a key of several columns, give it a parameter for each, and name them with --columns.
static long adaptedHash(String key) {
  return ${callee}(${args.join(', ')});
}
`;
    return { editorLanguage: 'java', text };
  },
};

const packageOf = (root: Syntax): string[] =>
  root.items
    .find(({ type }) => type === 'package_declaration')
    ?.items.at(-1)
    ?.text.split('.') ?? [];

/** The folder that packages start from, if the file lies where its package says. */
function sourceRoot(file: string, root: Syntax): string {
  const tail = packageOf(root)
    .map((name) => sep + name)
    .join('');
  return tail && dirname(file).endsWith(tail) ? dirname(file).slice(0, -tail.length) : dirname(file);
}

/** The project's files for the types that a file names, and for those that they name. */
async function sourcesNamedIn(root: Syntax, file: string): Promise<Map<string, Syntax>> {
  const base = sourceRoot(file, root);
  const found = new Map([[file, root]]);
  for (const [path, tree] of found) {
    const imports = tree.items
      .filter(({ type }) => type === 'import_declaration')
      .map(({ items }) => join(base, ...items[0].text.split('.')));
    const names = new Set(
      tree
        .all()
        .flatMap(({ type, kind, text }) =>
          type === 'type_identifier' || (kind === 'name' && /^[A-Z][a-z]/.test(text)) ? text : [],
        ),
    );
    const beside = [dirname(path), ...imports].flatMap((folder) =>
      [...names].map((name) => join(folder, name)),
    );
    for (const other of [...imports, ...beside].map((stem) => `${stem}.java`)) {
      if (found.size <= MOST_OTHER_SOURCES && !found.has(other) && existsSync(other))
        found.set(other, await parse('java', GRAMMAR, await readScript(other)));
    }
  }
  found.delete(file);
  return found;
}

/** That of JAVA_HOME, as build tools take it, or else the one on the PATH. */
function toolNamed(name: string): string {
  const { JAVA_HOME: home } = process.env;
  const hasJdk = home && existsSync(join(home, 'bin', process.platform === 'win32' ? 'javac.exe' : 'javac'));
  return hasJdk ? join(home, 'bin', name) : name;
}

function backendFor(file: string, root: Syntax, others: OtherSources): Backend {
  return {
    additions,
    isInert: isAnnotation,
    async compile(source, folder, own) {
      const copy = join(folder, basename(file));
      await writeFile(copy, source);
      const originals = (await others.writeCopies(folder)).set(copy, file);
      const libraries = process.env.CLASSPATH?.split(delimiter).map((entry) => resolve(entry)) ?? [];
      const classPath = ['-cp', [folder, ...libraries].join(delimiter)];
      const args = [
        ...[...QUICK_START, '-Duser.language=en'].map((flag) => `-J${flag}`),
        ...[
          '-nowarn',
          '-proc:none',
          '-encoding',
          'UTF-8',
          '-d',
          folder,
          '-sourcepath',
          sourceRoot(file, root),
        ],
        ...classPath,
        ...originals.keys(),
        ...(own ? [runtimeFile('Driver.java')] : []),
      ];
      const exit = await runCompiler({ program: toolNamed('javac'), args }, folder);
      if (exit.ending === 'missing')
        throw new InputError(
          'No javac was found. Install a JDK, version 11 or later (on Debian or Ubuntu: apt install default-jdk-headless), and put it on the PATH or set JAVA_HOME.',
        );
      const faults = exit.errorLines.flatMap((text) => {
        const [, path, line, message] = DIAGNOSTIC.exec(text) ?? [];
        return path && !message.startsWith('unmappable')
          ? { file: originals.get(path) ?? path, line: Number(line), column: 1, message }
          : [];
      });
      if (others.repair(faults)) return this.compile(source, folder, own);
      const holder = [...packageOf(root), own && outermostClass(own.hash.node).field('name')!.text].join('.');
      return {
        exit,
        faults,
        command: {
          program: toolNamed('java'),
          args: [...QUICK_START, ...classPath, 'hashscope.Driver', holder, basename(file)],
        },
      };
    },
    standIn(node) {
      if (node.role === 'body' && node.parent?.type === 'method_declaration')
        return '{ throw new UnsupportedOperationException("this method does not compile"); }';
      const isMember = /^(import|method|field|class)_declaration$|annotation$|^super_interfaces$/.test(
        node.type,
      );
      return isMember ? '' : undefined;
    },
    explain: ({ message }) =>
      /^package .* does not exist/.test(message)
        ? 'If it needs a library, name that in CLASSPATH; or print your keys with their hash codes, and use --hash-column.'
        : undefined,
  };
}
