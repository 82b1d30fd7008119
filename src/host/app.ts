import * as vscode from 'vscode';
import type { CommandOptions } from './commands/options';
import type { Pauses } from './debugger/pauses';
import { Decorations } from './editor/decorations';
import { registerHover } from './editor/hover';
import { showProblems, showStatus } from './editor/indicators';
import { followCursor } from './editor/navigation';
import { Freshness } from './freshness';
import { orCancel } from './messages';
import { Speller } from './speller';
import { act } from './view/actions';
import { Views } from './view/views';
import { Workbench } from './workbench';

/** Everything that exists once Hashscope is first used. */
export class App {
  readonly workbench: Workbench;
  readonly views: Views;
  readonly speller: Speller;

  constructor(
    readonly context: vscode.ExtensionContext,
    readonly pauses: Pauses,
  ) {
    const workbench = (this.workbench = new Workbench(context.workspaceState));
    this.views = new Views(context.extensionUri, workbench, (action) => act(this, action));
    this.speller = new Speller(workbench);
    context.subscriptions.push(
      vscode.Disposable.from(workbench, this.views, this.speller),
      new Freshness(workbench),
      new Decorations(workbench, this.speller),
      registerHover(workbench),
      followCursor(workbench),
      showStatus(workbench),
      showProblems(workbench),
    );
    workbench.changed();
  }

  /** Runs one command as part of another. Like any command, it reports its own failure, which then ends the caller too. */
  async execute(name: string, options: CommandOptions): Promise<unknown> {
    return orCancel(await vscode.commands.executeCommand(`hashscope.${name}`, options));
  }
}
