// Why a hash does badly in one table.

import type { Cause } from './cause';
import { neighbouringHomes } from './clustering';
import { sampleCollisions } from './colliding-pairs';
import { constantTag } from './constant-tag';
import { ignoredFields, swappedFields, unhashedFields } from './field-causes';
import { groupByHash } from './hash-groups';
import { hotSpot } from './hot-spot';
import { identicalHashes } from './identical-hashes';
import { ignoredInput } from './ignored-input';
import { ignoredOrder, ignoresOrder, IGNORES_ORDER } from './ignored-order';
import type { Placement } from './placement';
import { unreachableBuckets } from './unreachable-buckets';

export const SAMPLED_PAIRS = 200;

/** A cause comes before the one that it brings about. */
export async function hashCauses(placement: Placement): Promise<Cause[]> {
  const tag = placement.isHashWeak ? await constantTag(placement) : undefined;
  const causes = [
    ...(placement.isHashWeak && placement.sharesHomes ? await causesOfSharedHomes(placement) : []),
    await hotSpot(placement),
    // Moving the homes also draws new tags, so it would be credited with their cure.
    tag ?? (placement.isHashWeak ? await neighbouringHomes(placement) : undefined),
  ];
  return withIncurableFirst(causes.filter((cause) => cause !== undefined));
}

/** Identical hashes, and the input whose loss makes them, outlast any mixing or size, so they outrank what does not. */
function withIncurableFirst(causes: Cause[]): Cause[] {
  const last = causes.findIndex(({ code }) => code === 'identical-hashes');
  const curable = causes.filter(({ code, mixing }) => mixing ?? code === 'clustering');
  const saving = Math.max(0, ...curable.map((cause) => cause.saving));
  return causes.map((cause, at) =>
    at <= last ? { ...cause, saving: Math.max(cause.saving, saving) } : cause,
  );
}

async function causesOfSharedHomes(placement: Placement): Promise<(Cause | undefined)[]> {
  const groups = await groupByHash(placement);
  const identical = groups && (await identicalHashes(placement, groups));
  const unreachable = await unreachableBuckets(placement, groups);
  if (placement.model.keys.kind.fields) return causesInFields(placement, identical, unreachable);
  // A number's high bytes never reach a small index. If its low bits are stuck, that says it better.
  if (!placement.model.keys.kind.isSpelledOut && unreachable?.hasReason && !identical) return [unreachable];

  const collisions = sampleCollisions(placement, SAMPLED_PAIRS);
  let ignored = await ignoredInput(placement, collisions);
  if (!ignored && (await ignoresOrder(placement, collisions))) {
    ignored = ignoredOrder(placement, collisions);
    if (!ignored && identical) identical.message += ` ${IGNORES_ORDER}, too.`;
  }
  // If it accounts for most of the identical hashes, it is their reason, and the two save the same.
  if (ignored && identical && ignored.saving > identical.saving / 2)
    ignored.saving = Math.max(ignored.saving, identical.saving);
  return [ignored, identical, unreachable];
}

async function causesInFields(
  placement: Placement,
  identical?: Cause,
  unreachable?: Cause & { hasReason: boolean },
): Promise<(Cause | undefined)[]> {
  const unhashed = identical && (await unhashedFields(placement));
  // Stuck bits keep fields from the index that do reach the hash, and those are not the ones to name.
  const isMasked = unhashed && unreachable?.hasReason && unreachable.mixing;
  const ignored = isMasked
    ? undefined
    : await ignoredFields(placement, sampleCollisions(placement, SAMPLED_PAIRS));
  if (ignored && identical) ignored.saving = Math.max(ignored.saving, identical.saving);
  if (unhashed && !ignored)
    return [
      { ...identical, message: `${identical.message} ${unhashed.message}`, advice: unhashed.advice },
      unreachable,
    ];
  const first = identical ?? unreachable;
  const swapped = first && !ignored ? swappedFields(placement) : undefined;
  if (swapped) first!.message += ` ${swapped}`;
  return [ignored, identical, unreachable];
}
