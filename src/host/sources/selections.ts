// Keeps a selection on its text, through edits that are seen and changes that are not.

import { createHash } from 'node:crypto';
import * as vscode from 'vscode';
import type { TextPosition } from '../../engine/keys/source';
import { InputError } from '../../engine/util/errors';
import type { Fingerprint, SourceReference } from '../../protocol/recipe';
import { fromRange, nameOf, toRange } from './sources';

const HEAD_LENGTH = 64;
/** Of a long selection only the two ends are digested, so that an edit never takes long. */
const END_LENGTH = 2 ** 15;
const MOST_PLACES_TRIED = 200;

export class LostSelectionError extends InputError {}

export function selectionIn(document: vscode.TextDocument, range: vscode.Range): SourceReference {
  return {
    uri: document.uri.toString(),
    range: fromRange(range),
    fingerprint: fingerprintOf(document, range),
  };
}

function fingerprintOf(document: vscode.TextDocument, range: vscode.Range): Fingerprint {
  const [start, end] = [document.offsetAt(range.start), document.offsetAt(range.end)];
  const first = document.getText(between(document, start, Math.min(end, start + END_LENGTH)));
  const last = document.getText(between(document, Math.max(start, end - END_LENGTH), end));
  const digest = createHash('sha256').update(first).update(last).digest('base64');
  return { length: end - start, head: first.slice(0, HEAD_LENGTH), digest };
}

function between(document: vscode.TextDocument, start: number, end: number): vscode.Range {
  return new vscode.Range(document.positionAt(start), document.positionAt(end));
}

/** The selection where its text now is, or nearest to where it was. It is the same object if nothing has changed. */
export function anchored(reference: SourceReference, document: vscode.TextDocument): SourceReference {
  const { fingerprint } = reference;
  const range = document.validateRange(toRange(reference.range!));
  if (!fingerprint) return selectionIn(document, range);
  const holdsIt = (place: vscode.Range): boolean => {
    const { length, digest } = fingerprintOf(document, place);
    return length === fingerprint.length && digest === fingerprint.digest;
  };
  if (holdsIt(range)) return reference;

  const [text, old] = [document.getText(), document.offsetAt(range.start)];
  const { head, length } = fingerprint;
  let [before, after] = [text.lastIndexOf(head, old), text.indexOf(head, old + 1)];
  for (let tried = 0; tried < MOST_PLACES_TRIED && (before >= 0 || after >= 0); tried++) {
    const goesBack = after < 0 || (before >= 0 && old - before < after - old);
    const start = goesBack ? before : after;
    const place = between(document, start, start + length);
    if (holdsIt(place)) return selectionIn(document, place);
    if (goesBack) before = start === 0 ? -1 : text.lastIndexOf(head, start - 1);
    else after = text.indexOf(head, start + 1);
  }
  throw new LostSelectionError(
    `The selected text is no longer in ${nameOf(document.uri)}. Rebuild takes what now stands in its place.`,
  );
}

/**
 * The selection after the edits, and whether it is still the user's text. It is not, once an edit has written over one
 * of its ends, as a file that is reloaded from disk does. With `wasOwn`, its fingerprint follows what was typed in it.
 */
export function followEdits(
  reference: SourceReference,
  { document, contentChanges }: vscode.TextDocumentChangeEvent,
  wasOwn: boolean,
): { reference: SourceReference; isOwn: boolean } {
  let isOwn = wasOwn;
  for (const change of contentChanges) {
    const range = toRange(reference.range!);
    const overlaps = range.intersection(change.range)?.isEmpty === false;
    if (overlaps && !range.contains(change.range) && change.text !== '') isOwn = false;
    reference = followEdit(reference, change);
  }
  return { reference: isOwn ? selectionIn(document, toRange(reference.range!)) : reference, isOwn };
}

/** A selection grows with text typed inside it or at its edges, and moves with text typed before it. */
function followEdit(
  reference: SourceReference,
  { range: replaced, text }: vscode.TextDocumentContentChangeEvent,
): SourceReference {
  const lines = text.split('\n');
  const insertedEnd = {
    line: replaced.start.line + lines.length - 1,
    character: lines.at(-1)!.length + (lines.length > 1 ? 0 : replaced.start.character),
  };
  const shifted = ({ line, character }: vscode.Position): TextPosition => ({
    line: line + insertedEnd.line - replaced.end.line,
    character:
      line === replaced.end.line ? character + insertedEnd.character - replaced.end.character : character,
  });
  const plain = ({ line, character }: vscode.Position): TextPosition => ({ line, character });
  const { start, end } = toRange(reference.range!);
  return {
    ...reference,
    range: {
      start: start.isBeforeOrEqual(replaced.start)
        ? plain(start)
        : start.isBefore(replaced.end)
          ? plain(replaced.start)
          : shifted(start),
      end: end.isBefore(replaced.start)
        ? plain(end)
        : end.isBefore(replaced.end)
          ? insertedEnd
          : shifted(end),
    },
  };
}
