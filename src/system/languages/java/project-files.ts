// Where a Java file stands in its project.

import { existsSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import type { Syntax } from '../../../engine/program/syntax';

export const packageOf = (root: Syntax): string[] =>
  root.items
    .find(({ type }) => type === 'package_declaration')
    ?.items.at(-1)
    ?.text.split('.') ?? [];

/** The folder that packages start from, if the file lies where its package says. */
export function sourceRoot(file: string, root: Syntax): string {
  const tail = packageOf(root)
    .map((name) => sep + name)
    .join('');
  return tail && dirname(file).endsWith(tail) ? dirname(file).slice(0, -tail.length) : dirname(file);
}

/** The project's files for the types that a file names and does not itself declare. */
export function filesNamedIn(file: string, root: Syntax): string[] {
  const imports = root.items
    .filter(({ type }) => type === 'import_declaration')
    .map(({ items }) => join(sourceRoot(file, root), ...items[0].text.split('.')));
  const nodes = root.all();
  const names = new Set(
    nodes.flatMap(({ type, kind, text }) =>
      type === 'type_identifier' || (kind === 'name' && /^[A-Z][a-z]/.test(text)) ? text : [],
    ),
  );
  for (const node of nodes) if (node.kind === 'class') names.delete(node.field('name')!.text);
  const beside = [dirname(file), ...imports].flatMap((folder) =>
    [...names].map((name) => join(folder, name)),
  );
  return [...imports, ...beside].map((stem) => `${stem}.java`).filter(existsSync);
}
