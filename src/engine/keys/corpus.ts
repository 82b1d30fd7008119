import { InputError } from '../util/errors';
import { capitalise, quote } from '../util/format';
import type { Block } from './block';
import { ByteBuffer } from './byte-buffer';
import { GivenHashes } from './given-hashes';
import { ABSENT, KeyLimitError, KeySet } from './key-set';
import type { KeyParser } from './kinds/kind';
import { kindOf } from './kinds/registry';
import type { KeyOptions } from './options';
import type { Tokens, TokenSink } from './splitters/splitter';
import { decodeText } from './utf8';

/** Stored for a key whose first occurrence lies beyond 4 GiB, where no editor can go. */
const FAR_AWAY = 0xffffffff;

/** Counts tokens into a key set, each in the form that its kind stores. */
export class Corpus implements TokenSink {
  keys: KeySet;
  readonly givenHashes?: GivenHashes;
  tokens = 0;
  /** Rows that had no key. */
  skipped = 0;
  /** Keys with smaller ids came from the sources; later ones were typed in. */
  size = 0;
  /** The id of the first new key of each source. */
  private sourceStarts: number[] = [];
  /** The keys as they were read, and the id that each has since equal ones were united. */
  private spellings?: { keys: KeySet; ids: Int32Array };
  private readonly spelled = new ByteBuffer();
  private readonly normalised = new ByteBuffer();
  private readonly parse?: KeyParser;

  constructor(readonly options: KeyOptions = {}) {
    this.keys = new KeySet(kindOf(options));
    this.parse = this.keys.kind.parser(options);
    if (options.hashColumn !== undefined) this.givenHashes = new GivenHashes(options.hashColumn);
  }

  get isUnited(): boolean {
    return this.spellings !== undefined;
  }

  /** Makes one key of those that the user's type takes for equal. `firsts` has the earliest equal of each key. */
  unite(firsts: Int32Array): void {
    const old = this.keys;
    const keys = new KeySet(old.kind);
    const ids = new Int32Array(old.size);
    const keptBefore = new Int32Array(old.size + 1);
    for (let key = 0; key < old.size; key++) {
      const isFirst = firsts[key] === key;
      ids[key] = isFirst ? keys.intern(old.arena, old.offsets[key], old.offsets[key + 1]) : ids[firsts[key]];
      if (isFirst) keys.positions[ids[key]] = old.positions[key];
      keys.counts[ids[key]] += old.counts[key];
      keptBefore[key + 1] = keys.size;
    }
    this.sourceStarts = this.sourceStarts.map((first) => keptBefore[first]);
    this.size = keptBefore[this.size];
    [this.keys, this.spellings] = [keys, { keys: old, ids }];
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

  addRow(token: ByteBuffer, block: Block, start: number, hash?: ByteBuffer): void {
    this.count(token, 0, token.length, block, start, hash);
  }

  skip(): void {
    this.skipped++;
  }

  addAll(block: Block, batch: Tokens): boolean {
    const { keys } = this;
    const { edges, count } = batch;
    // One at a time, a token that is refused can be named with its line.
    if (this.parse || !keys.hasRoomFor(count, edges[2 * count - 1] - edges[0])) return false;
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

  addRepeats(block: Block, batch: Tokens, times: Uint32Array): void {
    const { edges, count } = batch;
    const ids = this.parse ? undefined : this.keys.internAll(block, batch);
    for (let token = 0; token < count; token++) {
      const id = ids ? ids[token] : this.intern(block, edges[2 * token], edges[2 * token + 1]);
      this.keys.counts[id] += times[token];
      this.tokens += times[token];
    }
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
      if (id === ABSENT)
        throw new InputError(`A key cannot be empty: these keys are ${this.keys.kind.noun}.`);
      return id;
    } catch (error) {
      throw error instanceof KeyLimitError ? new InputError(capitalise(error.message)) : error;
    }
  }

  /** Like `idOf`, but adds nothing: a new or malformed key is `ABSENT`. */
  knownId(text: string): number {
    const { spelled, normalised } = this;
    spelled.setText(text);
    if (!this.parse) return this.keys.find(spelled, 0, spelled.length);
    const outcome = this.parse(spelled.bytes, 0, spelled.length, normalised);
    const isValid = outcome === 'key' || outcome === 'negative';
    return isValid ? (this.unitedId() ?? this.keys.find(normalised, 0, normalised.length)) : ABSENT;
  }

  /** Of the key that was last parsed. */
  private unitedId(): number | undefined {
    const { spellings, normalised } = this;
    return spellings?.ids[spellings.keys.find(normalised, 0, normalised.length)];
  }

  private count(
    token: ByteBuffer,
    start: number,
    end: number,
    block: Block,
    place: number,
    hash?: ByteBuffer,
  ): void {
    const { keys } = this;
    let id: number;
    try {
      id = this.intern(token, start, end);
      if (hash && id !== ABSENT) this.givenHashes!.add(id, hash);
    } catch (error) {
      throw error instanceof InputError ? block.errorAt(Math.max(0, place), error.message) : error;
    }
    if (id === ABSENT) return this.skip();
    this.tokens++;
    keys.counts[id]++;
    if (id === this.size) keys.positions[this.size++] = Math.min(block.offset + place, FAR_AWAY);
  }

  private intern(token: ByteBuffer, start: number, end: number): number {
    if (!this.parse) return this.keys.intern(token, start, end);
    const outcome = this.parse(token.bytes, start, end, this.normalised);
    if (outcome === 'blank') return ABSENT;
    if (outcome === 'negative') this.keys.isSigned = true;
    if (typeof outcome === 'object')
      throw new InputError(
        `${quote(outcome.subject ?? decodeText(token.bytes, start, end))} ${outcome.problem}.`,
      );
    return this.unitedId() ?? this.keys.intern(this.normalised, 0, this.normalised.length);
  }
}
