// The user's files, parsed.

import type { Program } from '../../../engine/program/program';
import type { Syntax } from '../../../engine/program/syntax';
import type { Unit } from '../../../engine/target/code';
import { locator } from '../parser';
import { readScript } from '../scripts';

export interface Source extends Unit {
  file: string;
}

const MOST_FILES = 40;

/** A file, and then the user's own files that it imports, however indirectly. */
export async function withImports(
  file: string,
  read: (file: string, text: string) => Promise<Program>,
  importsOf: (file: string, root: Syntax) => string[],
): Promise<Source[]> {
  const files = new Set([file]);
  const sources: Source[] = [];
  for (const each of files) {
    const program = await read(each, await readScript(each));
    sources.push(sourceOf(each, program));
    for (const other of importsOf(each, program.root)) if (files.size < MOST_FILES) files.add(other);
  }
  return sources;
}

function sourceOf(file: string, program: Program): Source {
  const locate = locator(file, program.root.source);
  const constantsOf: Unit['constantsOf'] = (value) =>
    program.scopes
      .flatMap(({ body }) => program.writesIn(body))
      .filter((write) => write.value?.text === String(value) && write.operator === '=')
      .map(({ node, name, target }) => ({ name: target?.text ?? name, location: locate(node) }));
  return { file, files: [file], program, locate, constantsOf };
}
