import type { Memory } from '../graph/memory';
import { lastName } from '../graph/types';
import { sampleNodes, type NodeType } from './node-type';

const FORWARD_NAME = /next|nxt|succ|f(or)?wd|forward|flink/i;
const BACK_NAME = /pre?v|pred|back|blink|parent|^up$/i;
/** A node of a table may also be in a list of all nodes. These name the link of its bucket. */
const CHAIN_NAME = /hash|chain|bucket|coll|^h_?next/i;

export interface LinkRoles {
  kind: 'list' | 'tree';
  link: string;
  back: string;
}

/** Tells a doubly linked list from a binary tree, and finds a parent pointer, by which links point back at each other. */
export function rolesOfLinks(
  memory: Memory,
  node: NodeType,
  starts: readonly number[],
  isChain: boolean,
): LinkRoles {
  const { links, anchor } = node;
  const pointers = links.filter(({ type }) => type.kind === 'pointer');
  const names = pointers.map(({ name }) => name);
  if (links.length === 1 && names.length === 1) return { kind: 'list', link: names[0], back: '' };

  const sample = new Map(
    sampleNodes(memory, node, starts).map((address) => [
      address,
      new Map(pointers.map(({ name, offset }) => [name, memory.unsigned(address - anchor + offset) ?? 0])),
    ]),
  );
  const [first] = sample.values();
  const edges = (via: (name: string) => boolean): [number, number][] =>
    [...sample].flatMap(([from, targets]) =>
      [...targets]
        .filter(([name, to]) => via(name) && sample.has(to))
        .map(([, to]): [number, number] => [from, to]),
    );
  const undoes = (name: string, steps: [number, number][]): boolean => {
    const returning = steps.filter(([from, to]) => sample.get(to)!.get(name) === from).length;
    return returning > 0 && 3 * returning >= steps.length;
  };
  const isSideways = names.some((name) => /(^|_)(l|r|left|right)(_?child)?$/i.test(lastName(name)));
  const leadsBack = (name: string): boolean => {
    const steps = edges((via) => via !== name);
    return undoes(name, steps) && !(isSideways && names.length === 2 && steps.length < 3);
  };
  const isNamed = (pattern: RegExp, name: string): number => Number(pattern.test(lastName(name)));
  // In a list both links lead back. The forward one is the one that leaves the first node.
  const backwardness = (name: string): number =>
    4 * isNamed(BACK_NAME, name) -
    4 * isNamed(FORWARD_NAME, name) +
    Number(!sample.has(first?.get(name) ?? 0));
  const backs = names
    .filter((name) => isNamed(BACK_NAME, name) || leadsBack(name))
    .reverse()
    .sort((one, other) => backwardness(other) - backwardness(one));

  const forward = links.filter(({ name }) => name !== backs[0]);
  const onward = forward.filter(({ name }) => !isNamed(BACK_NAME, name));
  const isInManyLists = onward.length > 1 && onward.every(({ name }) => isNamed(FORWARD_NAME, name));
  const isList = isChain || isInManyLists || (forward.length === 1 && forward[0].type.kind === 'pointer');
  if (!isList) return { kind: 'tree', link: '', back: backs[0] ?? '' };
  if (forward.length <= 1)
    return { kind: 'list', link: (forward[0] ?? links[0]).name, back: forward[0] ? (backs[0] ?? '') : '' };

  // A bucket's link never leads to the head of another bucket, nor a list's back to its own head at once.
  const merit = (name: string): number =>
    isNamed(FORWARD_NAME, name) -
    4 * isNamed(BACK_NAME, name) +
    (isChain ? 2 : -2) * Number(CHAIN_NAME.test(name)) -
    8 *
      Number(
        isChain && edges((via) => via === name).some(([from, to]) => to !== from && starts.includes(to)),
      );
  const [link] = forward.map(({ name }) => name).sort((one, other) => merit(other) - merit(one));
  const steps = edges((via) => via === link);
  return { kind: 'list', link, back: backs.find((name) => name !== link && undoes(name, steps)) ?? '' };
}
