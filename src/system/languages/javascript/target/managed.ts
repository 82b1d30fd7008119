// JavaScript and TypeScript, for a check.

import { calledName, type Syntax } from '../../../../engine/program/syntax';
import { bracesNotation } from '../../managed/braces';
import type { Managed, Notation, Typing } from '../../managed/managed';
import { withImports } from '../../managed/source';
import { isTestedForTruth } from '../../managed/marks';
import { replacing } from '../../managed/swaps';
import { runtimeFile } from '../../runtime-folder';
import { readJavascript } from '../dialect';
import { ownFile } from '../own-file';
import { marking } from './marking';
import { classesIn, membersOf } from './members';
import { DRIVER, PRIVATE } from './names';

const TYPES: Partial<Record<string, Typing['holds']>> = {
  number: 'integer',
  boolean: 'flag',
  string: 'text',
  void: 'nothing',
};
const braces = bracesNotation(`${DRIVER}.change`);

function importedFiles(file: string, root: Syntax): string[] {
  return root.all().flatMap((node) => {
    const specifier =
      node.kind === 'call' && calledName(node) === 'require' ? node.args.at(0) : node.field('source');
    return (specifier?.kind === 'string' && ownFile(file, specifier.text.slice(1, -1))) || [];
  });
}

const notation: Notation = {
  ...braces,
  extension: '',
  editorLanguage: 'javascript',
  construct: (type, given) => `new ${type}(${given})`,
  operator: (name, object) => (name === '[Symbol.iterator]' ? `[...${object}]` : undefined),
  assign: (name, value, type) => `${type ? 'let ' : ''}${name} = ${value};`,
  print: (label, expression) => `console.log(${JSON.stringify(label)}, ${expression});`,
  program: (_, definitions, statements) => `${definitions.trimEnd()}\n\n${statements.join('\n')}\n`,
  adapter: (functions) =>
    `let adapted;\n${functions.map(({ name, parameters }) => `\nfunction ${name}(${parameters.join(', ')}) {\n}\n`).join('')}`,
  mends(node) {
    if (node.operator === '||')
      return [
        replacing(
          'empty-value',
          node,
          node.items
            .map(({ text }) => `(${text})`)
            .join(' ?? ')
            .replace(/\(([\w.#[\]]+)\)( \?\?|$)/g, '$1$2'),
        ),
      ];
    const isNegated = node.parent!.operator === '!';
    if (!isTestedForTruth(node)) return [];
    return [
      replacing(
        'empty-value',
        isNegated ? node.parent! : node,
        `${node.text} ${isNegated ? '==' : '!='} null`,
      ),
    ];
  },
  choose: (options, ...rest) =>
    braces.choose(
      options.map(({ change, text }) => ({ change, text: text.replace(/\.#/g, `.${PRIVATE}`) })),
      ...rest,
    ),
};

export const managedJavascript: Managed = {
  idiom: { nothing: 'null', emptyValues: [0, '', false] },
  slowness: 5,
  lackAdvice: 'Install it with npm, in the folder of the file or one above.',
  ...{ notation, marking },
  read: (file) => withImports(file, readJavascript, importedFiles),
  mainOf: ({ program }) => program.top,
  classesIn: ({ program }) => classesIn(program),
  membersOf: ({ program }) => membersOf(program),

  declared(type) {
    const kinds = type
      .split('|')
      .map((each) => each.trim())
      .filter((each) => each !== 'null' && each !== 'undefined');
    const holds = type.includes('=>')
      ? 'callback'
      : /\[\]$|^Array\b/.test(kinds[0])
        ? 'list'
        : kinds.length === 1
          ? TYPES[kinds[0]]
          : undefined;
    return holds && { holds };
  },

  build: () =>
    Promise.resolve({
      program: process.execPath,
      args: ['--max-old-space-size=1024', runtimeFile('driver.js')],
      env: { ELECTRON_RUN_AS_NODE: '1' },
    }),
};
