// The shortest failure as a program: to keep, or to step through.

import { dirname, relative, sep } from 'node:path';
import * as vscode from 'vscode';
import { InputError } from '../../engine/util/errors';
import type { Debuggable } from '../../protocol/check';
import { DEBUGGERS, installedDebuggers } from '../debugger/installed';
import { orCancel } from '../messages';
import type { OpenTables } from '../open-tables';
import { requireTrust, toolchain } from '../settings';
import { WorkerClient } from '../worker-client';
import type { CheckedTable } from './checked-table';

async function programOf(table: CheckedTable): Promise<{ text: string; extension: string }> {
  const { program: text, programLanguage } =
    (await table.report()).findings.find(({ program }) => program) ?? {};
  if (!text) throw new InputError('No sequence of operations broke it, so there is no program.');
  return { text, extension: programLanguage! };
}

export async function saveFailure(table: CheckedTable): Promise<void> {
  const { text, extension } = await programOf(table);
  const defaultUri = vscode.Uri.file(`${table.job.files[0].replace(/\.[^./\\]*$/, '')}-failure.${extension}`);
  const uri = orCancel(await vscode.window.showSaveDialog({ defaultUri, title: 'Save the failing program' }));
  if (table.shown.summary?.check?.files.includes(uri.fsPath))
    throw new InputError('That is the code being checked. Save the failing program under another name.');
  const fromSaved = (file: string): string => relative(dirname(uri.fsPath), file).replaceAll(sep, '/');
  const saved = text.replace(/(?<=^#include ").*(?="$)/gm, fromSaved);
  await vscode.workspace.fs.writeFile(uri, Buffer.from(saved)).then(undefined, (error: Error) => {
    throw new InputError(`Cannot write ${uri.fsPath}: ${error.message}`);
  });
  await vscode.window.showTextDocument(uri, { preview: false });
}

function installedDebugger(): string {
  const type = installedDebuggers().at(0)?.type;
  if (type) return type;
  throw new InputError(
    'No debugger for C is installed. Install the C/C++, CodeLLDB or LLDB DAP extension, or save the program and debug it elsewhere.',
  );
}

/** It is built by a worker of its own, so that its files outlive a new check and go when the session ends. */
export async function debugFailure(tables: OpenTables, table: CheckedTable): Promise<void> {
  requireTrust();
  const type = installedDebugger();
  const { text, extension } = await programOf(table);
  const worker = new WorkerClient();
  try {
    const built = await tables.run(
      'Building the failing program',
      () => worker.call('buildFailure', table.job.files, text, extension, toolchain(worker.scratch)),
      false,
    );
    await debugUntilLastCall(type, built, () => worker.dispose());
  } catch (error) {
    worker.dispose();
    throw error;
  }
}

async function debugUntilLastCall(
  type: string,
  { program, source, line }: Debuggable,
  onEnd: () => void,
): Promise<void> {
  const place = new vscode.Location(vscode.Uri.file(source), new vscode.Position(line - 1, 0));
  const breakpoint = new vscode.SourceBreakpoint(place);
  const end = (): void => {
    ended.dispose();
    vscode.debug.removeBreakpoints([breakpoint]);
    onEnd();
  };
  const ended = vscode.debug.onDidTerminateDebugSession(
    ({ configuration }) => configuration.program === program && end(),
  );
  vscode.debug.addBreakpoints([breakpoint]);
  const launch = { type, request: 'launch', name: 'Shortest failure', program, cwd: dirname(program) };
  // VS Code has said why it did not start.
  if (!(await vscode.debug.startDebugging(undefined, { ...launch, ...DEBUGGERS[type] }))) end();
}
