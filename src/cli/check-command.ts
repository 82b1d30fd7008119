import { basename } from 'node:path';
import { VERDICTS } from '../engine/analysis/report';
import { parsePicks } from '../engine/binding/binding';
import type { Checked } from '../engine/check/check';
import type { CheckFinding, CheckReport } from '../engine/check/report';
import { describeTable } from '../engine/shape/placed-table';
import { KEY_OPTIONS } from '../engine/keys/options';
import { CodeError } from '../engine/own-hash/code-error';
import { pick } from '../engine/tables/options';
import type { LineEdit } from '../engine/target/study';
import { InputError, messageOf } from '../engine/util/errors';
import { formatCost, formatCount, plural, visible } from '../engine/util/format';
import { alignColumns } from '../engine/util/text-table';
import { check as runCheck } from '../system/check/check';
import { keyTexts } from '../system/check/keys';
import { readCorpus, sourcesOf } from './input';
import type { Flags } from './options';
import { printJson, printLines } from './output';
import { findingLines } from './report-text';

/** A pipe that stays open and silent is taken to have no more input. */
const SILENCE_MS = 1500;
const MOST_LINES_SHOWN = 12;
const HOW_TO_GIVE = {
  input: 'Give it with < FILE.',
  arguments: 'If it needs arguments, give them after --.',
};

export type CheckFlags = Flags & { keys?: string; bind?: string };

/** `words` are the files, and then whatever followed `--`. */
export async function checked(words: string[], flags: CheckFlags): Promise<Checked> {
  const dashes = process.argv.indexOf('--');
  const args = dashes < 0 ? [] : process.argv.slice(dashes + 1);
  const files = words.slice(0, words.length - args.length);
  if (files.length === 0) throw new InputError('Name the source file to check.');
  const keys =
    flags.keys === undefined
      ? undefined
      : keyTexts(await readCorpus(sourcesOf([flags.keys]), pick(flags, KEY_OPTIONS)));
  const picks = flags.bind === undefined ? undefined : parsePicks(flags.bind);
  return runCheck({ files, keys, picks, arguments: args, input: readStandardInput }, flags).catch(
    (error: unknown) => {
      const needs = error instanceof CodeError && error.next && 'needs' in error.next && error.next.needs;
      throw needs === 'arguments' || needs === 'input'
        ? new InputError(`${messageOf(error)} ${HOW_TO_GIVE[needs]}`)
        : error;
    },
  );
}

export async function check(words: string[], flags: CheckFlags & { program?: boolean }): Promise<void> {
  const { report } = await checked(words, flags);
  if (flags.json) printJson(report);
  else if (flags.program) printLines([programOf(report).trimEnd()]);
  else printLines(checkLines(report));
  // A run that was cut short has shown nothing good.
  if (flags.failOn && VERDICTS.indexOf(report.verdict ?? 'poor') >= VERDICTS.indexOf(flags.failOn))
    process.exitCode = 1;
}

const pickOf = (verb: string, name: string): string =>
  name.includes(' ') ? `"${verb}=${name}"` : `${verb}=${name}`;

function programOf({ findings }: CheckReport): string {
  const program = findings.find((finding) => finding.program)?.program;
  if (!program && findings.some(({ input }) => input))
    throw new InputError(
      'The program itself shows this fault. Type in the keystrokes that are the finding’s input, which --json gives.',
    );
  if (!program)
    throw new InputError('No sequence of operations broke the table, so there is no program to print.');
  return program;
}

function readStandardInput(): Promise<Uint8Array> {
  const { stdin } = process;
  const chunks: Buffer[] = [];
  return new Promise((resolve) => {
    const finish = (): void => {
      clearTimeout(timer);
      stdin.destroy();
      resolve(Buffer.concat(chunks));
    };
    const timer = setTimeout(finish, stdin.isTTY ? 0 : SILENCE_MS);
    if (stdin.isTTY) return;
    stdin.on('end', finish).on('error', finish);
    stdin.on('data', (chunk: Buffer) => chunks.push(chunk) && timer.refresh());
  });
}

function checkLines({
  summary,
  calls,
  promises,
  steps,
  keys,
  tenth,
  unchecked,
  findings,
  adapter,
  needs,
  table,
  shape,
  binding,
}: CheckReport): string[] {
  const labelled = (label: string, texts: string[]): string[][] =>
    texts.map((text, at) => [at === 0 ? label : '', visible(text)]);
  const facts = [
    ...labelled('Taken for', shape ? [shape] : []),
    ...labelled(
      'Called as',
      calls.map(
        ({ text, does, location }) =>
          `${text}${does ? `: ${does}` : ''}  (${basename(location.file)}:${location.line})`,
      ),
    ),
    ...labelled('Your table', table ? [describeTable(table)] : []),
    ...labelled('By design', promises),
    ...labelled('Not checked', [...unchecked, ...(needs ? [HOW_TO_GIVE[needs]] : [])]),
    ...labelled(
      'Question',
      binding.flatMap(({ verb, name, suspects }) =>
        suspects
          ? `Is ${suspects[0]} meant to be the “${verb}” operation? Say so with --bind ${pickOf(verb, suspects[0])}, or else ${pickOf(verb, name && !suspects.includes(name) ? name : 'none')}.`
          : [],
      ),
    ),
  ];
  const columns = [...(tenth ? [tenth] : []), ...(keys ? [{ keys, steps }] : [])];
  const work = (['insert', 'find', 'miss'] as const)
    .filter((name) => steps[name] !== undefined)
    .map((name) => [name, ...columns.map((column) => formatCost(column.steps[name] ?? 0))]);
  return [
    summary,
    ...findings.flatMap(linesOf),
    ...(facts.length > 0 ? ['', ...alignColumns(facts)] : []),
    ...(work.length > 0
      ? [
          '',
          ...alignColumns(
            [['Steps per', ...columns.map((column) => plural(column.keys, 'key'))], ...work],
            ['left', 'right', 'right'],
          ),
        ]
      : []),
    ...(adapter ? ['', adapter.text.trimEnd()] : []),
  ];
}

function linesOf(finding: CheckFinding): string[] {
  const script = finding.script?.split('\n').filter(Boolean) ?? [];
  if (finding.replay?.at(-1)?.operation === 'free') script.push('free');
  const isTold =
    script.length === 0 ||
    (finding.message.includes(script.join(', ')) && script.length > 1) ||
    finding.message.startsWith(`After ${script.join(', ')}`);
  const shown =
    script.length > MOST_LINES_SHOWN + 1
      ? [
          `… ${formatCount(script.length - MOST_LINES_SHOWN)} operations, then`,
          ...script.slice(-MOST_LINES_SHOWN),
        ]
      : script;
  return [
    ...findingLines({ ...finding, keys: [] }),
    ...(finding.edit ? [editLine(finding.edit)] : []),
    ...(isTold ? [] : [`  ${finding.input ? 'Type' : 'Shortest way'}: ${visible(shown.join(', '))}`]),
  ];
}

function editLine({ line, after, added }: LineEdit): string {
  return added
    ? `  Add ${added.side} line ${line}: ${visible(added.text)}`
    : `  Change line ${line} to: ${visible(after.trim()) || 'nothing'}`;
}
