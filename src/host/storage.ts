import type * as vscode from 'vscode';
import type { Recipe } from '../protocol/recipe';
import { readStoredTables, TABLES_VERSION, type StoredTables } from '../protocol/stored-tables';

const TABLES_KEY = 'tables';
/** What could not be read is copied here before anything overwrites it. */
const UNREAD_KEY = 'tables.unread';

let saved: readonly (Recipe | undefined)[] = [];

export function loadTables(memento: vscode.Memento): ReturnType<typeof readStoredTables> {
  const stored = memento.get(TABLES_KEY);
  const tables = readStoredTables(stored);
  if (tables.problem && !tables.isNewer) void memento.update(UNREAD_KEY, stored);
  saved = [tables.recipes[tables.active], ...tables.recipes, undefined, ...tables.closed];
  return tables;
}

/** Recipes are replaced, never changed, so comparing them by identity tells whether there is anything to write. */
export function saveTables(
  memento: vscode.Memento,
  recipes: Recipe[],
  closed: Recipe[],
  active?: Recipe,
): void {
  const current = [active, ...recipes, undefined, ...closed];
  if (current.length === saved.length && current.every((recipe, index) => recipe === saved[index])) return;
  saved = current;
  if (readStoredTables(memento.get(TABLES_KEY)).isNewer) return;
  const tables: StoredTables = {
    version: TABLES_VERSION,
    recipes,
    active: Math.max(0, recipes.indexOf(active!)),
    closed,
  };
  void memento.update(TABLES_KEY, tables);
}
