import { taskOf, titleOf, type Exercise, type Figure } from '../engine/exercise/exercise';
import { structureExercise } from '../engine/exercise/of-structure';
import { tableExercise } from '../engine/exercise/of-table';
import { exercisePage } from '../engine/exercise/page';
import { structures } from '../engine/structures/registry';
import { flagOf, pick, TABLE_OPTIONS } from '../engine/tables/options';
import type { Diagram } from '../engine/trace/playback';
import { InputError, lookUp } from '../engine/util/errors';
import { visible } from '../engine/util/format';
import { prepare } from '../system/prepare';
import { readInput, readScript } from './input';
import type { Flags } from './options';
import { printJson, printLines } from './output';

type StepsFlags = Flags & { structure?: string; html?: boolean; worksheet?: boolean };

export async function steps(files: string[], flags: StepsFlags): Promise<void> {
  const exercise = await exerciseFor(files, flags);
  if (flags.html || flags.worksheet)
    process.stdout.write(exercisePage(exercise, { isBlank: flags.worksheet === true }));
  else if (flags.json) printJson(exercise);
  else printLines(exerciseLines(exercise).map(visible));
}

async function exerciseFor(files: string[], flags: StepsFlags): Promise<Exercise> {
  const kind = flags.structure === undefined ? undefined : lookUp(structures, flags.structure, 'structure');
  const [ofTable] = Object.keys(pick(flags, TABLE_OPTIONS));
  if (kind && ofTable)
    throw new InputError(`${flagOf(ofTable)} describes a hash table, so it cannot go with --structure.`);
  const { corpus, plan } = await readInput(files, flags);
  const scripts = flags.script ? [await readScript(flags.script)] : [];
  if (kind) return structureExercise(kind, corpus, scripts);
  const { spec, hasher } = await prepare(corpus, plan, flags, flags);
  return tableExercise(corpus, spec, hasher, scripts);
}

function exerciseLines(exercise: Exercise): string[] {
  const { title, rules, operations, table } = exercise;
  return [
    `${title}. ${taskOf(exercise)}`,
    ...rules,
    ...operations.flatMap((operation) => [
      '',
      titleOf(operation),
      ...[...operation.steps.map(({ text }) => text), ...operation.after.flatMap(figureLines)].map(
        (line) => `  ${line}`,
      ),
    ]),
    ...(table ? ['', ...figureLines(table)] : []),
  ];
}

function figureLines(figure: Figure): string[] {
  if (figure.kind === 'row') return [`[${figure.items.join(', ')}]`];
  if (figure.kind === 'tree') return [bracketed(figure.diagram, figure.diagram.nodes[0]?.id)];
  const width = String(figure.cells.length - 1).length;
  return figure.cells.map(
    (keys, bucket) => `${String(bucket).padStart(width)}  ${keys ? keys.join(' → ') || '·' : '(deleted)'}`,
  );
}

/** "20 (10, 30 (·, 40))" */
function bracketed(diagram: Diagram, id?: string): string {
  const node = diagram.nodes.find((candidate) => candidate.id === id);
  if (!node) return '·';
  const children = ['left', 'right'].map(
    (side) => diagram.edges.find(({ from, style }) => from === id && style === side)?.to,
  );
  return children.some(Boolean)
    ? `${node.label} (${children.map((child) => bracketed(diagram, child)).join(', ')})`
    : node.label;
}
