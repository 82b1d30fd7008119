import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { Player } from '../../src/engine/recording/player';
import { reportOf, summaryOf } from '../../src/engine/recording/replay';
import { check } from '../../src/system/check/check';
import { cleanUp } from '../../src/system/own-hash/scratch';
import { execute, hashscope, hashscopeJson, lacks, ROOT, scratch } from '../support/system';

const LIST = readFileSync(join(ROOT, 'test/programs/collections/returned-head.c'), 'utf8');
const reversing = (count) => `${LIST}int main(void) {
  Node *head = NULL;
  for (int i = ${count}; i > 0; i--) head = prepend(head, i * 10);
  head = reverse(head);
  print_list(head);
  free_list(head);
}
`;
const CARELESS = `#include <stdlib.h>
struct link { int value; struct link *rest; };
int main(void) {
  struct link *first = malloc(sizeof *first);
  first->rest = calloc(1, sizeof *first);
  free(first);
  return 0;
}
`;

const boxesOf = ({ groups }) => groups.flatMap(({ boxes }) => boxes).filter(({ cells }) => cells.length > 0);
const variableOf = ({ frames }, name) => frames.at(-1).variables.find((each) => each.name === name).cells[0];

/** The values that the arrows lead through, from a variable. */
function following(scene, name) {
  const values = [];
  for (let { to } = variableOf(scene, name); to;) {
    const { cells } = boxesOf(scene).find(({ id }) => id === to);
    values.push(Number(cells[0].text));
    to = cells[1].to;
  }
  return values;
}

describe.skipIf(lacks('cc'))('a replay', { timeout: 120_000 }, () => {
  const { write } = scratch();
  afterAll(cleanUp);
  const replayOf = async (name, text) => {
    const { replays } = await check({ files: [write(name, text)], input: async () => '' }, {});
    const replay = await replays('main');
    const { steps } = reportOf(replay);
    const player = new Player(replay.recording);
    const stepOf = (start) => steps.findIndex(({ code }) => code.startsWith(start));
    return { replay, steps, stepOf, sceneAt: (step) => player.sceneAt(step) };
  };

  it('shows a sound list being reversed, the same forwards and back', async () => {
    const { steps, stepOf, sceneAt } = await replayOf('reversing.c', reversing(4));
    const [before, after] = [stepOf('head = reverse'), stepOf('print_list')];
    expect(following(sceneAt(before), 'head')).toEqual([10, 20, 30, 40]);
    expect(following(sceneAt(after), 'head')).toEqual([40, 30, 20, 10]);
    const forwards = [...steps.keys()].map(sceneAt);
    expect([...steps.keys()].toReversed().map(sceneAt).toReversed()).toEqual(forwards);

    const places = forwards.slice(before, after - 1).map((scene) =>
      boxesOf(scene)
        .map(({ id }) => id)
        .join(),
    );
    expect(new Set(places).size, 'the nodes keep their places').toBe(1);

    const program = write('reversing', '');
    execute('cc', [write('reversing.c', reversing(4)), '-o', program]);
    expect([forwards[after].output, forwards.at(-1).output]).toEqual(['', execute(program, []).stdout]);
  });

  it('marks what has changed, and what is never set, freed or lost', async () => {
    const { stepOf, sceneAt } = await replayOf('careless.c', CARELESS);
    const [{ cells }] = boxesOf(sceneAt(stepOf('free')));
    expect(cells).toMatchObject([{ state: 'unset' }, { hasChanged: true, writtenAt: { line: 5 } }]);
    const end = sceneAt(stepOf('return'));
    expect(boxesOf(end).map(({ state }) => state)).toEqual(['freed', 'lost']);
    expect(variableOf(end, 'first').state).toBe('dangling');
  });

  it('folds a long chain, and says which part of a long run it has', async () => {
    const { replay, sceneAt } = await replayOf('long.c', reversing(30_000));
    const { count, part } = summaryOf(replay);
    expect(count).toBeGreaterThanOrEqual(100_000);
    expect(part).toMatch(/Steps 1 to 100,0\d\d are shown, of \d{3},\d{3}/);
    const boxes = boxesOf(sceneAt(5000));
    expect(boxes.length).toBeLessThan(20);
    expect(boxes.map(({ state }) => state)).toContain('fold');
  });

  it('goes through several files', () => {
    write('parts/count.h', 'int twice(int number);\n');
    write('parts/count.c', 'int twice(int number) {\n  return 2 * number;\n}\n');
    const main = '#include <stdio.h>\n#include "count.h"\nint main(void) {\n  printf("%d", twice(4));\n}\n';
    const { steps } = hashscopeJson(['replay', write('parts/main.c', main)]);
    expect(steps.find(({ code }) => code.startsWith('return'))).toMatchObject({
      function: 'twice',
      depth: 1,
      location: { file: expect.stringMatching(/count\.c$/), line: 2 },
    });
    expect(steps.map(({ output = '' }) => output).join('')).toBe('8');
  });

  it.each(['lost-words.c', 'playlist.c', 'tree-menu.c'])('opens at the cause of %s', (name) => {
    const example = join(ROOT, 'examples', name);
    const { steps, start, cause } = hashscopeJson(['replay', example]);
    expect(start).toBe(cause);
    // Where a statement is missing, the line to change is beside the gap, and the cause is the write that needed it.
    const [{ location, related = [] }] = hashscopeJson(['check', example]).findings;
    const wrong = related.find(({ label }) => label === 'It goes wrong');
    expect(steps[cause].location).toEqual(wrong?.location ?? location);
  });

  it('is printed a line to a step, and runs main if asked', () => {
    const { stdout } = hashscope(['replay', join(ROOT, 'examples/playlist.c'), '--main']);
    expect(stdout).toMatch(/^Main, in \d+ steps/);
    expect(stdout).toMatch(/playlist\.c:17 +track->number = number; +sets `track->number` to 3\./);
  });
});
