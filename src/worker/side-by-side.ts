import type { TableModel } from '../engine/tables/model';
import type { TableOptions } from '../engine/tables/options';
import { playOperation } from '../engine/trace/play';
import type { Playback } from '../engine/trace/playback';

/** Traces one lookup in several tables of the same keys, and keeps those tables for the next. */
export class SideBySide {
  private built = new Map<string, TableModel>();

  constructor(private readonly build: (options: TableOptions) => Promise<TableModel>) {}

  /** The key must have an id already. */
  async trace(key: string, tables: TableOptions[]): Promise<Playback[]> {
    const entries: [string, TableModel][] = [];
    for (const options of tables) {
      const name = JSON.stringify(options);
      const known = this.built.get(name);
      entries.push([
        name,
        known && known.hashes.size === known.keys.size ? known : await this.build(options),
      ]);
    }
    this.built = new Map(entries);
    return entries.map(([, model]) => playOperation(model, { verb: 'find', key }));
  }
}
