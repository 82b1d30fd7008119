import * as vscode from 'vscode';
import { NotTextError } from '../../engine/keys/decoding';
import { KEY_OPTIONS } from '../../engine/keys/options';
import { parseHashSource } from '../../engine/own-hash/code-error';
import { keysForFormulas } from '../../engine/tables/formulas';
import { pick, TABLE_OPTIONS } from '../../engine/tables/options';
import type { Recipe, SourceReference } from '../../protocol/recipe';
import type { App } from '../app';
import { ignoreFailure, plainNotice } from '../messages';
import { askForChoice } from '../prompts';
import type { RecipeTable } from '../recipe-table';
import { withDefaultKeys, withDefaultTable } from '../settings';
import { toUri, type CommandOptions } from './options';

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
    keysForFormulas(pick(options, KEY_OPTIONS), options),
    sources.map(({ uri }) => vscode.Uri.parse(uri)),
  );
  const table = withDefaultTable(pick(options, TABLE_OPTIONS), keys);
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
export async function openRecipe(app: App, recipe: Recipe): Promise<RecipeTable> {
  const table = await app.tables.open(recipe).catch((error: unknown) => {
    if (!(error instanceof NotTextError)) throw error;
    offerEncodings(recipe, error.message).catch(ignoreFailure);
    throw new vscode.CancellationError();
  });
  if (table.skipped.length > 0) void vscode.window.showInformationMessage(plainNotice(table.remark!));
  await app.views.show();
  return table;
}

async function offerEncodings(recipe: Recipe, problem: string): Promise<void> {
  const message = plainNotice(problem.replace(/ Give it, such as --encoding.*/, ''));
  if (!(await vscode.window.showErrorMessage(message, 'Choose Encoding…'))) return;
  const items = Object.entries(COMMON_ENCODINGS).map(([label, description]) => ({ label, description }));
  const { label: encoding } = await askForChoice(items, { title: 'The file’s encoding' });
  const options = {
    ...recipe.keys,
    ...recipe.table,
    structure: recipe.kind,
    encoding,
    uris: recipe.sources.map(({ uri }) => uri),
  };
  await vscode.commands.executeCommand('hashscope.buildFromFiles', options);
}
