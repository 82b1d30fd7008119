// Finds the structure in a variable: the variable itself, one of its fields, or a field of a struct that it leads to.

import { hex } from '../graph/memory';
import { isSameStruct, lastName, membersOf, type Place } from '../graph/types';
import type { Block, Shape } from '../shape/snapshot';
import { InputError } from '../util/errors';
import { quote } from '../util/format';
import type { Integer } from './bucket-count';
import { Contents, END_NAME, START_NAME, TABLE_NAME, type Content } from './content';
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

/** Everything that the variable leads to, the likeliest first. */
export function locate(debuggee: Debuggee, variable: Place, fixed: Shape): Promise<Located[]> {
  return new Search(debuggee, fixed).inVariable(variable);
}

class Search {
  private readonly contents: Contents;

  constructor(
    private readonly debuggee: Debuggee,
    private readonly fixed: Shape,
  ) {
    this.contents = new Contents(debuggee, fixed.link);
  }

  async inVariable(variable: Place): Promise<Located[]> {
    const { memory } = this.debuggee;
    const target = variable.type.kind === 'pointer' ? await this.follow(variable) : variable;
    const isSized = this.fixed.size !== undefined;
    const inFields = await this.inStruct(target, '', MOST_HOPS);
    const isSingle = variable.type.kind === 'struct' && inFields.length > 0 && inFields[0].holds !== 'nodes';
    const bare = isSingle
      ? undefined
      : await this.contents.of(variable, () => this.integersInScope(), isSized && inFields.length === 0);
    const evidence = bare?.array?.counts.at(0)?.evidence;

    const isArrayOfThem =
      bare?.holds === 'chains' && evidence === 'allocation' && inFields[0]?.holds === 'nodes';
    const isNode =
      bare !== undefined &&
      (bare.holds === 'nodes' || (bare.starts[0].form === 'embedded' && bare.holds === 'chains'));
    const found = isArrayOfThem ? [] : isNode ? await this.tablesOf(bare, inFields) : inFields;
    if (found.length > 0) {
      if (await memory.settle(() => memory.isReadable(target.address))) return found;
      if (!isNode) {
        const pointer = await memory.settle(() => memory.pointer(variable.address));
        const problem = target.address === 0 ? 'is NULL' : `points at ${hex(pointer!)}, which cannot be read`;
        throw new InputError(`${quote(variable.name)} ${problem}.`);
      }
    }

    // A function that changes a list, or replaces a table, is given the address of the pointer to it.
    if (target !== variable && target.type.kind === 'pointer' && !isSized && evidence !== 'allocation') {
      const inner = await this.inStruct(await this.follow(target), '', 0);
      const isWrapped = inner.length > 0 && inner[0].holds !== 'nodes' && bare?.holds !== 'chains';
      const seemsArray =
        evidence === 'measured' ||
        TABLE_NAME.test(variable.name) ||
        (evidence && !bare.starts[0].name && !START_NAME.test(variable.name));
      if (isWrapped || !seemsArray) return this.inVariable({ ...target, name: `*${variable.name}` });
    }
    if (bare) return [bare];
    throw new InputError(
      `${quote(variable.name)} has the type ${variable.type.name}, in which no table, list or tree was recognised. ` +
        'If it holds one, name that field, with a cast and a count if need be: (node **) map->buckets@64.',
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

  private async inStruct({ name, address, type }: Place, prefix: string, hops: number): Promise<Located[]> {
    const { memory } = this.debuggee;
    const members = (await membersOf(type)).map((field) => ({ ...field, address: address + field.offset }));
    const integers = await memory.settle(() =>
      members
        .filter((member) => member.type.kind === 'integer' || /int8_t$/.test(member.type.name))
        .map((member): Integer => [
          member.name,
          Number(memory.integer(member.address, member.type.size, member.type.isSigned) ?? 0),
        ]),
    );
    const header: Header = { block: { what: name, address, size: type.size }, members, integers };
    const sizes = async (): Promise<Integer[]> => (integers.length > 0 ? integers : this.integersInScope());
    const found: Located[] = [];
    const isInside = (member: Place): boolean =>
      found.some(({ place }) => `${prefix}${member.name}`.startsWith(`${place.name}.`));
    for (const member of members) {
      if (isInside(member)) continue;
      const place = { ...member, name: prefix + member.name };
      const isArray = place.name === this.fixed.entry && this.fixed.size !== undefined;
      const isPlain = member.type.kind === 'pointer' && (await member.type.target()).kind === 'struct';
      const content = await this.contents.of(
        place,
        isPlain && !TABLE_NAME.test(member.name) ? () => Promise.resolve(integers) : sizes,
        isArray,
      );
      if (content) found.push({ ...content, header });
    }

    const isSettled =
      found.some(({ holds, rank }) => holds !== 'nodes' && rank >= 2) && !this.fixed.entry?.includes('.');
    for (const member of hops > 0 && !isSettled ? members : []) {
      const isTaken = found.some(
        ({ place, holds }) => holds === 'nodes' && place.name === prefix + member.name,
      );
      const inner = member.type.kind === 'pointer' && !isTaken ? await this.follow(member) : undefined;
      if (inner?.type.kind !== 'struct' || !(await memory.settle(() => memory.isReadable(inner.address))))
        continue;
      const deeper = await this.inStruct(inner, `${prefix}${member.name}.`, hops - 1);
      found.push(
        ...deeper
          .filter(({ rank }) => rank >= 2)
          .map((content) => ({ ...content, rank: content.rank - 0.5 })),
      );
    }
    return found.sort((first, second) => this.rankOf(second) - this.rankOf(first));
  }

  private rankOf({ rank, place: { name } }: Content): number {
    const last = lastName(name);
    return name === this.fixed.entry
      ? 100
      : rank + (START_NAME.test(last) ? 0.2 : END_NAME.test(last) ? -0.2 : 0);
  }

  private async follow({ name, address, type }: Place): Promise<Place> {
    const { memory } = this.debuggee;
    return {
      name,
      address: (await memory.settle(() => memory.unsigned(address))) ?? 0,
      type: await type.target(),
    };
  }

  private async integersInScope(): Promise<Integer[]> {
    return (await this.debuggee.variables()).flatMap(({ name, value }): Integer[] =>
      value === undefined ? [] : [[name, value]],
    );
  }
}
