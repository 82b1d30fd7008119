import * as vscode from 'vscode';
import { formatPicks } from '../../engine/binding/binding';
import { commandLine, type Invocation } from '../../engine/export/command-line';
import { comparisonCsv, toCsv, toMarkdown, type Shared } from '../../engine/export/report-export';
import { kindOf } from '../../engine/keys/kinds/registry';
import { parseHashSource } from '../../engine/own-hash/code-error';
import { structures } from '../../engine/structures/registry';
import { InputError } from '../../engine/util/errors';
import type { CheckJob } from '../../protocol/check';
import { CheckedTable } from '../check/checked-table';
import { orCancel, plainNotice } from '../messages';
import type { OpenTable } from '../open-table';
import type { OpenTables } from '../open-tables';
import { askForChoice } from '../prompts';
import { RecipeTable } from '../recipe-table';
import { nameOf } from '../sources/sources';
import { toUri, type Command } from './options';

/** Text that is not in a file goes into the command itself, if it is no longer than this. */
const LONGEST_PIPED_TEXT = 20_000;
const CONFIRMATION_MS = 4000;

/** The active table with all its keys, wherever the timeline had been dragged to. */
async function wholeTable(tables: OpenTables): Promise<OpenTable> {
  const table = await tables.require();
  if (table instanceof RecipeTable && table.upTo !== undefined) await table.configure({});
  return table;
}

function shared(table: OpenTable): Shared {
  const { summary, comparison } = table.shown;
  const { hash, hashFormula, design, preset } = summary!.choices?.options ?? {};
  const choices = [preset ?? design ?? table.kind, summary!.choices?.own?.name ?? hash ?? hashFormula].filter(
    Boolean,
  );
  let command: string | undefined;
  try {
    command = commandLine(invocation(table));
  } catch (error) {
    // A report is still worth having without the command that reproduces it.
    if (!(error instanceof InputError)) throw error;
  }
  return {
    ...summary!,
    title: `${table.name}: ${summary!.size}, ${choices.join(', ')}`,
    verdict: summary!.verdict?.text,
    comparison,
    commandLine: command && command.length < 1000 ? command : undefined,
  };
}

function checkInvocation({ files, keys, picks = {}, arguments: words, input }: CheckJob): Invocation {
  const relative = (file: string): string => vscode.workspace.asRelativePath(file, false);
  return {
    kind: 'check',
    files: files.map(relative),
    options: {
      ...(keys && { keys: relative(keys.file), ...keys.options }),
      bind: formatPicks(picks) || undefined,
    },
    input:
      input && 'text' in input ? { lines: input.text.trimEnd().split('\n'), isScript: false } : undefined,
    main: { arguments: words ?? [], inputFile: input && 'file' in input ? relative(input.file) : undefined },
  };
}

function invocation(table: OpenTable): Invocation {
  if (table instanceof CheckedTable) return checkInvocation(table.job);
  if (!(table instanceof RecipeTable)) throw new InputError('The command line cannot read a paused program.');
  const { recipe, sources, skipped } = table;
  const relative = (uri: vscode.Uri): string => vscode.workspace.asRelativePath(uri, false);
  const hashSource =
    recipe.table.hashSource &&
    `${relative(table.codeFile!)}:${parseHashSource(recipe.table.hashSource).name}`;
  // The command line has to be told an encoding that the editor was told or has guessed.
  const encoding =
    recipe.keys.encoding ??
    sources.map(({ document }) => document?.encoding).find((name) => name && !name.startsWith('utf'));
  const readsText = structures.some(({ id, readsText }) => id === recipe.kind && readsText);
  const options = {
    // With a built-in hash, keys are still read as the user's code would have them.
    ...(readsText ? {} : hashSource ? recipe.keys : { ...table.keys, ...kindOf(table.keys).options }),
    hashColumn: undefined,
    ...(recipe.kind === 'table' ? { ...recipe.table, hashSource } : {}),
  };
  const lines = (texts: string[]): string[] => texts.flatMap((text) => text.split(/\r?\n/));
  const script =
    recipe.history.length > 0 || (sources.length === 0 && recipe.keys.generate === undefined)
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

export const copyMarkdown: Command = async ({ tables }) =>
  copy(toMarkdown(shared(await wholeTable(tables))), 'the report as Markdown');

export const copyCommandLine: Command = async ({ tables }) =>
  copy(commandLine(invocation(await tables.require())), 'the command line');

interface Format {
  label: string;
  extension: string;
  /** Of the file, without `hashscope-` and the extension. */
  name?: string;
  isOffered?(table: OpenTable): boolean;
  write(table: OpenTable): Promise<string> | string;
}

function printed(label: string, name: string, isBlank: boolean): Format {
  return {
    label,
    name,
    extension: 'html',
    isOffered: (table) => table.shown.summary?.isPrintable === true,
    write(table) {
      const history = table instanceof RecipeTable ? table.recipe.history : [];
      return table.call('exercisePage', table.lookup ? [...history, table.lookup] : history, isBlank);
    },
  };
}

const PAGES = new Map([
  ['steps', printed('a page of steps to print', 'steps', false)],
  ['worksheet', printed('a blank worksheet', 'worksheet', true)],
]);

const FORMATS: Record<string, Format> = {
  markdown: { label: 'Markdown', extension: 'md', write: (table) => toMarkdown(shared(table)) },
  json: {
    label: 'JSON',
    extension: 'json',
    write: async (table) =>
      `${JSON.stringify({ ...(await table.call('report')), comparison: table.shown.comparison?.rows }, undefined, 2)}\n`,
  },
  // The byte-order mark is how Excel knows UTF-8.
  csv: { label: 'CSV', extension: 'csv', write: (table) => `\ufeff${toCsv(shared(table))}` },
  'comparison-csv': {
    label: 'CSV of the comparison',
    isOffered: (table) => table.shown.comparison !== undefined,
    extension: 'csv',
    write: (table) => `\ufeff${comparisonCsv(table.shown.comparison?.rows ?? [])}`,
  },
  ...Object.fromEntries(PAGES),
  dot: {
    label: 'DOT',
    extension: 'dot',
    isOffered: (table) => table.kind === 'graph',
    write: async (table) => ((await table.call('report')) as { dot: string }).dot,
  },
};

export const exportReport: Command = async (app, options) => {
  const table = await wholeTable(app.tables);
  const offered = Object.entries(FORMATS).filter(([, format]) => format.isOffered?.(table) ?? true);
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
    : await askForChoice(items, { title: 'Export' });
  if (command) return command(app, options);
  // A page that is not on offer says why itself.
  const format = PAGES.get(id) ?? offered.find(([other]) => other === id)?.[1];
  if (!format)
    throw new InputError(
      `There is no format ${JSON.stringify(id)}. Choose from: ${offered.map(([other]) => other).join(', ')}.`,
    );
  const text = await format.write(table);
  const saved = await saveFile(
    `hashscope-${format.name ?? 'report'}.${format.extension}`,
    Buffer.from(text),
    options.target ? toUri(options.target) : undefined,
  );
  if (format.extension === 'html' && !options.target) void offerToOpen(saved);
  return text;
};

/** VS Code cannot print, and the user's browser cannot open a file on a remote machine. */
async function offerToOpen(page: vscode.Uri): Promise<void> {
  const saved = plainNotice(`Saved ${nameOf(page)}.`);
  if (vscode.env.remoteName !== undefined || page.scheme !== 'file')
    await vscode.window.showInformationMessage(
      `${saved} To print it, download it from the Explorer and open it in a browser.`,
    );
  else if (await vscode.window.showInformationMessage(`${saved} Print it from a browser.`, 'Open in Browser'))
    await vscode.env.openExternal(page);
}

export async function saveFile(name: string, content: Uint8Array, target?: vscode.Uri): Promise<vscode.Uri> {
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
  return uri;
}
