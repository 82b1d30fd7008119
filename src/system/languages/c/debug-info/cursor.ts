/** Reads the little-endian values that object files and DWARF are made of. */
export class Cursor {
  constructor(
    readonly bytes: Buffer,
    public at = 0,
  ) {}

  /** Rounded above 2^53, which no address, size or offset reaches. */
  unsigned(size: number): number {
    let value = 0;
    for (let byte = size - 1; byte >= 0; byte--) value = value * 256 + this.bytes[this.at + byte];
    this.at += size;
    return value;
  }

  /** Seven bits to a byte, for as long as the top bit is set. */
  leb(isSigned = false): number {
    let [value, scale, byte] = [0, 1, 0x80];
    while (byte & 0x80) {
      byte = this.bytes[this.at++];
      value += (byte & 0x7f) * scale;
      scale *= 128;
    }
    return isSigned && byte & 0x40 ? value - scale : value;
  }

  text(): string {
    const [start, end] = [this.at, this.bytes.indexOf(0, this.at)];
    this.at = end < 0 ? this.bytes.length : end + 1;
    return this.bytes.toString('utf8', start, Math.max(start, end));
  }

  block(length: number): Buffer {
    this.at += length;
    return this.bytes.subarray(this.at - length, this.at);
  }
}
