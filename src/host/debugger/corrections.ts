import type * as vscode from 'vscode';
import type { Shape } from '../../engine/shape/snapshot';

const KEY = 'shapes';
const VERSION = 1;

/** What the user has corrected in the guess, by the name of the variable's type. */
export class Corrections {
  constructor(private readonly memento: vscode.Memento) {}

  of(type: string): Shape {
    return this.all().get(plain(type)) ?? {};
  }

  add(type: string, shape: Shape): void {
    const all = this.all().set(plain(type), { ...this.of(type), ...shape });
    void this.memento.update(KEY, { version: VERSION, shapes: [...all] });
  }

  private all(): Map<string, Shape> {
    const stored = this.memento.get<{ version?: number; shapes?: [string, Shape][] }>(KEY);
    const shapes =
      stored?.version === VERSION && Array.isArray(stored.shapes) ? stored.shapes.filter(Array.isArray) : [];
    return new Map(shapes.map(([type, shape]) => [plain(String(type), false), shape]));
  }
}

/** A struct and a pointer to it are one type here. */
function plain(type: string, dropsPointer = true): string {
  const bare = type.replace(/\b(const|volatile|struct)\b|[\s&]/g, '');
  return dropsPointer ? bare.replace(/(?<!\*)\*$/, '') : bare;
}
