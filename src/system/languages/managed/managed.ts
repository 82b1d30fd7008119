// What a language with a garbage collector has to supply for its programs to be checked. The rest of this folder is
// the same for all of them:
//
//   sources ──mark each statement──▶ copy ──▶ driver, in that language ──objects, as JSON──▶ object graph, recording

import type { Toolchain } from '../../../engine/own-hash/toolchain';
import type { SourceFunction } from '../../../engine/program/program';
import type { Edit, Syntax } from '../../../engine/program/syntax';
import type { Parameter } from '../../../engine/target/functions';
import type { Mistake } from '../../../engine/target/study';
import type { Idiom } from '../../../engine/target/target';
import type { Command } from '../../own-hash/process';
import type { Marks } from './marks';
import type { Source } from './source';

export interface UserClass {
  name: string;
  bases: string[];
  node: Syntax;
  isAbstract?: boolean;
}

/** A function of the user's, as it is called from outside. */
export interface Member {
  func: SourceFunction;
  kind: 'function' | 'method' | 'constructor';
  /** The class of a method or a constructor, and whatever holds a function. */
  owner?: string;
  isHidden: boolean;
  /** A constructor that is called as a plain function, and returns the object. */
  isFactory?: boolean;
}

/** What a value is. A type of the user's is an `object` with a name, and an array or a dictionary is a `list`. */
export interface Typing {
  holds: Parameter['holds'] | 'list' | 'nothing';
  name?: string;
  range?: Parameter['range'];
}

/** The text from `start` to `end` becomes `text`. It is told as a change to `shown`. */
export interface Swap {
  mistake: Mistake;
  shown: Syntax;
  start: number;
  end: number;
  text: string;
}

export interface Option {
  change: number;
  text: string;
}

/** How the language writes what the shared code has to write. */
export interface Notation {
  extension: string;
  editorLanguage: string;
  comment: string;
  emptyStatement: string;
  literal(value: null | boolean): string;
  construct(type: string, given: string): string;
  /** For a call that the language spells as an operator. */
  operator?(name: string, object: string, given: readonly string[]): string | undefined;
  /** A statement. With `type`, it declares the variable. */
  assign(name: string, value: string, type?: string): string;
  statement(expression: string): string;
  conditional(condition: string, statement: string): string;
  print(label: string, expression: string): string;
  /** `definitions` is the user's file without its demonstration. */
  program(source: Source, definitions: string, statements: readonly string[]): string;
  /** Functions that do nothing yet, beside a variable for the table. */
  adapter(functions: readonly { name: string; parameters: string[] }[]): string;
  /** The changes to an expression that undo this language's own mistakes. */
  mends(node: Syntax): Swap[];
  /** Runs an option in the trials that ask for its change, and `original` in all others. Nothing, if it cannot here. */
  choose(
    options: readonly Option[],
    original: string,
    node: Syntax,
    isStatement: boolean,
  ): string | undefined;
}

/** A source, marked for its driver. A script's `whole` has its demonstration too. */
export interface Copy {
  file: string;
  definitions: string;
  whole?: string;
}

/** The changes, by their numbers, that kept a copy from being built. */
export class FailedChanges extends Error {
  constructor(readonly changes: number[]) {
    super('A change does not compile.');
  }
}

/** A `plain` copy leaves out what may not compile. One for `changes` may be more lenient than the user's own code. */
export type Purpose = 'check' | 'plain' | 'changes';

export interface Managed {
  idiom: Idiom;
  /** What to do about an import or a library that is missing. */
  lackAdvice: string;
  notation: Notation;
  /** How many of C's basic blocks take as long as one of its statements. */
  slowness: number;
  /** The file, and then the user's other files that it needs. */
  read(file: string): Promise<Source[]>;
  classesIn(source: Source): UserClass[];
  membersOf(source: Source): Member[];
  /** Nothing, if the type says too little. */
  declared(type: string, node: Syntax): Typing | undefined;
  /** Where a run of the program begins. In a script, that is the top level. */
  mainOf(source: Source): SourceFunction | undefined;
  /** Marks each statement and function. */
  marking(source: Source, marks: Marks, purpose: Purpose): Edit;
  /** Throws a `CodeError` for a fault of the user's, and `FailedChanges` for any of ours. */
  build(request: {
    copies: readonly Copy[];
    sources: readonly Source[];
    folder: string;
    toolchain: Toolchain;
  }): Promise<Command>;
}
