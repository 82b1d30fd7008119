// Nearly every word of a long text has been seen before. This counts those with SIMD, in filter.wat, so that
// the word splitter and the key set get each common word only twice: when it is new, and with its total.
//
// It works on runs: stretches of ASCII letters, digits, apostrophes and any bytes beyond ASCII. No word crosses
// the edge of a run, so a run holds the same words wherever it stands, and the filter need not know what they are.

import { Block, SPACE } from '../block';
import { asciiTable } from '../splitters/characters';
import { FILTER_CODE } from './filter-code';

const IS_IN_RUN = asciiTable(/[a-z\d']/i).fill(1, 0x80);
const [WINDOW_BYTES, WINDOW_PADDING] = [2 ** 15, 64];
const RUN_BYTES = 16;

interface Exports extends Record<'text' | 'edges' | 'repeats' | 'runs' | 'entries', { value: number }> {
  memory: { buffer: ArrayBuffer };
  filter(length: number): number;
}

/** The engine is compiled without the DOM's types, which is where TypeScript keeps this. */
declare const WebAssembly: {
  Module: new (code: Uint8Array) => object;
  Instance: new (module: object) => { exports: Exports };
};

let compiled: object | undefined;

export class RepeatFilter {
  private readonly bytes: Uint8Array;
  private readonly edges: Int32Array;

  private constructor(private readonly exports: Exports) {
    this.bytes = new Uint8Array(exports.memory.buffer);
    this.edges = new Int32Array(exports.memory.buffer, exports.edges.value);
  }

  /** Undefined on a machine that has no SIMD, or no address space to spare. */
  static create(): RepeatFilter | undefined {
    try {
      compiled ??= new WebAssembly.Module(Uint8Array.from(atob(FILTER_CODE), (byte) => byte.charCodeAt(0)));
      return new RepeatFilter(new WebAssembly.Instance(compiled).exports);
    } catch {
      return undefined;
    }
  }

  /** Passes on, in order, each run that it does not count. Returns how far it got: the rest may be part of a run. */
  filter({ bytes, length }: Block, pass: (start: number, end: number) => void): number {
    const { edges, exports } = this;
    for (let start = 0; ;) {
      let end = Math.min(length, start + WINDOW_BYTES);
      while (end > start && IS_IN_RUN[bytes[end - 1]]) end--;
      if (end === start) return start;

      const text = this.bytes.subarray(exports.text.value);
      text.set(bytes.subarray(start, end));
      text.fill(0, end - start, end - start + WINDOW_PADDING);
      const runs = exports.filter(end - start);
      for (let run = 0; run < runs; run++) pass(start + edges[2 * run], start + edges[2 * run + 1]);
      start = end;
    }
  }

  /** Each run that was counted, as a range of a block, with how often it was. */
  forEachCounted(visit: (block: Block, start: number, end: number, times: number) => void): void {
    const { runs, repeats, entries, memory } = this.exports;
    const counts = new Uint32Array(memory.buffer, repeats.value, entries.value + 1);
    const block = new Block('repeated words');
    block.append(this.bytes.subarray(runs.value, runs.value + RUN_BYTES * counts.length));
    block.isLast = true;
    counts.forEach((times, entry) => {
      const start = RUN_BYTES * entry;
      let end = start;
      while (end < start + RUN_BYTES && block.bytes[end] > SPACE) end++;
      if (times > 0) visit(block, start, end, times);
    });
  }
}
