// Python, for a check.

import type { SourceFunction } from '../../../../engine/program/program';
import type { Syntax } from '../../../../engine/program/syntax';
import type { Managed, Member, Typing } from '../../managed/managed';
import { withImports } from '../../managed/source';
import { runtimeFile } from '../../runtime-folder';
import { importedFiles } from '../imports';
import { findPython } from '../interpreter';
import { readPython } from '../dialect';
import { marking } from './marking';
import { notation } from './notation';

const TYPES: Partial<Record<string, Typing['holds']>> = {
  ...{ int: 'integer', float: 'real', bool: 'flag', str: 'text', None: 'nothing' },
  ...{ list: 'list', List: 'list', Callable: 'callback' },
};
/** The special methods that a container is used by. */
const OPERATORS = /^__(init|(set|get|del)item|contains|len|iter|str|repr)__$/;

function pathOf(node: Syntax): string {
  const outer = node.closest(({ kind }) => kind === 'class');
  return (outer ? `${pathOf(outer)}.` : '') + node.field('name')!.text;
}

function memberOf(func: SourceFunction): Member[] {
  const { shortName, owner, isStatic, isConstructor, isImplicit, node } = func;
  const isSpecial = /^__.*__$/.test(shortName);
  const isSetter = node.parent!.items.some(
    ({ type, text }) => type === 'decorator' && text.endsWith('.setter'),
  );
  if (isImplicit || isSetter || (isSpecial && !OPERATORS.test(shortName))) return [];
  const kind = isConstructor ? 'constructor' : owner && !isStatic ? 'method' : 'function';
  return [{ func, kind, owner, isHidden: shortName.startsWith('_') && !isSpecial }];
}

export const managedPython: Managed = {
  idiom: { nothing: 'None', emptyValues: [0, '', false] },
  slowness: 40,
  lackAdvice: 'Install what it imports, or name a Python that has it with the python setting or --python.',
  ...{ notation, marking },
  read: (file) => withImports(file, readPython, importedFiles),
  mainOf: ({ program }) => program.top,
  // A later definition replaces an earlier one.
  membersOf: ({ program }) => [
    ...new Map(program.functions.flatMap(memberOf).map((member) => [member.func.name, member])).values(),
  ],
  classesIn: ({ program }) =>
    program.root
      .all(({ kind }) => kind !== 'function')
      .filter(({ kind }) => kind === 'class')
      .map((node) => ({
        node,
        name: pathOf(node),
        bases: node.field('superclasses')?.items.map(({ text }) => text.replace(/\[.*/s, '')) ?? [],
        isAbstract: node.text.includes('@abstractmethod') || node.text.includes('@abc.abstractmethod'),
      })),

  declared(type) {
    const holds = TYPES[/^(?:Optional\[)?(\w+)(?:\[.*\])?\]?(?:\s*\|\s*None)?$/.exec(type)?.[1] ?? ''];
    return holds && { holds };
  },

  async build({ folder, toolchain }) {
    return {
      program: await findPython(toolchain, folder),
      args: ['-B', runtimeFile('python/hashscope_driver.py')],
      // The driver imports its modules from beside it.
      env: { PYTHONHASHSEED: '0', PYTHONSAFEPATH: '', PYTHONOPTIMIZE: '' },
    };
  },
};
