import { sourceShape } from '../engine/keys/recognition/recognise';
import type { Source } from '../engine/keys/source';
import { encodeText } from '../engine/keys/utf8';
import { unlessRefused } from '../engine/util/errors';
import type { SourceInput, SourceShape } from '../protocol/worker';
import { fileSource } from '../system/files';
import { unpacking } from '../system/gzip';

/** Content that the host has sent ahead, because only it can read an editor or a virtual file system. */
export class Inputs {
  private readonly held = new Map<number, Uint8Array[]>();
  /** Those that the editor could not decode. */
  private readonly garbled = new Set<number>();

  hold(held: number, content: string | Uint8Array): void {
    if (!this.held.has(held)) this.held.set(held, []);
    if (typeof content === 'string' && content.includes('\ufffd')) this.garbled.add(held);
    this.held.get(held)!.push(typeof content === 'string' ? encodeText(content) : content);
  }

  /** The source takes over any content that was held for it. */
  take(input: SourceInput): Source {
    if ('path' in input) return fileSource(input.path, input.name);
    const chunks = this.held.get(input.held) ?? [];
    this.held.delete(input.held);
    // Keys that differ only in what the editor shows as � would become one.
    if (this.garbled.delete(input.held) && input.savedAt) return fileSource(input.savedAt, input.name);
    return unpacking({ name: input.name, decoded: input.decoded, open: () => chunks });
  }
}

export async function shapeOf(source: Source, encoding?: string): Promise<SourceShape> {
  const shape = await unlessRefused(() => sourceShape(source, encoding));
  const names = shape && 'columns' in shape ? shape.columns.map(({ name }) => name) : [];
  return { columns: shape?.format === 'table' ? names : [], fields: shape?.format === 'json' ? names : [] };
}
