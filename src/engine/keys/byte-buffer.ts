import { resized } from '../util/arrays';
import { writeText } from './utf8';

/** Spare bytes after the content, so that readers can load whole words across its end. */
const PADDING = 16;

/** A growable run of bytes. `bytes` and `view` are replaced when it grows. */
export class ByteBuffer {
  bytes: Uint8Array = new Uint8Array(256);
  view: DataView = new DataView(this.bytes.buffer);
  length = 0;

  get capacity(): number {
    return this.bytes.length - PADDING;
  }

  reserve(capacity: number): void {
    if (capacity > this.capacity) this.setCapacity(Math.max(capacity, this.bytes.length * 2));
  }

  setCapacity(capacity: number): void {
    this.bytes = resized(this.bytes.subarray(0, this.length), capacity + PADDING);
    this.view = new DataView(this.bytes.buffer);
  }

  append(chunk: Uint8Array): void {
    this.reserve(this.length + chunk.length);
    this.bytes.set(chunk, this.length);
    this.length += chunk.length;
  }

  setText(text: string): void {
    this.reserve(text.length * 3);
    this.length = writeText(text, this.bytes);
  }
}
