// Reads a variable or a block, at one moment, as a row of cells.

import type { DataType } from '../graph/data-type';
import { realIn } from '../graph/memory';
import { NO_NUMBER } from '../graph/object-graph';
import { occupiedElements } from '../graph/occupied';
import { readKey } from '../shape/keys';
import { fieldsOf, linksOf } from '../shape/node-types';
import { range } from '../util/arrays';
import { formatCount, plural, shorten, visible } from '../util/format';
import { looksUnset, numberIn, type Allocation, type Recording } from './recording';
import type { Cell } from './scene';

const [MOST_ELEMENTS, MOST_CELLS, LONGEST_TEXT] = [10, 14, 14];
const LONGEST_BUCKET = 4;
const decoder = new TextDecoder();

/** An array of pointers to records, of which only those in use are drawn. */
export interface Buckets {
  name: string;
  address: number;
  length: number;
  type: DataType;
}

export interface Read {
  cells: Cell[];
  /** What its pointers lead to, by the offset of each. */
  targets: Map<number, Allocation>;
  buckets: Buckets[];
}

export class CellReader {
  /** `variableAt` gives the id of a variable that is in sight. */
  constructor(
    private readonly recording: Recording,
    private readonly moment: number,
    private readonly variableAt: (address: number) => string | undefined = () => undefined,
  ) {}

  read(address: number, type: DataType, name = ''): Read {
    const read: Read = { cells: [], targets: new Map(), buckets: [] };
    this.recording.seek(this.moment);
    this.add(read, address, address, type, name);
    if (read.cells.length > MOST_CELLS) read.cells.splice(MOST_CELLS - 1, Infinity, { name: '', text: '…' });
    return read;
  }

  block({ address, size, type }: Allocation): Read {
    if (!type)
      return { cells: [{ name: '', text: `${formatCount(size)} bytes` }], targets: new Map(), buckets: [] };
    const length = Math.floor(size / type.size);
    return this.read(
      address,
      length > 1 ? { kind: 'array', name: '', size, length, target: type, members: [] } : type,
    );
  }

  /** The places in an array of pointers that are not NULL. */
  used({ address, length, type }: Buckets): number[] {
    const { memory } = this.recording.seek(this.moment);
    return occupiedElements(memory, { address, length, stride: type.size }).filter((index) =>
      this.targetAt(address + index * type.size),
    );
  }

  targetAt(place: number): Allocation | undefined {
    const target = this.recording.allocationAt(this.recording.memory.unsigned(place) ?? 0);
    return target && target.made < this.moment ? target : undefined;
  }

  private add(read: Read, start: number, address: number, type: DataType, name: string): void {
    const { kind, target } = type;
    if (kind === 'record') {
      for (const field of fieldsOf(type).filter((each) => !each.name.startsWith('_vptr')))
        this.add(
          read,
          start,
          address + field.offset,
          field.type,
          name.startsWith('[') ? `${name}.${field.name}` : field.name,
        );
    } else if (kind === 'vector') {
      const [first = 0, end = 0] = [0, 1].map((word) =>
        this.recording.memory.unsigned(address + word * this.recording.memory.word),
      );
      const length = this.recording.allocationAt(first) ? Math.floor((end - first) / target!.size) : 0;
      if (length === 0) read.cells.push({ name, text: 'empty' });
      else this.add(read, start, first, { ...type, kind: 'array', size: end - first, length }, name);
    } else if (kind === 'array' && this.isOfBuckets(type)) {
      read.buckets.push({ name, address, length: type.length!, type: target! });
      read.cells.push({ name, text: plural(type.length!, this.recording.parts.idiom ? 'link' : 'pointer') });
    } else if (kind === 'array' && target!.kind !== 'char') {
      const shown = range(0, Math.min(type.length!, MOST_ELEMENTS));
      for (const index of shown) this.add(read, start, address + index * target!.size, target!, `[${index}]`);
      if (type.length! > shown.length)
        read.cells.push({ name, text: `+${formatCount(type.length! - shown.length)}` });
    } else {
      const cell = this.cell(address, type, name);
      const block = kind === 'pointer' && cell.to ? this.targetAt(address) : undefined;
      if (block) read.targets.set(address - start, block);
      read.cells.push(cell);
    }
  }

  /** A script's short list of entries is more likely one bucket than a table, and gets an arrow for each. */
  private isOfBuckets({ length, target }: DataType): boolean {
    const thing = target!.kind === 'pointer' ? target!.target! : undefined;
    if (thing?.kind !== 'record') return thing?.kind === 'vector';
    return !this.recording.parts.idiom || length! > LONGEST_BUCKET || linksOf(thing).length > 0;
  }

  private cell(address: number, type: DataType, name: string): Cell {
    const { recording, moment } = this;
    const bytes = recording.memory.bytes(address, Math.min(type.size, 64));
    const written = recording.lastWrite(address, moment);
    const isNews = ({
      address: start,
      bytes: after,
      old,
    }: (typeof recording.moments)[number]['writes'][number]): boolean =>
      start < address + type.size &&
      address < start + after.length &&
      after.some((byte, at) => byte !== old[at] && start + at >= address && start + at < address + type.size);
    const common = {
      name,
      writtenAt: recording.moments[written!]?.site.location,
      hasChanged: recording.moments[moment - 1]?.writes.some(isNews),
    };
    if (!bytes || looksUnset(bytes)) return { name, text: '?', state: 'unset' };
    if (type.kind === 'pointer') return { ...common, ...this.pointer(address, type, numberIn(bytes)) };
    if (type.kind === 'array') return { ...common, text: this.textAt(address, type.size) };
    if (type.kind === 'string')
      return {
        ...common,
        text: quoted(
          readKey(recording.memory, address, { form: 'string', offset: 0, size: type.size }).key ?? '',
        ),
      };
    if (type.kind === 'real' && type.size <= 8)
      return { ...common, text: String(Number(Number(realIn(bytes)).toPrecision(6))) };
    if (type.kind === 'char' && bytes[0] >= 32 && bytes[0] < 127)
      return { ...common, text: `'${String.fromCharCode(bytes[0])}'` };
    return { ...common, text: type.size <= 8 ? this.numberAt(address, type) : '…' };
  }

  private numberAt(address: number, { kind, size, isSigned }: DataType): string {
    const { memory, parts } = this.recording;
    const text = memory.integer(address, size, isSigned)!;
    if (!parts.idiom) return text;
    if (text === String(NO_NUMBER)) return '∅';
    return kind === 'flag' ? String(text !== '0') : text;
  }

  private pointer(address: number, { target }: DataType, value: number): Pick<Cell, 'text' | 'to' | 'state'> {
    if (value === 0) return { text: '∅' };
    const block = this.targetAt(address);
    const isFreed = (block?.freed ?? Infinity) < this.moment;
    if (target!.kind === 'char' && this.recording.memory.isReadable(value))
      return isFreed ? { text: 'freed', state: 'dangling' } : { text: this.textAt(value, 64) };
    const to = block ? String(block.address) : this.variableAt(value);
    return to ? { text: '', to, state: isFreed ? 'dangling' : undefined } : { text: '•' };
  }

  private textAt(address: number, most: number): string {
    const bytes = this.recording.memory.string(address, Math.min(most, 64)) ?? new Uint8Array();
    const end = bytes.findIndex((byte) => looksUnset(Uint8Array.of(byte)) && byte !== 0xaa);
    return end === 0 ? '?' : quoted(decoder.decode(end < 0 ? bytes : bytes.subarray(0, end)));
  }
}

const quoted = (text: string): string => `"${shorten(visible(text), LONGEST_TEXT)}"`;
