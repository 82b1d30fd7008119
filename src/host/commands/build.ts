// The commands that make a new table.

import * as vscode from 'vscode';
import { KEY_OPTIONS, selectsKeys } from '../../engine/keys/options';
import { structures } from '../../engine/structures/registry';
import { TABLE_OPTIONS } from '../../engine/tables/options';
import { InputError } from '../../engine/util/errors';
import type { SourceReference } from '../../protocol/recipe';
import type { App } from '../app';
import { activeTabInput } from '../editor/tabs';
import { orCancel } from '../messages';
import { askForChoice, askForText } from '../prompts';
import { selectionIn } from '../sources/selections';
import { askForExercise } from './exercise';
import { peek, pickKeys } from './key-picker';
import { currentEditor, currentFile, givenUris, type Command, type CommandOptions } from './options';
import { openRecipe, recipeFor, referencesTo } from './recipes';

async function build(app: App, sources: SourceReference[], options: CommandOptions): Promise<object> {
  return (await openRecipe(app, recipeFor(sources, options))).call('report');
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
    ranges.map((range) => selectionIn(editor.document, range)),
    options,
  );
};

export const buildFromFile: Command = (app, options) =>
  build(app, referencesTo(givenUris(options) ?? [currentFile()]), options);

export const buildFromFiles: Command = async (app, options) =>
  build(
    app,
    referencesTo(givenUris(options) ?? (options.editorUri ? [options.editorUri] : await browse())),
    options,
  );

/** On Windows and Linux one dialog cannot offer both files and folders. */
async function browse(): Promise<vscode.Uri[]> {
  const kinds = [
    { label: 'Files…', isFolder: false },
    { label: 'A folder…', isFolder: true },
  ];
  const { isFolder } = await askForChoice(kinds, { title: 'Build a table from' });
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
  return build(
    app,
    sources,
    selectsKeys(options)
      ? options
      : { ...options, ...(await pickKeys(await peek(sources, options.encoding))) },
  );
};

/** A list, tree, trie, suffix tree or graph: of the selection, of the active file or, with no editor, empty. */
export const buildStructure: Command = async (app, options) => {
  const items = structures.map(({ id, label, summary }) => ({ id, label, description: summary }));
  const structure = options.structure ?? (await askForChoice(items, { title: 'Structure to build' })).id;
  const hasSelection = !givenUris(options) && currentEditor()?.selection.isEmpty === false;
  const hasFile = givenUris(options) ?? activeTabInput() instanceof vscode.TabInputText;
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
      label: 'An exercise from a book',
      description: 'your keys, hash formula and probe formula',
      options: undefined,
    },
    {
      label: 'Integers',
      description: 'each is its own hash',
      options: { integers: true, hash: 'identity' },
    },
    { label: 'Text', description: 'hashed byte by byte', options: {} },
  ];
  const kind = await askForChoice(kinds, { title: 'Keys of the new table' });
  if (!kind.options) return newExercise(app);
  const validateInput = (text: string): string | undefined =>
    /^\s*([1-9]\d*)?\s*$/.test(text) ? undefined : 'Enter a whole number, or nothing.';
  const size = await askForText({
    title: 'Number of buckets',
    value: '11',
    prompt: 'Leave it empty for a table that grows.',
    validateInput,
  });
  return build(app, [], { ...kind.options, ...(size.trim() ? { buckets: Number(size) } : {}) });
};

async function newExercise(app: App): Promise<object> {
  const { table: options, script } = await askForExercise();
  const table = await openRecipe(app, recipeFor([], options));
  if (script) await table.perform(script);
  await app.views.show('steps');
  return table.call('report');
}
