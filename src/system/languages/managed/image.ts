// Lays one look at a script's objects out in memory, as an object graph.

import { Memory, PAGE } from '../../../engine/graph/memory';
import type { Block, ObjectGraph, Root } from '../../../engine/graph/object-graph';
import { powerOfTwoAtLeast } from '../../../engine/util/numbers';
import { isContainer, isIndexed, Types, WORD, type Layouts } from './layouts';
import type { Look, Path, Row, Value } from './protocol';

/** Above every number that a cell for pointers may hold. */
export const FIRST_ADDRESS = 2 ** 33;
/** An array that grows to whatever index is set has no length of its own, and is given at least this. */
const LEAST_OPEN_ARRAY = 1024;
const encoder = new TextEncoder();

/** A variable, with the place that its type is learnt by, and the start of any path from it. */
export interface Holder extends Pick<Root, 'name' | 'location'> {
  place: string;
  value: Value;
  start: string | number;
}

export interface Holders {
  roots: Holder[];
  locals: Holder[];
}

/** `remember` gives a number to the path of an array, by which a later trial can name it. */
export function graphOf(
  { rows }: Look,
  holders: Holders,
  layouts: Layouts,
  remember: (path: Path) => number,
): ObjectGraph {
  const all = [...holders.roots, ...holders.locals];
  const types = new Types(
    layouts,
    rows,
    all.map(({ place, value }) => [place, value]),
  );
  const image = new Image(types, rows);
  const rootOf = ({ name, location, place, value }: Holder): Root => ({
    ...{ name, location, type: types.typeAt(place) },
    address: image.addVariable(place, value),
  });
  const [roots, locals] = [holders.roots.map(rootOf), holders.locals.map(rootOf)];
  return {
    ...{ roots, locals, openFiles: [], recordsOfSize: () => [] },
    blocks: image.blocks,
    memory: image.finish(),
    lasting: (address) => [remember(pathTo(image.owners.get(address), all, rows)), 0],
  };
}

class Image {
  readonly blocks: Block[] = [];
  /** The list whose elements begin at each address. */
  readonly owners = new Map<number, number>();
  private readonly addresses = new Map<number | string, number>();
  private readonly cells: [address: number, cell: readonly [string, Value]][] = [];
  private readonly extents: [address: number, start: number, end: number][] = [];
  private next = FIRST_ADDRESS;

  constructor(
    private readonly types: Types,
    rows: readonly Row[],
  ) {
    for (const row of rows) {
      const [id] = row;
      const cells = types.cellsIn(row);
      const isOpen = isIndexed(row) && types.isAlone(id);
      const size =
        WORD * (isOpen ? powerOfTwoAtLeast(Math.max(LEAST_OPEN_ARRAY, cells.length)) : cells.length);
      const address = this.add(isContainer(row) ? 2 * WORD : size, 'allocated');
      const start = isContainer(row) ? this.add(size, 'allocated') : address;
      this.addresses.set(id, address);
      if (isOpen) this.blocks.at(-1)!.isOpen = true;
      if (start !== address) this.extents.push([address, start, start + size]);
      this.owners.set(start, id);
      cells.forEach((cell, at) => cell && this.addCell(start + at * WORD, cell));
    }
  }

  addVariable(place: string, value: Value): number {
    const address = this.add(WORD, 'variable');
    this.addCell(address, [place, value]);
    return address;
  }

  finish(): Memory {
    const bytes = new Uint8Array(Math.ceil((this.next - FIRST_ADDRESS + 1) / PAGE) * PAGE);
    const view = new DataView(bytes.buffer);
    const addressOf = (thing: string | [number]): number =>
      this.addresses.get(typeof thing === 'string' ? thing : thing[0])!;
    for (const [address, cell] of this.cells)
      this.types.write(view, address - FIRST_ADDRESS, cell, addressOf);
    for (const [address, ...ends] of this.extents)
      ends.forEach((end, at) => view.setBigUint64(address - FIRST_ADDRESS + at * WORD, BigInt(end), true));
    for (const [text, address] of this.addresses)
      if (typeof text === 'string') encoder.encodeInto(text, bytes.subarray(address - FIRST_ADDRESS));
    const page = (number: number): Uint8Array | undefined => {
      const start = number * PAGE - FIRST_ADDRESS;
      return start >= 0 && start < bytes.length ? bytes.subarray(start, start + PAGE) : undefined;
    };
    return new Memory({ word: WORD, page });
  }

  /** Text is no node, so it is kept as a literal would be. */
  private addCell(address: number, cell: readonly [string, Value]): void {
    const [, value] = cell;
    this.cells.push([address, cell]);
    if (typeof value === 'string' && !this.addresses.has(value))
      this.addresses.set(value, this.add(Buffer.byteLength(value) + 1, 'variable'));
  }

  private add(size: number, state: Block['state']): number {
    const address = this.next;
    this.blocks.push({ address, size: Math.max(WORD, size), state });
    this.next += WORD * (Math.ceil(size / WORD) + 2);
    return address;
  }
}

/** The shortest. It is empty for what no variable leads to. */
function pathTo(id: number | undefined, holders: readonly Holder[], rows: readonly Row[]): Path {
  const byId = new Map(rows.map((row) => [row[0], row]));
  const paths = new Map<number, Path>();
  const reach = (value: Value, path: Path): void => {
    if (Array.isArray(value) && !paths.has(value[0])) paths.set(value[0], path);
  };
  for (const { value, start } of holders) reach(value, [start]);
  for (const [known, path] of paths) {
    if (known === id) return path;
    const [, , names, values] = byId.get(known)!;
    values.forEach((value, at) => reach(value, [...path, names[at] ?? at]));
  }
  return [];
}
