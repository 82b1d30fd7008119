import * as vscode from 'vscode';
import { doctorLines } from '../../engine/own-hash/doctor-report';
import { InputError } from '../../engine/util/errors';
import { installedDebuggers } from '../debugger/installed';
import { toolchain } from '../settings';
import { WorkerClient } from '../worker-client';
import type { Command } from './options';

export const doctor: Command = async ({ tables }) => {
  if (!vscode.workspace.isTrusted)
    throw new InputError('This runs your compilers, so it needs a trusted workspace.');
  const extensions = [...new Set(installedDebuggers().map(({ name }) => `the ${name} extension`))];
  const worker = new WorkerClient();
  try {
    const report = await tables.run('Trying your compilers', (token) => {
      token.onCancellationRequested(() => worker.dispose());
      return worker.call('doctor', toolchain(worker.scratch), extensions);
    });
    const content = `${doctorLines(report).join('\n')}\n`;
    await vscode.window.showTextDocument(
      await vscode.workspace.openTextDocument({ content, language: 'plaintext' }),
    );
    return report;
  } finally {
    worker.dispose();
  }
};
