import type { CodeFault } from '../hashes/hasher';
import type { Mutation } from '../program/mutation';
import type { Location } from '../program/program';
import type { TableOptions } from '../tables/options';

/** One of the things that a verdict rests on, and how it is known. */
export interface SetupItem {
  what: 'buckets' | 'index' | 'design' | 'keys' | 'case';
  value: string | number;
  from: 'given' | 'code' | 'assumed';
  /** Where it was read. */
  location?: Location;
  /** As it stands in a list: "8,192 buckets". */
  text: string;
}

/** The main finding of a check, and what it comes to: "the table loses keys". */
export interface TableFault {
  text: string;
  finding: {
    code: string;
    message: string;
    advice?: string;
    location: Location;
    related?: { label: string; location: Location }[];
  };
}

/** What is known of the user's program, besides the results of its hash. */
export interface ProgramFacts {
  /** How the function is called: "hash(key, size)". */
  call: string;
  /** Where its definition begins, and where its name stands, which may be below an annotation. */
  location?: Location;
  nameLocation?: Location;
  /** Whatever else was made up, as in "Assumed: …". */
  assumptions: string[];
  /** Where the program's own index is used as a subscript, if every key gets that far. */
  subscript?: Location;
  /** Where the program stores a key with no thought for one that is there. */
  overwrites?: Location;
  /** The constant that sets the size. */
  sizeConstant?: { name: string; location: Location };
  /** Something besides the hash may change a key's case. */
  mayFoldCase: boolean;
  /** Where the keys are of the user's own type. `isInherited`: it has no hash of its own. */
  keyType?: { location: Location; isInherited?: boolean; mutation?: Mutation };
  /** Present if the program's own table was run. */
  table?: { fault?: TableFault; unchecked: string[]; assumptions: string[] };
  /** Errors in parts of the file that the hash does not need. */
  faults: CodeFault[];
  /** The headers and the like that its file lacks. */
  supplied: string[];
  allowances?: string[];
  files: string[];
}

/** Why a program may not build elsewhere. Nothing, if it was built as it is. */
export function lackOf({
  supplied,
  allowances = [],
}: {
  supplied: string[];
  allowances?: string[];
}): string | undefined {
  const reasons = [
    ...(supplied.length > 0 ? [`lacked ${supplied.join(' and ')}, which Hashscope supplied`] : []),
    ...allowances.map((allowance) => `needed ${allowance}`),
  ];
  return reasons.length > 0 ? `here it ${reasons.join(', and ')}` : undefined;
}

/** The index where it is not the program's own. */
export function givenIndex({ asIndex, reduction, preset }: TableOptions): SetupItem {
  const value = asIndex ? 'hash' : reduction && reduction !== 'mod' ? reduction : 'hash mod size';
  const isGiven = asIndex !== undefined || reduction !== undefined || preset !== undefined;
  return {
    what: 'index',
    value,
    from: isGiven ? 'given' : 'assumed',
    text: asIndex ? 'the result as the index' : `index by ${value}`,
  };
}

/** That keys are taken as they are written needs no mention in a verdict. */
export function isInVerdict({ what, value, from }: SetupItem): boolean {
  return from === 'assumed' && what !== 'keys' && value !== 'kept';
}

/** One fact may settle several items. */
export function withoutRepeats(setup: readonly SetupItem[]): SetupItem[] {
  return setup.filter(({ text }, at) => setup.findIndex((other) => other.text === text) === at);
}

/** The sentence that follows a verdict which rests on assumptions, or nothing. */
export function assumedSentence(setup: readonly SetupItem[], others: readonly string[]): string {
  const assumed = [
    ...withoutRepeats(setup)
      .filter(isInVerdict)
      .map(({ text }) => text),
    ...others,
  ];
  return assumed.length > 0 ? ` Assumed: ${assumed.join('; ')}.` : '';
}
