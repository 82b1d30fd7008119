import type { Diagram, PlaybackStep, Tone } from '../trace/playback';
import { plural } from '../util/format';
import { NIL } from './nodes';

/** Steps past this many are counted, not drawn. */
const MOST_STEPS = 200;

/** What one step is about. */
export interface Focus {
  node?: number;
  tone?: Tone;
  /** The pointer of `node` that has just changed. */
  field?: 'next' | 'previous';
  /** Local variables that take new values. */
  variables?: Record<string, number>;
}

export interface Scene extends Focus {
  variables: Record<string, number>;
  /** The nodes that have been in focus, the latest last. */
  trail: number[];
  isFinal?: boolean;
}

/** Records an operation as its own code reports it. The pseudocode is the lines that ran, in order of first use. */
export class Narrator {
  readonly steps: PlaybackStep[] = [];
  readonly listing: string[] = [];
  private readonly variables: Record<string, number> = {};
  private trail: number[] = [];
  private skipped = 0;
  private last: Focus = {};

  constructor(private readonly paint: (scene: Scene) => Diagram) {}

  /** The sentence is a function because most steps of a long operation are never worded. */
  step(code: string, sentence: () => string, focus: Focus = {}): void {
    Object.assign(this.variables, focus.variables);
    this.last = focus;
    if (focus.node !== undefined && focus.node !== NIL && this.trail.push(focus.node) > 2 * MOST_STEPS)
      this.trail = this.trail.slice(-MOST_STEPS);
    if (this.steps.length >= MOST_STEPS) {
      this.skipped++;
      return;
    }
    if (!this.listing.includes(code)) this.listing.push(code);
    this.record(focus.tone ?? 'look', sentence(), this.listing.indexOf(code), {
      ...focus,
      variables: this.variables,
      trail: this.trail,
    });
  }

  finish(outcome: string): void {
    const { node, tone } = this.last;
    const text =
      this.skipped > 0 ? `After ${plural(this.skipped, 'more step')}: ${outcome}.` : `Done: ${outcome}.`;
    this.record('done', text, -1, { node, tone, variables: {}, trail: this.trail, isFinal: true });
  }

  private record(kind: string, text: string, line: number, scene: Scene): void {
    this.steps.push({ kind, text, listing: 0, line, picture: this.paint(scene) });
  }
}

/** The variables that point at a node. */
export function pointersAt(variables: Record<string, number>, node: number): string[] {
  return Object.keys(variables).filter((name) => variables[name] === node);
}
