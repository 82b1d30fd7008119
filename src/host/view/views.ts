import * as vscode from 'vscode';
import { addNew } from '../../engine/util/arrays';
import type { Header, HostMessage, SectionId, ViewAction, ViewMessage, ViewState } from '../../protocol/view';
import { QUERIES } from '../../protocol/worker';
import { explain, ignoreFailure, isCancellation } from '../messages';
import type { OpenTable } from '../open-table';
import type { OpenTables } from '../open-tables';
import { RecipeTable } from '../recipe-table';
import { loadPage } from './page';

export const SIDEBAR_ID = 'hashscope.view';
export const PANEL_ID = 'hashscope.panel';

type Container = vscode.WebviewView | vscode.WebviewPanel;

/** The sidebar view and the editor panel. Both show the same state, which lives here, so hiding them loses nothing. */
export class Views implements vscode.Disposable {
  /** What each loaded page has been sent. */
  private readonly sent = new Map<Container, Partial<ViewState>>();
  private panel?: vscode.WebviewPanel;
  private sidebar?: vscode.WebviewView;
  /** It is kept until a page says that it has it: one that is still loading hears nothing. */
  private toReveal?: { section: SectionId; table?: OpenTable; told: Set<Container> };
  private readonly subscription: vscode.Disposable;

  constructor(
    private readonly extensionUri: vscode.Uri,
    private readonly tables: OpenTables,
    private readonly act: (action: ViewAction) => Promise<unknown>,
  ) {
    this.subscription = tables.onDidChange(() => this.update());
  }

  attachSidebar(sidebar: vscode.WebviewView): void {
    this.sidebar = sidebar;
    this.attach(sidebar, () => (this.sidebar = undefined));
  }

  attachPanel(panel: vscode.WebviewPanel): void {
    this.panel = panel;
    panel.iconPath = vscode.Uri.joinPath(this.extensionUri, 'media', 'icon.png');
    this.attach(panel, () => (this.panel = undefined));
  }

  openPanel(): void {
    if (this.panel) this.panel.reveal();
    else this.attachPanel(vscode.window.createWebviewPanel(PANEL_ID, 'Hashscope', vscode.ViewColumn.Active));
  }

  /** Brings a view into sight, leaving the focus where it is. */
  async show(section?: SectionId): Promise<void> {
    this.toReveal = section && { section, table: this.tables.active, told: new Set() };
    if (this.panel?.visible || this.sidebar?.visible) return this.update();
    await vscode.commands.executeCommand(`${SIDEBAR_ID}.focus`, { preserveFocus: true });
  }

  /** The sidebar would hide the debugger's own views, so the panel opens beside the code. */
  async showBesideDebugger(): Promise<void> {
    if (this.panel?.visible || this.sidebar?.visible) return this.show();
    if (this.panel) this.panel.reveal(undefined, true);
    else
      this.attachPanel(
        vscode.window.createWebviewPanel(PANEL_ID, 'Hashscope', {
          viewColumn: vscode.ViewColumn.Beside,
          preserveFocus: true,
        }),
      );
  }

  private attach(container: Container, forget: () => void): void {
    loadPage(container.webview, this.extensionUri, container === this.panel ? 'panel' : 'sidebar');
    container.webview.onDidReceiveMessage((message: ViewMessage) => void this.receive(container, message));
    container.onDidDispose(() => {
      this.sent.delete(container);
      forget();
    });
  }

  private async receive(container: Container, message: ViewMessage): Promise<void> {
    if (message.type === 'ready') {
      this.sent.set(container, {});
      this.toReveal?.told.delete(container);
      return this.update();
    }
    if (message.type === 'revealed') return void (this.toReveal = undefined);
    if (message.type === 'query') return this.post(container, await this.answer(message));
    try {
      this.tables.notice = this.tables.justClosed = undefined;
      await this.act(message);
    } catch (error) {
      if (!isCancellation(error)) this.tables.notice = explain(error);
    }
    this.tables.changed();
    // The change is announced in a microtask too, which comes first.
    queueMicrotask(() => this.post(container, { type: 'handled' }));
  }

  private async answer({ id, method, args }: ViewMessage & { type: 'query' }): Promise<HostMessage> {
    try {
      const worker = QUERIES.includes(method) ? this.tables.built?.worker : undefined;
      return { type: 'answer', id, result: await worker?.call(method, ...(args as [])) };
    } catch (error) {
      return { type: 'answer', id, error: isCancellation(error) ? undefined : explain(error) };
    }
  }

  private update(): void {
    const visible = [...this.sent].filter(([container]) => container.visible);
    if (visible.length === 0) return;
    this.wake(this.tables.active);
    const state = this.state();
    for (const [container, sent] of visible) {
      const names = Object.keys({ ...sent, ...state }) as (keyof ViewState)[];
      // The small parts are made afresh each time; the large ones are replaced only when they change.
      const differs = (name: keyof ViewState): boolean =>
        name === 'tables' || name === 'header'
          ? JSON.stringify(state[name]) !== JSON.stringify(sent[name])
          : state[name] !== sent[name];
      const changes = Object.fromEntries(names.filter(differs).map((name) => [name, state[name] ?? null]));
      this.sent.set(container, state);
      if (Object.keys(changes).length > 0) this.post(container, { type: 'state', changes });
      const { toReveal } = this;
      if (toReveal && toReveal.table === this.tables.active && addNew(toReveal.told, container))
        this.post(container, { type: 'reveal', section: toReveal.section });
    }
  }

  /** A restored table is built when it is first looked at, unless that would run the user's code or has already failed. */
  private wake(table?: OpenTable): void {
    if (!(table instanceof RecipeTable) || table.status !== 'unbuilt') return;
    if (table.remark || table.awaitsConsent || this.tables.busy) return;
    this.tables.rebuild(table).catch(ignoreFailure);
  }

  private state(): ViewState {
    const { all, active, busy, notice, justClosed } = this.tables;
    return {
      tables: all.map((table) => ({ id: table.id, label: this.tables.labelOf(table) })),
      busy,
      notice,
      closed: justClosed,
      header: active && {
        ...active.header(),
        name: this.tables.labelOf(active),
        knownFault: this.faultBeside(active),
      },
      ...active?.shown,
    };
  }

  /** A good hash says nothing of the table around it. */
  private faultBeside({ codeFile, realSummary }: OpenTable): Header['knownFault'] {
    if (!codeFile || realSummary?.verdict?.grade === 'poor') return undefined;
    const other = this.tables.all.find(
      (table) =>
        table.kind === 'check' && table.isAbout(codeFile) && table.realSummary?.verdict?.grade === 'poor',
    );
    return other && { id: other.id, text: other.realSummary!.verdict!.text };
  }

  private post(container: Container, message: HostMessage): void {
    if (this.sent.has(container)) void container.webview.postMessage(message);
  }

  dispose(): void {
    this.subscription.dispose();
  }
}
