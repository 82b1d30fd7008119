// Commands that act on the kept tables.

import * as vscode from 'vscode';
import { bestFirst, type ComparisonRow } from '../../engine/analysis/compare';
import { scriptLine } from '../../engine/tables/operations';
import { InputError } from '../../engine/util/errors';
import { keyUnder } from '../editor/lines';
import { orCancel, plainLabel } from '../messages';
import { setting } from '../settings';
import { labelOf } from '../view/views';
import { buildFromFile } from './build';
import { currentEditor, givenUris, type Command } from './options';

export const traceKey: Command = async ({ workbench, views }, options) => {
  const study = await workbench.require();
  const editor = currentEditor();
  const suggestion = async (): Promise<string | undefined> =>
    editor && (await keyUnder(study, editor.document, editor.selection.active))?.key;
  const key = String(
    options.key ??
      orCancel(await vscode.window.showInputBox({ title: 'Key to trace', value: await suggestion() })),
  );
  await study.perform(scriptLine('find', key));
  await views.show('steps');
  return study.worker.call('lookUp', key);
};

/** Performs `script`, or else the selection or the whole of the active editor. */
export const runScript: Command = async ({ workbench, views }, options) => {
  const study = await workbench.require();
  const editor = currentEditor();
  const script =
    options.script ?? editor?.document.getText(editor.selection.isEmpty ? undefined : editor.selection);
  if (script === undefined)
    throw new InputError('Open a file with one operation per line, such as “insert cat”.');
  const { outcomes } = await study.perform(script);
  await views.show('steps');
  return { results: outcomes, report: await study.worker.call('report') };
};

export const undo: Command = async ({ workbench }) => {
  const study = await workbench.require();
  await study.configure(({ history }) => {
    if (history.length === 0) throw new InputError('There is no operation to undo.');
    return { history: history.slice(0, -1) };
  });
  return study.worker.call('report');
};

export const rebuild: Command = async ({ workbench }) => {
  const study = workbench.active ?? (await workbench.require());
  await workbench.rebuild(study);
  return study.worker.call('report');
};

export const clear: Command = ({ workbench }, { all }) => {
  const { studies, active } = workbench;
  for (const study of studies) if (all || study === active) workbench.close(study);
};

export const switchTable: Command = async ({ workbench, views }, { name }) => {
  const { studies } = workbench;
  if (studies.length === 0) await workbench.require();
  const items = studies.map((study) => ({
    label: plainLabel(labelOf(study, studies)),
    description: study.shown.summary?.size,
    study,
  }));
  const study =
    name === undefined
      ? orCancel(await vscode.window.showQuickPick(items, { title: 'Switch table' })).study
      : studies.find((other) => other.name === name);
  if (!study) throw new InputError(`There is no table named ${name}.`);
  workbench.activate(study);
  await views.show();
  return study.awaitsConsent ? undefined : (await workbench.require()).worker.call('report');
};

export const compare: Command = async (app, options) => {
  const { workbench, views } = app;
  if (!workbench.active || givenUris(options)) await buildFromFile(app, options);
  const study = await workbench.require();
  const { worker } = study;
  let rows: ComparisonRow[] = [];
  const total = await worker.call('startComparison');
  study.show({ comparison: { rows, total, isRunning: true } });
  await views.show('compare');
  const fillIn = async (
    token: vscode.CancellationToken,
    onProgress: (share: number) => void,
  ): Promise<void> => {
    // A rebuild, or another comparison, replaces this one.
    const isWanted = (): boolean => study.shown.comparison?.rows === rows;
    for (let isRunning = true; isRunning && isWanted();) {
      const more = await worker.call('compareMore');
      if (!isWanted()) break;
      isRunning = more.length > 0 && !token.isCancellationRequested;
      study.show({ comparison: { rows: (rows = [...rows, ...more]), total, isRunning } });
      onProgress(rows.length / total);
    }
  };
  await workbench.run('Comparing hashes and designs', fillIn);
  return rows.toSorted(bestFirst);
};

export const toggleHeat: Command = () => {
  const settings = vscode.workspace.getConfiguration('hashscope');
  const isSetInWorkspace = settings.inspect('heat')?.workspaceValue !== undefined;
  const { Workspace, Global } = vscode.ConfigurationTarget;
  return settings.update('heat', !setting('heat'), isSetInWorkspace ? Workspace : Global);
};
