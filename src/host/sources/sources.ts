import { setImmediate } from 'node:timers/promises';
import * as vscode from 'vscode';
import { InputError, messageOf } from '../../engine/util/errors';
import type { SourceReference, TextRange } from '../../protocol/recipe';
import type { SourceInput } from '../../protocol/worker';
import type { WorkerClient } from '../worker-client';
import { filesUnder } from './folders';

/** An editor's text goes to the worker in pieces this large, so that the host never stops for long. */
const [LINES_PER_PIECE, UNITS_PER_PIECE] = [5000, 2 ** 20];

/** One file, document or selection that a table reads. */
export interface ResolvedSource {
  uri: vscode.Uri;
  range?: vscode.Range;
  /** If it is read from an editor. */
  document?: vscode.TextDocument;
  version?: number;
  wasUnsaved?: boolean;
  /** If it is read from disk. */
  mtime?: number;
  /** Roughly, in bytes. */
  size: number;
}

export function nameOf(uri: vscode.Uri): string {
  return uri.path.split('/').findLast(Boolean) ?? uri.toString();
}

export function isSame(first: vscode.Uri, second: vscode.Uri): boolean {
  return first.toString() === second.toString();
}

export function openDocument(uri: vscode.Uri): vscode.TextDocument | undefined {
  const wanted = uri.toString();
  return vscode.workspace.textDocuments.find((document) => document.uri.toString() === wanted);
}

const statOf = (uri: vscode.Uri): Thenable<vscode.FileStat | undefined> =>
  vscode.workspace.fs.stat(uri).then(undefined, () => undefined);

/** Undefined if the file is gone. */
export async function modifiedAt(uri: vscode.Uri): Promise<number | undefined> {
  return (await statOf(uri))?.mtime;
}

/** Of a source that was read from disk. The size tells apart two writes that the clock does not. */
export async function hasChanged({ uri, mtime, size }: ResolvedSource): Promise<boolean> {
  if (mtime === undefined) return false;
  const now = await statOf(uri);
  return now?.mtime !== mtime || now.size !== size;
}

export function toRange({ start, end }: TextRange): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

export function fromRange({ start, end }: vscode.Range): TextRange {
  return {
    start: { line: start.line, character: start.character },
    end: { line: end.line, character: end.character },
  };
}

export function documentSource(document: vscode.TextDocument, range?: vscode.Range): ResolvedSource {
  const { start, end } = range ?? new vscode.Range(0, 0, document.lineCount, 0);
  return {
    uri: document.uri,
    range,
    document,
    version: document.version,
    wasUnsaved: document.isDirty,
    size: document.offsetAt(end) - document.offsetAt(start),
  };
}

export async function documentAt(uri: vscode.Uri): Promise<vscode.TextDocument> {
  if (uri.scheme === 'untitled' && !openDocument(uri))
    throw new InputError(`${nameOf(uri)} has been closed.`);
  return reading(uri, vscode.workspace.openTextDocument(uri));
}

/** Expands folders, and prefers an open document to its file. */
export async function resolveSources(
  references: readonly SourceReference[],
  token: vscode.CancellationToken,
  fromDisk = false,
): Promise<ResolvedSource[]> {
  const resolveFile = async (uri: vscode.Uri): Promise<ResolvedSource | undefined> => {
    const document = openDocument(uri);
    if (document && !(fromDisk && !document.isDirty && !document.isUntitled)) return documentSource(document);
    if (uri.scheme === 'untitled') throw new InputError(`${nameOf(uri)} has been closed.`);
    const { type, size, mtime } = await reading(uri, vscode.workspace.fs.stat(uri));
    return type & vscode.FileType.Directory ? undefined : { uri, size, mtime };
  };

  const sources: ResolvedSource[] = [];
  for (const { uri: address, range } of references) {
    const uri = vscode.Uri.parse(address);
    if (range) {
      const document = await documentAt(uri);
      sources.push(documentSource(document, document.validateRange(toRange(range))));
      continue;
    }
    const file = await resolveFile(uri);
    const found = file
      ? [file]
      : await Promise.all((await reading(uri, filesUnder(uri, token))).map(resolveFile));
    if (found.length === 0)
      throw new InputError(`The folder ${nameOf(uri)} has no files that are not excluded.`);
    for (const source of found) if (source) sources.push(source);
  }
  return sources;
}

let nextHeld = 0;

/** A local file is streamed by the worker itself; anything else has to be sent to it. */
export async function sendSource(
  worker: WorkerClient,
  { uri, document, range }: ResolvedSource,
): Promise<SourceInput> {
  const name =
    vscode.workspace.asRelativePath(uri, false) === uri.fsPath
      ? nameOf(uri)
      : vscode.workspace.asRelativePath(uri, false);
  if (!document && uri.scheme === 'file') return { name, path: uri.fsPath };
  const held = nextHeld++;
  if (document) {
    for (const piece of piecesOf(document, range))
      await Promise.all([worker.call('hold', held, piece), setImmediate()]);
  } else {
    const bytes = await reading(uri, vscode.workspace.fs.readFile(uri));
    for (let at = 0; at < bytes.length; at += UNITS_PER_PIECE) {
      // A copy: a view would take its whole buffer with it.
      await worker.call('hold', held, new Uint8Array(bytes.subarray(at, at + UNITS_PER_PIECE)));
    }
  }
  const isSaved =
    document && uri.scheme === 'file' && !range && !document.isDirty && document.encoding === 'utf8';
  return { name, held, decoded: document !== undefined, savedAt: isSaved ? uri.fsPath : undefined };
}

function* piecesOf(
  document: vscode.TextDocument,
  range = new vscode.Range(0, 0, document.lineCount, 0),
): Generator<string> {
  for (let line = range.start.line; line <= range.end.line; line += LINES_PER_PIECE) {
    const text = document.getText(range.intersection(new vscode.Range(line, 0, line + LINES_PER_PIECE, 0)));
    for (let at = 0; at < text.length;) {
      const splitsPair = /[\udc00-\udfff]/.test(text.charAt(at + UNITS_PER_PIECE));
      yield text.slice(at, (at += UNITS_PER_PIECE + Number(splitsPair)));
    }
  }
}

async function reading<T>(uri: vscode.Uri, work: Thenable<T>): Promise<T> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof vscode.CancellationError) throw error;
    const isMissing = /FileNotFound|nonexistent/.test(
      `${(error as vscode.FileSystemError).code} ${messageOf(error)}`,
    );
    throw new InputError(
      `Cannot read ${nameOf(uri)}: ${isMissing ? 'there is no such file' : messageOf(error)}.`,
    );
  }
}
