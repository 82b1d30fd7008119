// Whether as many nodes can be reached as the program thinks. An integer may count anything, so one that differs
// convicts only if it is known to be the count, or if the heap holds the nodes that it misses.

import { byName, CAPACITY, COUNT, isLikely, isUnlikely } from '../names';
import { formatCount, listSome, plural, quote } from '../util/format';
import type { Examination } from './examination';
import type { Integer, Snapshot, Strays } from './snapshot';

const isNamed = ([name]: Integer): boolean => isLikely(name, COUNT);
const inOrder = (integers: Integer[]): Integer[] => byName(integers, COUNT, ([name]) => name);

export function checkCount(snapshot: Snapshot, found: Examination): void {
  const { shape, choices, faults } = found;
  const { integers } = snapshot;
  const right = rightCounts(found);
  const agreeing = integers.filter(([, value]) => right.includes(value));
  if (integers.length > 0) {
    choices.count = ['', ...inOrder(integers).map(([name]) => name)];
    shape.count ??= likelyCount(snapshot, agreeing)?.[0] ?? '';
  }
  if (!snapshot.isComplete || faults.isTangled || checkLost(snapshot, found, agreeing)) return;

  const count = integers.find(([name]) => name === shape.count);
  if (!count) return;
  // Only an integer that alone agrees with the nodes is remembered as their count.
  if (snapshot.shape.count === undefined && (agreeing.length > 1 || agreeing[0] !== count)) ask(found, count);
  if (!agreeing.includes(count)) faults.add('wrong-count', () => `the field ${mismatch(count, found)}.`);
}

/** Besides its nodes, a table may count its tombstones or only its first entries, and a trie its words. */
function rightCounts({ placed, chains, branches, shape }: Examination): number[] {
  const counts = [placed.length, placed.length + chains.filter(({ isTombstone }) => isTombstone).length];
  if (shape.first) counts.push(placed.filter(({ node }) => node.isApart).length);
  if (branches.length > 0 && branches[0].node.links.length > 2)
    counts.push(
      branches.length - 1,
      branches.filter(({ node }) => node.key === 'true').length,
      branches.filter(({ children }) => children.length === 0).length,
    );
  return counts;
}

/** One that agrees with the nodes, unless another is likelier by its name, and so worth a question. */
function likelyCount({ integers, linkNames }: Snapshot, agreeing: Integer[]): Integer | undefined {
  const possible = inOrder(integers).filter(([name]) => !isUnlikely(name, COUNT));
  const right = possible.find((integer) => agreeing.includes(integer));
  // What a wide tree counts cannot be told from its nodes.
  if (linkNames.length > 2 || (right && isNamed(right))) return right;
  return possible.find(isNamed) ?? right ?? possible.at(0);
}

function ask({ shape, choices, doubts }: Examination, [name]: Integer): void {
  shape.count = name;
  choices.count = [...new Set([...(choices.count ?? ['']), name])];
  doubts.count = { question: `Does ${quote(name)} count the keys?` };
}

const mismatch = ([name, value]: Integer, { placed }: Examination): string =>
  `${name} says ${formatCount(value)}, but ${plural(placed.length, 'node')} can be reached`;

const misses = ([, value]: Integer, { placed }: Examination, most: number): boolean =>
  value > placed.length && value - placed.length <= most;

const lossOf = (count: Integer, found: Examination): string =>
  `${mismatch(count, found)}: ${formatCount(count[1] - found.placed.length)} lost. The heap holds nodes that nothing points at.`;

/** A block that nothing points at may have been removed and never freed. Returns whether some were lost instead. */
function checkLost(snapshot: Snapshot, found: Examination, agreeing: Integer[]): boolean {
  const { strays, shape, integers, buckets } = snapshot;
  if (!strays) return false;
  const isPossible = ([name]: Integer): boolean => shape.count === undefined || name === shape.count;
  const fields = inOrder(integers.filter(isPossible));
  const witness = fields.find((field) => misses(field, found, strays.count));
  // When every bucket has kept one node, the number of buckets agrees too.
  if (agreeing.some((field) => isPossible(field) && !(witness && field[1] === buckets))) return false;
  if (witness) {
    found.shape.count = witness[0];
    found.faults.add(
      'lost-nodes',
      () => `the field ${lossOf(witness, found)}`,
      undefined,
      undefined,
      strays.keys,
    );
    return true;
  }
  if (shape.count && fields.length > 0) return false;
  const loss = lossByVariables(snapshot, found, strays, inOrder(strays.integers.filter(isPossible)));
  // It is by their keys that blocks are taken for nodes.
  if (loss) found.faults.addOfKey('lost-nodes', () => loss, undefined, undefined, strays.keys);
  return loss !== undefined;
}

/** Without a field that counts, it takes a variable that does, or several such blocks. */
function lossByVariables(
  { shape, buckets }: Snapshot,
  found: Examination,
  strays: Strays,
  variables: Integer[],
): string | undefined {
  const { count, lost, isAlone, keys } = strays;
  const isCount = (variable: Integer): boolean => isNamed(variable) || variable[0] === shape.count;
  // A local variable may still point at the last one.
  const witness = variables.find((variable) => misses(variable, found, lost + 1));
  const isSize = ([name, value]: Integer): boolean =>
    value === buckets && (witness !== undefined || isLikely(name, CAPACITY));
  const agreeing = variables.find(
    (variable) => variable[1] > 0 && variable[1] === found.placed.length && !isSize(variable),
  );
  if (agreeing && isCount(agreeing)) return undefined;
  if (agreeing) ask(found, agreeing);
  if (isAlone && lost > 1 && !(witness && isCount(witness))) {
    const them = lost === count ? 'them' : `${formatCount(lost)} of them`;
    return `the heap holds ${plural(count, 'node')} that cannot be reached from here, and nothing at all points at ${them}.`;
  }
  if (witness && !isCount(witness)) ask(found, witness);
  if (witness) return `the variable ${lossOf(witness, found)}`;
  found.faults.unchecked.push(
    `whether ${listSome(keys.map(quote), 3, lost)}, which the heap holds but nothing points at, was lost or removed`,
  );
  return undefined;
}
