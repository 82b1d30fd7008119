// The stored form of the kept tables. A change to `Recipe` that older data does not satisfy needs a new
// version here, and a migration from each earlier one.

import type { Recipe } from './recipe';

export const TABLES_VERSION = 2;

export interface StoredTables {
  version: typeof TABLES_VERSION;
  recipes: Recipe[];
  /** The index of the active recipe. */
  active: number;
  /** Tables that were closed with operations, the latest first. */
  closed: Recipe[];
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const isFlat = (value: unknown): boolean =>
  isObject(value) && Object.values(value).every((field) => typeof field !== 'object');
const isPosition = (value: unknown): boolean =>
  isObject(value) &&
  [value.line, value.character].every((part) => Number.isInteger(part) && Number(part) >= 0);

const isFingerprint = (value: unknown): boolean =>
  isObject(value) &&
  Number.isInteger(value.length) &&
  typeof value.head === 'string' &&
  typeof value.digest === 'string';

function isSource(value: unknown): boolean {
  if (!isObject(value) || typeof value.uri !== 'string' || !/^[a-z][\w+.-]*:/i.test(value.uri)) return false;
  if (value.fingerprint !== undefined && !isFingerprint(value.fingerprint)) return false;
  return (
    value.range === undefined ||
    (isObject(value.range) && isPosition(value.range.start) && isPosition(value.range.end))
  );
}

function isRecipe(value: unknown): value is Recipe {
  if (!isObject(value)) return false;
  const { kind, sources, keys, table, history } = value;
  const hasLists =
    Array.isArray(sources) &&
    sources.every(isSource) &&
    Array.isArray(history) &&
    history.every((script) => typeof script === 'string');
  return typeof kind === 'string' && hasLists && isFlat(keys) && isFlat(table);
}

/** Version 1 kept no closed tables, and its selections have no fingerprints. */
function migrated(stored: unknown): unknown {
  return isObject(stored) && stored.version === 1 ? { ...stored, version: 2, closed: [] } : stored;
}

/** Every recipe that can be read, and what to tell the user if some cannot. */
export function readStoredTables(
  written: unknown,
): Omit<StoredTables, 'version'> & { problem?: string; isNewer?: boolean } {
  const stored = migrated(written);
  if (stored === undefined) return { recipes: [], active: 0, closed: [] };
  if (isObject(stored) && Number(stored.version) > TABLES_VERSION) {
    return {
      recipes: [],
      active: 0,
      closed: [],
      isNewer: true,
      problem:
        'Your tables were stored by a newer Hashscope. They are kept for it, so tables made here will not survive a reload.',
    };
  }
  const listed = (name: string): unknown[] =>
    isObject(stored) && stored.version === TABLES_VERSION && Array.isArray(stored[name])
      ? stored[name]
      : [undefined];
  const [all, allClosed] = [listed('recipes'), listed('closed')];
  const [recipes, closed] = [all.filter(isRecipe), allClosed.filter(isRecipe)];
  const active = Math.max(0, recipes.indexOf(all[Number(isObject(stored) && stored.active)] as Recipe));
  return {
    recipes,
    active,
    closed,
    problem:
      recipes.length + closed.length < all.length + allClosed.length
        ? 'Some stored tables could not be read, and were left out.'
        : undefined,
  };
}
