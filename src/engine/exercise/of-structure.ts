import { Corpus } from '../keys/corpus';
import type { StructureKind, StructureModel } from '../structures/model';
import { parseInstructions, play, type Instruction } from '../structures/script';
import type { Diagram } from '../trace/playback';
import { range } from '../util/arrays';
import { InputError } from '../util/errors';
import { checkLength, type Exercise, type Figure, type WorkedOperation } from './exercise';

/** Adds the corpus's keys to an empty structure, and then performs the scripts. */
export async function structureExercise(
  kind: StructureKind,
  corpus: Corpus,
  scripts: readonly string[],
): Promise<Exercise> {
  const model =
    kind.adds && (await kind.create({ corpus: new Corpus(corpus.options), sources: [], texts: [] }));
  if (!model)
    throw new InputError(
      'Only a table, a list, a stack, a queue, a search tree or a heap has steps to print. Choose one of those.',
    );
  const scripted = scripts.flatMap((script) => parseInstructions(model, script));
  checkLength(corpus.size + scripted.length);
  const verb = model.verbs.find((candidate) => candidate.verb === kind.adds)!;
  const added = range(0, corpus.size).map((key): Instruction => ({ verb, args: [corpus.keys.text(key)] }));
  return {
    title: kind.label,
    rules: [kind.summary, 'It is empty at first'],
    operations: [...added, ...scripted].map((instruction) => work(model, instruction)),
  };
}

function work(model: StructureModel, instruction: Instruction): WorkedOperation {
  const { outcome, playback } = play(model, instruction);
  // The last step only says that it is done.
  const steps = playback.steps.slice(0, -1);
  const lastChange = steps.findLastIndex(({ kind }) => kind === 'change');
  const { items } = model.report() as { items?: string[] };
  const result = playback.result?.rows.map((row) => ({ text: row.join(': ') }));
  return {
    verb: instruction.verb.verb,
    argument: instruction.args.join(' '),
    outcome,
    steps:
      result ??
      steps.map(({ kind, text, picture }, at) => ({
        text,
        figure: kind === 'change' && at < lastChange ? treeIn(picture as Diagram)[0] : undefined,
      })),
    after: [...treeIn(model.diagram([])), ...(items ? [{ kind: 'row', items } as const] : [])],
  };
}

function treeIn(diagram: Diagram): Figure[] {
  return diagram.layout === 'tree' ? [{ kind: 'tree', diagram }] : [];
}
