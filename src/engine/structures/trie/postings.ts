import type { Corpus } from '../../keys/corpus';
import { readKeys } from '../../keys/read';
import type { Source } from '../../keys/source';
import { withRoom } from '../../util/arrays';
import { NIL } from '../nodes';

export interface Posting {
  file: string;
  /** The term frequency: how often the word occurs in this file. */
  count: number;
}

/** For each key, a list of the files it occurs in. The length of that list is its document frequency. */
export class Postings {
  private readonly first: Int32Array;
  /** Three numbers per posting: source, count, next. */
  private entries: Uint32Array = new Uint32Array(0);
  private length = 0;

  private constructor(
    private readonly sources: readonly Source[],
    keys: number,
  ) {
    this.first = new Int32Array(keys).fill(NIL);
  }

  /** A corpus keeps only totals, so with several sources each is counted again by itself. */
  static async of(corpus: Corpus, sources: readonly Source[]): Promise<Postings> {
    const postings = new Postings(sources, corpus.size);
    for (let source = sources.length - 1; source >= 0; source--) {
      const { keys, size } =
        sources.length === 1
          ? corpus
          : (await readKeys([sources[source]], corpus.options, { onRefused: () => undefined })).corpus;
      for (let key = 0; key < size; key++)
        postings.prepend(
          corpus.keys.find(keys.arena, keys.offsets[key], keys.offsets[key + 1]),
          source,
          keys.counts[key],
        );
    }
    return postings;
  }

  of(key: number): Posting[] {
    const postings: Posting[] = [];
    for (let at = this.first[key] ?? NIL; at !== NIL; at = this.entries[at + 2] | 0)
      postings.push({ file: this.sources[this.entries[at]].name, count: this.entries[at + 1] });
    return postings;
  }

  private prepend(key: number, source: number, count: number): void {
    this.entries = withRoom(this.entries, this.length + 3);
    this.entries.set([source, count, this.first[key]], this.length);
    this.first[key] = this.length;
    this.length += 3;
  }
}
