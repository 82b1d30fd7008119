// Compiles the marked copies with the driver.

import { existsSync } from 'node:fs';
import { mkdir, readdir, rename, writeFile } from 'node:fs/promises';
import { basename, delimiter, dirname, join } from 'node:path';
import { compileError } from '../../../../engine/own-hash/code-error';
import type { Command } from '../../../own-hash/process';
import { FailedChanges, type Managed } from '../../managed/managed';
import type { Source } from '../../managed/source';
import { runtimeFile } from '../../runtime-folder';
import { guardSource, withGuards } from '../guard';
import { javac, LACKS_LIBRARY, libraries, QUICK_START, toolNamed } from '../jdk';
import { packageOf, sourceRoot } from '../project-files';
import { hasModifier } from '../types';

export const LIBRARY_ADVICE = 'If it needs a library, name that in CLASSPATH.';
export const changeMark = (change: number): string => `\n/*hashscope change ${change}*/`;

/** Java wants a public class to be in a file of its name, and a file that was saved under another still says what it means. */
function fileNameOf({ file, program }: Source): string {
  const name = program.root.items
    .find((node) => node.kind === 'class' && hasModifier(node, 'public'))
    ?.field('name');
  return name ? `${name.text}.java` : basename(file);
}

export async function build({ copies, sources, folder }: Parameters<Managed['build']>[0]): Promise<Command> {
  const [driver, classes] = [join(dirname(folder), 'driver'), join(folder, 'classes')];
  const isFirst = !existsSync(driver);
  const guarded = await Promise.all(copies.map(({ definitions }) => withGuards(definitions)));
  const texts = new Map(
    sources.map((source, at) => [join(folder, String(at), fileNameOf(source)), guarded[at]]),
  );
  const write = (text: (path: string, at: number) => string): Promise<unknown> =>
    Promise.all(
      [...texts.keys()].map((path, at) =>
        mkdir(dirname(path), { recursive: true }).then(() => writeFile(path, text(path, at))),
      ),
    );
  await write((path) => texts.get(path)!);
  const own = isFirst ? (await readdir(runtimeFile('java'))).map((name) => runtimeFile(`java/${name}`)) : [];
  const options = {
    into: classes,
    classPath: [driver],
    sourcePath: sourceRoot(sources[0].file, sources[0].program.root),
  };
  await mkdir(classes);
  const { exit, faults } = await javac(
    [...texts.keys(), ...own, ...(isFirst ? [guardSource()] : [])],
    options,
    folder,
  );

  if (exit.code !== 0 && !isFirst) {
    const changeAt = ({ file, line }: (typeof faults)[number]): number =>
      Number(
        texts
          .get(file)
          ?.split('\n', line)
          .findLast((text) => text.startsWith('/*hashscope change'))
          ?.match(/\d+/)![0] ?? 0,
      );
    throw new FailedChanges(faults.map(changeAt).filter(Boolean));
  }
  if (exit.code !== 0) {
    // An error is only ever blamed on the user if their own text has it.
    await write((_, at) => sources[at].program.root.source);
    const paths = [...texts.keys()];
    const theirs = (await javac(paths, options, folder)).faults.map((fault) => ({
      ...fault,
      file: sources[paths.indexOf(fault.file)]?.file ?? fault.file,
    }));
    if (theirs.length === 0) throw new FailedChanges([]);
    const error = compileError(theirs);
    if (theirs.some(({ message }) => LACKS_LIBRARY.test(message)))
      error.message = error.message.replace(/Mend that.*$/, LIBRARY_ADVICE);
    throw error;
  }
  if (isFirst) await mkdir(driver).then(() => rename(join(classes, 'hashscope'), join(driver, 'hashscope')));
  const packages = sources.map(({ program }) =>
    packageOf(program.root)
      .map((name) => `${name}.`)
      .join(''),
  );
  return {
    program: toolNamed('java'),
    args: [
      ...QUICK_START,
      '-Xmx1g',
      '-Xshare:auto',
      '-cp',
      [driver, ...libraries()].join(delimiter),
      'hashscope.Driver',
      classes,
      `${packages.join()},`,
    ],
  };
}
