// Why records collide, in terms of their fields.

import { keyBytes } from '../../keys/key-list';
import { cellsOf, joinCells } from '../../keys/kinds/cells';
import { range, spreadSample } from '../../util/arrays';
import { capitalise } from '../../util/format';
import { hashesOf } from './byte-probes';
import { TELLING_SHARE, type Cause } from './cause';
import { describeShare, savingOfShare, type Pair } from './colliding-pairs';
import type { Placement } from './placement';

const SAMPLE_KEYS = 48;
const HASH_EVERY_FIELD = 'Let every field that equality compares change the hash.';

type Cells = Uint8Array[];

export const isSameCell = (first: Uint8Array, second: Uint8Array): boolean =>
  first.length === second.length && first.every((byte, at) => byte === second[at]);

function cellsOfKey({ model: { keys } }: Placement, key: number): Cells {
  return cellsOf(
    keys.kind.fields!.map(({ type }) => type),
    keyBytes(keys, key),
  );
}

/** Whether a change that makes other keys of some never alters their home, or their hash. Both are hashed in one run. */
async function neverAlters(
  placement: Placement,
  what: 'home' | 'hash',
  change: (cells: Cells, other: Cells) => Cells,
): Promise<boolean> {
  const sample = Array.from(spreadSample(placement.storedKeys, SAMPLE_KEYS), (key) =>
    cellsOfKey(placement, key),
  );
  const pairs = sample
    .flatMap((cells, at) =>
      [1, 7, 19].map((step) => [cells, change(cells, sample[(at + step) % sample.length])].map(joinCells)),
    )
    .filter(([key, changed]) => !isSameCell(key, changed));
  const hashes = pairs.length > 0 ? await hashesOf(placement, pairs.flat()) : undefined;
  const { reduction, buckets } = placement.table;
  const home = (key: number): number => reduction.home(hashes!, key, buckets);
  const isSame = (key: number): boolean =>
    what === 'hash' ? hashes!.equals(key, hashes!, key + 1) : home(key) === home(key + 1);
  return hashes !== undefined && pairs.every((_, at) => isSame(2 * at));
}

async function fieldsThatNeverAlter(placement: Placement, what: 'home' | 'hash'): Promise<number[]> {
  const found: number[] = [];
  for (const at of placement.model.keys.kind.fields!.keys())
    if (await neverAlters(placement, what, (cells, other) => cells.with(at, other[at]))) found.push(at);
  return found;
}

function namesOf({ model }: Placement, fields: number[]): string {
  return fields.map((at) => `\`${model.keys.kind.fields![at].name}\``).join(' and ');
}

/** The reason for identical hashes, if it is that the hash leaves out a field. */
export async function unhashedFields(
  placement: Placement,
): Promise<Pick<Cause, 'message' | 'advice'> | undefined> {
  const unhashed = await fieldsThatNeverAlter(placement, 'hash');
  if (unhashed.length === 0) return undefined;
  return { message: `The hash ignores ${namesOf(placement, unhashed)}.`, advice: HASH_EVERY_FIELD };
}

export async function ignoredFields(placement: Placement, collisions: Pair[]): Promise<Cause | undefined> {
  const ignored = await fieldsThatNeverAlter(placement, 'home');
  const explained = collisions.filter((pair) => {
    const [first, second] = pair.map((key) => cellsOfKey(placement, key));
    return first.every((cell, at) => ignored.includes(at) || isSameCell(cell, second[at]));
  });
  const share = explained.length / collisions.length;
  if (!(share >= TELLING_SHARE)) return undefined;
  const names = namesOf(placement, ignored);
  return {
    code: 'ignored-input',
    message: `${names} never ${ignored.length === 1 ? 'reaches' : 'reach'} the index. ${capitalise(describeShare(share))} differ only in that.`,
    keys: placement.names(explained[0]),
    advice: HASH_EVERY_FIELD,
    saving: savingOfShare(placement, share),
    blamesHash: true,
  };
}

/** A sentence about two fields that can change places without moving a key, if the keys have such twins. */
export function swappedFields(placement: Placement): string | undefined {
  const { model, table, storedKeys } = placement;
  const fields = model.keys.kind.fields!;
  const twins = range(0, fields.length)
    .flatMap((second) => range(0, second).map((first) => [first, second]))
    .filter(([first, second]) => fields[first].type.id === fields[second].type.id);
  for (const [first, second] of twins.slice(0, 6)) {
    const swapped = (cells: Cells): Cells => cells.with(first, cells[second]).with(second, cells[first]);
    const found = Array.from(spreadSample(storedKeys, 4 * SAMPLE_KEYS)).flatMap((key) => {
      const twin = model.keys.findBytes(joinCells(swapped(cellsOfKey(placement, key))));
      return twin >= 0 && twin !== key ? [[key, twin]] : [];
    });
    if (found.length < 4 || found.some(([key, twin]) => table.homeOf(key) !== table.homeOf(twin))) continue;
    const example = placement.names(found[0]).join(' and ');
    return `\`${fields[first].name}\` and \`${fields[second].name}\` can change places: (a, b) and (b, a) collide, as ${example} do.`;
  }
  return undefined;
}
