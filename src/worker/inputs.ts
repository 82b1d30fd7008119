import { columnNames } from '../engine/keys/splitters/csv-header';
import { fieldNames } from '../engine/keys/splitters/field';
import { readSample } from '../engine/keys/read';
import type { Source } from '../engine/keys/source';
import { decodeText, encodeText } from '../engine/keys/utf8';
import { InputError } from '../engine/util/errors';
import type { SourceInput, SourceShape } from '../protocol/worker';
import { fileSource } from '../system/files';

const SAMPLE_BYTES = 2 ** 16;
const MOST_CHOICES = 200;

/** Content that the host has sent ahead, because only it can read an editor or a virtual file system. */
export class Inputs {
  private readonly held = new Map<number, Uint8Array[]>();

  hold(held: number, content: string | Uint8Array): void {
    if (!this.held.has(held)) this.held.set(held, []);
    this.held.get(held)!.push(typeof content === 'string' ? encodeText(content) : content);
  }

  /** The source takes over any content that was held for it. */
  take(input: SourceInput): Source {
    if ('path' in input) return fileSource(input.path, input.name);
    const chunks = this.held.get(input.held) ?? [];
    this.held.delete(input.held);
    return { name: input.name, decoded: input.decoded, open: () => chunks };
  }
}

export async function shapeOf(source: Source, encoding?: string): Promise<SourceShape> {
  const sample = await readSample(source, SAMPLE_BYTES, encoding);
  const text = decodeText(sample.bytes, 0, sample.length);
  const isJson = /^\s*[[{]/.test(text);
  const columns = isJson ? [] : columnNames(sample);
  const isTable =
    /\.[ct]sv$/i.test(source.name) || (columns.length > 1 && !/[.!?]\s/.test(text) && text.includes('\n'));
  let fields: string[] = [];
  try {
    if (isJson) fields = fieldNames(sample);
  } catch (error) {
    // Text may begin with a bracket without being JSON.
    if (!(error instanceof InputError)) throw error;
  }
  return {
    columns: isTable ? columns.slice(0, MOST_CHOICES) : [],
    fields,
    isList: !isTable && !isJson && !/\S[ \t]+\S/.test(text),
  };
}
