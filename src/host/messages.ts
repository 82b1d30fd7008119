import * as vscode from 'vscode';
import { InputError, messageOf } from '../engine/util/errors';
import { inViewWords } from '../protocol/view-words';

/** A notification would turn `[text](command:…)` in a user's key into a link. */
export function plainNotice(text: string): string {
  return text.replaceAll('](', ']\u200b(');
}

/** A label would turn `$(name)` into an icon. */
export function plainLabel(text: string): string {
  return text.replaceAll('$(', '$\u200b(');
}

export function isCancellation(error: unknown): boolean {
  return error instanceof vscode.CancellationError;
}

export function explain(error: unknown): string {
  if (error instanceof InputError) return inViewWords(error.message);
  console.error(error);
  return `Hashscope ran into an internal error: ${messageOf(error).split('\n')[0]}`;
}

/** For a prompt: dismissing it cancels the command. */
export function orCancel<T>(answer: T | undefined): T {
  if (answer === undefined) throw new vscode.CancellationError();
  return answer;
}

/** For work that nobody waits for, such as a hover: its table may be closed or replaced meanwhile. */
export function ignoreFailure(error: unknown): undefined {
  if (!isCancellation(error) && !(error instanceof InputError)) console.error(error);
  return undefined;
}
