// A menu keeps its structure in local variables. The copy stores the address of each in a static pointer, which the
// compiler then describes, and a look finds, like any global.

import type { DataType } from '../../../../engine/graph/data-type';
import { blockAt, type ObjectGraph, type Root } from '../../../../engine/graph/object-graph';
import type { Edit, Syntax } from '../../../../engine/program/syntax';

const PREFIX = 'hashscope_local_';

/** `hashscope_local_3_head` stands for `head`. */
export const localNamed = (global: string): string | undefined =>
  global.split(PREFIX).at(1)?.replace(/^\d+_/, '');

/** Nothing, for a declaration of a function. */
export function declaredBy(declarator: Syntax): { name: string; isArray: boolean } | undefined {
  let [node, isArray]: [Syntax | undefined, boolean] = [declarator, false];
  for (; node && node.type !== 'identifier'; node = node.field('declarator') ?? node.items.at(-1)) {
    if (node.type === 'function_declarator') return undefined;
    isArray = node.type === 'array_declarator';
  }
  return node && { name: node.text, isArray };
}

/** For the variables that are declared in these bodies. */
export function pointAtLocals(bodies: readonly Syntax[], isCpp: boolean): Edit {
  let count = 0;
  return (node, inner) => {
    const isStatement = node.type === 'declaration' && node.parent!.kind === 'block';
    if (!isStatement || !bodies.some((body) => body.contains(node))) return undefined;
    if (node.children.some(({ type }) => type === 'storage_class_specifier')) return undefined;
    const variables = node.children.flatMap(
      (child) => (child.role === 'declarator' && declaredBy(child)) || [],
    );
    const pointers = variables.map(({ name, isArray }) => {
      const [place, pointer] = [isArray ? `${name}[0]` : name, `${PREFIX}${count++}_${name}`];
      const address = isCpp ? `__builtin_addressof(${place})` : `&${place}`;
      return ` static __typeof__(${place}) *${pointer}; ${pointer} = ${address};`;
    });
    return inner() + pointers.join('');
  };
}

/** Those that are in scope. An array is pointed at by its first element, as its length may be known only at run time. */
export function localsIn(graph: Pick<ObjectGraph, 'memory' | 'blocks'>, pointers: readonly Root[]): Root[] {
  return pointers.flatMap((pointer) => {
    const address = graph.memory.unsigned(pointer.address) ?? 0;
    const [block, target] = [blockAt(graph, address), pointer.type.target!];
    if (block?.state !== 'variable' || target.size === 0) return [];
    const length = block.address === address ? block.size / target.size : 1;
    const array: DataType = {
      kind: 'array',
      name: `${target.name}[]`,
      size: block.size,
      length,
      target,
      members: [],
    };
    const type = length > 1 && Number.isInteger(length) ? array : target;
    return { ...pointer, name: localNamed(pointer.name)!, address, type };
  });
}
