// The real toolchains that test/toolchains runs on. `install` puts those from conda-forge into .cache.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CACHE, onPath } from './lib/paths.mjs';

const CONDA_GCC = 'x86_64-conda-linux-gnu-gcc';

/** One with no `conda` package comes from Debian, and is looked for on the PATH. */
const TOOLCHAINS = [
  { name: 'gcc 8', language: 'c', conda: 'gxx_linux-64=8', program: CONDA_GCC },
  { name: 'gcc 12', language: 'c', program: 'gcc-12' },
  { name: 'the newest gcc', language: 'c', conda: 'gxx_linux-64', program: CONDA_GCC },
  { name: 'clang 19', language: 'c', program: 'clang-19' },
  { name: 'MinGW under Wine', language: 'windows', program: 'x86_64-w64-mingw32-g++' },
  { name: 'Python 3.8', language: 'python', conda: 'python=3.8', program: 'python3' },
  { name: 'Python 3.14', language: 'python', conda: 'python=3.14', program: 'python3' },
  { name: 'JDK 11', language: 'java', conda: 'openjdk=11', program: 'javac' },
  { name: 'JDK 25', language: 'java', conda: 'openjdk=25', program: 'javac' },
];

const folderOf = ({ name }) => join(CACHE, 'toolchains', name.replaceAll(' ', '-'));

/** Each has the `path` of its program, if that is installed. */
export function findToolchains() {
  return TOOLCHAINS.map((toolchain) => {
    const path = toolchain.conda
      ? join(folderOf(toolchain), 'bin', toolchain.program)
      : onPath(toolchain.program);
    return { ...toolchain, path: path && existsSync(path) ? path : undefined };
  });
}

function install() {
  for (const toolchain of findToolchains().filter(({ conda, path }) => conda && !path)) {
    if (!onPath('micromamba')) throw new Error(`Install micromamba, which fetches ${toolchain.name}.`);
    console.log(`Installing ${toolchain.name} into .cache…`);
    const args = ['create', '-q', '-y', '-p', folderOf(toolchain), '-c', 'conda-forge', toolchain.conda];
    execFileSync('micromamba', args, { stdio: 'inherit' });
  }
}

function saySkipped() {
  const names = TOOLCHAINS.map(({ name }) => name).join(', ');
  console.log(
    `Skipped the tests on real toolchains (${names}) and imitated ones. To install and run them: .ci/toolchains`,
  );
}

if (process.argv[1] === fileURLToPath(import.meta.url)) ({ install, skipped: saySkipped })[process.argv[2]]();
