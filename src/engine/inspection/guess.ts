// Works out, from types and a few values, how to read a variable. What they leave open is recorded as a doubt.

import { NULL } from '../graph/memory';
import { isScalar, membersOf, type Field, type Place, type Type } from '../graph/types';
import { CHILD, ENTRY, isLikely, isUnlikely, KEY, RING } from '../names';
import { isText } from '../shape/keys';
import type { Layout, StateField } from '../shape/layout';
import type { Overview, Shape } from '../shape/snapshot';
import { quote } from '../util/format';
import { ArrayGuess } from './array-guess';
import { Choices } from './choices';
import { firstNode, type Start } from './content';
import type { Debuggee } from './debuggee';
import { findFirstEntries } from './first-entries';
import type { KeyField } from './key-fields';
import { LinkSample, type LinkRoles } from './link-roles';
import { startOfList } from './list-start';
import { locate, type Located } from './locate';
import { pointersOf } from './node-type';

export interface Guessed {
  layout: Layout;
  nodeType: Type;
}

/** The parts of `fixed` that apply are taken as they are. */
export async function guessShape(debuggee: Debuggee, variable: Place, fixed: Shape): Promise<Guessed> {
  const { dummy, circular, count, tail, state } = fixed;
  const overview: Overview = {
    expression: variable.name,
    shape: { dummy, circular, count, tail, state },
    choices: {},
    doubts: {},
    buckets: 1,
    isEmbedded: false,
    hasHeader: false,
    isNamedCircular: isLikely(variable.name, RING) || isLikely(variable.type.name, RING),
    integers: [],
    pointers: [],
    blocks: [],
    node: { size: 0, anchor: 0 },
  };
  const choices = new Choices(overview, fixed);
  const found = await locate(debuggee, variable, fixed);
  const content = chooseEntry(found, choices);
  const { holds, header, place } = content;
  overview.shape.kind = holds;
  overview.hasHeader = header !== undefined || holds === 'chains';
  overview.repeatsKeys = place.type.repeatsKeys;
  overview.integers = header?.integers ?? [];
  overview.blocks = header ? [header.block] : [];
  return new Guess(
    debuggee,
    choices,
    content,
    found.filter((other) => other !== content),
  ).layOut();
}

function chooseEntry(found: Located[], choices: Choices): Located {
  const [first] = found;
  if (!first.header) return first;
  const isRival = ({ header, holds, sort }: Located): boolean =>
    header === first.header && holds === first.holds && (holds === 'slots' || sort === first.sort);
  const [rivals, all] = [found.filter(isRival), found].map((some) => some.map(({ place }) => place.name));
  const entry = choices.pick(
    'entry',
    rivals,
    all,
    ENTRY,
    (name) => `Does the structure start at ${quote(name)}?`,
  );
  return found[all.indexOf(entry)];
}

class Guess {
  private readonly overview: Overview;

  constructor(
    private readonly debuggee: Debuggee,
    private readonly choices: Choices,
    private readonly content: Located,
    private readonly others: Located[],
  ) {
    this.overview = choices.overview;
  }

  async layOut(): Promise<Guessed> {
    const { overview, content, choices } = this;
    const { memory } = this.debuggee;
    let start = this.chooseHead();
    const { node } = start;
    const found = await findFirstEntries(memory, content, start, this.others);
    const firsts = found && choices.choose('first', [found.name, '']) ? found : undefined;
    const key = this.chooseKey(firsts?.keys ?? node.keys);
    const { links, back } = await this.chooseLinks(start);
    const array = await this.chooseArray(start);
    const isDoublyLinked = overview.shape.kind === 'list' && start.form === 'pointer' && back;
    if (isDoublyLinked) start = await startOfList(memory, content, start, links[0], back, choices);
    const end = isDoublyLinked && content.header ? content.place.address : undefined;

    const { offset, form, shift } = start;
    const size = Math.min(node.type.size, firsts?.entrySize ?? Infinity);
    overview.isEmbedded = form === 'embedded' || form === 'sentinel';
    overview.node = { size: form === 'vector' ? 0 : size, anchor: node.anchor };
    overview.pointers = await this.otherPointers(node.type, end);
    const layout: Layout = {
      overview,
      array,
      firstEntries: firsts?.address,
      start: { offset, form, shift },
      node: { size: node.type.size, anchor: node.anchor },
      links: links.flatMap((link) => pointersOf(link, memory.word)),
      back: back && { name: back.name, offset: back.offset },
      end,
      key,
      states: content.holds === 'slots' ? await statesOf(node.type, key) : [],
    };
    return { layout, nodeType: node.type };
  }

  private chooseHead(): Start {
    const { starts } = this.content;
    const names = starts.map(({ name }) => name);
    if (!names[0]) return starts[0];
    const head = this.choices.pick(
      'head',
      names,
      [],
      ENTRY,
      (name) => `Does a chain start at ${quote(name)}?`,
    );
    return starts[names.indexOf(head)];
  }

  private async chooseArray(start: Start): Promise<Layout['array']> {
    const { holds, place, array } = this.content;
    if (!array) return { address: place.address, stride: 0, length: 1, isIndirect: false };
    const guess = new ArrayGuess(this.debuggee, this.content, this.choices);
    const length = await guess.chooseSize(array);
    if (holds === 'slots') await guess.chooseFlags(length);
    const isWrapped = holds === 'chains' && (start.name !== '' || start.form === 'sentinel');
    const isIndirect = isWrapped && array.element.kind === 'pointer';
    return {
      address: array.address,
      stride: array.element.size,
      length,
      isIndirect,
      pointsBefore: place.type.pointsBefore,
    };
  }

  private chooseKey(keys: KeyField[]): KeyField | undefined {
    const { choices } = this;
    const groups = [keys.filter((key) => key.isPointedAt), keys.filter((key) => !key.isFlag), keys];
    const rivals = groups.find((group) => group.length > 0)?.map(({ path }) => path) ?? [''];
    const question = (name: string): string => `Is ${quote(name)} the whole key?`;
    const path = choices.pick('key', rivals, [...keys.map((key) => key.path), ''], KEY, question);
    const key = keys.find((candidate) => candidate.path === path);
    if (!key) return undefined;
    // A slot's key also says whether it is in use, so without a likely one nothing can be said.
    const isWeak =
      key.isFlag || key.form === 'opaque' ? !isLikely(path, KEY) : !isText(key) && isUnlikely(path, KEY);
    if (isWeak) choices.doubt('key', question(path), { isAlwaysAsked: this.content.holds === 'slots' });
    else if (key.isVoid && !this.overview.doubts.key)
      choices.doubt('key', question(path), { isOfExtent: true });
    return key;
  }

  private async chooseLinks({ node, firsts }: Start): Promise<{ links: Field[]; back?: Field }> {
    if (node.links.length === 0) return { links: [] };
    const { choices } = this;
    const { memory } = this.debuggee;
    const isChain = this.content.holds === 'chains';
    const names = node.links.map(({ name }) => name);
    const sample = await memory.settle(() => new LinkSample(memory, node, firsts, isChain));
    const roles = sample.named();
    const isTree = !isChain && choices.choose('kind', ['list', 'tree'], roles.kind) === 'tree';
    const link = isTree ? undefined : choices.choose('link', names, roles.onward[0]);
    const turned = roles.back === link ? roles.onward[0] : roles.back;
    const usualBack = isTree && roles.kind === 'list' ? '' : turned;
    const back = choices.choose('back', ['', ...names.filter((name) => name !== link)], usualBack);
    const links = node.links.filter(({ name }) => (isTree ? name !== back : name === link));
    this.doubtLinks(roles, sample.observed(), links);
    return { links, back: node.links.find(({ name }) => name === back) };
  }

  /** Whatever the names have added to what was observed is in doubt. */
  private doubtLinks(named: LinkRoles, observed: LinkRoles, links: Field[]): void {
    const { choices } = this;
    const { kind, link, back } = this.overview.shape;
    // Memory cannot tell a graph from a tree that shares a node.
    if (kind === 'tree' && (observed.kind !== kind || !links.every(({ name }) => isLikely(name, CHILD))))
      choices.doubt('kind', 'Is it a tree, in which each node has one parent?');
    if (kind === 'list' && observed.kind !== kind) choices.doubt('kind', 'Is it a list, and not a tree?');
    if (link && named.onward.length > 1)
      choices.doubt('link', `Is ${quote(link)} the link to the next node?`);
    // A list reads the same from either end.
    if (back && back !== observed.back && link !== observed.back)
      choices.doubt('back', `Is ${quote(back)} meant to lead back to the node before?`);
  }

  /** The header's other pointers to such nodes, of which one may be the tail. */
  private otherPointers(node: Type, end?: number): Promise<Overview['pointers']> {
    const { memory } = this.debuggee;
    const pointers = this.others.filter(
      ({ holds, header, starts: [start] }) =>
        holds === 'nodes' &&
        header === this.content.header &&
        start.form === 'pointer' &&
        start.node.type.size === node.size,
    );
    return memory.settle(() =>
      pointers.map(({ place, starts }) => {
        const first = firstNode(memory, place.address, starts[0]);
        return [place.name, first === end ? NULL : first];
      }),
    );
  }
}

async function statesOf(slot: Type, key?: KeyField): Promise<StateField[]> {
  return (await membersOf(slot))
    .filter(({ name, type }) => isScalar(type) && name !== key?.path)
    .map(({ name, offset, type: { size, isSigned, kind, print } }) => ({
      name,
      offset,
      size,
      isSigned,
      isFlag: kind !== 'integer',
      print,
    }));
}
