import { InputError } from '../util/errors';
import { capitalise, quote } from '../util/format';
import type { Block } from './block';
import { ByteBuffer } from './byte-buffer';
import { parseInteger } from './integers';
import { ABSENT, KeyLimitError, KeySet } from './key-set';
import type { KeyOptions } from './options';
import type { TokenSink } from './splitters/splitter';
import type { TokenBatch } from './token-batch';
import { decodeText } from './utf8';

/** Stored for a key whose first occurrence lies beyond 4 GiB, where no editor can go. */
const FAR_AWAY = 0xffffffff;

/** Counts tokens into a key set, after folding their case or parsing them as integers. */
export class Corpus implements TokenSink {
  readonly keys: KeySet;
  tokens = 0;
  /** Keys with smaller ids came from the sources; later ones were typed in. */
  size = 0;
  /** The id of the first new key of each source. */
  private readonly sourceStarts: number[] = [];
  private readonly spelled = new ByteBuffer();
  private readonly normalised = new ByteBuffer();
  private readonly verbatim: boolean;

  constructor(readonly options: KeyOptions = {}) {
    this.keys = new KeySet(options.integers ? 'unsigned' : 'text');
    this.verbatim = !options.integers && !options.ignoreCase;
  }

  beginSource(): void {
    this.sourceStarts.push(this.size);
  }

  add(block: Block, start: number, end: number): void {
    this.count(block, start, end, block, start);
  }

  addText(text: string, block: Block, start: number): void {
    this.spelled.setText(text);
    this.count(this.spelled, 0, this.spelled.length, block, start);
  }

  addAll(block: Block, batch: TokenBatch): boolean {
    const { keys } = this;
    const { edges, count } = batch;
    // One at a time, a token that is refused can be named with its line.
    if (!this.verbatim || !keys.hasRoomFor(count, edges[2 * count - 1] - edges[0])) return false;
    const ids = keys.internAll(block, batch);
    const { counts, positions } = keys;
    for (let token = 0; token < count; token++) {
      const id = ids[token];
      counts[id]++;
      if (id === this.size) positions[this.size++] = Math.min(block.offset + edges[2 * token], FAR_AWAY);
    }
    this.tokens += count;
    return true;
  }

  addRepeats(block: Block, start: number, end: number, times: number): void {
    const id = this.intern(block, start, end);
    this.keys.counts[id] += times;
    this.tokens += times;
  }

  /** Where a key first occurs: the index of its source, and a byte offset into that source as UTF-8. */
  firstOccurrence(id: number): { source: number; offset: number } | undefined {
    const offset = this.keys.positions[id];
    if (id === ABSENT || id >= this.size || offset === FAR_AWAY) return undefined;
    return { source: this.sourceStarts.findLastIndex((first) => first <= id), offset };
  }

  /** The id of a key that the user typed. A new one gets an id, and a count of zero. */
  idOf(text: string): number {
    this.spelled.setText(text);
    try {
      const id = this.intern(this.spelled, 0, this.spelled.length);
      if (id === ABSENT) throw new InputError('An empty key is not an integer.');
      return id;
    } catch (error) {
      throw error instanceof KeyLimitError ? new InputError(capitalise(error.message)) : error;
    }
  }

  /** Like `idOf`, but adds nothing: a new or malformed key is `ABSENT`. */
  knownId(text: string): number {
    const { spelled, normalised } = this;
    spelled.setText(text);
    if (this.verbatim) return this.keys.find(spelled, 0, spelled.length);
    const isValid = /^(positive|negative|folded)$/.test(this.normalise(spelled, 0, spelled.length));
    return isValid ? this.keys.find(normalised, 0, normalised.length) : ABSENT;
  }

  private count(token: ByteBuffer, start: number, end: number, block: Block, place: number): void {
    const { keys } = this;
    let id: number;
    try {
      id = this.intern(token, start, end);
    } catch (error) {
      throw error instanceof InputError ? block.errorAt(Math.max(0, place), error.message) : error;
    }
    if (id === ABSENT) return;
    this.tokens++;
    keys.counts[id]++;
    if (id === this.size) keys.positions[this.size++] = Math.min(block.offset + place, FAR_AWAY);
  }

  private intern(token: ByteBuffer, start: number, end: number): number {
    if (this.verbatim) return this.keys.intern(token, start, end);
    const outcome = this.normalise(token, start, end);
    if (outcome === 'blank') return ABSENT;
    if (outcome === 'negative') this.keys.kind = 'signed';
    if (outcome === 'malformed' || outcome === 'too-large') {
      const problem = outcome === 'malformed' ? 'is not a decimal or 0x… integer' : 'does not fit in 64 bits';
      throw new InputError(`${quote(decodeText(token.bytes, start, end))} ${problem}.`);
    }
    return this.keys.intern(this.normalised, 0, this.normalised.length);
  }

  private normalise(
    { bytes }: ByteBuffer,
    start: number,
    end: number,
  ): ReturnType<typeof parseInteger> | 'folded' {
    const { normalised } = this;
    if (this.options.integers) {
      normalised.length = 8;
      return parseInteger(bytes, start, end, normalised.view);
    }
    normalised.reserve(end - start);
    normalised.length = end - start;
    for (let at = start; at < end; at++) {
      const byte = bytes[at];
      if (byte >= 0x80) {
        normalised.setText(decodeText(bytes, start, end).toLowerCase());
        break;
      }
      normalised.bytes[at - start] = byte >= 0x41 && byte <= 0x5a ? byte | 0x20 : byte;
    }
    return 'folded';
  }
}
