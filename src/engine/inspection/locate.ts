// Finds the structure in a variable: the variable itself, one of its fields, or a field of a struct that it leads to.

import { hex } from '../graph/memory';
import { isSameStruct, membersOf, type Place } from '../graph/types';
import { ENTRY, isLikely, TABLE } from '../names';
import type { Block, Integer, Shape } from '../shape/snapshot';
import { InputError } from '../util/errors';
import { quote } from '../util/format';
import { Contents, SORTS, type Content } from './content';
import type { Debuggee } from './debuggee';

/** Pointers that are followed from a variable to the struct that holds the buckets. */
const MOST_HOPS = 2;

/** The struct that a structure is a field of. */
export interface Header {
  block: Block;
  members: Place[];
  integers: Integer[];
}

export interface Located extends Content {
  header?: Header;
}

/** Everything that the variable leads to, in an order that owes nothing to names. */
export function locate(debuggee: Debuggee, variable: Place, fixed: Shape): Promise<Located[]> {
  return new Search(debuggee, fixed).inVariable(variable);
}

const isNode = (content?: Content): boolean =>
  content?.holds === 'nodes' || (content?.holds === 'chains' && content.starts[0].form === 'embedded');

/** Any array of numbers or pointers could be slots, so one is read only if there is nothing better. */
const isPlainStructure = ({ sort, array }: Content): boolean =>
  (sort !== 'pointers' && sort !== 'integers') ||
  (sort === 'pointers' && array?.sizing?.evidence === 'allocation');

class Search {
  private readonly contents: Contents;

  constructor(
    private readonly debuggee: Debuggee,
    private readonly fixed: Shape,
  ) {
    this.contents = new Contents(debuggee, fixed.link);
  }

  async inVariable(variable: Place): Promise<Located[]> {
    const target = variable.type.kind === 'pointer' ? await this.follow(variable) : variable;
    const isSized = this.fixed.size !== undefined;
    const inFields = await this.inStruct(target, '', MOST_HOPS);
    const isSingle = variable.type.kind === 'struct' && inFields.length > 0 && inFields[0].holds !== 'nodes';
    const bare = isSingle
      ? undefined
      : await this.contents.of(variable, undefined, isSized && inFields.length === 0);
    const found = await this.fieldsToRead(bare, inFields);
    if (found.length > 0 && (await this.isReadable(target))) return found;
    if (found.length > 0 && !isNode(bare)) throw await this.unreadable(variable);

    const isIndirect = target !== variable && target.type.kind === 'pointer';
    if (isIndirect && !isSized && (await this.isAddressOfPointer(target, bare)))
      return this.inVariable({ ...target, name: `*${variable.name}` });
    if (bare) return [bare];
    throw new InputError(
      `${quote(variable.name)} has the type ${variable.type.name}, in which no table, list or tree was recognised. ` +
        'If it holds one, name that field, with a cast and a count if need be: (node **) map->buckets@64.',
    );
  }

  /** None, if the variable itself is the structure. */
  private async fieldsToRead(bare: Content | undefined, inFields: Located[]): Promise<Located[]> {
    const isArray = bare?.holds === 'chains' && bare.array?.sizing?.evidence === 'allocation';
    if (isArray && inFields[0]?.holds === 'nodes') return [];
    return isNode(bare) ? this.tablesOf(bare!, inFields) : inFields;
  }

  /** A function that changes a list, or replaces a table, is given the address of the pointer to it. */
  private async isAddressOfPointer(pointer: Place, asArray?: Content): Promise<boolean> {
    const evidence = asArray?.array?.sizing?.evidence;
    if (evidence === 'allocation') return false;
    const [inner] = await this.inStruct(await this.follow(pointer), '', 0);
    if (inner && inner.holds !== 'nodes' && asArray?.holds !== 'chains') return true;
    if (evidence === 'measured' || isLikely(pointer.name, TABLE)) return false;
    return evidence === undefined || asArray!.starts[0].name !== '' || isLikely(pointer.name, ENTRY);
  }

  private async unreadable({ name, address }: Place): Promise<InputError> {
    const { memory } = this.debuggee;
    const pointer = await memory.settle(() => memory.pointer(address));
    return new InputError(
      `${quote(name)} ${pointer ? `points at ${hex(pointer)}, which cannot be read` : 'is NULL'}.`,
    );
  }

  /** A node is the structure, unless it holds buckets, or leads to those that it is in. */
  private async tablesOf(node: Content, inFields: Located[]): Promise<Located[]> {
    const { type, links } = node.starts[0].node;
    const tables: Located[] = [];
    for (const content of inFields) {
      const { holds, place, starts } = content;
      if (holds !== 'chains' || links.some(({ name }) => name === place.name)) continue;
      const isOwn = await isSameStruct(starts[0].node.type, type);
      if (isOwn === place.name.includes('.')) tables.push(content);
    }
    return tables;
  }

  private async inStruct(struct: Place, prefix: string, hops: number): Promise<Located[]> {
    const { entry, size } = this.fixed;
    const header = await this.headerAt(struct);
    const members = header.members.map((member) => ({ ...member, name: prefix + member.name }));
    const found: Located[] = [];
    for (const member of members) {
      if (found.some(({ place }) => member.name.startsWith(`${place.name}.`))) continue;
      const content = await this.contents.of(
        member,
        header.integers,
        member.name === entry && size !== undefined,
      );
      if (content) found.push({ ...content, header });
    }
    const isSettled = found.some((content) => content.holds !== 'nodes' && isPlainStructure(content));
    if (hops > 0 && (!isSettled || entry?.includes('.'))) {
      const isFree = ({ name }: Place): boolean =>
        !found.some(({ place, holds }) => holds === 'nodes' && place.name === name);
      for (const member of members.filter(isFree)) found.push(...(await this.behind(member, hops - 1)));
    }
    const placeOf = ({ place, sort }: Content): number => (place.name === entry ? -1 : SORTS.indexOf(sort));
    return found.sort((first, second) => placeOf(first) - placeOf(second));
  }

  private async behind(member: Place, hops: number): Promise<Located[]> {
    const inner = member.type.kind === 'pointer' ? await this.follow(member) : undefined;
    if (inner?.type.kind !== 'struct' || !(await this.isReadable(inner))) return [];
    return (await this.inStruct(inner, `${member.name}.`, hops)).filter(isPlainStructure);
  }

  private async headerAt({ name, address, type }: Place): Promise<Header> {
    const { memory } = this.debuggee;
    const members = (await membersOf(type)).map((field) => ({ ...field, address: address + field.offset }));
    const integers = await memory.settle(() =>
      members
        .filter((member) => member.type.kind === 'integer' || member.type.name.endsWith('int8_t'))
        .map((member): Integer => [
          member.name,
          Number(memory.integer(member.address, member.type.size, member.type.isSigned) ?? 0),
        ]),
    );
    return { block: { what: name, address, size: type.size }, members, integers };
  }

  private isReadable({ address }: Place): Promise<boolean> {
    const { memory } = this.debuggee;
    return memory.settle(() => memory.isReadable(address));
  }

  private async follow({ name, address, type }: Place): Promise<Place> {
    const { memory } = this.debuggee;
    return {
      name,
      address: (await memory.settle(() => memory.unsigned(address))) ?? 0,
      type: await type.target(),
    };
  }
}
