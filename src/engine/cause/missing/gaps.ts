// The places between statements that a run passed through.

import type { Gap } from '../../target/addition';
import type { Syntax } from '../../program/syntax';
import type { Frame, Recording } from '../../recording/recording';

/** The run was at a gap just before this moment. */
export interface Pass {
  moment: number;
  frame: Frame;
}

export interface Passed {
  gap: Gap;
  passes: Pass[];
}

/** A lone `;` or `pass` does nothing. */
const isIdle = ({ kind, items }: Syntax): boolean => kind === 'other' && items.length === 0;

export const statementsOf = (block: Syntax): Syntax[] =>
  block.items.filter((item) => item.role !== 'value' && !isIdle(item));

export const isCompound = (node: Syntax): boolean =>
  node.kind === 'if' || node.kind === 'loop' || node.items.some(({ kind }) => kind === 'block');

/** Without the `else` that some grammars wrap it in. */
export function branchesOf(node: Syntax): Syntax[] {
  const other = node.part('else');
  const branches = [node.part('then'), node.part('body'), other?.kind === 'other' ? other.items[0] : other];
  return branches.filter((branch) => branch !== undefined);
}

function isStatement(node: Syntax): boolean {
  const { kind, role, parent } = node;
  if (!parent || kind === 'block') return false;
  if (parent.kind === 'block') return role !== 'value';
  const owner = parent.kind === 'other' ? parent.parent : parent;
  const isBranch = (owner?.kind === 'if' || owner?.kind === 'loop') && branchesOf(owner).includes(node);
  return isBranch && kind !== 'if';
}

/** The statements that a node is or lies in, the innermost first. */
function statementsAround(start: Syntax): Syntax[] {
  const found = [];
  for (let node: Syntax | undefined = start; node && node.kind !== 'function'; node = node.parent)
    if (isStatement(node)) found.push(node);
  return found;
}

/** The gaps that lie on the way from one step of a function to its next. */
function gapsBetween(from: Syntax | undefined, to: Syntax): Gap[] {
  const [left, entered] = [from ? statementsAround(from) : [], statementsAround(to)];
  let ended = left.filter((node) => !entered.includes(node));
  // A jump passes over the ends of the branches that it is in.
  if (from?.kind === 'jump' || from?.kind === 'return')
    ended = ended.filter(({ kind }) => kind === 'loop' && from.kind === 'jump');
  const begun = entered.filter(
    (node) =>
      !left.includes(node) && (node.parent!.kind !== 'block' || statementsOf(node.parent!)[0] === node),
  );
  const tested = from?.role === 'condition' ? branchesOf(from.parent!) : [];
  const branches = from ? tested : [to];
  const empty = branches.some((branch) => branch !== to && branch.contains(to))
    ? []
    : branches.filter((branch) => branch.kind === 'block' && statementsOf(branch).length === 0);
  return [
    ...ended.map((node): Gap => ({ node, side: 'after' })),
    ...begun.map((node): Gap => ({ node, side: 'before' })),
    ...empty.map((node): Gap => ({ node, side: 'inside' })),
  ];
}

/** In the order of the source. */
export function gapsPassed({ moments }: Recording): Passed[] {
  const latest = new Map<Frame, Syntax>();
  const known = new Map<Syntax | undefined, Map<Syntax, Passed[]>>();
  const found: Passed[] = [];
  const passedAt = (gap: Gap): Passed => {
    const own = found.find((each) => each.gap.node === gap.node && each.gap.side === gap.side);
    return own ?? found[found.push({ gap, passes: [] }) - 1];
  };
  for (const [moment, { kind, frame, site }] of moments.entries()) {
    if (kind !== 'line') continue;
    const from = latest.get(frame);
    latest.set(frame, site.node);
    if (!known.has(from)) known.set(from, new Map());
    const onwards = known.get(from)!;
    if (!onwards.has(site.node)) onwards.set(site.node, gapsBetween(from, site.node).map(passedAt));
    for (const { passes } of onwards.get(site.node)!) passes.push({ moment, frame });
  }
  return found.sort((first, second) => offsetOf(first.gap) - offsetOf(second.gap));
}

export const offsetOf = ({ node, side }: Gap): number => (side === 'after' ? node.end : node.start);

/** The statements of its own block on either side of a gap. */
export function neighboursOf({ node, side }: Gap): { previous?: Syntax; next?: Syntax } {
  if (side === 'inside') return {};
  const siblings = node.parent!.kind === 'block' ? statementsOf(node.parent!) : [node];
  const at = siblings.indexOf(node) + Number(side === 'after');
  return { previous: siblings[at - 1], next: siblings[at] };
}

/** The same for the gaps of one block that no loop lies between. */
export function stretchOf(gap: Gap): string {
  const { node, side } = gap;
  const block = side === 'inside' || node.parent!.kind !== 'block' ? node : node.parent!;
  const loops = block.items.filter(({ kind, end }) => kind === 'loop' && end <= offsetOf(gap));
  return `${block.start}-${block.end} ${loops.length}`;
}
