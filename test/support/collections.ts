import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect } from 'vitest';
import { execute, ROOT, scratch } from './system';

/** A file of the project as `checker` takes it, with each `[from, to]` of its text replaced. */
function filesOf(path, changes) {
  let source = readFileSync(join(ROOT, path), 'utf8');
  for (const [from, to] of changes) {
    expect(source).toContain(from);
    source = source.replace(from, to);
  }
  return { [basename(path)]: source };
}

export const collection = (name, ...changes) => filesOf(`test/programs/collections/${name}`, changes);
export const oddCase = (name, ...changes) => filesOf(`test/programs/collection-cases/${name}`, changes);
export const menu = (name, ...changes) => filesOf(`test/programs/menus/${name}`, changes);
export const example = (name, ...changes) => filesOf(`examples/${name}`, changes);

/** Gives a function that builds one file as its author would, with none of our checks, and runs it. */
export function plainRunner() {
  const { folder, write } = scratch();
  return (files, input = '') => {
    const [[name, source]] = Object.entries(files);
    const compiler = name.endsWith('.c') ? 'cc' : 'c++';
    const built = execute(compiler, ['-w', write(name, source), '-o', 'program'], { cwd: folder });
    expect(built.stderr).toBe('');
    return execute('./program', [], { cwd: folder, input, timeout: 10_000 });
  };
}

/** The whole numbers in some text. */
export const numbersIn = (text) => (text.match(/\d+/g) ?? []).map(Number);
