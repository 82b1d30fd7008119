import * as vscode from 'vscode';
import type { KeyOptions } from '../engine/keys/options';
import { ignoreFailure } from './messages';
import { documentSource, sendSource } from './sources/sources';
import type { Study } from './study';
import type { Workbench } from './workbench';

const PAUSE_MS = 400;

/** Keeps one document checked against one table while either changes. */
export class Speller implements vscode.Disposable {
  private job?: { study: Study; document: vscode.TextDocument; options: KeyOptions; checked?: string };
  private timer?: NodeJS.Timeout;
  private readonly subscriptions: vscode.Disposable[];

  constructor(private readonly workbench: Workbench) {
    this.subscriptions = [
      workbench.onDidChange(() => this.review()),
      vscode.workspace.onDidChangeTextDocument(() => this.review()),
    ];
  }

  /** The document that is checked against the active table. */
  get document(): vscode.TextDocument | undefined {
    return this.job?.study === this.workbench.built ? this.job?.document : undefined;
  }

  async check(study: Study, document: vscode.TextDocument, options: KeyOptions): Promise<void> {
    this.job = { study, document, options, checked: stamp(study, document) };
    const { worker, revision } = study;
    const spelling = await worker.call('spell', await sendSource(worker, documentSource(document)), options);
    if (study.revision === revision) study.show({ spelling });
  }

  private review(): void {
    if (this.job && !this.workbench.studies.includes(this.job.study)) this.job = undefined;
    if (!this.job || !this.document || this.job.study.status !== 'current') return;
    const { study, document, options, checked } = this.job;
    if (checked === stamp(study, document) || document.isClosed) return;
    clearTimeout(this.timer);
    this.job.checked = stamp(study, document);
    this.timer = setTimeout(() => void this.check(study, document, options).catch(ignoreFailure), PAUSE_MS);
  }

  dispose(): void {
    clearTimeout(this.timer);
    vscode.Disposable.from(...this.subscriptions).dispose();
  }
}

function stamp(study: Study, document: vscode.TextDocument): string {
  return `${study.revision} ${document.version}`;
}
