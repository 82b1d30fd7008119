import { existsSync, realpathSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';

export const INSTALL_ADVICE =
  'Install a JDK, version 11 or later (on Debian or Ubuntu: apt install default-jdk-headless), and put it on the PATH or set JAVA_HOME';

const fileOf = (name: string): string => (process.platform === 'win32' ? `${name}.exe` : name);

/**
 * That of JAVA_HOME, as build tools take it, or else of the JDK whose javac is on the PATH. The `java` on the PATH may be
 * of another version, which cannot run what that javac makes.
 */
export function toolNamed(name: 'java' | 'javac'): string {
  const { JAVA_HOME: home, PATH: path = '' } = process.env;
  const javac = [...(home ? [join(home, 'bin')] : []), ...path.split(delimiter).filter(Boolean)]
    .map((folder) => join(folder, fileOf('javac')))
    .find((file) => existsSync(file));
  const beside = javac && [realpathSync(javac), javac].map((file) => join(dirname(file), fileOf(name)));
  return (beside && beside.find((file) => existsSync(file))) || name;
}
