import * as vscode from 'vscode';
import { DICTIONARY_KEYS } from '../../engine/analysis/speller';
import { pick, TABLE_OPTIONS } from '../../engine/tables/options';
import { InputError } from '../../engine/util/errors';
import type { App } from '../app';
import type { OpenTable } from '../open-table';
import { RecipeTable } from '../recipe-table';
import { pickKeyFile, type KeyChoice } from './key-files';
import { currentEditor, givenUris, toUri, type Command, type CommandOptions } from './options';
import { openRecipe, recipeFor, referencesTo } from './recipes';

export const checkSpelling: Command = async (app, options) => {
  const [uri] = givenUris(options) ?? [];
  const document = uri ? (await vscode.window.showTextDocument(uri)).document : currentEditor()?.document;
  if (!document) throw new InputError('Open the text to check first.');
  const table = await dictionaryFor(app, options);
  return table.withWorker(async (worker) => {
    await app.speller.check(table, document, { split: options.split ?? 'cs50' });
    await app.views.show('spelling');
    return worker.call('spellingReport');
  });
};

/** A table that is open is used as it stands, or left alone. */
async function dictionaryFor(app: App, options: CommandOptions): Promise<OpenTable> {
  const { sources, table: picked }: KeyChoice = options.dictionary
    ? { sources: referencesTo([toUri(options.dictionary)]) }
    : await pickKeyFile(app, 'Dictionary: one word per line', { offersSample: false });
  if (picked && app.tables.all.includes(picked)) {
    app.tables.activate(picked);
    return app.tables.require();
  }
  // If the dictionary is already the active table's source, its hash and design are the ones that the user wants to try.
  const { built } = app.tables;
  const choices = pick(options, [...TABLE_OPTIONS, 'structure']);
  const keys = { ...DICTIONARY_KEYS, ...pick(options, ['encoding']) };
  const isActive =
    built instanceof RecipeTable && JSON.stringify(built.recipe.sources) === JSON.stringify(sources);
  if (!isActive || Object.keys(choices).length > 0)
    return openRecipe(app, recipeFor(sources, { ...keys, ...choices }));
  const change = { keys: { encoding: built.recipe.keys.encoding, ...keys } };
  if (built.keys.split !== keys.split)
    return openRecipe(app, { ...built.realRecipe, ...change, history: [] });
  await app.tables.rebuildWith(built, change);
  return built;
}
