// From the cursor to its bucket, and from a key back to the text.

import * as vscode from 'vscode';
import type { TextPosition } from '../../engine/keys/source';
import { ignoreFailure } from '../messages';
import { isSame, openDocument, toRange } from '../sources/sources';
import type { Study } from '../study';
import type { Workbench } from '../workbench';
import { keyUnder } from './lines';
import { isPanelActive } from './tabs';

export function followCursor(workbench: Workbench): vscode.Disposable {
  let [latest, followed] = [0, -1];
  const select = async (editor: vscode.TextEditor | undefined): Promise<void> => {
    const study = workbench.built;
    const turn = ++latest;
    if (!editor || study?.status !== 'current' || study.shown.selection?.substring) return;
    const key = (await keyUnder(study, editor.document, editor.selection.active))?.key;
    const selection =
      key === undefined || key === study.shown.selection?.key
        ? undefined
        : await study.worker.call('select', { key });
    if (selection && turn === latest) study.show({ selection });
  };
  return vscode.Disposable.from(
    vscode.window.onDidChangeTextEditorSelection(
      ({ textEditor }) => void select(textEditor).catch(ignoreFailure),
    ),
    // After an edit has been taken in, the word under the cursor is selected again.
    workbench.onDidChange(() => {
      const study = workbench.built;
      if (study?.status === 'updating') followed = study.id;
      if (study?.status !== 'current' || followed !== study.id) return;
      followed = -1;
      select(vscode.window.activeTextEditor).catch(ignoreFailure);
    }),
  );
}

/** Shows a key's first occurrence, if it has one. */
export async function revealKey(study: Study, key: string): Promise<void> {
  const place = study.status === 'current' ? await study.worker.call('locate', key) : undefined;
  if (!place) return;
  const { uri, range } = study.sources[place.source];
  const { line, character } = place.position;
  const origin = range?.start ?? { line: 0, character: 0 };
  const start = new vscode.Position(origin.line + line, character + (line === 0 ? origin.character : 0));
  const document = openDocument(uri);
  const span = document && (await keyUnder(study, document, start))?.span;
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
