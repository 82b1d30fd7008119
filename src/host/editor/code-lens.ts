import * as vscode from 'vscode';
import { languageOf } from '../../engine/own-hash/functions';
import { likelyHashes } from '../../engine/own-hash/signature';
import { setting } from '../settings';

const LANGUAGES = ['c', 'cpp', 'javascript', 'typescript', 'python'];
/** Larger files are generated ones, and would take too long to search. */
const MOST_LINES = 5000;
const MOST_CHARACTERS = 300_000;

export function registerCodeLens(): vscode.Disposable {
  const changes = new vscode.EventEmitter<void>();
  const provider: vscode.CodeLensProvider = {
    onDidChangeCodeLenses: changes.event,
    provideCodeLenses(document) {
      if (!setting('codeLens') || !vscode.workspace.isTrusted || document.lineCount > MOST_LINES) return [];
      const text = document.getText();
      const language = languageOf(document.uri.path, text);
      if (!language || text.length > MOST_CHARACTERS) return [];
      return likelyHashes(text, language).map(({ name, start }) => {
        const { range } = document.lineAt(document.positionAt(start));
        const command = { title: 'Test this hash function', command: 'hashscope.testHashFunction' };
        return new vscode.CodeLens(range, {
          ...command,
          arguments: [{ hashSource: `${document.uri.fsPath}:${name}` }],
        });
      });
    },
  };
  return vscode.Disposable.from(
    changes,
    vscode.languages.registerCodeLensProvider(
      LANGUAGES.map((language) => ({ language, scheme: 'file' })),
      provider,
    ),
    vscode.workspace.onDidGrantWorkspaceTrust(() => changes.fire()),
    vscode.workspace.onDidChangeConfiguration(
      (event) => event.affectsConfiguration('hashscope.codeLens') && changes.fire(),
    ),
  );
}
