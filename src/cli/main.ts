import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { CodeError } from '../engine/own-hash/code-error';
import { structures } from '../engine/structures/registry';
import { explainError, InputError } from '../engine/util/errors';
import { cleanUp } from '../system/own-hash/scratch';
import { check } from './check-command';
import { replay } from './replay-command';
import { compare } from './compare-command';
import { doctor } from './doctor-command';
import { names, withKeyOptions, withOutputOptions, withTableOptions } from './options';
import { printNote } from './output';
import { spell } from './spell-command';
import { steps } from './steps-command';
import { structure } from './structure-command';
import { hash, keys, layout, run, stats, trace } from './table-commands';

const BAD_INPUT = 2;

function createProgram(): Command {
  const program = new Command('hashscope')
    .description(
      'Is this hash, in this table, good on these keys? With no FILE, or with -, reads standard input.',
    )
    .version(version)
    .exitOverride()
    .configureOutput({ outputError: (message) => printNote(message.replace(/^error: /, '')) });
  const command = (usage: string, description: string, canFail = false): Command =>
    withOutputOptions(
      withTableOptions(withKeyOptions(program.command(usage).description(description))),
      canFail,
    );

  command('stats [files...]', 'the verdict, figures and findings', true).action(stats);
  command('keys [files...]', 'each distinct key with its count').action(keys);
  command('layout [files...]', 'each stored key with its bucket').action(layout);
  command('trace <key> [files...]', 'every step of one lookup').action(trace);
  command('hash <keys...>', 'the hash of each key, in hexadecimal').action(hash);
  command('run [script]', 'perform lines of insert, find, delete and resize', true).action(run);
  command('steps [files...]', 'insert each key in turn, with its working, as an exercise')
    .option('--html', 'print a page with the answers')
    .option('--worksheet', 'print that page without them')
    .optionsGroup('Structure:')
    .option(
      '--structure <kind>',
      `in place of a table: ${structures.flatMap(({ id, adds }) => (adds ? id : [])).join(', ')}`,
    )
    .action(steps);
  command('compare [files...]', 'recommend a hash and a design, from a grid of them all')
    .optionsGroup('Comparison:')
    .option('--hashes <names>', 'only these hashes, separated by commas', names)
    .option('--designs <names>', 'only these designs', names)
    .option('--rows', 'print the figures of each table, best first, in place of the grid')
    .action(compare);
  command('spell [text]', 'check a text against a dictionary, as the CS50 speller does')
    .optionsGroup('Speller:')
    .requiredOption('--dictionary <file>', 'one word per line')
    .option('--cost', 'also print the comparisons that the text costs')
    .option('--trie', 'hold the dictionary in a trie, not a hash table')
    .action(spell);
  withOutputOptions(
    withKeyOptions(
      program
        .command('structure <kind> [files...]')
        .description(`the report of a ${structures.map(({ id }) => id).join(', ')}`),
    ),
  )
    .option('--dot', 'print a graph as DOT')
    .option('--script <file>', 'perform these operations after building; - is standard input')
    .action(structure);
  const running = (name: string, description: string): Command =>
    program
      .command(`${name} <files...>`)
      .usage('FILE… [options] [-- ARGUMENTS]')
      .description(description)
      .option('--keys <file>', 'one to a line (default: sample words or numbers)')
      .option('--bind <choices>', 'correct which function is which, as in find=lookup,delete=none')
      .option('--compiler <program>', 'default: cc, clang or gcc')
      .option('--python <program>', 'default: python3, python or py')
      .option('--compiler-arguments <args>', 'further arguments, separated by spaces', (text) =>
        text.split(' ').filter(Boolean),
      );
  const checking = running('check', 'run your own table, list or tree, and show the line to change');
  withOutputOptions(
    withKeyOptions(checking.option('--program', 'print a program that repeats the failure')),
    true,
  ).action(check);
  withKeyOptions(running('replay', 'show the shortest failure, or else main, line by line'))
    .option('--main', 'replay main, whatever fails')
    .option('--json', 'print the steps as JSON')
    .action(replay);
  program
    .command('doctor')
    .description('the compilers, runtimes and debuggers found, what each can check, and what to install')
    .option('--compiler <program>', 'default: cc, clang and gcc')
    .option('--python <program>', 'default: python3, python or py')
    .option('--json', 'print the report as JSON')
    .action(doctor);
  return program;
}

process.on('exit', cleanUp);
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
  // A handler cannot run while the engine is busy, so there is one only while a user's code may be running.
  if (
    process.argv.some(
      (argument) => ['check', 'replay', 'doctor'].includes(argument) || argument.startsWith('--hash-source'),
    )
  )
    process.on(signal, () => process.exit(130));
}
// A reader such as `head` may leave before the output ends.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit();
});

createProgram()
  .parseAsync()
  .catch((thrown: unknown) => {
    const error = explainError(thrown);
    if (error instanceof CodeError && error.next && 'adapter' in error.next)
      process.stdout.write(error.next.adapter.text);
    if (error instanceof InputError) printNote(error.message);
    else if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : BAD_INPUT;
  });
