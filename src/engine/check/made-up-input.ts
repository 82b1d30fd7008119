// Runs a `main` that waits for input on numbers of our own. They may be no proper input, so a crash convicts only
// once an experiment has shown that it does not hang on them.

import { mend } from '../cause/mend';
import type { StudiedTarget } from '../target/study';
import { isOwnFault, type Fault, type Run, type Target, type Trial } from '../target/target';
import { mainCase } from './cases';
import { explainCrash } from './faults/crash';
import type { Part } from './report';

const [SHORT_MAIN, MOST_READS, USUAL] = [1_000_000, 40, 3];
/** Some are smaller and some larger, since a position may be too great, or a count or a size too small. */
const OTHERS = ['1', '2', '4', '9'];
const ENDINGS = ['0', '-1', 'n'];

const typing = (texts: readonly string[]): Trial => ({
  promptDepth: 1,
  steps: [{ action: { do: 'main' }, limit: SHORT_MAIN, replies: texts.map((text) => ({ text })) }],
});

export async function crashOnMadeUpInput(target: StudiedTarget): Promise<Part | undefined> {
  const { input, run } = await dialogueWith(target);
  const { fault, talk } = run;
  const typed = talk?.typed ?? [];
  // A word may be meant to name a file, and then NULL is the answer to ours.
  const isBlameless =
    fault?.kind === 'null' && typed.some(({ prompt }) => prompt.asks === 'word' || prompt.asks === 'line');
  if (!fault?.at[0] || isBlameless) return undefined;
  // No word is shorter than ours.
  const isTooSmall =
    fault.kind === 'outside' &&
    fault.through !== undefined &&
    typed.at(-1)?.prompt.asks === 'word' &&
    typed.at(-1)!.prompt.location?.line === fault.at[0].line;
  const varied = typed.flatMap((_, at) => OTHERS.map((text) => typing(input.with(at, text))));
  const mayHangOnInput =
    !(isOwnFault(fault) || fault.kind === 'null' || isTooSmall) ||
    (await target.run(varied)).some(({ ending }) => ending === 'exited');
  if (mayHangOnInput && !(await isUsualMistake(target, typing(input), fault))) return undefined;
  const texts = typed.map(({ text }) => text);
  const found = {
    ...explainCrash(fault, target.code, fault.at[0]),
    script: `${texts.join(' ')}\n`,
    input: texts.map((text) => `${text}\n`).join(''),
  };
  return { findings: [found], unchecked: [], needs: 'input', failure: mainCase(typing(input)) };
}

/** If it never stops asking, each prompt is tried with each usual ending, to see which lets it go on. */
async function dialogueWith(target: Target): Promise<{ input: string[]; run: Run }> {
  const input = Array<string>(MOST_READS).fill(String(USUAL));
  const [run] = await target.run([typing(input)]);
  // The step has an answer only if `main` was still asking when the replies ran out.
  const typed = run.answers.at(0)?.talk?.typed ?? [];
  const prompts = typed.map(({ prompt }) => prompt.id);
  const endingsAt = (at: number): string[] =>
    ENDINGS.filter((text) => typed[at].prompt.asks !== 'number' || !Number.isNaN(Number(text)));
  const isLastWanted = (id: number, at: number): boolean =>
    prompts.slice(0, at + 1).filter((other) => other === id).length === USUAL;
  const inputs = prompts.flatMap((id, at) =>
    isLastWanted(id, at) ? endingsAt(at).map((text) => input.with(at, text)) : [],
  );
  const runs = await target.run(inputs.map(typing));
  const ended = runs.findIndex(({ answers }) => answers.length === 0);
  return ended < 0 ? { input, run } : { input: inputs[ended], run: runs[ended] };
}

/** With one undone, the program runs to its end on the same input. */
async function isUsualMistake(target: StudiedTarget, trial: Trial, { at, block }: Fault): Promise<boolean> {
  const lines = [...(block?.madeAt ? [block.madeAt] : []), ...at];
  const recording = await target.study.record(trial);
  return (await mend(target, mainCase(trial), { lines, recording, isOverrun: false })) !== undefined;
}
