// The target for a language with a garbage collector.

import { mkdir, writeFile } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { CodeError, compileError } from '../../../engine/own-hash/code-error';
import type { Toolchain } from '../../../engine/own-hash/toolchain';
import type { SourceFunction } from '../../../engine/program/program';
import { around, calledName, rewrite, type Edit, type Syntax } from '../../../engine/program/syntax';
import type { Recording } from '../../../engine/recording/recording';
import { Code } from '../../../engine/target/code';
import type { StudiedTarget } from '../../../engine/target/study';
import type { Run, Target, Trial } from '../../../engine/target/target';
import { InputError } from '../../../engine/util/errors';
import { scratchFolder } from '../../own-hash/scratch';
import type { TargetRequest } from '../language';
import { makeWorkplace, type Workplace } from '../workplace';
import { Callables, type OwnCallable } from './callables';
import { demonstrationOf } from './demonstration';
import { Driver } from './driver';
import { Holdings } from './holdings';
import { Layouts } from './layouts';
import { FailedChanges, type Copy, type Managed, type Purpose } from './managed';
import type { Source } from './source';
import { Marks } from './marks';
import { Orders } from './orders';
import type { Event, Plan, Result } from './protocol';
import { readRecording } from './read-recording';
import { Runs } from './runs';
import { Switches } from './switches';
import { ManagedWriter } from './writer';

/** Only call it when the user has asked for their code to be run. */
export async function openTarget(
  language: Managed,
  request: TargetRequest,
  toolchain: Toolchain,
): Promise<StudiedTarget> {
  const read = await Promise.all(request.files.map((file) => language.read(resolve(file))));
  const sources = [...read.map(([first]) => first), ...read.flat()].filter(
    (source, at, all) => all.findIndex(({ file }) => file === source.file) === at,
  );
  const folder = await scratchFolder(toolchain);
  const workplace = await makeWorkplace(
    folder,
    [toolchain.base ?? process.cwd(), dirname(sources[0].file)],
    sources,
    request.arguments ?? [],
  );
  return new MarkedProgram(language, sources, { folder, toolchain, ...workplace }).open(request);
}

/** An adapter's function that was left as it was written out. */
const isUnfinished = ({ name, member }: OwnCallable): boolean =>
  name.startsWith('adapted_') &&
  member.func.body.ofKind('call', 'construct', 'assign', 'subscript').length === 0;

/** A run that crashes is to end on the line that threw, and not after each of its functions has been left. */
function withoutUnwinding(events: Event[], frames: number): Event[] {
  const lastStep = events.findLastIndex(([kind]) => kind === 'step');
  const leaves = events.flatMap(([kind], at) => (kind === 'leave' && at > lastStep ? at : []));
  return frames > 0 ? events.slice(0, leaves.slice(-frames).at(0)) : events;
}

class MarkedProgram {
  private readonly marks = new Marks();
  private readonly callables: Callables;
  private readonly demonstrations: Map<Source, Set<Syntax>>;
  private readonly main?: { source: Source; func: SourceFunction };
  private readonly layouts: Layouts;
  private readonly holdings: Holdings;
  private readonly orders: Orders;
  private readonly runs: Runs;
  private input = '';
  private builds = 0;

  constructor(
    private readonly language: Managed,
    private readonly sources: readonly Source[],
    private readonly place: Workplace & { folder: string; toolchain: Toolchain },
  ) {
    const callables = (this.callables = new Callables(language, sources));
    const isScript = ({ program }: Source, func?: SourceFunction): boolean => func === program.top;
    this.demonstrations = new Map(
      sources.map((source) => [
        source,
        isScript(source, language.mainOf(source))
          ? demonstrationOf(source.program, callables.isOwn)
          : new Set(),
      ]),
    );
    this.main = sources.flatMap((source) => {
      const func = language.mainOf(source);
      const isEmpty =
        isScript(source, func) && (source !== sources[0] || this.demonstrations.get(source)!.size === 0);
      return func && !isEmpty ? { source, func } : [];
    })[0];
    this.layouts = new Layouts((type) => callables.familyOf(type));
    for (const [place, type] of callables.links) this.layouts.kinds.set(place, type);
    this.holdings = new Holdings(sources, this.marks);
    this.orders = new Orders(callables.all, language.slowness, ({ source, member: { func } }) =>
      this.marks.of(source, func.node, func.shortName),
    );
    this.runs = new Runs(this.marks, this.layouts, this.holdings, this.orders);
  }

  async open(request: TargetRequest): Promise<StudiedTarget> {
    const { language, sources, callables, main } = this;
    const readsInput = main !== undefined && callables.readsInput(main.func.body);
    this.input = Buffer.from((readsInput && (await request.input?.())) || '').toString();
    const driver = await this.start('check').catch((error: unknown) => this.startPlainly(error));
    this.throwIfUnloadable((await driver.run([this.orders.of({ steps: [] })]))[0]);
    const code = new Code(sources);
    const definitions = rewrite(sources[0].program.root, this.withoutDemonstration(sources[0]));
    return {
      functions: callables.all.filter((func) => !isUnfinished(func)),
      main: main && {
        location: this.locationOfMain(),
        reaches: callables.reachedFrom(main.func.body),
        readsInput,
        hasInput: this.input !== '',
      },
      ...{ code, checksMemory: true, supplied: [], idiom: language.idiom },
      writer: new ManagedWriter(language.notation, callables.all, sources[0], definitions, (until) =>
        this.startOfMain(until),
      ),
      run: this.runnerOf(driver),
      study: {
        prepare: () => Promise.resolve(true),
        usesUnset: () => Promise.resolve([]),
        warnings: () => Promise.resolve([]),
        record: (trial) => this.record(driver, trial),
        withChanges: (lines, accepts, additions = []) => {
          const switches = new Switches(language.notation, sources, callables);
          switches.addSwaps(lines, accepts);
          switches.addStatements(additions);
          return switches.build(async (edit) => {
            const changed = await this.start('changes', edit);
            const [{ ending }] = await changed.run([this.orders.of({ steps: [] })]);
            if (ending !== 'done') throw new FailedChanges([]);
            return this.runnerOf(changed);
          });
        },
      },
    };
  }

  private locationOfMain(): NonNullable<Target['main']>['location'] {
    const { source, func } = this.main!;
    const [first = func.node] = this.demonstrations.get(source)!;
    return source.locate(first);
  }

  private runnerOf(driver: Driver): Target['run'] {
    return async (trials): Promise<Run[]> =>
      (await driver.run(trials.map((trial) => this.orders.of(trial)))).map((result, at) =>
        this.runs.of(trials[at], result),
      );
  }

  private async record(driver: Driver, trial: Trial): Promise<Recording | undefined> {
    const { marks, layouts, holdings, language } = this;
    const [result] = await driver.run([this.orders.of({ ...trial, records: 'everything' })]);
    const { isCut, thrown } = result;
    const events = withoutUnwinding(result.events ?? [], thrown?.at.length ?? 0);
    const count = events.filter(([kind]) => kind === 'step').length;
    if (count === 0) return undefined;
    const held = trial.steps.flatMap(({ action }) => {
      if (action.do === 'call')
        return action.call.arguments.flatMap((argument) => (argument.give === 'held' ? argument.held : []));
      return action.do === 'look' ? action.held : [];
    });
    const hasWideScopes = this.sources[0].program.dialect.sharedNames !== undefined;
    const recorder = readRecording(events, {
      marks,
      layouts,
      holdings,
      held: [...new Set(held)],
      hasWideScopes,
    });
    return recorder.finish(
      { ...this.runs.of(trial, result), moments: { count, isWhole: !isCut } },
      0,
      language.idiom,
    );
  }

  private async startPlainly(error: unknown): Promise<Driver> {
    if (!(error instanceof FailedChanges)) throw error;
    return this.start('plain').catch((again: unknown) => {
      if (!(again instanceof FailedChanges)) throw again;
      throw this.ownFault();
    });
  }

  private ownFault(): InputError {
    return new InputError(
      `${basename(this.sources[0].file)} compiles, but Hashscope’s copy of it does not. That is a fault in Hashscope, and not in your code.`,
    );
  }

  private async start(purpose: Purpose, change: Edit = () => undefined): Promise<Driver> {
    const { language, sources, marks, main, place } = this;
    const folder = join(place.folder, `build-${++this.builds}`);
    await mkdir(folder);
    const copies = sources.map((source): Copy => {
      const toCopies: Edit = ({ kind, text }) =>
        kind === 'string' && place.copies.has(text) ? JSON.stringify(place.copies.get(text)) : undefined;
      const edit = around(language.marking(source, marks, purpose), around(change, toCopies));
      const { root } = source.program;
      const whole =
        source === main?.source && main.func === source.program.top ? rewrite(root, edit) : undefined;
      return {
        file: source.file,
        definitions: rewrite(root, around(this.withoutDemonstration(source), edit)),
        whole,
      };
    });
    const plan: Plan = {
      ...{
        copies,
        throwing: marks.throwing,
        converting: marks.converting,
        arguments: place.args,
        input: this.input,
      },
      functions: this.callables.all.map(({ source, member: { kind, owner, func } }) => ({
        ...{ kind, owner, name: func.shortName, file: sources.indexOf(source), isGetter: func.isGetter },
        types: func.parameters.map(({ type }) => type),
      })),
      main: main && {
        mark: marks.of(main.source, main.func.node, 'main'),
        file: sources.indexOf(main.source),
        owner: main.func.owner,
      },
    };
    const path = join(folder, 'plan.json');
    await writeFile(path, JSON.stringify(plan));
    const command = await language.build({ copies, sources, folder, toolchain: place.toolchain });
    return new Driver({ ...command, args: [...command.args, path] }, place.cwd);
  }

  private withoutDemonstration(source: Source): Edit {
    return (node) => (this.demonstrations.get(source)!.has(node) ? '' : undefined);
  }

  /** The statements of `main` before the first that calls a function. Nothing, if they do not stand on their own. */
  private startOfMain({ name }: OwnCallable): string[] | undefined {
    const { source, func } = this.main!;
    const isCall = (node: Syntax): boolean => node.ofKind('call').some((call) => calledName(call) === name);
    let statements = func === source.program.top ? [...this.demonstrations.get(source)!] : func.body.items;
    if (statements.length === 1 && statements[0].kind === 'if')
      statements = statements[0].part('then')!.items;
    const before = statements.slice(0, statements.findIndex(isCall));
    const isOwn =
      statements.some(isCall) &&
      before.every((node) => !node.text.includes('\n') && !this.callables.readsInput(node));
    return isOwn ? before.map(({ text }) => text) : undefined;
  }

  private throwIfUnloadable({ syntaxError, thrown, ending }: Result): void {
    const { file, line = 1, message = '' } = syntaxError ?? {};
    if (file) throw compileError([{ file, line, column: 1, message }]);
    if (syntaxError) throw this.ownFault();
    if (ending === 'done') return;
    const at = this.marks.sites[thrown?.at[0] ?? -1]?.location ?? this.sources[0].locate({ start: 0 });
    const name = `${basename(at.file)}${thrown ? `:${at.line}` : ''}`;
    if (!thrown)
      throw new CodeError(
        `${name} does not finish defining its functions. Put the code that runs them at its end.`,
      );
    const step = thrown.kind === 'missing' ? this.language.lackAdvice : 'Mend that, and check it again.';
    throw new CodeError(`${name} cannot be loaded: ${thrown.text}. ${step}`, [
      { ...at, message: thrown.text },
    ]);
  }
}
