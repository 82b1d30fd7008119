// What `compare` advises, timed in each language's own table. It needs `npm run build`.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { onPath, ROOT } from '../../scripts/lib/paths.mjs';
import { FOLDER, presentAndAbsent } from '../inputs.mjs';
import { printTable, race } from '../measure.mjs';

const COUNT = 34_000;
const ROUNDS = 3;
const INPUTS = [
  ['Words', 'words', 'text'],
  ['Numeric ids', 'ids', 'integers'],
  ['Numeric ids, 4,096 apart', 'aligned', 'integers'],
  ['UUIDs', 'uuids', 'text'],
];

const source = (name) => join(ROOT, 'bench/peers/real-tables', name);

function compiled(compiler, flags, name) {
  const program = join(FOLDER, name.replace('.', '-'));
  execFileSync(compiler, [...flags, source(name), '-o', program]);
  return (...args) => [[program, ...args]];
}

/** Each builds its program, and gives a function from its arguments to the commands that time every hash. */
const LANGUAGES = [
  ['Rust', 'rustc', () => compiled('rustc', ['-Copt-level=3', '--edition=2021'], 'tables.rs')],
  ['C++', 'g++', () => compiled('g++', ['-O2', '-std=c++17'], 'tables.cpp')],
  [
    'Java',
    'javac',
    () => {
      execFileSync('javac', ['-d', FOLDER, source('Tables.java')]);
      return (kind, ...files) =>
        ['default', 'fnv1a32', 'murmur3', ...(kind === 'integers' ? ['integer-mix'] : [])].map((hash) => [
          'java',
          '-cp',
          FOLDER,
          'Tables',
          kind,
          ...files,
          hash,
        ]);
    },
  ],
];

export function advice() {
  const languages = LANGUAGES.filter(([, program]) => onPath(program)).map(([name, , build]) => [
    name,
    build(),
  ]);
  const rows = INPUTS.flatMap(([label, input, kind]) => {
    const files = presentAndAbsent(input, COUNT);
    const flags = ['--split', 'lines', ...(kind === 'integers' ? ['--integers'] : [])];
    const answer = execFileSync(
      process.execPath,
      [join(ROOT, 'dist/cli.js'), 'compare', files[0], ...flags],
      {
        encoding: 'utf8',
        stdio: 'pipe',
      },
    );
    return languages.map(([language, commands]) => {
      const line = answer.split('\n').find((text) => text.startsWith(`In ${language} `));
      const [, advised] = / with (?:its )?([\w-]+)/.exec(line);
      const nanoseconds = Object.assign({}, ...race(commands(kind, ...files), ROUNDS));
      const ranked = Object.keys(nanoseconds).sort((one, other) => nanoseconds[one] - nanoseconds[other]);
      const cell = (hash) => `${hash}, ${nanoseconds[hash].toFixed(1)} ns`;
      const ratio = nanoseconds[advised] / nanoseconds[ranked[0]];
      return [label, language, cell(advised), cell(ranked[0]), cell(ranked.at(-1)), `${ratio.toFixed(2)}×`];
    });
  });
  printTable(
    'Advice in real tables',
    ['Keys', 'Language', 'Advised', 'Fastest', 'Slowest', 'Advised ÷ fastest'],
    rows,
  );
}
