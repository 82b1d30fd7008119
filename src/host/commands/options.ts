import { isAbsolute } from 'node:path';
import * as vscode from 'vscode';
import type { ComparedPart } from '../../engine/comparison/plan';
import type { KeyOptions } from '../../engine/keys/options';
import type { Shape } from '../../engine/shape/snapshot';
import type { TableOptions } from '../../engine/tables/options';
import { InputError } from '../../engine/util/errors';
import type { App } from '../app';
import { activeFile, isPanelActive } from '../editor/tabs';
import { isSame } from '../sources/sources';

type Location = vscode.Uri | string;

/** The optional argument of every command. docs/commands.md says which command reads which. */
export interface CommandOptions extends KeyOptions, TableOptions, ComparedPart {
  uri?: Location;
  uris?: Location[];
  /** What the editor's menu passes. It says where the click was, not what to read. */
  editorUri?: vscode.Uri;
  /** `table`, or another structure. */
  structure?: string;
  key?: string;
  script?: string;
  dictionary?: Location;
  /** Of a check: the file of keys, and what `main` is given. */
  keys?: Location;
  arguments?: string[];
  input?: string;
  /** Which function is which, as `--bind` takes it. */
  bind?: string;
  /** Replay `main`, whatever fails. */
  main?: boolean;
  expression?: string;
  /** Corrections to the guess about a variable. */
  shape?: Shape;
  /** What the menu of the Variables view passes. */
  variable?: { name: string; evaluateName?: string };
  example?: string;
  format?: string;
  /** The file that an export is written to. */
  target?: Location;
  name?: string;
  all?: boolean;
}

export type Command = (app: App, options: CommandOptions) => unknown;

/** A menu passes the resources that were clicked in place of an options object. */
export function optionsFrom([first, second]: unknown[]): CommandOptions {
  if (first instanceof vscode.Uri) {
    const active = vscode.window.activeTextEditor?.document.uri;
    if (!Array.isArray(second) && active && isSame(first, active)) return { editorUri: first };
    const selected = Array.isArray(second) ? second.filter((item) => item instanceof vscode.Uri) : [];
    return { uris: selected.length > 0 ? selected : [first] };
  }
  return typeof first === 'object' && first !== null ? first : {};
}

/** A string is a URI, an absolute path, or a path in the first workspace folder. */
export function toUri(location: Location): vscode.Uri {
  if (typeof location !== 'string') return vscode.Uri.from(location);
  if (isAbsolute(location)) return vscode.Uri.file(location);
  if (/^[a-z][\w+.-]+:/i.test(location)) return vscode.Uri.parse(location);
  const folder = vscode.workspace.workspaceFolders?.[0];
  if (!folder) throw new InputError(`${location} is a relative path, but no folder is open.`);
  return vscode.Uri.joinPath(folder.uri, location);
}

export function givenUris({ uri, uris }: CommandOptions): vscode.Uri[] | undefined {
  return (uris ?? (uri === undefined ? undefined : [uri]))?.map(toUri);
}

/** The editor that the user is working in, even when the focus is in Hashscope's own panel. */
export function currentEditor(): vscode.TextEditor | undefined {
  return (
    vscode.window.activeTextEditor ?? (isPanelActive() ? vscode.window.visibleTextEditors[0] : undefined)
  );
}

export function currentFile(): vscode.Uri {
  const uri = activeFile() ?? currentEditor()?.document.uri;
  if (!uri)
    throw new InputError(
      'There is no open file to read. Open one, or run “Build Table from Files or Folder…”.',
    );
  return uri;
}
