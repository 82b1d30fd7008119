import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../scripts/lib/paths.mjs';
import { FOLDER } from '../inputs.mjs';
import { bundled, median, ms, printTable } from '../measure.mjs';

const ROUNDS = 3;
const EXAMPLES = ['lost-words.c', 'playlist.c', 'tree-menu.c'];

const reversing = (count) => `int main(void) {
  Node *head = NULL;
  for (int i = 0; i < ${count}; i++) head = prepend(head, i);
  free_list(reverse(head));
}`;

/** What the search for a cause adds to a check, and how long a step of a replay takes to work out. It needs the build. */
export function cause() {
  const outfile = bundled('cause');
  const measure = (...args) => JSON.parse(execFileSync(process.execPath, [outfile, ...args]));

  printTable(
    'Finding the cause',
    ['Example', 'With the cause', 'Verdict alone', 'Ratio'],
    EXAMPLES.map((name) => {
      const rounds = Array.from({ length: ROUNDS }, () =>
        ['cause', 'verdict'].map((task) => measure(task, join(ROOT, 'examples', name))),
      );
      const [whole, bare] = [0, 1].map((side) => median(rounds.map((round) => round[side])));
      return [name, ms(whole), ms(bare), `${(whole / bare).toFixed(2)}×`];
    }),
  );

  const list = readFileSync(join(ROOT, 'test/programs/collections/returned-head.c'), 'utf8');
  printTable(
    'A step of a replay',
    ['Nodes in a list that is reversed', 'Median', 'Slowest'],
    [10, 5000].map((count) => {
      const file = join(FOLDER, 'reversing.c');
      writeFileSync(file, list + reversing(count));
      const times = measure('steps', file);
      return [String(count), ms(median(times)), ms(Math.max(...times))];
    }),
  );
}
