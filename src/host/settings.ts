import * as vscode from 'vscode';
import { hashesFor } from '../engine/hashes/registry';
import { kindOf } from '../engine/keys/kinds/registry';
import { selectsKeys, type KeyOptions } from '../engine/keys/options';
import { GROWTH_OPTIONS, hasOwnHash, type TableOptions } from '../engine/tables/options';
import { InputError } from '../engine/util/errors';
import type { Toolchain } from '../engine/own-hash/toolchain';

interface Settings {
  split: string;
  ignoreCase: boolean;
  hash: string;
  design: string;
  buckets: number | null;
  hover: boolean;
  chainMates: boolean;
  heat: boolean;
  codeLens: boolean;
  liveUpdateLimit: number;
  compiler: string;
  compilerArguments: string[];
  python: string;
}

const SOURCE_CODE = /\.(c|h|cc|cpp|cxx|hpp|cs|java|kt|go|rs|swift|py|rb|php|[cm]?[jt]sx?)$/i;

/** The manifest gives every setting a default. */
export function setting<Name extends keyof Settings>(name: Name): Settings[Name] {
  return vscode.workspace.getConfiguration('hashscope').get<Settings[Name]>(name)!;
}

export function toolchain(scratch: string): Toolchain {
  return {
    scratch,
    base: vscode.workspace.workspaceFolders?.find(({ uri }) => uri.scheme === 'file')?.uri.fsPath,
    compiler: setting('compiler') || undefined,
    compilerArguments: setting('compilerArguments'),
    python: setting('python') || undefined,
  };
}

export function requireTrust(): void {
  if (!vscode.workspace.isTrusted)
    throw new InputError('This runs your code, so it needs a trusted workspace.');
}

export const isSourceCode = ({ path }: vscode.Uri): boolean => SOURCE_CODE.test(path);

export function withDefaultKeys(keys: KeyOptions, uris: readonly vscode.Uri[]): KeyOptions {
  const isCode = uris.length > 0 && kindOf(keys).isSpelledOut && uris.every(isSourceCode);
  const split = setting('split') === 'auto' ? (isCode ? 'identifiers' : undefined) : setting('split');
  return {
    ...(selectsKeys(keys) || !split ? {} : { split }),
    ...(setting('ignoreCase') ? { ignoreCase: true } : {}),
    ...keys,
  };
}

/** A default gives way to anything that it would contradict. */
export function withDefaultTable(table: TableOptions, keys: KeyOptions = {}): TableOptions {
  if (table.preset !== undefined) return table;
  const isOwn = table.hashSource !== undefined;
  const hash = hashesFor(kindOf(keys)).find(({ id }) => id === setting('hash'))?.id;
  const hashing =
    hasOwnHash(table) || (table.partitioner ?? table.hashFormula) !== undefined || !hash ? {} : { hash };
  if (table.partitions !== undefined) return { ...hashing, ...table };
  const grows = GROWTH_OPTIONS.some((name) => table[name] !== undefined);
  const buckets = isOwn || grows ? undefined : (setting('buckets') ?? undefined);
  return {
    // The design of a user's own table is read from their code.
    ...(isOwn || table.probeFormula !== undefined ? {} : { design: setting('design') }),
    ...hashing,
    ...(buckets === undefined ? {} : { buckets }),
    ...table,
  };
}
