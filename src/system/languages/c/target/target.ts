// The target for C and C++.

import { writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { CodeError } from '../../../../engine/own-hash/code-error';
import type { Toolchain } from '../../../../engine/own-hash/toolchain';
import { Code } from '../../../../engine/target/code';
import type { StudiedTarget } from '../../../../engine/target/study';
import { scratchFolder } from '../../../own-hash/scratch';
import type { TargetRequest } from '../../language';
import type { Flavour } from '../grammar';
import { allowancesOf, namesOf, nextTry, suppliesFor, type Supply } from '../supplies';
import { studyOf } from '../study/study';
import { build } from './build';
import type { CCallable } from './callables';
import { passedTo, readsInput, statementsBefore } from './main-source';
import { Process } from './process';
import { isCpp, readSources } from './sources';
import { makeWorkplace } from '../../workplace';
import { CWriter } from './writer';

/** Only call it when the user has asked for their code to be run. */
export async function openTarget(request: TargetRequest, toolchain: Toolchain): Promise<StudiedTarget> {
  const supplied: Supply[] = [];
  for (;;) {
    try {
      return await openWith(request, toolchain, supplied);
    } catch (error) {
      const more = error instanceof CodeError ? nextTry(error, flavourIn(request), supplied) : [];
      if (more.length === 0) throw error;
      supplied.push(...more);
    }
  }
}

const flavourIn = ({ files }: TargetRequest): Flavour =>
  files.every((file) => file.endsWith('.c')) ? 'c' : 'cpp';

/** An adapter's function that was left as it was written out. */
const isUnfinished = ({ name, parsed }: CCallable): boolean =>
  name.startsWith('adapted_') && parsed?.body.ofKind('call', 'construct', 'assign').length === 0;

async function openWith(
  request: TargetRequest,
  toolchain: Toolchain,
  supplied: readonly Supply[],
): Promise<StudiedTarget> {
  const folder = await scratchFolder(toolchain);
  const sources = await readSources(request.files, toolchain, folder, supplied);
  const bases = [toolchain.base ?? process.cwd(), dirname(sources[0].file)];
  const { copies, ...workplace } = await makeWorkplace(folder, bases, sources, request.arguments ?? []);
  const built = await build(sources, folder, copies);
  const { executable, callables, main, unlinked, checksMemory } = built;
  // What Windows has and we have not is found only by the linker.
  const lacking =
    unlinked && new CodeError(`${request.files[0]} does not link: ${unlinked.symbol} is not defined.`);
  if (lacking && suppliesFor(lacking, flavourIn(request), supplied).length > 0) throw lacking;

  const code = new Code(sources);
  const isReading = main !== undefined && sources.some(({ program }) => readsInput(program.root));
  const input = (isReading && (await request.input?.())) || '';
  await writeFile(join(folder, 'input'), input);
  const running: Process = new Process(executable, { ...workplace, folder }, (func, line) =>
    passedTo(code, func, line),
  );
  const writer = new CWriter(
    [
      ...new Set(
        sources
          .filter((source) => source === sources[0] || !source.isCompanion)
          .flatMap(({ includes }) => includes),
      ),
    ],
    sources.some(isCpp),
    executable.textRoom,
    (until) => statementsBefore(code, main!.func, running.callers.get(until)?.at(-1)),
  );
  return {
    functions: callables.filter((callable) => !isUnfinished(callable)),
    main: main && {
      location: code.placeOf(main.func.node),
      reaches: main.reaches,
      readsInput: isReading,
      hasInput: input.length > 0,
    },
    code,
    writer,
    longestText: executable.longestText,
    checksMemory,
    supplied: namesOf(supplied),
    allowances: allowancesOf(
      sources.map(({ reading }) => reading),
      supplied,
    ),
    unlinked,
    study: studyOf(sources, built, running, folder),
    run: (trials) => running.run(trials),
  };
}
