import type { CodeFault } from '../../engine/hashes/hasher';
import type { KeyKind } from '../../engine/keys/kinds/kind';
import type { Toolchain } from '../../engine/own-hash/toolchain';
import type { Harness, OwnFunction } from '../../engine/program/harness';
import type { Program, SourceFunction, Variable } from '../../engine/program/program';
import type { StudiedTarget } from '../../engine/target/study';
import type { Batch } from '../own-hash/batch';
import type { Command } from '../own-hash/process';

/** A language that a user's hash can be written in. */
export interface Language {
  /** As in "not C, C++ or Python". */
  names: readonly string[];
  extensions: RegExp;
  /** Parses a file as it is written. This runs nothing. */
  read(file: string, text: string): Promise<Program>;
  /** Reads a file as its compiler or runtime would. Only call it when the user has asked for their code to be run. */
  open(request: Request): Promise<Project>;
  /** A function for the user to finish, which calls one that Hashscope cannot. */
  adapter(file: string, func: SourceFunction): { editorLanguage: string; text: string };
  /** Builds a program for a check. Absent where only a hash can be tested. */
  target?: (request: TargetRequest, toolchain: Toolchain) => Promise<StudiedTarget>;
}

export interface TargetRequest {
  files: readonly string[];
  /** For `main`. `input` is only asked for if the program reads any. */
  arguments?: readonly string[];
  input?(): Promise<string | Uint8Array>;
}

export interface Request {
  file: string;
  /** Of the function, as the user gave it. */
  name: string;
  toolchain: Toolchain;
  /** An empty folder for whatever is built. */
  folder: string;
}

export interface Project {
  program: Program;
  /** The user's files that it is made from. */
  files: string[];
  /** Errors in parts that the hash does not need. More may be found by `build`. */
  faults: CodeFault[];
  /** What had to be made up to read it, as in "Assumed: …". */
  assumptions: string[];
  /** What it lacked, and was given so that it compiles. */
  supplied?: string[];
  /** What its compiler had to allow. */
  allowances?: string[];
  /** Throws the language's own complaint, if it cannot parse the file. */
  checkSyntax?(): Promise<void>;
  /** The ways a key might be passed as this parameter, the likeliest first. */
  keyForms(key: Variable, own: OwnFunction): KeyForm[];
  /** Throws a `HarnessError` if this harness cannot be built, and a `CodeError` if none could be. */
  build(harness: Harness, own: OwnFunction, form: KeyForm): Promise<Runner>;
}

export interface KeyForm {
  id: string;
  /** The kinds of key that can be passed this way, the usual one first. */
  kinds: readonly KeyKind[];
  /** The parameter's type says so. */
  isDeclared: boolean;
  /** The type that a number is passed as, such as `u32`, where the parameter leaves that open. */
  cell?: string;
}

/** A harness that is ready to run. batch.ts describes what its command must do. */
export interface Runner {
  command: Command;
  /** The routines that could be built. */
  routines: readonly string[];
  /** For timing. `isResized`: it must still take a size other than the program's. */
  optimised?(isResized: boolean): Promise<Command>;
  /** As built where plain `char` is, or is not, signed. */
  withChar?(sign: 'signed' | 'unsigned'): Promise<Command>;
  /** Runs it with checks for undefined behaviour. Nothing, if they cannot be run. */
  findFaults?(batch: Omit<Batch, 'command'>): Promise<CodeFault[] | undefined>;
}

/** One way of calling the function has failed, through no fault of the user's. Another may work. */
export class HarnessError extends Error {}

/** The file takes something for granted that can be supplied. `reopen` reads it with that. */
export class IncompleteError extends Error {
  constructor(readonly reopen: () => Promise<Project>) {
    super('The file lacks a header.');
  }
}

export function functionsNamed(program: Program, name: string): SourceFunction[] {
  const names = (func: SourceFunction): string[] => [
    func.name,
    func.shortName,
    ...(func.aliases ?? []),
    ...(func.owner ? [func.name.replace(/^.*(::|\.)(?=.+(::|\.))/, '')] : []),
    ...(func.shortName === 'operator()'
      ? [func.owner!, func.owner!.replace(/<.*/s, '').replace(/^.*::/, '')]
      : []),
  ];
  const plain = (text: string): string => text.replaceAll('::', '.').replace(/\s+/g, '');
  const functions = program.functions.filter(({ isConstructor }) => !isConstructor);
  const exact = functions.filter((func) => func.name === name);
  return exact.length > 0 ? exact : functions.filter((func) => names(func).map(plain).includes(plain(name)));
}
