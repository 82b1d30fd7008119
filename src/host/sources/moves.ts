// A file that is renamed, or an untitled one that is saved, is still the same source.

import * as vscode from 'vscode';
import { parseHashSource } from '../../engine/own-hash/code-error';
import type { Recipe } from '../../protocol/recipe';
import { isSame } from './sources';

/** Where a file is now. It gives the same object for one that has not moved. */
export type Moved = (uri: vscode.Uri) => vscode.Uri;

export function onDidMove(listener: (moved: Moved) => void): vscode.Disposable {
  // VS Code does not say which untitled document a new file was saved from, but at that moment both have the same text.
  const saving = (saved: vscode.TextDocument): void => {
    const twin = vscode.workspace.textDocuments.find(
      (other) =>
        other.isUntitled &&
        other !== saved &&
        other.lineCount === saved.lineCount &&
        haveSameText(other, saved),
    );
    if (twin) listener((uri) => (isSame(uri, twin.uri) ? saved.uri : uri));
  };
  return vscode.Disposable.from(
    vscode.workspace.onWillSaveTextDocument(({ document }) => saving(document)),
    vscode.workspace.onDidSaveTextDocument(saving),
    vscode.workspace.onDidRenameFiles(({ files }) =>
      listener((uri) => {
        const rename = files.find(({ oldUri }) => `${uri.toString()}/`.startsWith(`${oldUri.toString()}/`));
        return rename
          ? rename.newUri.with({ path: rename.newUri.path + uri.path.slice(rename.oldUri.path.length) })
          : uri;
      }),
    ),
  );
}

function haveSameText(first: vscode.TextDocument, second: vscode.TextDocument): boolean {
  const [text, other] = [first, second].map((document) => document.getText().replaceAll('\r\n', '\n'));
  return text !== '' && text === other;
}

export function movedPath(path: string, moved: Moved): string {
  const uri = vscode.Uri.file(path);
  return moved(uri) === uri ? path : moved(uri).fsPath;
}

/** The same object, if nothing of it has moved. */
export function movedRecipe(recipe: Recipe, moved: Moved): Recipe {
  const sources = recipe.sources.map((source) => {
    const uri = vscode.Uri.parse(source.uri);
    return moved(uri) === uri ? source : { ...source, uri: moved(uri).toString() };
  });
  const own = recipe.table.hashSource === undefined ? undefined : parseHashSource(recipe.table.hashSource);
  const file = own && movedPath(own.file, moved);
  if (file !== own?.file)
    return { ...recipe, sources, table: { ...recipe.table, hashSource: `${file}:${own!.name}` } };
  return sources.every((source, at) => source === recipe.sources[at]) ? recipe : { ...recipe, sources };
}
