import { randomUUID } from 'node:crypto';
import { mkdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { hex, PAGE, type MemorySource } from '../../../engine/graph/memory';
import { roundUp } from '../../../engine/util/numbers';
import type { Stop } from '../../../protocol/debugger';
import { numberIn, type Frame } from './frame';

const WORD = 8;
/** More than this is slow as text, which VS Code relays through its window. */
const MOST_PRINTED = 2 * PAGE;
/** A path with nothing that a debugger's console would interpret. */
const PLAIN_PATH = /^[\p{L}\p{N}_/:. -]+$/u;

/** Gets bytes by the quickest way that the adapter has. */
export class DapMemory implements MemorySource {
  private way: 'request' | 'console' | 'variables';
  private folder?: string;

  constructor(
    private readonly frame: Frame,
    readonly word: number,
    { readsMemory, scratch }: Stop,
  ) {
    this.folder = frame.dialect.save && PLAIN_PATH.test(scratch ?? '') ? scratch : undefined;
    this.way = readsMemory ? 'request' : frame.dialect.dump ? 'console' : 'variables';
  }

  get readsSinglePages(): boolean {
    return this.way === 'variables';
  }

  read(address: number, length: number): Promise<Uint8Array | undefined> {
    if (this.way === 'request') return this.byRequest(address, length);
    return this.way === 'console' ? this.byConsole(address, length) : this.byVariables(address);
  }

  private async byRequest(address: number, count: number): Promise<Uint8Array | undefined> {
    const { frame } = this;
    const memoryReference = hex(address);
    if (frame.dialect.probesFirst) {
      const first = await frame.evaluate(`*(unsigned int *)${memoryReference}`);
      if (numberIn(first?.value) === undefined) return undefined;
    }
    const body = await frame.request<{ address: string; data?: string }>('readMemory', {
      memoryReference,
      count,
    });
    // An adapter may skip what it cannot read at the start.
    return body?.data && Number(body.address) === address
      ? plain(Buffer.from(body.data, 'base64'))
      : undefined;
  }

  private async byConsole(address: number, length: number): Promise<Uint8Array | undefined> {
    const bytes = new Uint8Array(length);
    let done = 0;
    // lldb stops at the end of a section of the executable, so the rest of that page is asked for again.
    do {
      const part = await this.dump(address + done, done === 0 ? length : PAGE - (done % PAGE));
      if (!part) {
        // The launch configuration has changed how commands are written.
        this.way = 'variables';
        return this.byVariables(address);
      }
      bytes.set(part, done);
      done = part.length > 0 ? done + part.length : roundUp(done, PAGE);
    } while (done % PAGE !== 0);
    return bytes.subarray(0, done);
  }

  /** Nothing, if no file came of it, as when the debugger runs on another machine. */
  private async saved(address: number, length: number, folder: string): Promise<Uint8Array | undefined> {
    const { frame } = this;
    const path = join(folder, randomUUID());
    await mkdir(folder, { recursive: true, mode: 0o700 }).catch(() => undefined);
    const printed = (await frame.command(frame.dialect.save!(hex(address), length, path))) ?? '';
    if (printed.includes('memory read failed')) return new Uint8Array();
    const bytes = await readFile(path).catch(() => undefined);
    if (bytes) await rm(path, { force: true });
    if (bytes && printed.includes(`${bytes.length} bytes written`)) return bytes;
    this.folder = undefined;
    return undefined;
  }

  private async dump(address: number, length: number): Promise<Uint8Array | undefined> {
    const { frame, folder } = this;
    const saved = folder && length > MOST_PRINTED ? await this.saved(address, length, folder) : undefined;
    if (saved) return saved;
    const printed = await frame.command(frame.dialect.dump!(hex(address), Math.ceil(length / WORD)));
    if (!printed?.includes('memory read')) return undefined;
    const words = printed.match(/(?<=^0x[\da-f]+:) 0x.*/gm) ?? [];
    // What it could not read, it prints as zeros.
    const read = Number(/Not all bytes \((\d+)/.exec(printed)?.[1] ?? length);
    return Buffer.from(words.join('').replaceAll(' 0x', ''), 'hex')
      .swap64()
      .subarray(0, Math.min(read, length));
  }

  /** One page, as the elements of an array. */
  private async byVariables(address: number): Promise<Uint8Array | undefined> {
    const { frame } = this;
    const count = PAGE / WORD;
    const array = await frame.evaluate(frame.dialect.words(hex(address), count));
    const elements = array ? await frame.children(array, { filter: 'indexed', start: 0, count }) : [];
    const words = elements.flatMap(({ value }) => numberIn(value) ?? []);
    return words.length === count ? new Uint8Array(BigUint64Array.from(words).buffer) : undefined;
  }
}

/** A `Buffer` is slower to take parts of. */
const plain = ({ buffer, byteOffset, length }: Buffer): Uint8Array =>
  new Uint8Array(buffer, byteOffset, length);
