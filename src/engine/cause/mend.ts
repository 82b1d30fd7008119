// Tries small changes on a copy of the code, and keeps one only if the failure goes with it.

import type { Location } from '../program/program';
import type { Recording } from '../recording/recording';
import { USUAL_MISTAKES, type Change, type StudiedTarget } from '../target/study';
import { InputError } from '../util/errors';
import type { Case, Cause } from './case';
import { Experiment } from './experiment';
import { proposalsFor, type Proposal } from './missing/proposals';
import { firstRound, secondRound } from './missing/rounds';
import { causeOf } from './sayings';
import { Sieve, type Candidate } from './sieve';

/** Each is a whole check. */
const MOST_RECHECKS = 2;
/** Each is put to every other script. */
const MOST_PARTIAL = 3;

const isUsual = ({ mistake }: Pick<Change, 'mistake'>): boolean =>
  (USUAL_MISTAKES as readonly string[]).includes(mistake);
const isTighter = ({ before, after }: Change): boolean => before.replace(/([<>])=/, '$1') === after;

export interface Suspicion {
  /** Those that ran, the likeliest first. */
  lines: Location[];
  /** With it, statements that may be missing are tried too. */
  recording?: Recording;
  /** The line that the recording points at. */
  likeliest?: Location;
  /** Memory has shown where the fault is, so only a usual mistake is looked for elsewhere. */
  isSuspect?: (line: Location) => boolean;
  /** An index or an address was outside its array. */
  isOverrun: boolean;
  /** The recording has shown the mistake, in a run that does not fail. A change then only must not make it fail. */
  isSeen?: boolean;
}

export async function mend(
  target: StudiedTarget,
  found: Case,
  suspicion: Suspicion,
): Promise<Cause | undefined> {
  try {
    return await new Search(target, found, suspicion).cause();
  } catch (error) {
    // A changed program may do anything, and what it does is no reason to lose the verdict.
    if (error instanceof InputError || error instanceof SyntaxError) return undefined;
    throw error;
  }
}

class Search {
  private readonly experiment: Experiment;
  private readonly sieve: Sieve;
  /** Those that pass every script, and in which a whole new check finds some fault. */
  private readonly rejected: Candidate[] = [];

  constructor(
    private readonly target: StudiedTarget,
    private readonly found: Case,
    private readonly suspicion: Suspicion,
  ) {
    this.experiment = new Experiment(target);
    this.sieve = new Sieve(found, this.experiment, target);
  }

  async cause(): Promise<Cause | undefined> {
    const { target, found, suspicion } = this;
    const { recording, lines, isSuspect = () => true } = suspicion;
    const proposals = recording && found.others ? proposalsFor(target, recording, isSuspect) : undefined;
    const tried = proposals ? firstRound(proposals, target.code, lines) : [];
    const candidates = await this.candidatesFor(lines, tried);
    let whole = (await this.confirmedIn(candidates)) ?? (await this.refusalIn(candidates, tried));
    if (!whole && proposals && !this.isOver) {
      const near = this.sieve.passing.flatMap(({ change }) =>
        tried.filter((each) => each === change.addition),
      );
      whole = await this.confirmedIn(await this.candidatesFor([], secondRound(proposals, tried, near)));
    }
    if (whole) return causeOf(target.code, whole.change, true);
    const partial = await this.partial();
    return partial && causeOf(target.code, partial.change, isUsual(partial.change));
  }

  private get isOver(): boolean {
    return this.experiment.isOver || this.rejected.length >= MOST_RECHECKS;
  }

  /** The likeliest first. */
  private async candidatesFor(lines: Location[], proposals: readonly Proposal[]): Promise<Candidate[]> {
    const { found } = this;
    const { isSuspect = () => true, isOverrun, isSeen } = this.suspicion;
    if (lines.length + proposals.length === 0) return [];
    // Turning any test round avoids some crash, so that proves nothing where no answer can be checked.
    const accepts = (change: Pick<Change, 'mistake' | 'location'>): boolean =>
      isUsual(change) ||
      (isSuspect(change.location) &&
        (found.others !== undefined || (isOverrun && change.mistake === 'operator')));
    const built = await this.target.study.withChanges(lines, accepts, proposals);
    if (!built) return [];
    const changed = this.experiment.targetsFor(built.run);
    // The failure may hang on how the program is built.
    if (!isSeen && (await found.passes(changed(0)))) return [];
    const ranks = new Map(built.changes.map((change) => [change, this.rankOf(change)]));
    return built.changes
      .filter((change) => found.others ?? (isUsual(change) || isTighter(change)))
      .sort((one, other) => ranks.get(one)! - ranks.get(other)!)
      .map((change) => ({ change, target: changed(change.id) }));
  }

  /** Wherever it is, a line that is there and is wrong comes before one that is missing. Taking a line away comes last. */
  private rankOf(change: Change): number {
    const { mistake, location, addition } = change;
    const isMarked = location.line === this.suspicion.likeliest?.line;
    const order = [
      isUsual(change),
      !addition && mistake !== 'extra-statement' && isMarked,
      !addition && mistake !== 'extra-statement' && this.isBesideMark(change),
      addition && this.isBesideMark(change),
      !addition && mistake !== 'extra-statement',
      addition,
      true,
    ];
    return order.findIndex(Boolean);
  }

  /** It is in the function that the recording points at. */
  private isBesideMark({ location }: Change): boolean {
    const [{ code }, { likeliest }] = [this.target, this.suspicion];
    return likeliest !== undefined && code.functionAt(location) === code.functionAt(likeliest);
  }

  private async confirmedIn(candidates: readonly Candidate[]): Promise<Candidate | undefined> {
    for await (const candidate of this.sieve.survivors(candidates)) {
      if (isUsual(candidate.change) || this.isWhereSeen(candidate.change)) return candidate;
      if (await this.passesNewCheck(candidate)) return candidate;
      if (this.rejected.push(candidate) >= MOST_RECHECKS) break;
    }
    return undefined;
  }

  /** Memory and the experiment point at the same line, each on its own, so no third opinion is needed. */
  private isWhereSeen({ location, mistake }: Change): boolean {
    const { isSuspect, likeliest } = this.suspicion;
    return isSuspect !== undefined && location.line === likeliest?.line && mistake !== 'extra-statement';
  }

  /** A program that never turns a value away was learnt to have no limit. So the scripts cannot judge a refusal. */
  private async refusalIn(
    candidates: Candidate[],
    tried: readonly Proposal[],
  ): Promise<Candidate | undefined> {
    const refusal = tried.find(({ followsMessage }) => followsMessage);
    const candidate = refusal && candidates.find(({ change }) => change.addition === refusal);
    return candidate && (await this.passesNewCheck(candidate)) ? candidate : undefined;
  }

  private async passesNewCheck({ target }: Candidate): Promise<boolean> {
    const { recheck } = this.found;
    if (!recheck) return true;
    const codes = await this.experiment.aside(() => recheck(target));
    // A slow table is no mended one: a change that stops it from growing avoids every fault in the growing.
    return codes?.every((code) => code === 'leak' || code === 'undefined-behaviour') ?? false;
  }

  /** A program may have a second fault, and then no one change makes it sound. */
  private async partial(): Promise<Candidate | undefined> {
    const isLikely = ({ change }: Candidate): boolean =>
      isUsual(change) || (change.mistake !== 'extra-statement' && this.isBesideMark(change));
    const excused = this.sieve.passing.filter((each) => this.sieve.excused.includes(each) && isLikely(each));
    const usual = excused.filter(({ change }) => isUsual(change));
    for (const candidate of [...new Set([...usual, ...this.rejected, ...excused])].slice(0, MOST_PARTIAL))
      if (this.rejected.includes(candidate) || (await this.sieve.isHarmless(candidate))) return candidate;
    return undefined;
  }
}
