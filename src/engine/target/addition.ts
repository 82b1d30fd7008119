// A statement that may be missing, in terms that are the same for every language. A target spells it.

import type { Location } from '../program/program';
import type { Syntax } from '../program/syntax';

export type Operator = '+' | '-' | '%' | '==' | '!=' | '<' | '>' | '>=';

export type Term =
  | { is: 'variable'; name: string }
  /** `isFollowed`: what it is a field of is a pointer. */
  | { is: 'field'; of: Term; name: string; isFollowed: boolean }
  | { is: 'element'; of: Term; index: Term }
  | { is: 'pointee' | 'address'; of: Term }
  /** The pointer to nothing. */
  | { is: 'nothing' }
  | { is: 'number'; value: number }
  | { is: 'binary'; operator: Operator; left: Term; right: Term }
  /** An expression that the program has somewhere else. */
  | { is: 'written'; node: Syntax };

export type Statement =
  | { does: 'set' | 'copy-text'; target: Term; value: Term }
  | { does: 'count'; target: Term; by: 1 | -1 }
  | { does: 'call'; name: string; args: Term[] }
  | { does: 'return'; value?: Term }
  | { does: 'break' };

/** Beside a statement, or `inside` a block that has none. */
export interface Gap {
  node: Syntax;
  side: 'before' | 'after' | 'inside';
}

export interface Addition {
  gap: Gap;
  /** The line that is marked for it. */
  location: Location;
  statement: Statement;
  /** It runs only if this holds. */
  condition?: Term;
}
