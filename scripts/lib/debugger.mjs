// The debug adapters that the tests and the benchmark drive. `node scripts/install-debuggers.mjs` fetches two of them.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { CACHE, onPath, ROOT } from './paths.mjs';

/** Makes each adapter a debugger that VS Code can start. */
export const DEBUGGER_EXTENSION = join(ROOT, 'test/debugger-extension');
export const CDT_FOLDER = 'cdt-gdb-adapter';
export const NEW_GDB = join(CACHE, 'gdb-16/gdb');

/** gdb speaks the protocol itself from version 14, and well enough from 15. */
function gdbWithDap() {
  if (existsSync(NEW_GDB)) return NEW_GDB;
  const gdb = onPath('gdb');
  const version = gdb && /(\d+)\.\d+\S*$/m.exec(execFileSync(gdb, ['--version'], { encoding: 'utf8' }))?.[1];
  return Number(version) >= 15 ? gdb : undefined;
}

/** The command line of each adapter that is installed, by the `type` of its launch configurations. */
export function findDebuggers() {
  const lldb = onPath('lldb-dap', 'lldb-dap-21', 'lldb-dap-20', 'lldb-dap-19', 'lldb-dap-18');
  const cdt = join(CACHE, CDT_FOLDER, 'node_modules/cdt-gdb-adapter/dist/debugAdapter.js');
  const gdb = gdbWithDap();
  return {
    'lldb-dap': lldb && [lldb],
    gdbtarget: existsSync(cdt) && onPath('gdb') ? [process.execPath, cdt] : undefined,
    gdb: gdb && [gdb, '--quiet', '--nx', '-iex', 'set debug-file-directory', '--interpreter=dap'],
  };
}

/** The server takes only one extension from a folder, so this one has to be installed. */
export const packageDebugger = (folder) => packageExtension(DEBUGGER_EXTENSION, folder);

export function packageExtension(source, folder) {
  const vsix = join(folder, `${basename(source)}.vsix`);
  const flags = ['--out', vsix, '--no-dependencies', '--allow-missing-repository', '--skip-license'];
  execFileSync(process.execPath, [join(ROOT, 'node_modules/@vscode/vsce/vsce'), 'package', ...flags], {
    cwd: source,
    stdio: 'pipe',
  });
  return vsix;
}
