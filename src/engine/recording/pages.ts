import { PAGE, type MemoryImage } from '../graph/memory';

/** Memory that can be written. A page that is reserved and never written costs nothing. */
export class Pages implements MemoryImage {
  private readonly pages = new Map<number, Uint8Array>();
  private readonly reserved: { from: number; to: number; fill: number }[] = [];

  constructor(readonly word: number) {}

  reserve(address: number, size: number, fill = 0): void {
    const [from, to] = [Math.ceil(address / PAGE), Math.floor((address + size) / PAGE)];
    if (to <= from) return this.put(address, new Uint8Array(size).fill(fill));
    this.reserved.push({ from, to, fill });
    this.put(address, new Uint8Array(from * PAGE - address).fill(fill));
    this.put(to * PAGE, new Uint8Array(address + size - to * PAGE).fill(fill));
  }

  page(number: number): Uint8Array | undefined {
    const isReserved = (): boolean => this.reserved.some(({ from, to }) => from <= number && number < to);
    return this.pages.get(number) ?? (isReserved() ? this.made(number) : undefined);
  }

  put(address: number, bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length;) {
      const start = (address + done) % PAGE;
      const part =
        done === 0 && start + bytes.length <= PAGE ? bytes : bytes.subarray(done, done + PAGE - start);
      this.made(Math.floor((address + done) / PAGE)).set(part, start);
      done += part.length;
    }
  }

  get(address: number, size: number): Uint8Array {
    const bytes = new Uint8Array(size);
    for (let done = 0; done < size;) {
      const start = (address + done) % PAGE;
      const part = this.made(Math.floor((address + done) / PAGE)).subarray(start, start + size - done);
      bytes.set(part, done);
      done += part.length;
    }
    return bytes;
  }

  private made(number: number): Uint8Array {
    if (!this.pages.has(number)) {
      const { fill = 0 } = this.reserved.find(({ from, to }) => from <= number && number < to) ?? {};
      this.pages.set(number, new Uint8Array(PAGE).fill(fill));
    }
    return this.pages.get(number)!;
  }
}
