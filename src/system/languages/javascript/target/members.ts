// The classes of a script, whether they are written with `class`, with prototypes, or as closures.

import type { Program, SourceFunction } from '../../../../engine/program/program';
import type { Syntax } from '../../../../engine/program/syntax';
import type { Member, UserClass } from '../../managed/managed';

const isClassMember = ({ node }: SourceFunction): boolean =>
  node.closest(({ kind }) => kind === 'class' || kind === 'function')?.kind === 'class';

function outerOf(func: SourceFunction, { functions }: Program): SourceFunction | undefined {
  return functions.findLast((other) => other !== func && other.body.contains(func.node));
}

/** The name by which an inner function is handed out: as a property of an object, or of `this`. */
function exposedName(func: SourceFunction, outer: SourceFunction): string | undefined {
  const { parent, type } = func.node;
  const target = parent!.kind === 'assign' ? parent!.part('target') : undefined;
  if (target?.text.includes('.prototype.')) return undefined;
  if (type === 'method_definition' || parent!.type === 'pair' || target?.kind === 'member')
    return func.shortName;
  const use = outer.body.all().find((node) => {
    const isGiven =
      node.parent!.type === 'pair' ||
      (node.parent!.kind === 'assign' && node.parent!.part('target')!.kind === 'member');
    return (
      node.text === func.shortName &&
      (node.type === 'shorthand_property_identifier' || (node.kind === 'name' && isGiven))
    );
  });
  return use && (use.parent!.field('key') ?? use.parent!.part('target')?.part('property') ?? use).text;
}

/** The functions that make an object whose methods are closures, each with those methods. */
export function closuresIn(program: Program): Map<SourceFunction, SourceFunction[]> {
  const makers = new Map<SourceFunction, SourceFunction[]>();
  for (const func of program.functions.filter((each) => !isClassMember(each))) {
    const outer = outerOf(func, program);
    const shortName = outer && (!isClassMember(outer) || outer.isConstructor) && exposedName(func, outer);
    if (shortName) makers.set(outer, [...(makers.get(outer) ?? []), { ...func, shortName }]);
  }
  return makers;
}

export const typeMadeBy = (maker: SourceFunction): string =>
  isClassMember(maker) ? maker.owner! : maker.shortName;

const isBuilder = ({ body, owner }: SourceFunction): boolean =>
  !owner && body.ofKind('assign').some((node) => node.part('target')?.part('object')?.kind === 'self');

export function classesIn(program: Program): UserClass[] {
  const closures = closuresIn(program);
  const written = program.root.all().flatMap((node: Syntax): UserClass[] => {
    const name =
      node.kind === 'class' || node.type === 'interface_declaration'
        ? (node.field('name') ?? node.parent!.field('name'))?.text
        : undefined;
    const bases = node
      .all(({ type }) => type !== 'class_body')
      .flatMap((each) => (each.type === 'extends_clause' ? each.items[0].text : []));
    return name && node.kind === 'class'
      ? [{ name, node, bases, isAbstract: node.type.startsWith('abstract') }]
      : [];
  });
  const makers = program.functions.filter(
    (func) => !isClassMember(func) && (func.isConstructor || closures.has(func) || isBuilder(func)),
  );
  return [...written, ...makers.map(({ shortName, node }) => ({ name: shortName, node, bases: [] }))];
}

export function membersOf(program: Program): Member[] {
  const classes = classesIn(program);
  const closures = closuresIn(program);
  const isHidden = ({ shortName, node }: SourceFunction): boolean =>
    /^[_#]/.test(shortName) || /^(private|protected)\s/.test(node.text);
  const own = program.functions.flatMap((func): Member[] => {
    const made = classes.find(({ node }) => node === func.node)?.name;
    if (made ?? func.isConstructor)
      return [
        {
          func,
          kind: 'constructor',
          owner: made ?? func.owner,
          isHidden: false,
          isFactory: closures.has(func) && !isBuilder(func) && !isClassMember(func),
        },
      ];
    const isMethod = classes.some(({ name }) => name === func.owner);
    const isInner =
      outerOf(func, program) &&
      !isClassMember(func) &&
      !func.node.parent!.text.startsWith(`${func.owner}.prototype.`);
    if (isInner || /^(\w+\s+)?(set|async)\s+[\w#]/.test(func.node.text)) return [];
    const owner = func.owner?.endsWith('exports') ? undefined : (func.owner ?? holderOf(func));
    return [
      { func, kind: isMethod && !func.isStatic ? 'method' : 'function', owner, isHidden: isHidden(func) },
    ];
  });
  const enclosed = [...closures].flatMap(([maker, methods]) =>
    methods.map((func): Member => ({
      func,
      kind: 'method',
      owner: typeMadeBy(maker),
      isHidden: isHidden(func),
    })),
  );
  return [...own, ...enclosed];
}

/** `table`, for `table.insert = function …`. */
function holderOf({ node: { parent } }: SourceFunction): string | undefined {
  const holder = parent!.kind === 'assign' ? parent!.part('target')!.part('object')?.text : undefined;
  return holder && !/^(module|exports)\b/.test(holder) ? holder : undefined;
}
