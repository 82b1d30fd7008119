// What the compiler says of a program: its types, functions, globals and lines. No debugger is needed to read it.

import { basename } from 'node:path';
import type { DataType } from '../../../../engine/graph/data-type';
import type { Location } from '../../../../engine/program/program';
import { Cursor } from './cursor';
import { DataTypes, qualifiedName } from './data-types';
import { unitsOf, type Entry, type Unit } from './entries';
import { readLines, type LineTable } from './lines';
import { sectionsOf } from './sections';

const AT_ADDRESS = 0x03;

export interface GlobalVariable {
  name: string;
  address: number;
  type: DataType;
  location?: Location;
}

export class DebugInfo {
  readonly units: Unit[];
  readonly types: DataTypes;
  private readonly tables = new Map<Unit, LineTable>();
  private rows?: LineTable['rows'];

  /** `files` are the user's own, and `base` is where the compiler ran. */
  constructor(
    contents: readonly Buffer[],
    private readonly files: readonly string[],
    base: string,
  ) {
    this.units = contents.flatMap((content) => {
      const sections = sectionsOf(content);
      const units = unitsOf(sections).filter(({ root }) => root.number('lines') !== undefined);
      for (const unit of units)
        this.tables.set(unit, readLines(sections.get('debug_line')!, unit.root.number('lines')!, base));
      return units;
    });
    this.types = new DataTypes(this.units);
  }

  all(tag: Entry['tag'], units: readonly Unit[] = this.units): Entry[] {
    return units.flatMap(({ entries }) => [...entries.values()].filter((entry) => entry.tag === tag));
  }

  /** Nothing, for what a library declares. */
  placeOf(entry: Entry): Location | undefined {
    return this.own(this.tables.get(entry.unit)!.files[entry.number('file') ?? 0], entry.number('line') ?? 0);
  }

  /** With the static variables of functions. */
  globals(): GlobalVariable[] {
    return this.all('variable').flatMap((entry) => {
      const { location: code } = entry.values;
      if (!(code instanceof Buffer) || code[0] !== AT_ADDRESS || code.length !== 1 + entry.unit.word)
        return [];
      const address = new Cursor(code, 1).unsigned(entry.unit.word);
      const variable = { name: qualifiedName(entry), address, location: this.placeOf(entry) };
      return address > 1 && entry.name ? { ...variable, type: this.types.of(entry.type) } : [];
    });
  }

  /** The user's line that an instruction came from. */
  lineAt(address: number): Location | undefined {
    const rows = (this.rows ??= [...this.tables.values()]
      .flatMap((table) => table.rows)
      .sort(
        (first, second) => first.address - second.address || Math.sign(first.line) - Math.sign(second.line),
      ));
    let [low, high] = [0, rows.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (rows[middle].address <= address) low = middle + 1;
      else high = middle;
    }
    return low > 0 ? this.own(rows[low - 1].file, rows[low - 1].line) : undefined;
  }

  private own(path: string | undefined, line: number): Location | undefined {
    // A compiler for Windows may spell a folder in another way than we do.
    const isSame = (file: string): boolean =>
      process.platform === 'win32' ? basename(file) === basename(path ?? '') : file === path;
    const file = this.files.find(isSame);
    return file && line > 0 ? { file, line, column: 1 } : undefined;
  }
}
