import { execFileSync, spawn } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { ROOT } from '../../scripts/lib/paths.mjs';
import { dictionaryFile, FOLDER } from '../inputs.mjs';
import { median, ms, printTable } from '../measure.mjs';

const ROUNDS = 5;
const MENU_TARGET_MS = 3000;
const SAMPLING_MS = 20;

/** What the author of each table would write to try it. */
const MAINS = {
  'chained.c': `#include <stdio.h>
int main(void) { dict *d = dict_new(); char key[16];
  for (int i = 0; i < 2000; i++) { sprintf(key, "k%d", i); dict_put(d, key, i); if (!dict_get(d, key)) return 1; }
  dict_free(d); }`,
  'probing.c': `int main(void) { struct map m; int value; map_init(&m);
  for (int i = 0; i < 2000; i++) { map_insert(&m, i, i); if (!map_lookup(&m, i, &value)) return 1; }
  map_destroy(&m); }`,
  'containers.cpp': `int main() { Tally t; for (int i = 0; i < 2000; i++) t[std::to_string(i)] = i; return t.count() != 2000; }`,
  'speller.c': `int main(int count, char **words) { char word[64]; FILE *text = fopen(words[1], "r"); load(words[1]);
  while (fscanf(text, "%63s", word) == 1) check(word);
  fclose(text); unload(); }`,
};

const tableNamed = (name) => readFileSync(join(ROOT, 'test/programs/tables', name), 'utf8');

function timed(act) {
  const started = performance.now();
  act();
  return performance.now() - started;
}

/** The resident memory of a process and all its descendants, at its highest, in megabytes. */
async function peakMemory(args) {
  const child = spawn(process.execPath, args, { stdio: 'ignore' });
  let peak = 0;
  while (child.exitCode === null) {
    const listing = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,rss='], { encoding: 'utf8' });
    const rows = listing.split('\n').map((line) => line.trim().split(/\s+/).map(Number));
    const within = (id) =>
      rows.reduce((sum, [pid, parent, kb]) => sum + (pid === id ? kb : parent === id ? within(pid) : 0), 0);
    peak = Math.max(peak, within(child.pid));
    await delay(SAMPLING_MS);
  }
  return Math.round((peak * 1024) / 1e6);
}

async function row(label, name, source, keys) {
  const [file, whole, program] = [name, `whole-${name}`, 'whole'].map((each) => join(FOLDER, each));
  writeFileSync(file, source);
  writeFileSync(whole, source + MAINS[name]);
  const args = [join(ROOT, 'dist/cli.js'), 'check', file, '--json', ...(keys ? ['--keys', keys] : [])];
  let report;
  const checkIt = () => (report = JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' })));
  const buildAndRun = () => {
    const compiler = name.endsWith('.c') ? 'cc' : 'c++';
    execFileSync(compiler, ['-g', '-fsanitize=address,undefined', whole, '-o', program]);
    execFileSync(program, keys ? [keys] : [], { env: { ASAN_OPTIONS: 'detect_leaks=0' } });
  };
  const rounds = Array.from({ length: ROUNDS }, () => [timed(checkIt), timed(buildAndRun)]);
  const [own, peer] = [0, 1].map((side) => median(rounds.map((round) => round[side])));
  const finding = report.findings[0]?.code ?? 'none';
  return [label, finding, ms(own), ms(peer), `${(own / peer).toFixed(1)}×`, `${await peakMemory(args)} MB`];
}

async function menuRow(label, source) {
  const file = join(FOLDER, 'list-menu.c');
  writeFileSync(file, source);
  const args = [join(ROOT, 'dist/cli.js'), 'check', file, '--json'];
  let report;
  const checkIt = () => (report = JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' })));
  const time = median(Array.from({ length: ROUNDS }, () => timed(checkIt)));
  const finding = report.findings[0]?.code ?? 'none';
  const lines = source.trimEnd().split('\n').length;
  return [label, String(lines), finding, ms(time), ms(MENU_TARGET_MS), `${await peakMemory(args)} MB`];
}

/** Each with how its own runtime would merely load it, and its target in milliseconds. */
const SCRIPTS = [
  ...['python/tree.py', 'python/chained.py'].map((name) => [name, ['python3', '-B'], 2000]),
  ...['javascript/doubly.cjs', 'javascript/private.mjs'].map((name) => [name, [process.execPath], 2000]),
  ...['java/Tree.java', 'java/Chained.java'].map((name) => [name, ['javac', '-nowarn', '-d', FOLDER], 4000]),
];

/** `hashscope check` on a small structure in each of the other languages. */
export function languages() {
  const rows = SCRIPTS.map(([name, [runtime, ...options], target]) => {
    const file = join(ROOT, 'test/programs', name);
    const rounds = Array.from({ length: ROUNDS }, () => [
      timed(() => execFileSync(process.execPath, [join(ROOT, 'dist/cli.js'), 'check', file])),
      timed(() => execFileSync(runtime, [...options, file], { stdio: 'ignore' })),
    ]);
    const [own, peer] = [0, 1].map((side) => median(rounds.map((round) => round[side])));
    return [name, ms(own), ms(target), ms(peer), `${(own / peer).toFixed(1)}×`];
  });
  printTable(
    'Checking in other languages',
    ['Program', 'Check', 'Target', 'Loading it alone', 'Ratio'],
    rows,
  );
}

/** `hashscope check` from its start to its end, compiling included. It needs the build. */
export async function check() {
  const [speller, words] = [tableNamed('speller.c'), dictionaryFile()];
  const losing = speller.replace('n->next = table[i];', 'n->next = NULL;');
  printTable(
    'Checking a table',
    ['Table', 'Finding', 'Check', 'Sanitized build and run', 'Ratio', 'Memory'],
    [
      await row('Chains, in C', 'chained.c', tableNamed('chained.c')),
      await row('Linear probing, in C', 'probing.c', tableNamed('probing.c')),
      await row('Containers, in C++', 'containers.cpp', tableNamed('containers.cpp')),
      await row('Speller, 65,521 buckets', 'speller.c', speller, words),
      await row('Speller that loses words', 'speller.c', losing, words),
    ],
  );
  const menu = readFileSync(join(ROOT, 'bench/list-menu.c'), 'utf8');
  const staleTail = menu.replace('tail = node->prev;', ';');
  printTable(
    'Checking a menu',
    ['Program', 'Lines', 'Finding', 'Check', 'Target', 'Memory'],
    [await menuRow('Doubly linked list, in C', menu), await menuRow('The same with a stale tail', staleTail)],
  );
}
