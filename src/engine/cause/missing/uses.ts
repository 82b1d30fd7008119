// What became of a place after a moment.

import type { Recording } from '../../recording/recording';

export class Uses {
  /** For each address, the moments that read it. */
  private readonly readers = new Map<number, number[]>();

  constructor(private readonly recording: Recording) {
    for (const [moment, { accesses }] of recording.moments.entries())
      for (const { address, site } of accesses) {
        if (site.use === 'target') continue;
        if (!this.readers.has(address)) this.readers.set(address, []);
        this.readers.get(address)!.push(moment);
      }
  }

  /** What would happen to a value that was put there just before a moment: the moment that reads it, or else its end. */
  fateOf(address: number, from: number): number | 'overwritten' | 'kept' {
    const read = this.readers.get(address)?.find((moment) => moment >= from);
    const written = this.recording.lastWrite(address, read ?? Infinity) ?? -1;
    return written >= from ? 'overwritten' : (read ?? 'kept');
  }

  isReadWithin(address: number, first: number, last = Infinity): boolean {
    return this.readers.get(address)?.some((moment) => first <= moment && moment <= last) ?? false;
  }
}
