import * as vscode from 'vscode';
import { PANEL_ID } from '../view/views';

export function activeTabInput(): unknown {
  return vscode.window.tabGroups.activeTabGroup.activeTab?.input;
}

export function isPanelActive(): boolean {
  const input = activeTabInput();
  // VS Code puts a prefix of its own before the id.
  return input instanceof vscode.TabInputWebview && input.viewType.endsWith(PANEL_ID);
}
