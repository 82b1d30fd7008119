// Commands that act on the open tables.

import * as vscode from 'vscode';
import { scriptLine } from '../../engine/tables/operations';
import { HistoryError, InputError } from '../../engine/util/errors';
import { keyUnder } from '../editor/lines';
import { plainLabel } from '../messages';
import type { OpenTable } from '../open-table';
import { askForChoice, askForText } from '../prompts';
import { RecipeTable } from '../recipe-table';
import { setting } from '../settings';
import { LostSelectionError } from '../sources/selections';
import { currentEditor, type Command } from './options';

export const traceKey: Command = async ({ tables, views }, options) => {
  const key = String(options.key ?? (await askForKey(await tables.require())));
  // The table may have been edited or switched while the box was open.
  const table = await tables.require();
  await table.perform(scriptLine('find', key));
  await views.show('steps');
  return table.call('lookUp', key);
};

async function askForKey(table: OpenTable): Promise<string> {
  const editor = currentEditor();
  const token = editor && (await keyUnder(table, editor.document, editor.selection.active));
  return askForText({ title: 'Key to trace', value: token?.key });
}

/** Performs `script`, or else the selection or the whole of the active editor. */
export const runScript: Command = async ({ tables, views }, options) => {
  const table = await tables.require();
  const editor = currentEditor();
  const script =
    options.script ?? editor?.document.getText(editor.selection.isEmpty ? undefined : editor.selection);
  if (script === undefined)
    throw new InputError('Open a file with one operation per line, such as “insert cat”.');
  const { outcomes } = await table.perform(script);
  await views.show('steps');
  return { results: outcomes, report: await table.call('report') };
};

export const undo: Command = async ({ tables }) => {
  // If an operation is what stops the table from being built, taking it back cannot wait for a build.
  const table = await tables.require().catch((error: unknown) => {
    if (!(error instanceof HistoryError)) throw error;
    return tables.active;
  });
  const nothingToUndo = new InputError('There is no operation to undo.');
  if (!(table instanceof RecipeTable)) throw nothingToUndo;
  if (table.status === 'current')
    await table.configure(({ history }) => {
      if (history.length === 0) throw nothingToUndo;
      return { history: history.slice(0, -1) };
    });
  else {
    table.recipe = { ...table.recipe, history: table.recipe.history.slice(0, -1) };
    await tables.rebuild(table);
  }
  return table.call('report');
};

export const rebuild: Command = async ({ tables }) => {
  const table = tables.active ?? (await tables.require());
  if (table instanceof RecipeTable && table.failure instanceof LostSelectionError) table.forgetSelectedText();
  await tables.rebuild(table);
  return table.call('report');
};

export const clear: Command = ({ tables }, { all }) => {
  const { active } = tables;
  for (const table of tables.all) if (all || table === active) tables.close(table);
};

export const reopenTable: Command = async ({ tables, views }) => {
  const table = tables.reopen();
  await Promise.all([tables.rebuild(table), views.show()]);
  return table.call('report');
};

export const switchTable: Command = async ({ tables, views }, { name }) => {
  const { all } = tables;
  if (all.length === 0) await tables.require();
  const items = all.map((table) => ({
    label: plainLabel(tables.labelOf(table)),
    description: table.shown.summary?.size,
    table,
  }));
  const table =
    name === undefined
      ? (await askForChoice(items, { title: 'Switch table' })).table
      : (all.find((other) => tables.labelOf(other) === name) ?? all.find((other) => other.name === name));
  if (!table) throw new InputError(`There is no table named ${name}.`);
  if (!tables.all.includes(table)) throw new InputError(`${table.name} has been closed.`);
  tables.activate(table);
  await views.show();
  return table.awaitsConsent ? undefined : (await tables.require()).call('report');
};

export const toggleHeat: Command = () => {
  const settings = vscode.workspace.getConfiguration('hashscope');
  const isSetInWorkspace = settings.inspect('heat')?.workspaceValue !== undefined;
  const { Workspace, Global } = vscode.ConfigurationTarget;
  return settings.update('heat', !setting('heat'), isSetInWorkspace ? Workspace : Global);
};
