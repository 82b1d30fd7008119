// Where a statement would be written, of the gaps in which it does the same, and the line that is marked for it.

import type { Location } from '../../program/program';
import { bare, lastName, rootOf, type Syntax } from '../../program/syntax';
import type { Gap, Statement, Term } from '../../target/addition';
import type { Code } from '../../target/code';
import { branchesOf, isCompound, neighboursOf } from './gaps';

export const isExit = ({ does }: Statement): boolean => does === 'return' || does === 'break';

/** What a statement assigns to, if that is all that it does. */
export function assignedBy(statement: Syntax | undefined): Syntax | undefined {
  const [inner] = statement && !isCompound(statement) ? statement.ofKind('assign') : [];
  return inner?.part('target');
}

const rootNameOf = (term: Term): string | undefined => {
  if (term.is === 'variable') return term.name;
  return 'of' in term ? rootNameOf(term.of) : undefined;
};

/** Whether a statement sets another field of the same object. */
function isSibling(statement: Syntax | undefined, target: Term): boolean {
  const assigned = assignedBy(statement);
  return (
    assigned !== undefined &&
    target.is === 'field' &&
    bare(assigned).kind === 'member' &&
    lastName(assigned) !== target.name &&
    rootOf(assigned).text === rootNameOf(target)
  );
}

/** A guard comes just before a crash, or else first. The fields of one object are set together, and anything else as late as it can be. */
export function bestGap<T extends { gap: Gap; isAtCrash?: boolean }>(
  choices: readonly T[],
  statement: Statement,
): T {
  if (isExit(statement)) return choices.find(({ isAtCrash }) => isAtCrash) ?? choices[0];
  const isBeside = ({ gap }: T): boolean => {
    const { previous, next } = neighboursOf(gap);
    return 'target' in statement && [previous, next].some((each) => isSibling(each, statement.target));
  };
  const follows = ({ gap }: T): boolean =>
    'target' in statement && isSibling(neighboursOf(gap).previous, statement.target);
  return choices.findLast(follows) ?? choices.findLast(isBeside) ?? choices.at(-1)!;
}

/** The same gap, told by the statement that is best marked for it. */
export function markFor(code: Code, gap: Gap, isGuard: boolean): { gap: Gap; location: Location } {
  const { previous, next } = neighboursOf(gap);
  const lineAt = (start: number): Location => code.unitOf(gap.node).locate({ start });
  // A guard at the top of a branch or a loop narrows its test.
  const owner = gap.node.parent!.parent;
  const isOwned =
    (owner?.kind === 'if' || owner?.kind === 'loop') && branchesOf(owner)[0] === gap.node.parent;
  const test = isGuard && !previous && isOwned ? owner.part('condition') : undefined;
  if (test && test.start < gap.node.start) return { gap, location: lineAt(test.end - 1) };
  if (next && (!previous || isGuard || isCompound(previous)))
    return { gap: { node: next, side: 'before' }, location: lineAt(next.start) };
  return { gap, location: lineAt(previous ? previous.end - 1 : gap.node.start) };
}
