// Tells a run line by line: before each, whatever has changed since the last.

import type { Event } from '../../../managed/protocol';
import type { Objects, Things } from './objects';

/** The second is the work of comparing the objects, and is a few seconds' worth. */
const [MOST_STEPS, MOST_CELLS] = [100_000, 20_000_000];

export class Recording {
  readonly events: Event[] = [];
  isCut = false;
  private steps = 0;
  private readonly told = new Map<unknown, string>();

  /** `groups` gives the globals, what the trial holds, and the variables of each running function. */
  constructor(
    private readonly objects: Objects,
    private readonly groups: () => Things[],
  ) {}

  add(event: Event): void {
    if (this.isCut) return;
    this.events.push(event);
    if (event[0] === 'enter' || event[0] === 'leave') this.told.delete('locals');
    if (event[0] === 'step') this.isCut = ++this.steps >= MOST_STEPS || this.objects.cells > MOST_CELLS;
  }

  tellChanges(): void {
    if (this.isCut) return;
    const {
      values: [globals, held, ...locals],
      rows,
    } = this.objects.read(this.groups());
    this.isCut = !rows;
    for (const row of rows ?? []) this.tell(row[0], ['row', row]);
    this.tell('globals', ['globals', globals]);
    this.tell('held', ['held', held]);
    if (locals.length > 0) this.tell('locals', ['locals', locals.at(-1)!]);
  }

  private tell(key: unknown, event: Event): void {
    const text = JSON.stringify(event);
    if (this.told.get(key) !== text) this.add(event);
    this.told.set(key, text);
  }
}
