import * as vscode from 'vscode';
import { checkable } from '../../engine/check/offer';
import { HASH_PARTS, INDEX_WORDS } from '../../engine/names';
import { ignoreFailure } from '../messages';
import { setting } from '../settings';
import { FunctionReader } from './function-reader';

/** Larger files are generated ones, and would take too long to search. */
const MOST_LINES = 5000;
const MOST_CHARACTERS = 300_000;
/** Most files have no such name, and are spared the parser. A file in C is read whatever its names. */
const MAY_HAVE_LENS = new RegExp(
  [...HASH_PARTS.split(' '), ...INDEX_WORDS, 'insert|add|put|push|append|enqueue|main'].join('|'),
  'i',
);

const isC = ({ languageId }: vscode.TextDocument): boolean => /^c(pp)?$/.test(languageId);

export function registerCodeLens({ extension }: vscode.ExtensionContext): vscode.Disposable {
  const { activationEvents } = extension.packageJSON as { activationEvents: string[] };
  const languages = activationEvents.flatMap((event) => /^onLanguage:(.*)/.exec(event)?.[1] ?? []);
  const reader = new FunctionReader();
  const changes = new vscode.EventEmitter<void>();
  const provider: vscode.CodeLensProvider = {
    onDidChangeCodeLenses: changes.event,
    async provideCodeLenses(document) {
      if (!setting('codeLens') || !vscode.workspace.isTrusted || document.lineCount > MOST_LINES) return [];
      const text = document.getText();
      if (text.length > MOST_CHARACTERS || !(MAY_HAVE_LENS.test(text) || isC(document))) return [];
      const functions = (await reader.read(document).catch(ignoreFailure)) ?? [];
      const checks = functions
        .filter(({ checks: what }) => what)
        .map(
          ({ checks: what, firstLine }) =>
            new vscode.CodeLens(new vscode.Range(firstLine, 0, firstLine, 0), {
              title: `Check this ${what}`,
              command: 'hashscope.checkTable',
              arguments: [{ uri: document.uri }],
            }),
        );
      // The check of a table judges its speed too, and leads on to the hash if that is to blame.
      const hasTable = functions.some(({ checks: what }) => what === 'table');
      const tests = functions
        .filter(({ isLikelyHash }) => isLikelyHash && !hasTable)
        .map(({ name, firstLine }) => {
          const range = new vscode.Range(firstLine, 0, firstLine, 0);
          const command = { title: 'Test this hash function', command: 'hashscope.testHashFunction' };
          return new vscode.CodeLens(range, {
            ...command,
            arguments: [{ hashSource: `${document.uri.fsPath}:${name}` }],
          });
        });
      const replays = functions
        .filter(({ name }) => /(^|\.)main$/.test(name) && checkable([document.uri.path]).length > 0)
        .map(({ firstLine }) => {
          const command = {
            title: 'Replay',
            command: 'hashscope.replay',
            arguments: [{ uri: document.uri, main: true }],
          };
          return new vscode.CodeLens(new vscode.Range(firstLine, 0, firstLine, 0), command);
        });
      return [...tests, ...checks, ...replays];
    },
  };
  return vscode.Disposable.from(
    changes,
    reader,
    vscode.languages.registerCodeLensProvider(
      languages.map((language) => ({ language, scheme: 'file' })),
      provider,
    ),
    vscode.workspace.onDidGrantWorkspaceTrust(() => changes.fire()),
    vscode.workspace.onDidChangeConfiguration(
      (event) => event.affectsConfiguration('hashscope.codeLens') && changes.fire(),
    ),
  );
}
