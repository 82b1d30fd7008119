import type * as vscode from 'vscode';
import type { Comparer } from './comparer';
import type { Pauses } from './debugger/pauses';
import type { ReplayLine } from './editor/replay-line';
import type { Front } from './front';
import type { OpenTables } from './open-tables';
import type { Speller } from './speller';
import type { Views } from './view/views';

/** What commands and the view's actions work on. */
export interface App {
  readonly context: vscode.ExtensionContext;
  readonly pauses: Pauses;
  readonly tables: OpenTables;
  readonly views: Views;
  readonly front: Front;
  readonly comparer: Comparer;
  readonly speller: Speller;
  readonly replayLine: ReplayLine;
}
