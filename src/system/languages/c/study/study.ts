// The further builds that explain a failure: one that is recorded, and one in which small changes can be tried.

import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { around } from '../../../../engine/program/syntax';
import type { Study } from '../../../../engine/target/study';
import type { Run, Trial } from '../../../../engine/target/target';
import type { Built, Variant } from '../target/build';
import type { Process } from '../target/process';
import type { Source } from '../target/sources';
import { Additions } from './additions';
import { Instrumenter, preambleFor } from './instrument';
import { readRecording } from './read-recording';
import { CHANGE_MARK, preambleFor as switchesPreamble, Switches } from './switches';
import { Twin } from './twin';
import { warningsOf } from './warnings';

const MOST_BUILDS = 3;
const FAILED_LINE = /:(\d+):\d+: error/;
const FAILED_CHANGE = new RegExp(`${CHANGE_MARK}(\\d+):\\d+:(?:\\d+:)? error`);

export function studyOf(
  sources: readonly Source[],
  { rebuild }: Built,
  original: Process,
  folder: string,
): Study {
  const twinOf = async (variant: Variant): Promise<Twin | string[]> => {
    const built = await rebuild(variant);
    return Array.isArray(built) ? built : new Twin(original, original.of(built));
  };
  const buildRecorded = async (): Promise<{ twin: Twin; sites: Instrumenter['sites'] } | undefined> => {
    const refused = new Set<number>();
    // Every line is watched; or else those that the compiler did not refuse; or else none.
    for (const mayWatch of [true, true, false]) {
      const instrumenter = new Instrumenter((line) => mayWatch && !refused.has(line));
      const twin = await twinOf({
        name: 'recorded',
        preambleFor,
        editOf: (source) => instrumenter.editOf(source),
      });
      if (twin instanceof Twin) return { twin, sites: instrumenter.sites };
      for (const line of twin.flatMap((text) => FAILED_LINE.exec(text)?.[1] ?? [])) refused.add(Number(line));
    }
    return undefined;
  };
  // Each has a file of its own, since an earlier one may still be run.
  let changedBuilds = 0;
  let recorded: ReturnType<typeof buildRecorded> | undefined;
  const prepare = (): ReturnType<typeof buildRecorded> =>
    (recorded ??= buildRecorded().catch(() => undefined));

  return {
    prepare: async () => (await prepare()) !== undefined,

    async usesUnset(trials) {
      const runs =
        (await (await prepare())?.twin.run(trials.map((trial) => ({ ...trial, records: 'unset' })))) ?? [];
      return trials.filter((_, at) => runs[at]?.isUnsetUsed);
    },

    async record(trial, unrecorded = 0) {
      const { twin, sites } = (await prepare()) ?? {};
      if (!twin) return undefined;
      const [run] = await twin.run([{ ...trial, records: 'everything', unrecorded }]);
      if (!run.moments?.count) return undefined;
      const recorder = readRecording(
        await readFile(join(folder, 'recording')),
        sites!,
        twin.process.executable,
      );
      return recorder.finish(run, unrecorded);
    },

    async withChanges(lines, accepts, proposed = []) {
      const switches = new Switches(sources, lines, accepts);
      const additions = new Additions(sources, proposed, switches.changes.length + 1);
      const changes = [...switches.changes, ...additions.changes];
      // Those that did not compile.
      const dropped = new Set<number>();
      for (let builds = 0; builds < MOST_BUILDS && changes.length > dropped.size; builds++) {
        const twin = await twinOf({
          name: `changed-${++changedBuilds}`,
          preambleFor: switchesPreamble,
          editOf: (source) => around(additions.editOf(source, dropped), switches.editOf(source, dropped)),
        });
        if (twin instanceof Twin) {
          const run = (trials: readonly Trial[]): Promise<Run[]> => twin.run(trials);
          return { changes: changes.filter(({ id }) => !dropped.has(id)), run };
        }
        const failed = twin.flatMap((line) => FAILED_CHANGE.exec(line)?.slice(1) ?? []);
        // An error inside a template names the change only in the lines that lead to it.
        const blamed = failed.length > 0 ? failed : twin.flatMap((line) => line.split(CHANGE_MARK).slice(1));
        if (blamed.length === 0) break;
        for (const id of blamed) dropped.add(parseInt(id));
      }
      return undefined;
    },

    warnings: async () => (await Promise.all(sources.map(warningsOf))).flat(),
  };
}
