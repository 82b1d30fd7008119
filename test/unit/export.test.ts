import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { commandLine } from '../../src/engine/export/command-line';
import { toCsv, toMarkdown } from '../../src/engine/export/report-export';
import { SEEDED } from '../support/engine';
import { execute, ROOT } from '../support/system';

const sharing = (keys) => ({
  title: 'keys',
  figures: [],
  findings: [],
  frequent: keys.map((key) => ({ key, count: 1 })),
});
const keysIn = (csv) => parse(csv).flatMap(([section, key]) => (section === 'frequent key' ? [key] : []));

it('writes CSV that a parser reads back', () => {
  const key = fc.string({ unit: fc.constantFrom(...'a,;"\n é') }).map((text) => `k${text}`);
  fc.assert(
    fc.property(fc.array(key), (keys) => void expect(keysIn(toCsv(sharing(keys)))).toEqual(keys)),
    SEEDED,
  );
});

it('keeps what a spreadsheet would run as text', () => {
  const formulas = ['=1+1', '+1', '-2+3', '@SUM(A1)', ' =A1', '\t=A1'];
  expect(keysIn(toCsv(sharing(formulas)))).toEqual(formulas.map((formula) => `'${formula}`));
});

it('keeps keys as text in Markdown', () => {
  const markdown = toMarkdown({
    title: '<script>',
    figures: [{ label: 'Longest repeat', value: 'a|b' }],
    findings: [{ code: 'clustering', message: '[x](command:y) @team', keys: ['`a`'] }],
  });
  for (const escaped of ['\\<script\\>', '| a\\|b |', '\\[x\\](command:y) \\@team', '`` `a` ``'])
    expect(markdown).toContain(escaped);
});

it('writes a command line that a shell runs as it was meant', () => {
  const keys = ["it's", '$(echo x)', 'a b', '`c`'];
  const command = commandLine({
    kind: 'table',
    files: [],
    options: { split: 'lines', hash: 'first-letter', buckets: 1 },
    input: { lines: keys, isScript: false },
  });
  const { stdout } = execute('sh', [
    '-c',
    `hashscope() { shift; node "${ROOT}/dist/cli.js" layout "$@"; }; ${command}`,
  ]);
  expect(stdout).toBe(keys.map((key) => `0\t${key}\n`).join(''));
});
