// `hashscope stats` from the start of its process to the end. These need `npm run build`.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from '../../scripts/lib/paths.mjs';
import { distinctRows, orders, prose } from '../inputs.mjs';
import { median, ms, printTable, programs, times } from '../measure.mjs';

const stats = (...args) => [process.execPath, join(ROOT, 'dist/cli.js'), 'stats', ...args];

/** Runs the commands in turn, several times over. Returns the median time of each. */
function raceProcesses(commands, rounds) {
  const timeOf = ([program, ...args]) => {
    const started = performance.now();
    execFileSync(program, args, { stdio: 'pipe' });
    return performance.now() - started;
  };
  const runs = Array.from({ length: rounds }, () => commands.map(timeOf));
  return commands.map((_, at) => median(runs.map((run) => run[at])));
}

export function wholeProcess(texts) {
  if (!texts) return;
  const file = prose(texts, 39e6);
  const [own, map] = raceProcesses([stats(file), [...programs.map(), 'words', file]], 15);
  printTable(
    'As a whole process',
    ['Input', 'Hashscope', '`Map`'],
    [['39 MB', ms(own), `${ms(map)} (${times(map / own)})`]],
  );
}

export function formats() {
  const cases = [
    ['Three integers', distinctRows, []],
    ['Three integers, two of them a record', distinctRows, ['--columns', 'x,y', '--field-types', 'i32,i32']],
    ['A UUID and five more fields', orders, []],
  ];
  const rows = cases.map(([name, input, flags]) => {
    const [csv, json] = raceProcesses(
      ['csv', 'jsonl'].map((format) => stats(input(1e6, format), ...flags)),
      5,
    );
    return [name, ms(csv), `${ms(json)} (${times(json / csv)})`];
  });
  printTable('A million rows', ['A row', 'CSV', 'JSON Lines'], rows);
}
