import * as vscode from 'vscode';
import type { KeyKind } from '../../engine/keys/kinds/kind';
import { kindOf } from '../../engine/keys/kinds/registry';
import { KEY_OPTIONS, selectsKeys } from '../../engine/keys/options';
import { CodeError, parseHashSource } from '../../engine/own-hash/code-error';
import { HASH_OPTIONS, pick } from '../../engine/tables/options';
import { InputError } from '../../engine/util/errors';
import type { Recipe } from '../../protocol/recipe';
import type { App } from '../app';
import { FunctionReader } from '../editor/function-reader';
import { orCancel, plainNotice } from '../messages';
import { askForChoice, askForText } from '../prompts';
import type { RecipeTable } from '../recipe-table';
import { requireTrust, toolchain } from '../settings';
import { nameOf } from '../sources/sources';
import { WorkerClient } from '../worker-client';
import { pickKeyFile, type KeyChoice } from './key-files';
import { peek, pickFields } from './key-picker';
import { currentEditor, givenUris, toUri, type Command, type CommandOptions } from './options';
import { openRecipe, recipeFor, referencesTo } from './recipes';

export const testHashFunction: Command = async (app, options) => {
  requireTrust();
  const { document, name } = options.hashSource ? await named(options.hashSource) : await underCursor();
  if (document.uri.scheme !== 'file')
    throw new InputError('Save the function in a file first: it is compiled and run from there.');
  if (document.isDirty) {
    const message = `${nameOf(document.uri)} has unsaved changes, and is tested as it is on disk.`;
    orCancel(await vscode.window.showWarningMessage(message, { modal: true }, 'Save and Test'));
    await document.save();
  }
  const hashSource = `${document.uri.fsPath}:${name}`;
  const { sources, keys } = await keysFor(app, { ...options, hashSource });
  const recipe = recipeFor(sources, { ...keys, ...options, hash: undefined, hashSource });
  return (await openAsking(app, recipe)).call('report');
};

/** Asks for what neither the code nor the file settles: the columns of a record, and the size of the table. */
async function openAsking(app: App, recipe: Recipe): Promise<RecipeTable> {
  try {
    return await openRecipe(app, recipe);
  } catch (error) {
    if (!(error instanceof CodeError && error.next && 'needs' in error.next)) throw error;
    const { sources, keys, table } = recipe;
    if (error.next.needs === 'buckets')
      return openRecipe(app, { ...recipe, table: { ...table, buckets: await askForSize(error.message) } });
    const [shape, { fields = [] }] = [await peek(sources, keys.encoding), await kindTaken(app, table)];
    return openAsking(app, { ...recipe, keys: { ...keys, ...(await pickFields(shape, fields)) } });
  }
}

async function askForSize(reason: string): Promise<number> {
  const validateInput = (text: string): string | undefined =>
    /^\s*[1-9]\d*\s*$/.test(text) ? undefined : 'Give a whole number, such as 1009.';
  return Number(
    await askForText({
      title: 'Number of buckets',
      prompt: plainNotice(reason.replace(/ Give the.*/, '')),
      validateInput,
    }),
  );
}

/** Runs the function, so that any trouble with it shows before the user has picked a file. */
async function kindTaken(app: App, options: CommandOptions): Promise<KeyKind> {
  const worker = new WorkerClient();
  try {
    const table = pick(options, HASH_OPTIONS);
    return kindOf(
      await app.tables.runCode(
        toUri(parseHashSource(options.hashSource!).file),
        'Reading your hash',
        () => worker.call('keysFor', pick(options, KEY_OPTIONS), table, toolchain(worker.scratch)),
        false,
      ),
    );
  } finally {
    worker.dispose();
  }
}

async function named(hashSource: string): Promise<{ document: vscode.TextDocument; name: string }> {
  const { file, name } = parseHashSource(hashSource);
  const document = await vscode.workspace.openTextDocument(toUri(file)).then(undefined, () => {
    throw new InputError(`Cannot read ${file}.`);
  });
  return { document, name };
}

async function underCursor(): Promise<{ document: vscode.TextDocument; name: string }> {
  const editor = currentEditor();
  if (!editor) throw new InputError('Put the cursor in a hash function, in a saved file.');
  const { document, selection } = editor;
  const { line } = selection.active;
  const reader = new FunctionReader();
  const functions = await reader.read(document).finally(() => reader.dispose());
  const around = functions.findLast(({ firstLine, lastLine }) => firstLine <= line && line <= lastLine);
  const likely = [...new Set(functions.filter(({ isLikelyHash }) => isLikelyHash).map(({ name }) => name))];
  const names = around && (around.isCallable || likely.length === 0) ? [around.name] : likely;
  if (names.length === 0)
    throw new InputError(
      `Put the cursor in the hash function: none was recognised in ${nameOf(document.uri)}.`,
    );
  const items = names.map((label) => ({ label }));
  const { label } = items.length === 1 ? items[0] : await askForChoice(items, { title: 'Function to test' });
  return { document, name: label };
}

async function keysFor(app: App, options: CommandOptions): Promise<KeyChoice> {
  if (options.generate !== undefined) return { sources: [] };
  const uris = givenUris(options);
  if (uris) return { sources: referencesTo(uris) };
  const { sources, keys } = await pickKeyFile(app, 'Keys to test it on', {
    kind: await kindTaken(app, options),
    offersGenerated: true,
  });
  const isOverruled = selectsKeys(options) && sources.length > 0;
  return { sources, keys: keys && !isOverruled ? pick(keys, KEY_OPTIONS) : undefined };
}
