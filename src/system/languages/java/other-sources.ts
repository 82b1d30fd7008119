// The project's other sources may use annotations from a library that is absent. Copies without them compile.

import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type { CodeFault } from '../../../engine/hashes/hasher';
import { rewrite, type Syntax } from '../../../engine/program/syntax';
import { locator } from '../parser';
import { withGuards } from './guard';
import { isAnnotation } from './types';

/** An annotation on a class stays, since a tool such as Lombok may write `hashCode` from it. */
const isSpare = (node: Syntax): boolean =>
  node.type === 'import_declaration' || (isAnnotation(node) && node.parent?.parent?.kind !== 'class');

export class OtherSources {
  private readonly leftOut = new Map<string, Set<Syntax>>();

  constructor(private readonly trees: ReadonlyMap<string, Syntax>) {}

  /** Leaves out the imports and annotations on the lines at fault. Returns whether there were any more. */
  repair(faults: readonly CodeFault[]): boolean {
    let isChanged = false;
    for (const { file, line } of faults) {
      const root = this.trees.get(file);
      if (!root) continue;
      const locate = locator(file, root.text);
      const parts = this.leftOut.get(file) ?? new Set();
      const more = root
        .all()
        .filter((node) => isSpare(node) && !parts.has(node) && locate(node).line === line);
      if (more.length === 0) continue;
      this.leftOut.set(file, new Set([...parts, ...more]));
      isChanged = true;
    }
    return isChanged;
  }

  /** Writes those that are repaired, guarded or not in UTF-8 into a folder, and gives the user's file for each copy. */
  async writeCopies(folder: string): Promise<Map<string, string>> {
    const originals = new Map<string, string>();
    for (const [file, root] of this.trees) {
      const ownFolder = join(folder, `other-${originals.size}`);
      const copy = join(ownFolder, basename(file));
      const text = await withGuards(
        rewrite(root, (node) =>
          this.leftOut.get(file)?.has(node) ? node.text.replace(/[^\n]/g, ' ') : undefined,
        ),
      );
      if (text === (await readFile(file, 'utf8'))) continue;
      await mkdir(ownFolder, { recursive: true });
      await writeFile(copy, text);
      originals.set(copy, file);
    }
    return originals;
  }
}
