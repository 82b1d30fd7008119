import * as vscode from 'vscode';
import { NotTextError } from '../../engine/keys/decoding';
import { KEY_OPTIONS, KEY_SELECTORS, splitters, type KeyOptions } from '../../engine/keys/options';
import { compilePattern } from '../../engine/keys/splitters/pattern';
import { parseHashSource } from '../../engine/own-hash/code-error';
import { structures } from '../../engine/structures/registry';
import { pick, TABLE_OPTIONS } from '../../engine/tables/options';
import { InputError, messageOf } from '../../engine/util/errors';
import type { Recipe, SourceReference } from '../../protocol/recipe';
import type { SourceShape } from '../../protocol/worker';
import type { App } from '../app';
import { orCancel, plainLabel, plainNotice } from '../messages';
import { withDefaultKeys, withDefaultTable } from '../settings';
import { fromRange, resolveSources, sendSource } from '../sources/sources';
import type { Study } from '../study';
import { WorkerClient } from '../worker-client';
import { currentEditor, currentFile, givenUris, toUri, type Command, type CommandOptions } from './options';

const COMMON_ENCODINGS = {
  'windows-1252': 'Western European',
  'windows-1250': 'Central European',
  'windows-1251': 'Cyrillic',
  'utf-16le': 'UTF-16 without a byte-order mark',
  shift_jis: 'Japanese',
  gb18030: 'Simplified Chinese',
  big5: 'Traditional Chinese',
  'euc-kr': 'Korean',
  macintosh: 'Classic Mac OS',
};

export function referencesTo(uris: readonly vscode.Uri[]): SourceReference[] {
  return uris.map((uri) => ({ uri: uri.toString() }));
}

export function recipeFor(sources: SourceReference[], options: CommandOptions): Recipe {
  const keys = withDefaultKeys(
    pick(options, KEY_OPTIONS),
    sources.map(({ uri }) => vscode.Uri.parse(uri)),
  );
  const table = withDefaultTable(pick(options, TABLE_OPTIONS), keys.integers);
  if (table.hashSource !== undefined) {
    const { file, name } = parseHashSource(table.hashSource);
    table.hashSource = `${toUri(file).fsPath}:${name}`;
  }
  return {
    kind: options.structure ?? 'table',
    sources,
    keys,
    table,
    history: options.script ? [options.script] : [],
  };
}

/** Builds, shows the view, and says if files were left out. */
export async function openRecipe(app: App, recipe: Recipe): Promise<Study> {
  const study = await app.workbench.open(recipe).catch((error: unknown) => {
    if (!(error instanceof NotTextError)) throw error;
    void offerEncodings(recipe, error.message);
    throw new vscode.CancellationError();
  });
  if (study.remark) void vscode.window.showInformationMessage(plainNotice(study.remark));
  await app.views.show();
  return study;
}

async function offerEncodings(recipe: Recipe, problem: string): Promise<void> {
  const message = plainNotice(problem.replace(/, such as --encoding.*/, '.'));
  if (!(await vscode.window.showErrorMessage(message, 'Choose Encoding…'))) return;
  const items = Object.entries(COMMON_ENCODINGS).map(([label, description]) => ({ label, description }));
  const encoding = (await vscode.window.showQuickPick(items, { title: 'The file’s encoding' }))?.label;
  const options = {
    ...recipe.keys,
    ...recipe.table,
    structure: recipe.kind,
    encoding,
    uris: recipe.sources.map(({ uri }) => uri),
  };
  if (encoding) await vscode.commands.executeCommand('hashscope.buildFromFiles', options);
}

async function build(app: App, sources: SourceReference[], options: CommandOptions): Promise<object> {
  return (await openRecipe(app, recipeFor(sources, options))).worker.call('report');
}

export const buildFromSelection: Command = (app, options) => {
  const editor = currentEditor();
  if (!editor)
    throw new InputError('There is no editor to take a selection from. Open a file and select some text.');
  const ranges = editor.selections
    .filter((range) => !range.isEmpty)
    .sort((first, second) => first.start.compareTo(second.start));
  if (ranges.length === 0)
    throw new InputError('The selection is empty. Select some text, or run “Build Table from File”.');
  return build(
    app,
    ranges.map((range) => ({ uri: editor.document.uri.toString(), range: fromRange(range) })),
    options,
  );
};

export const buildFromFile: Command = (app, options) =>
  build(app, referencesTo(givenUris(options) ?? [currentFile()]), options);

export const buildFromFiles: Command = async (app, options) =>
  build(app, referencesTo(givenUris(options) ?? (await browse())), options);

/** On Windows and Linux one dialog cannot offer both files and folders. */
async function browse(): Promise<vscode.Uri[]> {
  const kind = orCancel(
    await vscode.window.showQuickPick(['Files…', 'A folder…'], { title: 'Build a table from' }),
  );
  const isFolder = kind === 'A folder…';
  return orCancel(
    await vscode.window.showOpenDialog({
      canSelectFiles: !isFolder,
      canSelectFolders: isFolder,
      canSelectMany: true,
      openLabel: 'Build Table',
    }),
  );
}

/** Builds from a column, a field, a pattern or a splitter that the user picks. */
export const chooseKeys: Command = async (app, options) => {
  const sources = referencesTo(givenUris(options) ?? [currentFile()]);
  const isChosen = KEY_SELECTORS.some((selector) => options[selector] !== undefined);
  return build(
    app,
    sources,
    isChosen ? options : { ...options, ...(await pickKeys(await peek(sources, options.encoding))) },
  );
};

export async function peek(references: SourceReference[], encoding?: string): Promise<SourceShape> {
  const worker = new WorkerClient();
  const cancellation = new vscode.CancellationTokenSource();
  try {
    const [source] = await resolveSources(references.slice(0, 1), cancellation.token);
    const range = source.document && new vscode.Range(0, 0, 1000, 0);
    return await worker.call('peek', await sendSource(worker, { ...source, range }), encoding);
  } finally {
    worker.dispose();
    cancellation.dispose();
  }
}

export async function pickKeys({ columns, fields }: SourceShape): Promise<KeyOptions> {
  const items: (vscode.QuickPickItem & { keys?: KeyOptions })[] = [
    ...columns.map((column) => ({ label: plainLabel(column), description: 'column', keys: { column } })),
    ...fields.map((field) => ({ label: plainLabel(field), description: 'field', keys: { field } })),
    { label: '', kind: vscode.QuickPickItemKind.Separator },
    ...splitters.map(({ id, summary }) => ({ label: id, description: summary, keys: { split: id } })),
    { label: 'pattern…', description: 'What a regular expression captures' },
  ];
  const { keys } = orCancel(await vscode.window.showQuickPick(items, { title: 'What are the keys?' }));
  if (keys) return keys;
  const validateInput = (pattern: string): string | undefined => {
    try {
      return compilePattern(pattern) && undefined;
    } catch (error) {
      return plainNotice(messageOf(error));
    }
  };
  const prompt = 'Each match in each line is a key; with a group, what the group captures.';
  return {
    pattern: orCancel(
      await vscode.window.showInputBox({
        title: 'Regular expression',
        placeHolder: 'user=(\\w+)',
        prompt,
        validateInput,
      }),
    ),
  };
}

/** A list, tree, trie, suffix tree or graph: of the selection, of the active file or, with no editor, empty. */
export const buildStructure: Command = async (app, options) => {
  const items = structures.map(({ id, label, summary }) => ({ id, label, description: summary }));
  const structure =
    options.structure ??
    orCancel(await vscode.window.showQuickPick(items, { title: 'Structure to build' })).id;
  const hasSelection = !givenUris(options) && currentEditor()?.selection.isEmpty === false;
  const hasFile =
    givenUris(options) ??
    vscode.window.tabGroups.activeTabGroup.activeTab?.input instanceof vscode.TabInputText;
  return (hasSelection ? buildFromSelection : hasFile ? buildFromFile : newTable)(app, {
    ...options,
    structure,
  });
};

/** An empty table to insert into by hand. */
export const newTable: Command = async (app, options) => {
  const isGiven = [...KEY_OPTIONS, ...TABLE_OPTIONS, 'structure' as const, 'script' as const].some(
    (name) => options[name] !== undefined,
  );
  if (isGiven) return build(app, [], options);
  const kinds = [
    {
      label: 'Integers',
      description: 'each is its own hash, as in a textbook',
      options: { integers: true, hash: 'identity' },
    },
    { label: 'Text', description: 'hashed byte by byte', options: {} },
  ];
  const kind = orCancel(await vscode.window.showQuickPick(kinds, { title: 'Keys of the new table' }));
  const validateInput = (text: string): string | undefined =>
    /^\s*([1-9]\d*)?\s*$/.test(text) ? undefined : 'Enter a whole number, or nothing.';
  const size = orCancel(
    await vscode.window.showInputBox({
      title: 'Number of buckets',
      value: '11',
      prompt: 'Leave it empty for a table that grows.',
      validateInput,
    }),
  );
  return build(app, [], { ...kind.options, ...(size.trim() ? { buckets: Number(size) } : {}) });
};
