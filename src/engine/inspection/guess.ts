// Works out, from types and a few values, how to read a variable.

import { NULL } from '../graph/memory';
import { isScalar, membersOf, type Field, type Place, type Type } from '../graph/types';
import { isText } from '../shape/keys';
import type { Layout } from '../shape/layout';
import type { Overview, Shape } from '../shape/snapshot';
import { quote } from '../util/format';
import { ArrayGuess } from './array-guess';
import { Choices } from './choices';
import { firstNode, type Start } from './content';
import type { Debuggee } from './debuggee';
import { findFirstEntries } from './first-entries';
import { isNamedAsKey, type KeyField } from './key-fields';
import { rolesOfLinks } from './link-roles';
import { startOfList } from './list-start';
import { locate, type Located } from './locate';
import { pointersOf } from './node-type';

const CIRCULAR_NAME = /circ|(?<![a-z])ring/i;

export interface Guessed {
  layout: Layout;
  nodeType: Type;
}

/** The parts of `fixed` that apply are taken as they are. */
export async function guessShape(debuggee: Debuggee, variable: Place, fixed: Shape): Promise<Guessed> {
  const [content, ...others] = await locate(debuggee, variable, fixed);
  return new Guess(debuggee, variable, fixed, content, others).plan();
}

class Guess {
  private readonly overview: Overview;
  private readonly choices: Choices;

  constructor(
    private readonly debuggee: Debuggee,
    variable: Place,
    fixed: Shape,
    private readonly content: Located,
    private readonly others: Located[],
  ) {
    const { dummy, circular, count, tail } = fixed;
    const { holds, header, place } = content;
    const isNamedCircular = CIRCULAR_NAME.test(`${variable.name} ${variable.type.name}`);
    this.overview = {
      expression: variable.name,
      shape: { dummy, circular, count, tail, kind: holds },
      choices: {},
      doubts: {},
      buckets: 1,
      isEmbedded: false,
      hasHeader: header !== undefined || holds === 'chains',
      isNamedCircular,
      repeatsKeys: place.type.repeatsKeys,
      integers: header?.integers ?? [],
      pointers: [],
      blocks: header ? [header.block] : [],
      node: { size: 0, anchor: 0 },
    };
    this.choices = new Choices(this.overview, fixed);
  }

  async plan(): Promise<Guessed> {
    const { overview, content, others } = this;
    const { memory } = this.debuggee;
    const { holds, header, place, starts, array } = content;
    if (header)
      this.choices.choose(
        'entry',
        [content, ...others].map((other) => other.place.name),
      );
    const head =
      starts[0].name &&
      this.choices.choose(
        'head',
        starts.map(({ name }) => name),
      );
    let start = starts.find(({ name }) => name === head)!;
    const { node } = start;
    const found = await findFirstEntries(memory, content, start, others);
    const firsts = found && this.choices.choose('first', [found.name, '']) ? found : undefined;
    const key = this.chooseKey(firsts?.keys ?? node.keys);
    const { links, back } = await this.chooseLinks(start);
    const arrayGuess = new ArrayGuess(this.debuggee, content, this.choices);
    const length = array ? await arrayGuess.chooseSize(array) : 1;
    if (holds === 'slots') await arrayGuess.chooseFlags(length);

    const isDoublyLinked =
      holds === 'nodes' && start.form === 'pointer' && overview.shape.kind === 'list' && back;
    if (isDoublyLinked) start = await startOfList(memory, this.content, start, links[0], back);
    const end = isDoublyLinked && header ? place.address : undefined;
    overview.isEmbedded = start.form === 'embedded' || start.form === 'sentinel';
    const size = Math.min(node.type.size, firsts?.entrySize ?? Infinity);
    overview.node = { size: start.form === 'vector' ? 0 : size, anchor: node.anchor };
    overview.pointers = await memory.settle(() =>
      others
        .filter(
          (other) =>
            other.holds === 'nodes' &&
            other.header === header &&
            other.starts[0].form === 'pointer' &&
            other.starts[0].node.type.size === node.type.size,
        )
        .map((other) => {
          const first = firstNode(memory, other.place.address, other.starts[0]);
          return [other.place.name, first === end ? NULL : first];
        }),
    );
    const isWrapped = holds === 'chains' && (start.name !== '' || start.form === 'sentinel');
    const members = holds === 'slots' ? await membersOf(node.type) : [];
    const layout: Layout = {
      overview,
      array: {
        address: array?.address ?? place.address,
        stride: array?.element.size ?? 0,
        length,
        isIndirect: isWrapped && array!.element.kind === 'pointer',
        pointsBefore: place.type.pointsBefore,
      },
      firstEntries: firsts?.address,
      start: { offset: start.offset, form: start.form, shift: start.shift },
      node: { size: node.type.size, anchor: node.anchor },
      links: links.flatMap((link) => pointersOf(link, memory.word)),
      back: back && { name: back.name, offset: back.offset },
      end,
      key,
      states: members
        .filter(({ name, type }) => isScalar(type) && name !== key?.path)
        .map(({ name, offset, type: { size, isSigned, kind, print } }) => ({
          name,
          offset,
          size,
          isSigned,
          isFlag: kind !== 'integer',
          print,
        })),
    };
    return { layout, nodeType: node.type };
  }

  private chooseKey(keys: KeyField[]): KeyField | undefined {
    const path = this.choices.choose('key', [...new Set([...keys.map((key) => key.path), ''])]);
    const key = keys.find((candidate) => candidate.path === path);
    const hasRival = keys.some((other) => other !== key && key !== undefined && other.score > key.score - 1);
    if (
      key &&
      (hasRival || key.isVoid || key.score < 0 || (!isText(key) && !isNamedAsKey(key) && keys.length > 1))
    )
      this.choices.doubt(
        'key',
        `Is ${quote(path)} the whole key?`,
        key.score < 0 && this.content.holds === 'slots',
      );
    return key;
  }

  private async chooseLinks({ node, firsts }: Start): Promise<{ links: Field[]; back?: Field }> {
    if (node.links.length === 0) return { links: [] };
    const { memory } = this.debuggee;
    const { holds } = this.content;
    const names = node.links.map(({ name }) => name);
    const roles = await memory.settle(() => rolesOfLinks(memory, node, firsts, holds === 'chains'));
    const isTree = holds === 'nodes' && this.choices.choose('kind', ['list', 'tree'], roles.kind) === 'tree';
    const link = isTree ? undefined : this.choices.choose('link', names, roles.link || names[0]);
    const usualBack = isTree && roles.kind === 'list' ? '' : roles.back === link ? roles.link : roles.back;
    const back = this.choices.choose('back', ['', ...names.filter((name) => name !== link)], usualBack);
    const links = node.links.filter(({ name }) => (isTree ? name !== back : name === link));
    if (!isTree && names.length > (back ? 2 : 1))
      this.choices.doubt('link', `Is ${quote(link!)} the link to the next node?`);
    if (
      isTree &&
      !links.every(({ name }) => /left|right|child|kid|sib|^[lr]$/i.test(name)) &&
      links.some(({ name }) => /next|edge|adj|neigh|forward|rand/i.test(name))
    )
      this.choices.doubt('kind', 'Is it a tree, in which each node has one parent?');
    return { links, back: node.links.find(({ name }) => name === back) };
  }
}
