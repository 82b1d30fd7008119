import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { onPath, ROOT } from '../scripts/lib/paths.mjs';
import { FOLDER } from './inputs.mjs';

const peer = (name) => join(ROOT, 'bench/peers', name);
export const median = (values) => values.toSorted((first, second) => first - second)[values.length >> 1];

/** Each is the start of a command that takes a task and a file, and prints its figures as JSON. */
export const programs = {
  hashscope() {
    const outfile = join(FOLDER, 'hashscope.cjs');
    buildSync({
      entryPoints: [join(ROOT, 'bench/hashscope.ts')],
      outfile,
      bundle: true,
      platform: 'node',
      target: 'node20',
      mainFields: ['module', 'main'],
    });
    return [process.execPath, '--expose-gc', outfile];
  },
  map: () => [process.execPath, peer('map.mjs')],
  cpp() {
    if (!onPath('g++')) return undefined;
    execFileSync('g++', [
      '-O2',
      '-std=c++17',
      peer('unordered_map.cpp'),
      '-o',
      join(FOLDER, 'unordered_map'),
    ]);
    return [join(FOLDER, 'unordered_map')];
  },
  java() {
    if (!onPath('javac')) return undefined;
    execFileSync('javac', ['-d', FOLDER, peer('HashMapPeer.java')]);
    return ['java', '-cp', FOLDER, 'HashMapPeer'];
  },
  python: () => onPath('python3') && ['python3', peer('dict.py')],
};

/** The path of a script in `bench` that checks programs, made ready to run. It needs the build. */
export function bundled(name) {
  const outfile = join(FOLDER, `${name}.cjs`);
  buildSync({
    entryPoints: [join(ROOT, `bench/${name}.ts`)],
    outfile,
    bundle: true,
    platform: 'node',
    alias: { 'web-tree-sitter': join(ROOT, 'node_modules/web-tree-sitter/web-tree-sitter.cjs') },
    define: { __dirname: JSON.stringify(join(ROOT, 'dist')) },
  });
  return outfile;
}

/** Runs the commands in turn, in new processes, several times over. Returns the median of each figure of each. */
export function race(commands, rounds = 7) {
  const runs = commands.map(() => []);
  for (let round = 0; round < rounds; round++) {
    commands.forEach(([program, ...args], index) =>
      runs[index].push(JSON.parse(execFileSync(program, args.map(String), { encoding: 'utf8' }))),
    );
  }
  return runs.map((results) =>
    Object.fromEntries(
      Object.keys(results[0]).map((name) => [name, median(results.map((result) => result[name]))]),
    ),
  );
}

export const ms = (value) => `${value < 20 ? value.toFixed(1) : Math.round(value).toLocaleString('en')} ms`;
export const times = (ratio) => `${ratio.toFixed(1)}×`;

export function printTable(title, header, rows) {
  console.log(
    `\n## ${title}\n\n${[header, header.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n')}`,
  );
}
