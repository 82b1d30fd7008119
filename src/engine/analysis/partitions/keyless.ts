// Rows with no key. Where they go is the system's choice, so without a partitioner it can only be supposed.

import type { TableModel } from '../../tables/model';
import { formatCount, formatPercent, plural } from '../../util/format';
import { TELLING_SHARE, type Cause } from '../findings/cause';
import type { Table } from '../../tables/table';
import { formatSkew, rowsIn, spreadOf, type Spread } from './spread';

/** The spread of all the rows whose partition is known. `table` may be an experiment's. */
export function spreadOfRows(model: TableModel, table: Table = model.table): Spread {
  const rows = rowsIn(table, model.keys.counts);
  const { skipped } = model.corpus;
  const keyless = model.spec.partitioner?.keyless;
  if (keyless === 'spread') return spreadOf(dealt(rows, skipped));
  if (keyless) rows[keyless(rows.length)] += skipped;
  return spreadOf(rows);
}

function dealt(rows: Float64Array, more: number): Float64Array {
  return rows.map((count, partition) => count + Math.floor((more + partition) / rows.length));
}

/** The spread if rows with no key, which the system sends to one partition, were dealt to all. */
export function withKeylessDealt(model: TableModel, spread: Spread): Spread {
  if (typeof model.spec.partitioner?.keyless !== 'function') return spread;
  return spreadOf(dealt(rowsIn(model.table, model.keys.counts), model.corpus.skipped));
}

export function keylessRows({ corpus, spec }: TableModel, spread: Spread, cured: Spread): Cause | undefined {
  const saving = spread.skew - cured.skew;
  if (saving <= 0 || (cured.verdict !== 'good' && saving < TELLING_SHARE * (spread.skew - 1)))
    return undefined;
  const share = formatPercent(corpus.skipped / (corpus.skipped + corpus.tokens));
  return {
    code: 'hot-key',
    message: `${spec.partitioner!.label} takes the rows with no key for one key, NULL, which has ${share} of the rows. No hash can help.`,
    keys: [],
    advice:
      'Filter those rows out, or give each a random key. ' +
      `With them dealt evenly, the busiest partition gets ${formatSkew(cured.skew)} times its share.`,
    saving,
  };
}

/** Follows the verdict. */
export function keylessSentence({ corpus: { skipped, tokens }, spec }: TableModel, spread?: Spread): string {
  if (skipped === 0) return '';
  const rows = ` ${formatCount(skipped)} of ${plural(tokens + skipped, 'row')} ${skipped === 1 ? 'has' : 'have'} no key`;
  const keyless = spec.partitioner?.keyless;
  if (!spread || (spec.partitioner && !keyless)) return `${rows}.`;
  const partitions = spread.rows.length;
  if (keyless === 'spread') return `${rows}, and Kafka spreads such rows over all partitions.`;
  if (keyless) return `${rows}, and all such rows go to partition ${keyless(partitions)}.`;
  const skew = ((spread.mean + skipped) * partitions) / (tokens + skipped);
  return `${rows}, and the verdict leaves such rows out. If they share a partition, it gets about ${formatSkew(skew)} times its share.`;
}
