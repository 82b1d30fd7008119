import { basename } from 'node:path';
import { reportOf, type ReplayReport } from '../engine/recording/replay';
import { InputError } from '../engine/util/errors';
import { capitalise, plural, visible } from '../engine/util/format';
import { alignColumns } from '../engine/util/text-table';
import { checked, type CheckFlags } from './check-command';
import { printJson, printLines } from './output';

/** `words` are the files, and then whatever followed `--`. */
export async function replay(words: string[], flags: CheckFlags & { main?: boolean }): Promise<void> {
  const { report, replays } = await checked(words, flags);
  const replayable = await replays(flags.main ? 'main' : report.findings.at(0));
  if (!replayable)
    throw new InputError('The program could not be built for recording, so there is nothing to replay.');
  const result = reportOf(replayable);
  if (flags.json) printJson(result);
  else printLines(linesOf(result));
}

function linesOf({ title, part, cause, steps }: ReplayReport): string[] {
  const rows = steps.flatMap(({ location, function: name, depth, code, effect = '', output }, at) => {
    const told = [effect.replace(/^Line \d+ /, ''), output && `prints ${JSON.stringify(output)}`]
      .filter(Boolean)
      .join(' ');
    const text = code || (effect ? `${name}(…)` : '');
    const row = [
      at === cause ? 'cause' : '',
      `${basename(location.file)}:${location.line}`,
      '  '.repeat(Math.min(depth, 8)) + visible(text),
      code ? visible(told) : '',
    ];
    return text && text !== '}' ? [row] : [];
  });
  return [
    `${capitalise(title)}, in ${plural(steps.length, 'step')}.${part ? ` ${part}` : ''}`,
    '',
    ...alignColumns(rows),
  ];
}
