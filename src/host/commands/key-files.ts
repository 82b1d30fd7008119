import * as vscode from 'vscode';
import { generate, generatorsFor } from '../../engine/keys/generators';
import { kindOf } from '../../engine/keys/kinds/registry';
import { textKeys } from '../../engine/keys/kinds/text';
import type { KeyOptions } from '../../engine/keys/options';
import type { SourceReference } from '../../protocol/recipe';
import type { App } from '../app';
import { orCancel, plainLabel } from '../messages';
import { askWhileListing } from '../prompts';
import { RecipeTable } from '../recipe-table';
import { filesUnder } from '../sources/folders';
import { isSame, nameOf } from '../sources/sources';
import { exampleFile } from './examples';
import { referencesTo } from './recipes';

const KEY_FILE = /\.(txt|dic|lst|[ct]sv|jsonl)$|\/dictionar(y|ies)\/[^./]+$/i;
const LIKELY_LIST = /dict|word|key/i;
const MOST_OFFERED = 30;

export interface KeyChoice {
  sources: SourceReference[];
  /** Present if they are generated, or the keys of an open table. */
  keys?: KeyOptions;
  table?: RecipeTable;
}

/** Offers the active table's keys, the likely files of the workspace, a sample, and the file dialog. */
export async function pickKeyFile(
  app: App,
  title: string,
  { kind = textKeys, offersGenerated = false, offersSample = true } = {},
): Promise<KeyChoice> {
  const { active } = app.tables;
  const offersActive =
    active instanceof RecipeTable && active.recipe.sources.length > 0 && kindOf(active.keys) === kind;
  const fileItem = (uri: vscode.Uri): vscode.QuickPickItem & { choice: KeyChoice } => ({
    label: `$(file) ${plainLabel(nameOf(uri))}`,
    description: plainLabel(vscode.workspace.asRelativePath(uri).replace(/[\\/]?[^\\/]*$/, '')),
    choice: { sources: referencesTo([uri]) },
  });
  const sample = offersSample && kind.sample;
  const itemsWith = async (
    listed: vscode.Uri[],
  ): Promise<(vscode.QuickPickItem & { choice?: KeyChoice })[]> => [
    ...(offersActive
      ? [
          {
            label: `$(table) ${plainLabel(active.name)}`,
            description: 'the keys of the current table',
            choice: { ...active.recipe, table: active },
          },
        ]
      : []),
    ...(await withoutEmpty(likelyFiles(listed))).map(fileItem),
    ...(sample
      ? [
          {
            ...fileItem(exampleFile(app, sample.file)),
            label: `$(book) Sample ${sample.label}`,
            description: 'included with Hashscope',
          },
        ]
      : []),
    ...(offersGenerated ? generatorsFor(kind) : []).map(({ id, label }) => ({
      label: `$(sparkle) ${label}`,
      description: `generated: ${generate(id, kind).description}`,
      choice: { sources: [], keys: { generate: id } },
    })),
    { label: '$(folder-opened) Another file…' },
  ];
  const { choice } = await askWhileListing(title, await itemsWith([]), async (token) =>
    itemsWith(await workspaceFiles(token)),
  );
  return choice ?? { sources: referencesTo(orCancel(await vscode.window.showOpenDialog({ title }))) };
}

async function workspaceFiles(token: vscode.CancellationToken): Promise<vscode.Uri[]> {
  const folders = vscode.workspace.workspaceFolders ?? [];
  return (await Promise.all(folders.map(({ uri }) => filesUnder(uri, token).catch(() => [])))).flat();
}

/** Of these and the open documents. Word lists come first. */
function likelyFiles(listed: readonly vscode.Uri[]): vscode.Uri[] {
  const open = vscode.workspace.textDocuments.map(({ uri }) => uri);
  const candidates = [...open, ...listed].filter(
    ({ path, scheme }) => scheme === 'untitled' || KEY_FILE.test(path),
  );
  const rank = (uri: vscode.Uri): number =>
    Number(!LIKELY_LIST.test(uri.path.split('/').slice(-2).join('/')));
  const distinct = [...new Map(candidates.map((uri) => [uri.toString(), uri])).values()];
  return distinct.sort((first, second) => rank(first) - rank(second)).slice(0, MOST_OFFERED);
}

async function withoutEmpty(uris: vscode.Uri[]): Promise<vscode.Uri[]> {
  const isEmpty = async (uri: vscode.Uri): Promise<boolean> => {
    const document = vscode.workspace.textDocuments.find((open) => isSame(open.uri, uri));
    if (document) return document.lineCount === 1 && document.lineAt(0).text === '';
    return vscode.workspace.fs.stat(uri).then(
      ({ size }) => size === 0,
      () => true,
    );
  };
  const areEmpty = await Promise.all(uris.map(isEmpty));
  return uris.filter((_, at) => !areEmpty[at]);
}
