import * as vscode from 'vscode';
import { parsePicks } from '../../engine/binding/binding';
import { checkable } from '../../engine/check/offer';
import { CodeError } from '../../engine/own-hash/code-error';
import { InputError } from '../../engine/util/errors';
import type { CheckJob } from '../../protocol/check';
import type { App } from '../app';
import { CheckedTable } from '../check/checked-table';
import { askForArguments, askForInput, keysFrom } from '../check/questions';
import { orCancel } from '../messages';
import { requireTrust } from '../settings';
import { nameOf, openDocument } from '../sources/sources';
import { currentEditor, givenUris, toUri, type Command, type CommandOptions } from './options';

export const checkTable: Command = async (app, options) => (await check(app, options)).report();

export const replay: Command = async (app, options) => {
  const table = await check(app, options, true);
  await table.openReplay(options.main ? 'main' : 0);
  await app.views.show('replay');
  return table.call('replayReport');
};

/** `mayReuse`: a check of the same code with the same inputs need not be run again. */
async function check(app: App, options: CommandOptions, mayReuse = false): Promise<CheckedTable> {
  requireTrust();
  const files = await savedFiles(options);
  const { tables, views } = app;
  const twin = checkOf(app, files[0]);
  // What was given for this file before still holds.
  const job: CheckJob = { ...twin?.job, files };
  if (options.keys !== undefined) job.keys = keysFrom(toUri(options.keys), options);
  if (options.arguments !== undefined) job.arguments = wordsOf(options.arguments);
  if (options.input !== undefined) job.input = { text: String(options.input) };
  if (options.bind !== undefined) job.picks = options.bind ? parsePicks(String(options.bind)) : undefined;
  await (vscode.debug.activeDebugSession ? views.showBesideDebugger() : views.show());
  if (mayReuse && twin?.status === 'current' && JSON.stringify(twin.job) === JSON.stringify(job)) {
    tables.activate(twin);
    return twin;
  }
  const table = await checkAsking(app, job, options.arguments === undefined && options.input === undefined);
  tables.add(table, checkOf(app, job.files[0]));
  return table;
}

function checkOf({ tables }: App, file: string): CheckedTable | undefined {
  return tables.all.filter((table) => table instanceof CheckedTable).find(({ job }) => job.files[0] === file);
}

function wordsOf(given: unknown): string[] {
  if (Array.isArray(given)) return given.map(String);
  throw new InputError('Give the arguments as a list of strings.');
}

/** If only `main` can be run, and it lacks arguments or input, the user is asked for them. */
async function checkAsking(app: App, job: CheckJob, mayAsk: boolean): Promise<CheckedTable> {
  const table = new CheckedTable(job, app.tables);
  try {
    await table.checkWith(job);
    return table;
  } catch (error) {
    if (error instanceof CodeError && error.faults.length > 0)
      app.tables.addFailed(table, error, checkOf(app, job.files[0]));
    else table.dispose();
    if (!mayAsk || !(error instanceof CodeError && error.next && 'needs' in error.next)) throw error;
    const ask = error.next.needs === 'input' ? askForInput : askForArguments;
    return checkAsking(app, await ask(job, error.message), true);
  }
}

async function savedFiles(options: CommandOptions): Promise<string[]> {
  const current = options.editorUri ?? currentEditor()?.document.uri;
  const uris = givenUris(options) ?? (current ? [current] : []);
  if (uris.length === 0) throw new InputError('Open the file that has your table, list or tree.');
  for (const uri of uris) {
    if (uri.scheme !== 'file')
      throw new InputError('Save the code in a file first: it is compiled and run from there.');
    if (checkable([uri.path]).length === 0)
      throw new InputError(
        `${nameOf(uri)} is not C, C++, Python, Java, JavaScript or TypeScript, and only those can be checked.`,
      );
    const document = openDocument(uri);
    if (!document?.isDirty) continue;
    const message = `${nameOf(uri)} has unsaved changes, and is checked as it is on disk.`;
    orCancel(await vscode.window.showWarningMessage(message, { modal: true }, 'Save and Check'));
    await document.save();
  }
  return uris.map(({ fsPath }) => fsPath);
}
