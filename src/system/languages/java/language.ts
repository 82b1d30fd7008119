import { writeFile } from 'node:fs/promises';
import { basename, delimiter, join } from 'node:path';
import { Program } from '../../../engine/program/program';
import type { Syntax } from '../../../engine/program/syntax';
import { CompiledProject, type Backend } from '../compiled';
import type { Language } from '../language';
import { openTarget } from '../managed/target';
import { runtimeFile } from '../runtime-folder';
import { readScript } from '../scripts';
import { parseJava, readJava } from './reading';
import { javaDialect } from './dialect';
import { guardSource, withGuards } from './guard';
import { javac, LACKS_LIBRARY, libraries, QUICK_START, toolNamed } from './jdk';
import { OtherSources } from './other-sources';
import { additions, outermostClass } from './print';
import { packageOf, sourceRoot } from './project-files';
import { managedJava } from './target/managed';
import { isAnnotation } from './types';

export const java: Language = {
  names: ['Java'],
  extensions: /\.java$/,

  read: readJava,
  target: (request, toolchain) => openTarget(managedJava, request, toolchain),

  async open(request) {
    const { file } = request;
    const root = await parseJava(file, await readScript(file));
    const named = (await managedJava.read(file)).slice(1);
    const others = new Map(named.map((other) => [other.file, other.program.root]));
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

function backendFor(file: string, root: Syntax, others: OtherSources): Backend {
  return {
    additions,
    isInert: isAnnotation,
    async compile(source, folder, own) {
      const copy = join(folder, basename(file));
      await writeFile(copy, await withGuards(source));
      const originals = (await others.writeCopies(folder)).set(copy, file);
      const files = [...originals.keys(), guardSource(), ...(own ? [runtimeFile('Driver.java')] : [])];
      const compiled = await javac(
        files,
        { into: folder, classPath: [folder], sourcePath: sourceRoot(file, root) },
        folder,
      );
      const { exit } = compiled;
      const faults = compiled.faults.map((fault) => ({
        ...fault,
        file: originals.get(fault.file) ?? fault.file,
      }));
      if (others.repair(faults)) return this.compile(source, folder, own);
      const holder = [...packageOf(root), own && outermostClass(own.hash.node).field('name')!.text].join('.');
      return {
        exit,
        faults,
        command: {
          program: toolNamed('java'),
          args: [
            ...QUICK_START,
            '-cp',
            [folder, ...libraries()].join(delimiter),
            'hashscope.Driver',
            holder,
            basename(file),
          ],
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
      LACKS_LIBRARY.test(message)
        ? 'If it needs a library, name that in CLASSPATH; or print your keys with their hash codes, and use --hash-column.'
        : undefined,
  };
}
