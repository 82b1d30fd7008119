import type { Location, SourceFunction, Variable } from './declarations';
import type { RecordType } from './record-type';
import type { Syntax } from './syntax';

/** How a function is called that is a method of the key, or that the language calls on its behalf. */
export interface KeyCall {
  key: Variable;
  /** In terms of `KEY`, and as it reads. */
  text: string;
  shown: string;
}

/** What a language knows about its own syntax tree. */
export interface Dialect {
  functions: SourceFunction[];
  variablesOf(declaration: Syntax): Variable[];
  locate(node: Syntax): Location;
  /** How code that stands beside a function names it in a call. */
  reference(func: SourceFunction): string;
  /** The type of a parameter, if it has fields. `columns` are the names that the user gave for them. */
  recordOf?(key: Variable, func: SourceFunction, columns?: readonly string[]): RecordType | undefined;
  keyCallOf?(func: SourceFunction, columns?: readonly string[]): KeyCall | undefined;
  /** The statement that compares a key with the one before it, or nothing if it has no equality. By default, `EQUAL`. */
  equalityOf?(key: Variable, func: SourceFunction): string | undefined;
  /** A table holds the program's own objects, not copies, so they can change while they are in it. */
  sharesKeys?: boolean;
  /** The preset of the language's own map, if the function is written for it. */
  mapOf?(func: SourceFunction): { preset: string; isCertain: boolean } | undefined;
  /** Passed for an object that the program does not show how to make. */
  nothing?: string;
  /** The statements outside its functions are its main program. */
  isScript?: boolean;
  /** A method is called by its bare name inside its class. */
  hasImplicitSelf?: boolean;
  /** Assigning to a name makes it local, unless it is among these. */
  sharedNames?(func: SourceFunction): string[];
  /** The macro or constant whose text was put where this node stands. */
  constantBehind?(node: Syntax): { name: string; location: Location } | undefined;
  /** Whether the array or field of this name holds nodes that point to more of their kind. */
  holdsLinkedNodes?(name: string): boolean;
}
