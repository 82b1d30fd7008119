// The project's own modules that a file imports.

import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Syntax } from '../../../engine/program/syntax';

/** `from a import b` may name the module `a` or the module `a.b`. */
function modulesIn(node: Syntax): string[] {
  const names = node.items.flatMap((item) => (item.role === 'name' ? (item.field('name') ?? item).text : []));
  if (node.type === 'import_statement') return names;
  const module = node.type === 'import_from_statement' ? node.field('module_name')?.text : undefined;
  return module ? [module, ...names.map((name) => module.replace(/\b$/, '.') + name)] : [];
}

/** As the runner looks for them: beside the file, and in the folder above. */
export function importedFiles(file: string, root: Syntax): string[] {
  return root
    .all()
    .flatMap(modulesIn)
    .flatMap((module) => {
      const dots = module.length - module.replace(/^\.+/, '').length;
      const above = (levels: number): string => join(dirname(file), '../'.repeat(levels));
      const paths = (dots > 0 ? [above(dots - 1)] : [above(0), above(1)])
        .map((folder) => join(folder, ...module.split('.')))
        .flatMap((stem) => [`${stem}.py`, join(stem, '__init__.py')]);
      return paths.find(existsSync) ?? [];
    });
}
