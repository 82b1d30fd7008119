// Learns the layouts of types through expressions that every debugger understands.

import { hex } from '../../../engine/graph/memory';
import { makeType, UNKNOWN, type Type } from '../../../engine/graph/types';
import { fieldsOf } from './fields';
import type { DapVariable } from './frame';
import { LIBRARY_TYPES, pointerTo, STRING, struct, type Parts } from './library-types';
import { Scratch } from './scratch';
import { firstArgument, isAnonymous, plainKind, targetName, unqualified } from './type-names';

function once<T>(make: () => Promise<T>): () => Promise<T> {
  let made: Promise<T> | undefined;
  return () => (made ??= make());
}

/** It is kept from stop to stop, and is given each stop's frame. */
export class Layouts {
  readonly scratch = new Scratch();
  private readonly byName = new Map<string, Promise<Type>>();

  constructor(readonly word: number) {}

  /** `shown` is the object as the debugger shows it, if that has been asked already. */
  async of(object: string, spelled?: string, size?: number, shown?: DapVariable): Promise<Type> {
    if (spelled === undefined) {
      shown = await this.scratch.evaluate(object);
      // A printer may fail on memory that holds no such object.
      spelled = shown ? (shown.type ?? '') : await this.scratch.typeAt(`&(&${object})[0]`);
      if (spelled === undefined) return UNKNOWN;
    }
    const name = unqualified(spelled);
    const id = name.replace(/^(struct|class) /, '');
    if (isAnonymous(name)) return this.describe(object, name, size, shown);
    // A flexible array has no size of its own, and one name may be given to types in different scopes.
    const known = await this.byName.get(id);
    if (known && known.size === (size ?? known.size)) return known;
    const type = this.describe(object, name, size, shown);
    this.byName.set(id, type);
    return type;
  }

  /** A type that the program's source, or a template's argument, names. */
  async named(spelled: string): Promise<Type> {
    const { word } = this;
    const name = unqualified(spelled);
    const known = this.byName.get(name.replace(/^(struct|class) /, ''));
    if (known) return known;
    if (STRING.test(name)) return makeType({ name, size: 4 * word, kind: 'string' });
    if (name.endsWith('*'))
      return pointerTo(
        word,
        once(() => this.named(targetName(name)!)),
        name,
      );
    if (name.startsWith('std::pair<')) {
      const first = await this.named(firstArgument(name)!);
      return struct(name, first.size, [{ name: 'first', offset: 0, type: first }]);
    }
    // gdb shortens the name of a string inside another name, but knows the type only by its full one.
    const full = name.replaceAll(
      'basic_string<char>',
      'basic_string<char, std::char_traits<char>, std::allocator<char> >',
    );
    return this.of(`(*(${full} *)@)`, plainKind(name) ? name : undefined);
  }

  private pointerAt(object: string, name: string, address = '@'): string {
    return this.scratch.frame.dialect.cast(`&(${object})`, `${name} *`, address);
  }

  /** What cannot be dereferenced at all is as good as `void`. */
  private async pointee(pointer: string, name: string): Promise<Type> {
    const type = await this.of(`(*${this.scratch.frame.dialect.cast(pointer, name, '@')})`, targetName(name));
    return type.size === 0 && type.kind === 'other' ? { ...type, kind: 'void' } : type;
  }

  private async describe(object: string, name: string, given?: number, shown?: DapVariable): Promise<Type> {
    const { word } = this;
    const plain = plainKind(name);
    const isFlexible = plain?.length === 0 || plain?.kind === 'void';
    const usual = plain?.kind === 'pointer' ? word : plain?.kind === 'char' ? 1 : undefined;
    const size = isFlexible ? 0 : (given ?? usual ?? (await this.scratch.number(`sizeof(${object})`)));
    if (!size && !isFlexible) return { ...UNKNOWN, name };
    const base = { name, size: size! };
    const asPointer = (): Type =>
      pointerTo(
        word,
        once(() => this.pointee(object, name)),
        name,
      );
    const asArray = (length: number): Type =>
      makeType({
        ...base,
        kind: 'array',
        length,
        target: once(() => this.of(`(${object})[0]`, targetName(name), length ? size! / length : undefined)),
      });
    if (plain?.kind === 'pointer') return asPointer();
    if (plain?.kind === 'array') return asArray(plain.length!);
    if (plain) return makeType({ ...base, ...plain });

    const pointer = this.pointerAt(object, name);
    const asStruct = (): Type =>
      makeType({
        ...base,
        kind: 'struct',
        fields: once(() => fieldsOf(this.scratch, pointer, base, this.of.bind(this))),
      });
    if (name.startsWith('std::array<')) return this.of(`${pointer}->_M_elems`);
    if (/^std::(?!pair<).*(>|string)$/.test(name))
      return (await this.inLibrary(pointer, base, true)) ?? makeType({ ...base, kind: 'other' });
    if (/^(struct|union|class) /.test(name)) return asStruct();

    // What a typedef stands for shows in how a value is printed.
    shown ??= await this.scratch.evaluate(`*${pointer}`);
    if (!shown) return size! > 4 * word ? asStruct() : { ...UNKNOWN, name };
    const { value, variablesReference: hasParts } = shown;
    const isAddress = size === word && /^(0x|<null>|NULL|<invalid address>)/i.test(value);
    if (isAddress && !this.scratch.frame.isCpp) return asPointer();
    if (!hasParts && !isAddress && size! <= 8 && !/^("|\{|std::)/.test(value))
      return this.scalar(object, base, value);

    const parts = await this.scratch.frame.children(shown);
    const isHidden = !isAddress && parts.every((part) => /^(\[|_M_|std::|pointer$)/.test(part.name));
    const isSmart = isAddress && parts[0]?.name === 'pointer';
    const library =
      this.scratch.frame.isCpp && (isHidden || isSmart)
        ? await this.inLibrary(pointer, base, false)
        : undefined;
    if (library || isAddress) return library ?? asPointer();
    if (!value.startsWith('"') && !/^\[?0\]?$/.test(parts[0]?.name ?? '')) return asStruct();
    const element = await this.scratch.number(`sizeof((${object})[0])`);
    return element ? asArray(size! / element) : { ...UNKNOWN, name };
  }

  private async scalar(object: string, base: Pick<Type, 'name' | 'size'>, value: string): Promise<Type> {
    const { name, size } = base;
    if (/^-?\d+\.|\de[+-]\d/i.test(value)) return makeType({ ...base, kind: 'other' });
    const print = async (address: number): Promise<string | undefined> =>
      (await this.scratch.evaluate(`*${this.pointerAt(object, name, hex(address))}`))?.value.replace(
        /^(-?\d+) '.*/,
        '$1',
      );
    if (name.startsWith('enum ') || /^[a-z_(]/i.test(value))
      return makeType({ ...base, kind: 'flag', print });
    const isSigned =
      (await this.scratch.number(`${this.scratch.frame.dialect.cast(object, name, '-1')} < 0`)) === 1;
    return makeType({ ...base, kind: size === 1 ? 'char' : 'integer', isSigned });
  }

  /** One that has a name of the user's own is tried as each library type of its size. */
  private async inLibrary(
    pointer: string,
    base: Pick<Type, 'name' | 'size'>,
    isNamed: boolean,
  ): Promise<Type | undefined> {
    const { word } = this;
    for (const library of LIBRARY_TYPES) {
      if (library.words * word !== base.size || (isNamed && !library.name.test(base.name))) continue;
      if ((await this.scratch.number(`&${pointer}->${library.member}`)) === undefined) continue;
      const parts: Parts = {
        ...base,
        word,
        pointee: (member) => (pointee ??= this.pointee(`${pointer}->${member}`, '')),
        argument: (accessor) => (pointee ??= argument(accessor)),
      };
      let pointee: Promise<Type> | undefined;
      const argument = async (accessor: string): Promise<Type> => {
        const holder = isNamed
          ? base.name
          : (await this.scratch.evaluate(`&${pointer}->${library.member.split('.')[0]}`))?.type;
        const type = await this.named(firstArgument(holder ?? '') ?? 'void');
        const element = this.scratch.frame.dialect.elementOf?.(`*${pointer}`, accessor);
        return type.size === 0 && element ? this.pointee(element, '') : type;
      };
      return library.describe(parts);
    }
    return undefined;
  }
}
