// The user's JDK.

import { existsSync, realpathSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';
import type { CodeFault } from '../../../engine/hashes/hasher';
import { InputError } from '../../../engine/util/errors';
import type { Exit } from '../../own-hash/process';
import { runCompiler } from '../compiled';

const DIAGNOSTIC = /^(.+\.java):(\d+): error: (.*)$/;
export const LACKS_LIBRARY = /^package .* does not exist/;
/** The compiler and most harnesses end before a better compiler or collector would pay. */
export const QUICK_START = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-XX:-UsePerfData'];

export const libraries = (): string[] =>
  process.env.CLASSPATH?.split(delimiter).map((entry) => resolve(entry)) ?? [];

export const INSTALL_ADVICE =
  'Install a JDK, version 11 or later (on Debian or Ubuntu: apt install default-jdk-headless), and put it on the PATH or set JAVA_HOME';

const fileOf = (name: string): string => (process.platform === 'win32' ? `${name}.exe` : name);

/**
 * That of JAVA_HOME, as build tools take it, or else of the JDK whose javac is on the PATH. The `java` on the PATH may be
 * of another version, which cannot run what that javac makes.
 */
export function toolNamed(name: 'java' | 'javac'): string {
  const { JAVA_HOME: home, PATH: path = '' } = process.env;
  const found = [...(home ? [join(home, 'bin')] : []), ...path.split(delimiter).filter(Boolean)]
    .map((folder) => resolve(folder, fileOf('javac')))
    .find((file) => existsSync(file));
  const beside = found ? [realpathSync(found), found].map((file) => join(dirname(file), fileOf(name))) : [];
  return beside.find((file) => existsSync(file)) ?? name;
}

export async function javac(
  files: readonly string[],
  { into, classPath, sourcePath }: { into: string; classPath: readonly string[]; sourcePath: string },
  cwd: string,
): Promise<{ exit: Exit; faults: CodeFault[] }> {
  const args = [
    ...[...QUICK_START, '-Duser.language=en'].map((flag) => `-J${flag}`),
    ...['-g', '-nowarn', '-proc:none', '-XDstringConcat=inline', '-Xmaxerrs', '400', '-encoding', 'UTF-8'],
    ...[
      '-d',
      into,
      '-sourcepath',
      sourcePath,
      '-cp',
      [...classPath, ...libraries()].join(delimiter),
      ...files,
    ],
  ];
  const exit = await runCompiler({ program: toolNamed('javac'), args }, cwd);
  if (exit.ending === 'missing') throw new InputError(`No javac was found. ${INSTALL_ADVICE}.`);
  const faults = exit.errorLines.flatMap((text) => {
    const [, file, line, message] = DIAGNOSTIC.exec(text) ?? [];
    return file && !message.startsWith('unmappable') ? { file, line: Number(line), column: 1, message } : [];
  });
  return { exit, faults };
}
