// Messages between the extension host and the webview. They travel as JSON.

import type { Pickable } from '../engine/binding/binding';
import type { Finding } from '../engine/analysis/report';
import type { KeyOptions } from '../engine/keys/options';
import type { Recognition } from '../engine/keys/recognition/recognise';
import type { TextPosition } from '../engine/keys/source';
import type { ReplaySummary } from '../engine/recording/scene';
import type { TableOptions } from '../engine/tables/options';
import type { Playback } from '../engine/trace/playback';
import type { CheckAction } from './check';
import type { Selection, SpellingSummary, Summary } from './summary';
import type { ComparisonProgress, Queries, SourceShape } from './worker';

/**
 * `updating`: its source changed and it is about to follow. `stale`: it will not follow until asked.
 * `unbuilt`: there is only its recipe, because it was restored, or its worker died.
 */
export type Status = 'current' | 'updating' | 'stale' | 'unbuilt';

export interface Header {
  id: number;
  name: string;
  kind: string;
  status: Status;
  /** Why it is not current, or what was left out of it. */
  remark?: string;
  /** What would get it built, if Rebuild alone would not. */
  remedy?: 'undo' | 'input';
  /** Another table has found a fault in the same file of code. */
  knownFault?: { id: number; text: string };
  /** Its keys were read or generated, not typed in. */
  hasSource: boolean;
  /** Building it runs the user's code. */
  runsCode: boolean;
  /** Otherwise it came from a debugger, and cannot be built from a recipe. */
  canRebuild: boolean;
  keys: KeyOptions;
  table: TableOptions;
  /** The options that judge the user's own hash, even if something else is being tried. */
  ownTable?: TableOptions;
  /** What is shown has a change that the user's code does not. `real` is the verdict on their code. */
  whatIf?: { real: Summary['verdict']; change: string };
  shape?: SourceShape;
  recognition?: Recognition;
  undoable: number;
  /** The table is shown as it was after this many keys. */
  upTo?: number;
  /** The verdict before the last save or fix. */
  /** Since the last save: which faults went, and which remain. */
  progress?: string;
  before?: Summary['verdict'];
}

/** Each property is sent only when it has changed. */
export interface ViewState {
  tables: { id: number; label: string }[];
  busy?: { text: string; share?: number; cancellable: boolean };
  /** An error that something done in the view ran into. */
  notice?: string;
  /** The name of a table that has just been closed, and can be reopened. */
  closed?: string;
  header?: Header;
  summary?: Summary;
  selection?: Selection;
  playback?: Playback;
  outcomes?: string;
  comparison?: ComparisonProgress;
  spelling?: SpellingSummary;
  /** Each has an id of its own, by which the view keeps its step. */
  replay?: ReplaySummary & { id: number };
}

export type SectionId = 'steps' | 'compare' | 'spelling' | 'replay';

export const VIEW_COMMANDS = [
  'buildFromFile',
  'newTable',
  'openExample',
  'testHashFunction',
  'checkTable',
  'compare',
  'copyMarkdown',
  'export',
  'rebuild',
  'undo',
  'clear',
  'reopenTable',
] as const;

export type ViewAction =
  | { type: 'command'; command: (typeof VIEW_COMMANDS)[number]; options?: object }
  | { type: 'activate'; id: number }
  | { type: 'configure'; kind: string; table: TableOptions; isFix?: boolean }
  // As pairs, so that an option to be cleared arrives as null and is not dropped.
  | { type: 'change'; options: [name: string, value: unknown][] }
  | { type: 'chooseDesign'; id?: string }
  | { type: 'leaveWhatIf' }
  | { type: 'rekey'; keys: KeyOptions }
  | { type: 'perform'; script: string }
  | { type: 'follow'; key: string }
  | { type: 'select'; bucket: number }
  | { type: 'scrub'; upTo: number }
  | { type: 'showCode'; location: NonNullable<Finding['location']> }
  | { type: 'showMisspelling'; word: string; position: TextPosition }
  | { type: 'savePicture'; name: string; format: 'svg' | 'png'; base64: string }
  | { type: 'correct'; role: string; value: string }
  | { type: 'check'; action: CheckAction }
  | { type: 'replay'; finding: number | 'main' }
  | { type: 'markLine'; location: NonNullable<Finding['location']> }
  | { type: 'closeReplay' }
  /** Without a name, the choice goes back to Hashscope. */
  | { type: 'bind'; verb: Pickable; name?: string }
  | { type: 'paused'; offer: 'runHash' | 'openKeys' | 'checkTable' }
  | { type: 'cancel' }
  | { type: 'dismiss' };

export type ViewMessage =
  | { type: 'ready' }
  | { type: 'revealed' }
  | { type: 'query'; id: number; method: keyof Queries; args: unknown[] }
  | ViewAction;

export type HostMessage =
  | { type: 'state'; changes: { [Name in keyof ViewState]?: ViewState[Name] | null } }
  | { type: 'answer'; id: number; result?: unknown; error?: string }
  // An action has been carried out or refused, and the state that it led to has been sent.
  | { type: 'handled' }
  | { type: 'reveal'; section: SectionId };
