import { variesWithSize } from '../engine/hashes/hasher';
import { TableModel } from '../engine/tables/model';
import type { TableOptions } from '../engine/tables/options';
import { prepare } from '../system/prepare';
import type { BuildContext, BuiltTable } from './build-context';

/** Takes over from the latest table whatever the options leave unchanged. `upTo` stops after that many keys. */
export async function buildTable(
  { text, plan, toolchain, latest, own, isHurried }: BuildContext,
  options: TableOptions,
  upTo?: number,
): Promise<BuiltTable> {
  const { corpus } = text.reading;
  const earlier = options.hashSource === undefined ? latest : own;
  const prepared = await prepare(corpus, plan, options, toolchain, earlier?.prepared, !isHurried);
  const { spec, hasher } = prepared;
  const isSameColumn =
    hasher === earlier?.model.hasher &&
    (!(variesWithSize(hasher) || earlier.model.hashes.own) ||
      spec.options.buckets === earlier.model.spec.options.buckets);
  const model = await TableModel.build(corpus, spec, hasher, {
    hashes: isSameColumn ? earlier.model.hashes : prepared.hashes,
    upTo,
  });
  const { total, points, resizes } = upTo !== undefined && latest ? latest.timeline : model.timeline;
  return { model, prepared, timeline: { total, points, resizes } };
}
