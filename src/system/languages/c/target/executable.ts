// The program that was built, and where the user's functions, globals and lines are in it.

import { readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type { DataType } from '../../../../engine/graph/data-type';
import type { Location } from '../../../../engine/program/program';
import type { Callable } from '../../../../engine/target/functions';
import { InputError } from '../../../../engine/util/errors';
import { run } from '../../../own-hash/process';
import { DebugInfo, type GlobalVariable } from '../debug-info/debug-info';
import { signatureOf, type CCallable } from './callables';
import { localNamed } from './locals';
import type { Placement } from './recipe';

/** An array of characters of this size may be a buffer for a key. */
const [LEAST_BUFFER, MOST_BUFFER] = [4, 4096];
const LEAST_TEXT_ROOM = 32;

export class Executable implements Placement {
  readonly globals: GlobalVariable[];
  readonly anchor: number;
  readonly word: number;
  /** A function may copy a whole buffer's worth from the key that it is given. */
  readonly textRoom: number;
  readonly longestText?: number;
  private readonly extents = new Map<string, [number, number]>();
  private readonly records = new Map<number, DataType[]>();

  private constructor(
    readonly path: string,
    readonly info: DebugInfo,
  ) {
    const globals = info.globals();
    const anchor = globals.find(({ name }) => name === 'hashscope_anchor');
    if (!anchor)
      throw new InputError(
        'The compiler left out its debugging information, which the check reads. Take -g0 and -s out of its arguments.',
      );
    this.anchor = anchor.address;
    this.globals = globals.filter(({ location }) => location);
    this.word = info.units[0].word;
    for (const entry of info.all('function')) {
      const [start, length] = [entry.values.start as number, entry.values.length as number];
      if (start > 1 && info.placeOf(entry))
        this.extents.set(signatureOf(entry, info), [start - this.anchor, start + length - this.anchor]);
    }
    const buffers = [...info.all('member'), ...info.all('variable')]
      .filter((entry) => info.placeOf(entry) && entry.parent?.tag !== 'unit')
      .map((entry) => info.types.of(entry.type))
      .flatMap(({ kind, target, size }) => (kind === 'array' && target!.name === 'char' ? size : []))
      .filter((size) => size >= LEAST_BUFFER && size <= MOST_BUFFER);
    this.textRoom = Math.max(LEAST_TEXT_ROOM, ...buffers);
    if (buffers.length > 0) this.longestText = Math.min(...buffers) - 1;
  }

  static async read(path: string, files: readonly string[], base: string): Promise<Executable> {
    let described = path;
    // Apple's linker leaves the debugging information in the object files, for this tool to gather.
    if (process.platform === 'darwin') {
      await run({ program: 'dsymutil', args: [path] }, { cwd: base, timeoutMs: 60_000 });
      described = join(`${path}.dSYM`, 'Contents', 'Resources', 'DWARF', basename(path));
    }
    return new Executable(path, new DebugInfo([await readFile(described)], files, base));
  }

  /** The line of the call that returns to a place, which is an offset from the anchor. */
  placeAt = (offset: number): Location | undefined => this.info.lineAt(this.anchor + offset - 1);

  extentOf(func: Callable): [number, number] {
    return this.extents.get((func as CCallable).signature) ?? [0, 0];
  }

  variableNamed(name: string): { offset: number; isLocal: boolean } {
    const local = this.globals.findLast((global) => localNamed(global.name) === name);
    const { address } = local ?? this.globals.find((global) => global.name === name)!;
    return { offset: address - this.anchor, isLocal: local !== undefined };
  }

  isInside(offset: number, func: Callable): boolean {
    const [start, end] = this.extentOf(func);
    return start <= offset && offset < end;
  }

  recordsOfSize = (size: number): DataType[] => {
    if (!this.records.has(size)) this.records.set(size, this.info.types.ofSize(size));
    return this.records.get(size)!;
  };
}
