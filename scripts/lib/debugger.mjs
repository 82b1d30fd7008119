import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { onPath, ROOT } from './paths.mjs';

/** Makes lldb-dap a debugger that VS Code can start. */
export const DEBUGGER_EXTENSION = join(ROOT, 'test/debugger-extension');

export const findDebugger = () =>
  onPath('lldb-dap', 'lldb-dap-21', 'lldb-dap-20', 'lldb-dap-19', 'lldb-dap-18');

/** The server takes only one extension from a folder, so this one has to be installed. */
export function packageDebugger(folder) {
  const vsix = join(folder, 'debugger.vsix');
  const flags = ['--out', vsix, '--no-dependencies', '--allow-missing-repository', '--skip-license'];
  execFileSync(process.execPath, [join(ROOT, 'node_modules/@vscode/vsce/vsce'), 'package', ...flags], {
    cwd: DEBUGGER_EXTENSION,
    stdio: 'pipe',
  });
  return vsix;
}
