import * as vscode from 'vscode';
import { CodeError, type Adapter } from '../../engine/own-hash/code-error';
import type { App } from '../app';
import { explain, isCancellation, plainNotice } from '../messages';
import {
  buildFromFile,
  buildFromFiles,
  buildFromSelection,
  buildStructure,
  chooseKeys,
  newTable,
} from './build';
import { replay } from './check';
import { compare } from './compare';
import { doctor } from './doctor';
import { openExample } from './examples';
import { inspectVariable } from './inspect';
import { optionsFrom, type Command } from './options';
import { checkCode, testCode } from './own-code';
import { copyCommandLine, copyMarkdown, exportReport } from './share';
import { checkSpelling } from './spelling';
import { clear, rebuild, reopenTable, runScript, switchTable, toggleHeat, traceKey, undo } from './tables';

/** By id, without the `hashscope.` prefix. */
export const commands = {
  buildFromSelection,
  buildFromFile,
  buildFromFiles,
  chooseKeys,
  buildStructure,
  newTable,
  traceKey,
  runScript,
  undo,
  rebuild,
  switchTable,
  clear,
  reopenTable,
  testHashFunction: testCode,
  checkTable: checkCode,
  replay,
  compare,
  checkSpelling,
  inspectVariable,
  export: exportReport,
  copyMarkdown,
  copyCommandLine,
  toggleHeat,
  openExample,
  doctor,
  openPanel: ({ views }) => views.openPanel(),
} satisfies Record<string, Command>;

async function showAdapter({ editorLanguage, text }: Adapter): Promise<void> {
  const document = await vscode.workspace.openTextDocument({ language: editorLanguage, content: text });
  await vscode.window.showTextDocument(document, vscode.ViewColumn.Beside);
}

/** A command that fails shows one message and resolves to `undefined`. */
export async function runCommand(app: App, command: Command, args: unknown[]): Promise<unknown> {
  try {
    return await command(app, optionsFrom(args));
  } catch (error) {
    if (!isCancellation(error)) void vscode.window.showErrorMessage(plainNotice(explain(error)));
    if (error instanceof CodeError && error.next && 'adapter' in error.next)
      await showAdapter(error.next.adapter);
    return undefined;
  }
}
