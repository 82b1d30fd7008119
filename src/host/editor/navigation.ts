// From the cursor to its bucket, and from a key back to the text.

import * as vscode from 'vscode';
import type { TextPosition } from '../../engine/keys/source';
import { ignoreFailure } from '../messages';
import type { OpenTable } from '../open-table';
import type { OpenTables } from '../open-tables';
import { isSame, openDocument, toRange } from '../sources/sources';
import { keyUnder } from './lines';
import { isPanelActive } from './tabs';

export function followCursor(tables: OpenTables): vscode.Disposable {
  let [latest, followed] = [0, -1];
  const select = async (editor: vscode.TextEditor | undefined): Promise<void> => {
    const table = tables.built;
    const turn = ++latest;
    if (!editor || table?.status !== 'current' || table.shown.selection?.substring) return;
    const key = (await keyUnder(table, editor.document, editor.selection.active))?.key;
    const selection =
      key === undefined || key === table.shown.selection?.key
        ? undefined
        : await table.worker.call('select', { key });
    if (selection && turn === latest) table.show({ selection });
  };
  return vscode.Disposable.from(
    vscode.window.onDidChangeTextEditorSelection(
      ({ textEditor }) => void select(textEditor).catch(ignoreFailure),
    ),
    // After an edit has been taken in, the word under the cursor is selected again.
    tables.onDidChange(() => {
      const table = tables.built;
      if (table?.status === 'updating') followed = table.id;
      if (table?.status !== 'current' || followed !== table.id) return;
      followed = -1;
      select(vscode.window.activeTextEditor).catch(ignoreFailure);
    }),
  );
}

/** Shows a key's first occurrence, if it has one. */
export async function revealKey(table: OpenTable, key: string): Promise<void> {
  const place = table.status === 'current' ? await table.call('locate', key) : undefined;
  if (!place) return;
  const { uri, range } = table.sources[place.source];
  const { line, character } = place.position;
  const origin = range?.start ?? { line: 0, character: 0 };
  const start = new vscode.Position(origin.line + line, character + (line === 0 ? origin.character : 0));
  const document = openDocument(uri);
  const span = document && (await keyUnder(table, document, start))?.span;
  await reveal(uri, start, span?.[1] === start.character ? span[2] - span[1] : key.length);
}

export async function reveal(
  uri: vscode.Uri,
  start: TextPosition,
  length = 0,
  preserveFocus = true,
): Promise<void> {
  const showing = vscode.window.visibleTextEditors.find(({ document }) => isSame(document.uri, uri));
  const options: vscode.TextDocumentShowOptions = {
    selection: toRange({ start, end: { line: start.line, character: start.character + length } }),
    viewColumn: showing?.viewColumn ?? (isPanelActive() ? vscode.ViewColumn.Beside : undefined),
    preserveFocus,
  };
  // Unlike `showTextDocument`, this also opens files too large for extensions to see.
  await vscode.commands.executeCommand('vscode.open', uri, options);
}
