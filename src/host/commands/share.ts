import * as vscode from 'vscode';
import { commandLine, type Invocation } from '../../engine/export/command-line';
import { comparisonCsv, toCsv, toMarkdown, type Shared } from '../../engine/export/report-export';
import { parseHashSource } from '../../engine/own-hash/code-error';
import { structures } from '../../engine/structures/registry';
import { InputError } from '../../engine/util/errors';
import { orCancel } from '../messages';
import type { Study } from '../study';
import type { Workbench } from '../workbench';
import { toUri, type Command } from './options';

/** Text that is not in a file goes into the command itself, if it is no longer than this. */
const LONGEST_PIPED_TEXT = 20_000;
const CONFIRMATION_MS = 4000;

/** The active table with all its keys, wherever the timeline had been dragged to. */
async function wholeTable(workbench: Workbench): Promise<Study> {
  const study = await workbench.require();
  if (study.upTo !== undefined) await study.configure({});
  return study;
}

function shared(study: Study): Shared {
  const { summary, comparison } = study.shown;
  const { hash, design, preset } = summary!.choices?.options ?? {};
  const choices = [preset ?? design ?? study.recipe.kind, summary!.choices?.own?.name ?? hash].filter(
    Boolean,
  );
  let command: string | undefined;
  try {
    command = commandLine(invocation(study));
  } catch (error) {
    // A report is still worth having without the command that reproduces it.
    if (!(error instanceof InputError)) throw error;
  }
  return {
    ...summary!,
    title: `${study.name}: ${summary!.size}, ${choices.join(', ')}`,
    verdict: summary!.verdict?.text,
    comparison: comparison?.rows,
    commandLine: command && command.length < 1000 ? command : undefined,
  };
}

function invocation(study: Study): Invocation {
  const { recipe, sources, skipped } = study;
  if (!study.isStorable) throw new InputError('The command line cannot read a paused program.');
  const relative = (uri: vscode.Uri): string => vscode.workspace.asRelativePath(uri, false);
  const hashSource =
    recipe.table.hashSource &&
    `${relative(study.codeFile!)}:${parseHashSource(recipe.table.hashSource).name}`;
  // The command line has to be told an encoding that the editor was told or has guessed.
  const encoding =
    recipe.keys.encoding ??
    sources.map(({ document }) => document?.encoding).find((name) => name && !name.startsWith('utf'));
  const readsText = structures.some(({ id, readsText }) => id === recipe.kind && readsText);
  const options = {
    ...(readsText ? {} : recipe.keys),
    ...(recipe.kind === 'table' ? { ...recipe.table, hashSource } : {}),
  };
  const lines = (texts: string[]): string[] => texts.flatMap((text) => text.split(/\r?\n/));
  const script =
    recipe.history.length > 0 || sources.length === 0
      ? { lines: lines(recipe.history), isScript: true }
      : undefined;

  if (sources.every(({ uri, range, document }) => uri.scheme === 'file' && !range && !document?.isDirty)) {
    const files = sources.filter((_, index) => !skipped.includes(index)).map(({ uri }) => relative(uri));
    return { kind: recipe.kind, files, options: { ...options, encoding }, input: script };
  }
  const size = sources.reduce((sum, source) => sum + source.size, 0);
  if (script || size > LONGEST_PIPED_TEXT || sources.some(({ document }) => !document)) {
    throw new InputError('The command line reads files: save this text as one, and build the table from it.');
  }
  const texts = sources.map(({ document, range }) => document!.getText(range));
  return { kind: recipe.kind, files: [], options, input: { lines: lines(texts), isScript: false } };
}

async function copy(text: string, what: string): Promise<string> {
  await vscode.env.clipboard.writeText(text);
  vscode.window.setStatusBarMessage(`$(check) Copied ${what}`, CONFIRMATION_MS);
  return text;
}

export const copyMarkdown: Command = async ({ workbench }) =>
  copy(toMarkdown(shared(await wholeTable(workbench))), 'the report as Markdown');

export const copyCommandLine: Command = async ({ workbench }) =>
  copy(commandLine(invocation(await workbench.require())), 'the command line');

interface Format {
  label: string;
  extension: string;
  isOffered?(study: Study): boolean;
  write(study: Study): Promise<string> | string;
}

const FORMATS: Record<string, Format> = {
  markdown: { label: 'Markdown', extension: 'md', write: (study) => toMarkdown(shared(study)) },
  json: {
    label: 'JSON',
    extension: 'json',
    write: async (study) =>
      `${JSON.stringify({ ...(await study.worker.call('report')), comparison: study.shown.comparison?.rows }, undefined, 2)}\n`,
  },
  // The byte-order mark is how Excel knows UTF-8.
  csv: { label: 'CSV', extension: 'csv', write: (study) => `\ufeff${toCsv(shared(study))}` },
  'comparison-csv': {
    label: 'CSV of the comparison',
    isOffered: (study) => study.shown.comparison !== undefined,
    extension: 'csv',
    write: (study) => `\ufeff${comparisonCsv(study.shown.comparison?.rows ?? [])}`,
  },
  dot: {
    label: 'DOT',
    extension: 'dot',
    isOffered: (study) => study.recipe.kind === 'graph',
    write: async (study) => ((await study.worker.call('report')) as { dot: string }).dot,
  },
};

export const exportReport: Command = async (app, options) => {
  const study = await wholeTable(app.workbench);
  const offered = Object.entries(FORMATS).filter(([, format]) => format.isOffered?.(study) ?? true);
  const items = [
    { label: '$(copy) Copy as Markdown', description: 'for a pull request', id: '', command: copyMarkdown },
    { label: '$(terminal) Copy as command line', id: '', command: copyCommandLine },
    ...offered.map(([id, format]) => ({
      label: `$(save) Save as ${format.label}…`,
      id,
      command: undefined,
    })),
  ];
  const { id, command } = options.format
    ? { id: options.format, command: undefined }
    : orCancel(await vscode.window.showQuickPick(items, { title: 'Export' }));
  if (command) return command(app, options);
  const format = offered.find(([other]) => other === id)?.[1];
  if (!format)
    throw new InputError(
      `There is no format ${JSON.stringify(id)}. Choose from: ${offered.map(([other]) => other).join(', ')}.`,
    );
  const text = await format.write(study);
  await saveFile(
    `hashscope-report.${format.extension}`,
    Buffer.from(text),
    options.target ? toUri(options.target) : undefined,
  );
  return text;
};

export async function saveFile(name: string, content: Uint8Array, target?: vscode.Uri): Promise<void> {
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri;
  const extension = name.split('.').pop()!;
  const dialog = {
    defaultUri: folder && vscode.Uri.joinPath(folder, name),
    filters: { [extension.toUpperCase()]: [extension] },
  };
  const uri = target ?? orCancel(await vscode.window.showSaveDialog(dialog));
  await vscode.workspace.fs.writeFile(uri, content).then(undefined, (error: Error) => {
    throw new InputError(`Cannot write ${uri.fsPath}: ${error.message}`);
  });
}
