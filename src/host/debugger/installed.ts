import * as vscode from 'vscode';

/** The debuggers that can run a native program, by type, with what each needs besides the program. */
export const DEBUGGERS: Record<string, object> = {
  cppdbg: { MIMode: process.platform === 'darwin' ? 'lldb' : 'gdb' },
  lldb: {},
  // Containers refuse to turn address randomisation off.
  'lldb-dap': { disableASLR: false },
  gdb: {},
};

/** The likeliest first, each with the name of its extension. */
export function installedDebuggers(): { type: string; name: string }[] {
  const all = vscode.extensions.all.flatMap(({ id, packageJSON }) => {
    const { contributes, displayName = id } = packageJSON as {
      displayName?: string;
      contributes?: { debuggers?: { type: string }[] };
    };
    return contributes?.debuggers?.map(({ type }) => ({ type, name: displayName })) ?? [];
  });
  return Object.keys(DEBUGGERS).flatMap((known) => all.filter(({ type }) => type === known));
}
