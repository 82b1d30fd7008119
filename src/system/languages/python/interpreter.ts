import { existsSync } from 'node:fs';
import type { Toolchain } from '../../../engine/own-hash/toolchain';
import { InputError } from '../../../engine/util/errors';
import { programPath, run } from '../../own-hash/process';

/** python.org's installer for Windows puts only `py` on the PATH. */
const PYTHONS = ['python3', 'python', 'py'];
export const INSTALL_ADVICE =
  'Install Python 3.8 or later, or name yours with the python setting or --python';

export async function findPython({ python: chosen, base }: Toolchain, cwd: string): Promise<string> {
  const names = chosen ? [programPath(chosen, base)] : PYTHONS;
  for (const program of names) {
    // A launcher such as pyenv's takes longer to start than Python does, so it is only asked where Python is.
    const args = ['-c', 'import sys; sys.stderr.write(str(sys.executable) + chr(10))'];
    const { code, errorLines } = await run({ program, args }, { cwd, timeoutMs: 10_000 });
    const path = errorLines.at(-1);
    if (code === 0) return !chosen && path && existsSync(path) ? path : program;
  }
  throw new InputError(`No Python was found (tried ${names.join(', ')}). ${INSTALL_ADVICE}.`);
}
