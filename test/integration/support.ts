import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';

export const ROOT = process.env.HASHSCOPE_ROOT;
export const FOLDER = vscode.workspace.workspaceFolders[0].uri.fsPath;

export const run = (name, ...args) => vscode.commands.executeCommand(`hashscope.${name}`, ...args);
export const range = (count) => Array.from({ length: count }, (_, index) => index);
export const codesOf = (report) => report.findings.map(({ code }) => code);

export function write(name, content) {
  const path = join(FOLDER, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return vscode.Uri.file(path);
}

export const open = (name, content) =>
  vscode.window.showTextDocument(write(name, content), { preview: false });

/** The active table's report, as it stands. */
export const currentReport = async () =>
  JSON.parse(await run('export', { format: 'json', target: 'report.json' }));

/** Repeats a check until it passes. */
export async function eventually(check, seconds = 20) {
  for (const deadline = Date.now() + 1000 * seconds; ; await sleep(50)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

/** Hashscope's hover at a position, with the range it covers. */
export async function hoverAt({ document }, line, character) {
  const hovers = await vscode.commands.executeCommand(
    'vscode.executeHoverProvider',
    document.uri,
    new vscode.Position(line, character),
  );
  const hover = hovers.find(({ contents }) => contents[0].value.includes('Hashscope'));
  return (
    hover && {
      text: hover.contents[0].value.replace(/[\u2003\u200b]/g, ''),
      word: hover.range && document.getText(hover.range),
      markdown: hover.contents[0],
    }
  );
}

export async function withSetting(section, value, work) {
  await vscode.workspace.getConfiguration().update(section, value, true);
  try {
    await work();
  } finally {
    await vscode.workspace.getConfiguration().update(section, undefined, true);
  }
}

export async function reset() {
  await run('clear', { all: true });
  while (vscode.window.tabGroups.activeTabGroup.activeTab)
    await vscode.commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
}

/** Where every runtime is required, a missing one fails its tests instead of skipping them. */
export const describeIf = (isPresent) =>
  isPresent || process.env.HASHSCOPE_REQUIRE_RUNTIMES ? describe : describe.skip;
