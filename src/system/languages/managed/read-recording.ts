// Turns a driver's account of a run, in which objects are told again whenever they change, into writes to memory.

import type { DataType } from '../../../engine/graph/data-type';
import type { Syntax } from '../../../engine/program/syntax';
import { Recorder } from '../../../engine/recording/recorder';
import { numberIn, type Site } from '../../../engine/recording/recording';
import type { Held } from '../../../engine/target/functions';
import type { Holdings } from './holdings';
import { FIRST_ADDRESS, type Holder } from './image';
import { isContainer, Types, WORD, type Layouts } from './layouts';
import type { Marks } from './marks';
import { cellOf, placesIn, type Cell, type Scope } from './places';
import type { Event, Row, Value, Variables } from './protocol';

/** Variables and texts lie below the objects. */
const FIRST_VARIABLE = FIRST_ADDRESS / 2;

export interface Surroundings {
  marks: Marks;
  layouts: Layouts;
  holdings: Holdings;
  held: readonly Held[];
  /** A variable lasts to the end of its function, and not only of its block. */
  hasWideScopes: boolean;
}

interface Call {
  mark: number;
  line?: Site;
  variables: Map<string, Cell & { site: Site }>;
}

/** A trial takes over from `main` as that enters some function, which then never runs. */
function withoutPausedCall(events: readonly Event[]): readonly Event[] {
  const course = events.filter(([kind]) => ['enter', 'step', 'leave', 'operation'].includes(kind));
  const paused = course.find(([kind], at) => kind === 'enter' && course[at + 1]?.[0] === 'operation');
  if (!paused) return events;
  let depth = -Infinity;
  return events.filter((event) => {
    if (event === paused) depth = 0;
    else depth += Number(event[0] === 'enter') - Number(event[0] === 'leave');
    return event !== paused && !(depth === 0 && event[0] === 'locals');
  });
}

export function readRecording(told: readonly Event[], around: Surroundings): Recorder {
  const events = withoutPausedCall(told);
  const reading = new Reading(events, around);
  events.forEach((event, at) => reading.take(event, events[at + 1]));
  return reading.recorder;
}

class Reading implements Scope {
  readonly recorder = new Recorder(WORD);
  private readonly types: Types;
  private readonly calls: Call[] = [];
  private readonly outside = new Map<string, Cell>();
  private readonly addresses = new Map<number | string, number>();
  private readonly variableSites = new Map<Syntax, Map<string, Site>>();
  /** What the running line has written. */
  private readonly written = new Set<number>();
  private nextVariable = FIRST_VARIABLE;
  private nextObject = FIRST_ADDRESS;

  constructor(
    events: readonly Event[],
    private readonly around: Surroundings,
  ) {
    const running: number[] = [];
    const holders = events.flatMap((event) => {
      if (event[0] === 'enter') running.push(event[1]);
      if (event[0] === 'leave') running.pop();
      return this.holdersIn(event, running.at(-1)!);
    });
    const rows = events.flatMap((event) => (event[0] === 'row' ? [event[1]] : []));
    this.types = new Types(
      around.layouts,
      rows,
      holders.map(({ place, value }) => [place, value]),
      true,
    );
    const outside = events.flatMap((event) => (event[0] === 'locals' ? [] : this.holdersIn(event, 0)));
    for (const { name, place, location } of new Map(
      outside.map((holder) => [holder.place, holder]),
    ).values()) {
      const cell = { address: this.reserve(WORD), type: this.types.typeAt(place) };
      this.outside.set(place, cell);
      (location ? this.recorder.globals : this.recorder.held).push({ name, location, ...cell });
    }
  }

  take(event: Event, next?: Event): void {
    const { recorder, calls } = this;
    const { sites } = this.around.marks;
    if (event[0] === 'step' || event[0] === 'leave') this.endLine();
    if (event[0] === 'row') this.writeRow(event[1]);
    else if (event[0] === 'locals') this.writeLocals(event[1], next);
    else if (event[0] === 'print') recorder.print(event[1]);
    else if (event[0] === 'operation') recorder.operation = event[1];
    else if (event[0] === 'step') this.beginLine(sites[event[1]]);
    else if (event[0] === 'enter') {
      calls.push({ mark: event[1], variables: new Map() });
      recorder.enter(sites[event[1]]);
    } else if (event[0] === 'leave') {
      calls.pop();
      recorder.leave();
    } else
      for (const { place, value } of this.holdersIn(event, 0))
        this.write(this.outside.get(place)!.address, [place, value]);
  }

  variable(name: string): Cell | undefined {
    const global = [...this.outside].find(([place]) => place === name || place.endsWith(`.${name}`));
    return this.calls.at(-1)?.variables.get(name) ?? global?.[1];
  }

  numberAt(address: number): number {
    return numberIn(this.recorder.read(address, WORD));
  }

  private holdersIn(event: Event, mark: number): Holder[] {
    const { holdings, held } = this.around;
    if (event[0] === 'held') return held.map((each) => holdings.held(each, event[1][each.slot] ?? null));
    if (event[0] !== 'globals' && event[0] !== 'locals') return [];
    return Object.entries(event[1]).map(([name, value]) =>
      event[0] === 'globals' ? holdings.global(name, value) : holdings.local(mark, name, value),
    );
  }

  private beginLine(site: Site): void {
    const call = this.calls.at(-1);
    if (!call) return;
    call.line = site;
    this.recorder.step(site);
    for (const place of placesIn(site)) {
      const cell = place.use !== 'target' && cellOf(place.node, this);
      if (cell) this.recorder.access(place, cell.address, this.recorder.read(cell.address, WORD));
    }
  }

  /** A line has written to what it assigns to, even if that is as it was. */
  private endLine(): void {
    const line = this.calls.at(-1)?.line;
    for (const place of line
      ? placesIn(line).filter(({ use }) => use === 'target' || use === 'update')
      : []) {
      const address = cellOf(place.node, this)?.address ?? [...this.written].at(-1);
      if (address === undefined) continue;
      this.recorder.access(place, address, new Uint8Array());
      if (!this.written.has(address)) this.recorder.write(address, this.recorder.read(address, WORD));
    }
    this.written.clear();
  }

  private writeLocals(variables: Variables, next?: Event): void {
    const call = this.calls.at(-1);
    if (!call) return;
    const { sites } = this.around.marks;
    const at = next?.[0] === 'step' ? sites[next[1]] : call.line;
    for (const [name, value] of Object.entries(variables)) {
      const { place } = this.around.holdings.local(call.mark, name, value);
      const known = call.variables.get(name);
      const isInScope =
        known && (known.site.isParameter ?? known.site.node.contains((at ?? known.site).node));
      if (isInScope) this.write(known.address, [place, value]);
      else this.declare(call, this.siteOf(name, call, at), [place, value]);
    }
  }

  private declare(call: Call, site: Site, cell: readonly [string, Value]): void {
    const variable = { site, address: (this.nextVariable += WORD), type: this.types.typeAt(cell[0]) };
    this.nextVariable += WORD;
    call.variables.set(site.text, variable);
    this.written.add(variable.address);
    this.recorder.declare(site, variable.address, variable.type, this.bytesOf(cell));
  }

  /** Its scope is the block of the statement at which it is first seen. */
  private siteOf(name: string, { mark, line }: Call, at?: Site): Site {
    const func = this.around.marks.sites[mark];
    const block =
      line &&
      !this.around.hasWideScopes &&
      at?.node.closest(({ kind }) => kind === 'block' || kind === 'loop');
    const node = block || func.node;
    const known = this.variableSites.get(node) ?? new Map<string, Site>();
    if (!known.has(name))
      known.set(name, { node, text: name, location: func.location, isParameter: line ? undefined : true });
    return this.variableSites.set(node, known).get(node)!.get(name)!;
  }

  private writeRow(row: Row): void {
    const address = this.addressOf([row[0]]);
    const cells = this.types.cellsIn(row);
    const start = isContainer(row) ? address + 4 * WORD : address;
    if (start !== address)
      this.writeBytes(
        address,
        new Uint8Array(BigUint64Array.of(BigInt(start), BigInt(start + cells.length * WORD)).buffer),
      );
    for (let at = 0; at < this.types.cellsOf(row[0]); at++)
      this.write(start + at * WORD, cells[at] ?? ['', null]);
  }

  private write(address: number, cell: readonly [string, Value]): void {
    this.writeBytes(address, this.bytesOf(cell));
  }

  private writeBytes(address: number, bytes: Uint8Array): void {
    const old = this.recorder.read(address, bytes.length);
    if (old.every((byte, at) => byte === bytes[at])) return;
    if (bytes.length === WORD) this.written.add(address);
    this.recorder.write(address, bytes);
  }

  private bytesOf(cell: readonly [string, Value]): Uint8Array {
    const bytes = new Uint8Array(WORD);
    this.types.write(new DataView(bytes.buffer), 0, cell, (thing) => this.addressOf(thing));
    return bytes;
  }

  /** A thing is made when it is first met. A list is given all the room that it will ever need. */
  private addressOf(thing: string | [number]): number {
    const id = typeof thing === 'string' ? thing : thing[0];
    if (!this.addresses.has(id))
      this.addresses.set(id, typeof id === 'string' ? this.addText(id) : this.addObject(id));
    return this.addresses.get(id)!;
  }

  private addText(text: string): number {
    const bytes = Buffer.from(`${text}\0`);
    return this.reserve(bytes.length, bytes);
  }

  private addObject(id: number): number {
    const type = this.types.typeOfObject(id);
    const address = this.allocate(type.size, type);
    if (type.kind === 'vector') this.allocate(WORD * this.types.cellsOf(id), type.target!);
    return address;
  }

  private allocate(size: number, type: DataType): number {
    const address = this.nextObject;
    this.nextObject += size + 2 * WORD;
    this.recorder.allocate(address, Math.max(WORD, size), 0, false, type);
    return address;
  }

  private reserve(size: number, bytes?: Uint8Array): number {
    const address = this.nextVariable;
    this.nextVariable += WORD * (Math.ceil(size / WORD) + 1);
    this.recorder.reserve(address, size, bytes);
    return address;
  }
}
