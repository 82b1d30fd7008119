import type * as vscode from 'vscode';
import type { Recipe } from '../protocol/recipe';
import { readShelf, SHELF_VERSION, type Shelf } from '../protocol/shelf';

const SHELF_KEY = 'tables';
/** What could not be read is copied here before anything overwrites it. */
const UNREAD_KEY = 'tables.unread';

let saved: readonly (Recipe | undefined)[] = [];

export function loadShelf(memento: vscode.Memento): ReturnType<typeof readShelf> {
  const stored = memento.get(SHELF_KEY);
  const shelf = readShelf(stored);
  if (shelf.problem && !shelf.isNewer) void memento.update(UNREAD_KEY, stored);
  saved = [shelf.recipes[shelf.active], ...shelf.recipes];
  return shelf;
}

/** Recipes are replaced, never changed, so comparing them by identity tells whether there is anything to write. */
export function saveShelf(memento: vscode.Memento, recipes: Recipe[], active?: Recipe): void {
  const current = [active, ...recipes];
  if (current.length === saved.length && current.every((recipe, index) => recipe === saved[index])) return;
  saved = current;
  if (readShelf(memento.get(SHELF_KEY)).isNewer) return;
  const shelf: Shelf = { version: SHELF_VERSION, recipes, active: Math.max(0, recipes.indexOf(active!)) };
  void memento.update(SHELF_KEY, shelf);
}
