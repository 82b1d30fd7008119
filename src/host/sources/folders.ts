import picomatch from 'picomatch';
import * as vscode from 'vscode';

type ExcludeRule = boolean | { when: string };

/** Tells whether `files.exclude` or `search.exclude` hides something under `root`. */
export function exclusions(root: vscode.Uri): (uri: vscode.Uri, siblings?: readonly string[]) => boolean {
  const base = (vscode.workspace.getWorkspaceFolder(root)?.uri ?? root).path.replace(/\/?$/, '/');
  const rulesOf = (section: string): Record<string, ExcludeRule> =>
    vscode.workspace.getConfiguration(section, root).get('exclude', {});
  const rules = Object.entries({ ...rulesOf('files'), ...rulesOf('search') })
    .filter(([glob, rule]) => glob && rule)
    .map(([glob, rule]) => ({ matches: picomatch(glob.replace(/\/$/, ''), { dot: true }), rule }));
  return ({ path }, siblings = []) => {
    const stem = path.replace(/^.*\/|\.[^./]*$/g, '');
    const holds = (rule: ExcludeRule): boolean =>
      typeof rule === 'boolean' || siblings.includes(rule.when.replace('$(basename)', stem));
    return rules.some(({ matches, rule }) => matches(path.slice(base.length)) && holds(rule));
  };
}

/** The files under a folder, in order of name. Links to folders are not followed, since they may loop. */
export async function filesUnder(root: vscode.Uri, token: vscode.CancellationToken): Promise<vscode.Uri[]> {
  const isExcluded = exclusions(root);
  const files: vscode.Uri[] = [];
  const visit = async (folder: vscode.Uri): Promise<void> => {
    if (token.isCancellationRequested) throw new vscode.CancellationError();
    const entries = (await vscode.workspace.fs.readDirectory(folder)).sort(([first], [second]) =>
      first < second ? -1 : 1,
    );
    const names = entries.map(([name]) => name);
    for (const [name, type] of entries) {
      const uri = vscode.Uri.joinPath(folder, name);
      if (isExcluded(uri, names)) continue;
      if (type === vscode.FileType.Directory) await visit(uri);
      else if (type & vscode.FileType.File) files.push(uri);
    }
  };
  await visit(root);
  return files;
}
