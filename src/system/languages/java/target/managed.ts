// Java, for a check.

import { bare, type Syntax } from '../../../../engine/program/syntax';
import { bracesNotation } from '../../managed/braces';
import type { Managed, Member, Notation, Swap, Typing } from '../../managed/managed';
import { withImports } from '../../managed/source';
import { replacing } from '../../managed/swaps';
import { filesNamedIn } from '../project-files';
import { readJava } from '../reading';
import { CONTAINER, declarerOf, hasModifier, pathOf, primitiveOf } from '../types';
import { build, changeMark, LIBRARY_ADVICE } from './build';
import { HOOKS, marking } from './marking';

const BITS: Partial<Record<string, bigint>> = { byte: 7n, short: 15n, char: 15n, int: 31n };
const TYPES: Partial<Record<string, Typing['holds']>> = {
  ...{ void: 'nothing', boolean: 'flag', float: 'real', double: 'real', long: 'integer', String: 'text' },
  ...{
    Object: 'anything',
    Comparable: 'anything',
    Optional: 'anything',
    Comparator: 'callback',
    Function: 'callback',
  },
};

function mends(node: Syntax): Swap[] {
  const { kind, operator = '', items } = node;
  const [left, right] = items.map(({ text }) => text);
  if (kind !== 'binary' || node.type !== 'binary_expression') return [];
  if (operator === '%')
    return [replacing('negative-hash', node, `Math.floorMod(${bare(items[0]).text}, ${right})`)];
  const areObjects = items.every((side) => side.kind !== 'number' && side.type !== 'null_literal');
  return /^[=!]=$/.test(operator) && areObjects
    ? [replacing('same-object', node, `${operator === '!=' ? '!' : ''}${left}.equals(${right})`)]
    : [];
}

const notation: Notation = {
  ...bracesNotation(`${HOOKS}.change`, changeMark),
  extension: 'java',
  editorLanguage: 'java',
  mends,
  construct: (type, given) => `new ${type}(${given})`,
  assign: (name, value, type) => `${type ? `${type} ` : ''}${name} = ${value};`,
  print: (label, expression) => `System.out.println(${JSON.stringify(`${label} `)} + ${expression});`,

  // It takes the place of the first class's `main`, where it can call what is private.
  program({ program: { root, functions } }, _, statements) {
    const holder = root.items.find(({ kind }) => kind === 'class')!;
    const old = functions.find(({ name }) => name === `${pathOf(holder)}.main`)?.node;
    const main = `public static void main(String[] args) throws Exception {\n${statements.map((line) => `        ${line}\n`).join('')}    }`;
    const [start, end] = old ? [old.start, old.end] : [holder.end - 1, holder.end - 1];
    return root.source.slice(0, start) + (old ? main : `\n    ${main}\n`) + root.source.slice(end);
  },

  adapter: (functions) =>
    `// Put it inside the class, and give each type that of your own table, keys and values.\nstatic Object adapted;\n${functions
      .map(({ name, parameters }) => {
        const result = /find|count/.test(name) ? 'Object' : 'void';
        const declared = parameters.map((each) => `${each === 'key' ? 'String' : 'int'} ${each}`).join(', ');
        return `\nstatic ${result} ${name}(${declared}) {\n${result === 'void' ? '' : '    return null;\n'}}\n`;
      })
      .join('')}`,
};

export const managedJava: Managed = {
  idiom: { nothing: 'null', emptyValues: [0] },
  slowness: 5,
  lackAdvice: LIBRARY_ADVICE,
  ...{ notation, marking, build },
  read: (file) => withImports(file, readJava, filesNamedIn),
  mainOf: ({ program }) => program.named('main').at(0),
  membersOf: ({ program }) =>
    program.functions
      .filter(({ isImplicit }) => !isImplicit)
      .map((func): Member => ({
        func,
        kind: func.isConstructor ? 'constructor' : func.isStatic ? 'function' : 'method',
        owner: func.owner,
        isHidden: hasModifier(func.node, 'private'),
      })),
  classesIn: ({ program }) =>
    program.root
      .all(({ kind }) => kind !== 'function')
      .filter(({ kind, type }) => kind === 'class' && type !== 'enum_declaration')
      .map((node) => ({
        node,
        name: pathOf(node),
        bases: [node.field('superclass'), ...(node.field('interfaces')?.items[0].items ?? [])].flatMap(
          (base) => base?.text.replace(/^extends\s+|<.*/gs, '') ?? [],
        ),
        isAbstract: node.type === 'interface_declaration' || hasModifier(node, 'abstract'),
      })),

  declared(type, node) {
    const name = primitiveOf(type) ?? type.replace(/<.*/s, '');
    const bits = BITS[name];
    if (bits) return { holds: 'integer', range: [name === 'char' ? 0n : -(2n ** bits), 2n ** bits - 1n] };
    if (declarerOf(node, name)) return { holds: 'anything' };
    return {
      holds: type.endsWith('[]') ? 'list' : (TYPES[name] ?? (CONTAINER.test(type) ? 'list' : 'other')),
    };
  },
};
