// Puts a recording together from what a target tells, in the order in which it happened.

import type { DataType } from '../graph/data-type';
import type { Root } from '../graph/object-graph';
import type { Idiom, Run } from '../target/target';
import { Pages } from './pages';
import {
  allocationAt,
  numberIn,
  Recording,
  type Allocation,
  type Frame,
  type Moment,
  type Parts,
  type Site,
} from './recording';

/** A larger write is a whole array's, and is not looked through for pointers. */
const LONGEST_TYPED_WRITE = 256;

/** The scalar that lies at an offset in a type, or in an array of it. */
export function typeWithin(type: DataType, offset: number): DataType | undefined {
  const inner = offset % Math.max(1, type.size);
  if (type.kind === 'array') return typeWithin(type.target!, offset);
  if (type.kind === 'vector') return inner === 0 ? { ...type, kind: 'pointer' } : undefined;
  if (type.kind !== 'record') return inner === 0 ? type : undefined;
  const member = type.members.findLast((each) => each.offset <= inner);
  return member && typeWithin(member.type, inner - member.offset);
}

export class Recorder {
  operation = 0;
  readonly globals: Root[] = [];
  readonly held: Root[] = [];
  private readonly statics: Parts['statics'] = [];
  private readonly moments: Moment[] = [];
  private readonly allocations: Allocation[] = [];
  private readonly writers = new Map<number, number[]>();
  private readonly pages: Pages;
  /** The line that each running function is at. */
  private readonly lines: Site[] = [];
  private frame?: Frame;
  private output = '';

  constructor(private readonly word: number) {
    this.pages = new Pages(word);
  }

  reserve(address: number, size: number, bytes?: Uint8Array): void {
    this.statics.push({ address, size });
    this.pages.reserve(address, size);
    if (bytes) this.pages.put(address, bytes);
  }

  read(address: number, size: number): Uint8Array {
    return this.pages.get(address, size);
  }

  step(site: Site): void {
    this.lines[this.frame!.depth] = site;
    this.begin(site, 'line');
  }

  enter(site: Site): void {
    const { frame: caller } = this;
    const last = this.moments.at(-1);
    const isOutermost =
      !last || (last.kind !== 'call' && (last.operation !== this.operation || last.kind === 'end'));
    this.frame = {
      site,
      caller,
      calledAt: caller && this.lines[caller.depth],
      isOutermost,
      depth: (caller?.depth ?? -1) + 1,
      start: this.moments.length,
      variables: [],
    };
    this.lines[this.frame.depth] = site;
    this.begin(site, 'call');
  }

  leave(): void {
    const frame = this.frame!;
    frame.end = this.moments.length - 1;
    // The trial's own call has no line to return to, and may yet store the result.
    const isCalledByTrial = !frame.caller || frame.isOutermost;
    if (isCalledByTrial) this.begin(this.lines[frame.depth], 'end');
    this.frame = frame.caller;
    if (!isCalledByTrial) this.begin(this.lines[this.frame!.depth], 'return');
  }

  access(site: Site, address: number, bytes: Uint8Array): void {
    this.moments.at(-1)?.accesses.push({ site, address, bytes });
  }

  declare(site: Site, address: number, type: DataType, bytes: Uint8Array): void {
    const { variables } = this.frame!;
    const isKnown = variables.some((each) => each.site === site && each.address === address);
    if (!isKnown)
      variables.push({
        site,
        name: site.text,
        location: site.location,
        address,
        type,
        born: this.moments.length - 1,
      });
    // A loop's counter is told again each time round, which is no write.
    if (
      !isKnown ||
      site.node.kind !== 'loop' ||
      this.pages.get(address, bytes.length).some((byte, at) => byte !== bytes[at])
    )
      this.write(address, bytes);
  }

  write(address: number, bytes: Uint8Array): void {
    const moment = this.moments.length - 1;
    this.moments[moment]?.writes.push({ address, bytes, old: this.pages.get(address, bytes.length) });
    this.pages.put(address, bytes);
    for (let unit = Math.floor(address / 4); moment >= 0 && unit * 4 < address + bytes.length; unit++) {
      const known = this.writers.get(unit);
      if (!known) this.writers.set(unit, [moment]);
      else if (known.at(-1) !== moment) known.push(moment);
    }
    const end = address + Math.min(bytes.length, LONGEST_TYPED_WRITE);
    for (let place = address - (address % this.word); place < end; place += this.word) this.learnType(place);
  }

  allocate(address: number, size: number, fill: number, isLent: boolean, type?: DataType): void {
    this.allocations.push({ address, size, made: this.moments.length - 1, isLent, type });
    this.pages.reserve(address, size, fill);
  }

  free(address: number): void {
    const allocation = allocationAt(this.allocations, address);
    if (allocation) allocation.freed = this.moments.length - 1;
  }

  print(text: string): void {
    this.output += text;
  }

  finish(run: Run, skipped: number, idiom?: Idiom): Recording {
    // One more moment shows what the last line did.
    const last = this.moments.at(-1)!;
    this.moments.push({ ...last, kind: 'end', accesses: [], writes: [], printed: this.output.length });
    // What the trial holds may lie in a frame that never began.
    const graph = run.answers.find((answer) => answer.graph)?.graph;
    const looked = idiom ? [] : (graph?.roots.filter(({ location }) => !location) ?? []);
    for (const { address, type } of looked) {
      const isKnown = allocationAt(this.allocations, address) ?? this.writers.has(Math.floor(address / 4));
      const bytes = graph!.memory.bytes(address, type.size);
      if (isKnown || !bytes || this.statics.some((each) => each.address === address)) continue;
      this.reserve(address, type.size);
      this.pages.put(address, bytes);
    }
    const { moments, allocations, globals, statics, output, writers, pages } = this;
    const { count: total, isWhole } = run.moments!;
    return new Recording({
      moments,
      allocations,
      globals,
      held: idiom && this.held,
      idiom,
      statics,
      output,
      writers,
      pages,
      run,
      skipped,
      total,
      isWhole,
    });
  }

  private begin(site: Site, kind: Moment['kind']): void {
    const { frame, operation } = this;
    this.moments.push({
      site,
      frame: frame!,
      kind,
      operation,
      accesses: [],
      writes: [],
      printed: this.output.length,
    });
  }

  /** A block has no type until a pointer of some type is made to lead to it. */
  private learnType(place: number): void {
    const target = allocationAt(this.allocations, numberIn(this.pages.get(place, this.word)));
    if (!target || target.type) return;
    const block = allocationAt(this.allocations, place);
    const holders = block?.type
      ? [{ address: block.address, type: block.type, size: block.size }]
      : this.variables();
    const holder = holders.find(({ address, size }) => address <= place && place < address + size);
    const type = holder && typeWithin(holder.type, place - holder.address);
    if (type?.kind !== 'pointer' || type.target!.size === 0) return;
    target.type = type.target;
    // A constructor has filled it before anything pointed at it.
    for (let offset = 0; offset < Math.min(target.size, LONGEST_TYPED_WRITE); offset += this.word)
      this.learnType(target.address + offset);
  }

  private variables(): { address: number; type: DataType; size: number }[] {
    const all: Root[] = [...this.globals];
    for (let frame = this.frame; frame && frame.depth > this.frame!.depth - 4; frame = frame.caller)
      all.push(...frame.variables);
    return all.map(({ address, type }) => ({ address, type, size: type.size }));
  }
}
