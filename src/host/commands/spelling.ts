import * as vscode from 'vscode';
import { DICTIONARY_KEYS } from '../../engine/analysis/speller';
import { pick, TABLE_OPTIONS } from '../../engine/tables/options';
import { InputError } from '../../engine/util/errors';
import { RecipeTable } from '../recipe-table';
import { pickKeyFile } from './key-files';
import { currentEditor, givenUris, toUri, type Command } from './options';
import { openRecipe, recipeFor, referencesTo } from './recipes';

export const checkSpelling: Command = async (app, options) => {
  const [uri] = givenUris(options) ?? [];
  const document = uri ? (await vscode.window.showTextDocument(uri)).document : currentEditor()?.document;
  if (!document) throw new InputError('Open the text to check first.');
  const { sources } = options.dictionary
    ? { sources: referencesTo([toUri(options.dictionary)]) }
    : await pickKeyFile(app, 'Dictionary: one word per line');

  // If the dictionary is already the active table, its hash and design are the ones that the user wants to try.
  const active = app.tables.built instanceof RecipeTable ? app.tables.built : undefined;
  const isActive = JSON.stringify(active?.recipe.sources) === JSON.stringify(sources);
  const choices = pick(options, [...TABLE_OPTIONS, 'structure']);
  const keys = { ...DICTIONARY_KEYS, ...pick(options, ['encoding']) };
  let table = active;
  if (table && isActive && Object.keys(choices).length === 0)
    await app.tables.rebuildWith(table, { keys: { encoding: table.recipe.keys.encoding, ...keys } });
  else table = await openRecipe(app, recipeFor(sources, { ...keys, ...choices }));

  return table.withWorker(async (worker) => {
    await app.speller.check(table, document, { split: options.split ?? 'cs50' });
    await app.views.show('spelling');
    return worker.call('spellingReport');
  });
};
