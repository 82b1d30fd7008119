// Turns DWARF's entries into layouts, and into text that names the same type in source code.

import { VOID, type DataType, type Member } from '../../../../engine/graph/data-type';
import type { Entry, Unit } from './entries';

const [BOOLEAN, FLOAT, SIGNED, SIGNED_CHAR] = [2, 4, 5, 6];
/** libstdc++'s nodes keep their element in raw bytes, and only the function that gives it knows its type. */
const RAW_ELEMENT = '__aligned_';

export const isRecord = (entry?: Entry): boolean => ['struct', 'class', 'union'].includes(entry?.tag ?? '');
const isAlias = (entry?: Entry): boolean => ['typedef', 'const', 'qualifier'].includes(entry?.tag ?? '');

/** Without aliases and qualifiers. Nothing, for `void`. */
export const plain = (entry?: Entry): Entry | undefined => (isAlias(entry) ? plain(entry!.type) : entry);

export const isConstant = (entry?: Entry): boolean =>
  entry?.tag === 'const' || (isAlias(entry) && isConstant(entry!.type));

/** With its classes and namespaces. */
export function qualifiedName(entry: Entry): string {
  const { parent } = entry.first;
  const isScope = isRecord(parent) || parent?.tag === 'namespace';
  const scope = isScope ? qualifiedName(parent!) : '';
  return [scope, entry.name?.replaceAll('(anonymous namespace)::', '')].filter(Boolean).join('::');
}

function standardKind(name: string): 'string' | 'vector' | undefined {
  const bare = name.replace(/^std::(__\w+::)?/, 'std::');
  if (bare.startsWith('std::basic_string<char,')) return 'string';
  return bare.startsWith('std::vector<') && !bare.startsWith('std::vector<bool,') ? 'vector' : undefined;
}

/** Nothing, for a type that has no name outside its function. `isC`: a tag needs its keyword. */
export function spell(entry: Entry | undefined, isC: boolean): string | undefined {
  if (!entry) return 'void';
  const inner = (): string | undefined => spell(entry.type, isC);
  const wrapped = (text: string | undefined, before: string, after: string): string | undefined =>
    text && before + text + after;
  switch (entry.tag) {
    case 'typedef':
      return inner() ?? qualifiedName(entry);
    case 'const':
      return wrapped(inner(), '', ' const');
    case 'qualifier':
    case 'reference':
    case 'temporary':
      return inner();
    case 'pointer':
      return wrapped(inner(), '', ' *');
    case 'array':
      return wrapped(inner(), '__typeof__(', `[${lengthsOf(entry).join('][')}])`);
    case 'signature': {
      const parameters = entry.all('parameter').map(({ type }) => spell(type, isC));
      return parameters.includes(undefined)
        ? undefined
        : wrapped(inner(), '__typeof__(', `(${parameters.join(', ')}))`);
    }
    default: {
      const name = entry.name && qualifiedName(entry);
      if (name && standardKind(name) === 'string') return 'std::string';
      return wrapped(name, isC && entry.tag !== 'base' ? `${entry.tag} ` : '', '');
    }
  }
}

const lengthsOf = (array: Entry): number[] =>
  array.all('range').map((range) => range.number('count') ?? ((range.number('last') ?? -1) + 1) % 2 ** 32);

export class DataTypes {
  private readonly made = new Map<Entry, DataType>();
  /** A file may only declare a struct that another defines. */
  private readonly definitions = new Map<string, Entry>();
  /** For a record that has no tag, its first alias. */
  private readonly aliases = new Map<Entry, string>();

  constructor(units: readonly Unit[]) {
    for (const { entries } of units)
      for (const entry of entries.values()) {
        if (isRecord(entry) && entry.name && !entry.values.isDeclaration)
          this.definitions.set(qualifiedName(entry), entry);
        const named = entry.tag === 'typedef' ? entry.type : undefined;
        if (named && !named.name && !this.aliases.has(named)) this.aliases.set(named, qualifiedName(entry));
      }
  }

  /** Every record of this size. */
  ofSize(size: number): DataType[] {
    const records = [...this.definitions.values(), ...[...this.aliases.keys()].filter(isRecord)];
    return records.filter((entry) => entry.number('size') === size).map((entry) => this.of(entry));
  }

  /** Fills in the records that were only declared, from another build of the same program. */
  completeFrom(later: DataTypes): void {
    for (const [entry, type] of this.made) {
      const definition = entry.values.isDeclaration && later.definitions.get(type.name);
      if (definition) Object.assign(type, later.of(definition));
    }
  }

  /** The entry that has a record's members. */
  definitionOf(record: Entry): Entry {
    return record.values.isDeclaration ? (this.definitions.get(qualifiedName(record)) ?? record) : record;
  }

  of(written: Entry | undefined): DataType {
    const bare = plain(written);
    if (!bare) return VOID;
    const entry = isRecord(bare) ? this.definitionOf(bare) : bare;
    const known = this.made.get(entry);
    if (known) return known;
    const name = entry.name
      ? qualifiedName(entry)
      : (this.aliases.get(entry) ?? `line ${entry.number('line')}`);
    const type: DataType = { kind: 'other', name, size: entry.number('size') ?? 0, members: [] };
    // It is known before it is filled in, as a node points at its own type.
    this.made.set(entry, type);
    return Object.assign(type, this.describe(entry, type));
  }

  private describe(entry: Entry, type: DataType): Partial<DataType> {
    const encoding = entry.number('encoding');
    switch (entry.tag) {
      case 'base':
        if (encoding === BOOLEAN || encoding === FLOAT) return { kind: encoding === FLOAT ? 'real' : 'flag' };
        return {
          kind: type.size === 1 ? 'char' : 'integer',
          isSigned: [SIGNED, SIGNED_CHAR].includes(encoding!),
        };
      case 'enum':
        return { kind: 'flag' };
      case 'pointer':
      case 'reference':
      case 'temporary':
        Object.assign(type, { kind: 'pointer', size: entry.unit.word });
        return this.pointerTo(this.of(entry.type));
      case 'array':
        return lengthsOf(entry).reduceRight(arrayOf, this.of(entry.type));
      case 'signature':
        return {
          kind: 'function',
          target: this.of(entry.type),
          members: this.members(entry.all('parameter')),
        };
      default:
        return isRecord(entry) ? this.describeRecord(entry, type) : {};
    }
  }

  private pointerTo(target: DataType): Partial<DataType> {
    return { target, name: `${target.name}*` };
  }

  private describeRecord(entry: Entry, type: DataType): Partial<DataType> {
    const kind = standardKind(type.name);
    type.kind = kind ?? 'record';
    if (kind === 'string') return { name: 'std::string' };
    const accessor =
      entry.name?.startsWith(RAW_ELEMENT) && entry.all('function').find(({ name }) => name === '_M_ptr');
    if (accessor) return { members: [{ name: '', offset: 0, type: this.of(plain(accessor.type)!.type) }] };
    const isField = ({ tag, values }: Entry): boolean =>
      (tag === 'member' || tag === 'inheritance') &&
      !values.isDeclaration &&
      !values.isArtificial &&
      !values.bits;
    const members = this.members(entry.children.filter(isField));
    return kind === 'vector' ? { target: firstPointerIn(members)?.target ?? VOID } : { members };
  }

  private members(entries: Entry[]): Member[] {
    return entries.map((entry) => ({
      name: entry.name ?? '',
      offset: entry.number('offset') ?? 0,
      type: this.of(entry.type),
    }));
  }
}

function firstPointerIn(members: readonly Member[]): DataType | undefined {
  return members
    .map(({ type }) => (type.kind === 'pointer' ? type : firstPointerIn(type.members)))
    .find(Boolean);
}

function arrayOf(target: DataType, length: number): DataType {
  return {
    kind: 'array',
    name: `${target.name}[${length}]`,
    size: length * target.size,
    length,
    target,
    members: [],
  };
}
