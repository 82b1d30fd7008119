import * as vscode from 'vscode';
import { PANEL_ID } from '../view/views';

export function activeTabInput(): unknown {
  return vscode.window.tabGroups.activeTabGroup.activeTab?.input;
}

/** A file over 50 MB has a tab but, to an extension, no editor. */
export function activeFile(): vscode.Uri | undefined {
  const input = activeTabInput();
  return input instanceof vscode.TabInputText || input instanceof vscode.TabInputCustom
    ? input.uri
    : undefined;
}

export function isPanelActive(): boolean {
  const input = activeTabInput();
  // VS Code puts a prefix of its own before the id.
  return input instanceof vscode.TabInputWebview && input.viewType.endsWith(PANEL_ID);
}
