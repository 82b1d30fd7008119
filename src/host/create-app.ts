import * as vscode from 'vscode';
import type { App } from './app';
import { Comparer } from './comparer';
import type { Pauses } from './debugger/pauses';
import { CodeVerdict } from './editor/code-verdict';
import { Decorations } from './editor/decorations';
import { registerHover } from './editor/hover';
import { showProblems, showStatus } from './editor/indicators';
import { followCursor } from './editor/navigation';
import { Freshness } from './freshness';
import { ReplayLine } from './editor/replay-line';
import { Front } from './front';
import { OpenTables } from './open-tables';
import { Speller } from './speller';
import { act } from './view/actions';
import { Views } from './view/views';

/** Makes everything that exists once Hashscope is first used. */
export function createApp(context: vscode.ExtensionContext, pauses: Pauses): App {
  const tables = new OpenTables(context.workspaceState);
  const views = new Views(context.extensionUri, tables, (action) => act(app, action));
  const speller = new Speller(tables);
  const replayLine = new ReplayLine(tables);
  const front = new Front(tables, speller);
  const comparer = new Comparer(tables);
  const app: App = { context, pauses, tables, views, front, comparer, speller, replayLine };
  context.subscriptions.push(
    vscode.Disposable.from(tables, views, front, comparer, speller, replayLine),
    new Freshness(tables),
    new Decorations(tables, speller),
    new CodeVerdict(tables),
    registerHover(tables),
    followCursor(tables),
    showStatus(tables),
    showProblems(tables),
  );
  tables.changed();
  return app;
}
