import * as vscode from 'vscode';
import type { CheckAction } from '../../protocol/check';
import type { App } from '../app';
import type { CheckedTable } from './checked-table';
import { debugFailure, saveFailure } from './failure';
import { askForArguments, askForInput, askForKeys } from './questions';

/** Does what the user chose in the view of a check. */
export async function actOnCheck(app: App, table: CheckedTable, action: CheckAction): Promise<unknown> {
  switch (action) {
    case 'save':
      return saveFailure(table);
    case 'copy':
      return vscode.env.clipboard.writeText(table.shown.summary?.check?.keystrokes ?? '');
    case 'debug':
      return debugFailure(app.tables, table);
    case 'keys':
      return table.checkWith(await askForKeys(app, table.job));
    case 'arguments':
      return table.checkWith(await askForArguments(table.job));
    case 'input':
      return table.checkWith(await askForInput(table.job));
    case 'adapter': {
      const { editorLanguage: language, text: content } = (await table.report()).adapter!;
      return vscode.window.showTextDocument(
        await vscode.workspace.openTextDocument({ language, content }),
        vscode.ViewColumn.Beside,
      );
    }
  }
}
