import type * as vscode from 'vscode';
import type { TextPosition } from '../../engine/keys/source';
import type { SourceReference } from '../../protocol/recipe';
import { toRange } from './sources';

/** A selection grows with text typed inside it or at its edges, and moves with text typed before it. */
export function followEdit(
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
    uri: reference.uri,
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
