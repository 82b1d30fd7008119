import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { readKeys } from '../../src/engine/keys/read';
import { recognise } from '../../src/engine/keys/recognition/recognise';
import { describeRecognition } from '../../src/engine/keys/recognition/remark';
import { textSource } from '../../src/engine/keys/source';
import { readGraph } from '../../src/engine/structures/graph/graph-model';
import { unpacking } from '../../src/system/gzip';
import { range, words } from '../support/engine';
import { execute, hashscope, hashscopeJson, lacks, ROOT, scratch } from '../support/system';

const { write } = scratch();
const ROWS = range(40);
const lines = (line) => ROWS.map(line).join('\n') + '\n';
const address = (row) => `10.0.${row}.7`;
const id = (row) => `u-${row}`;
const name = (row) => words(40)[row].replace(/^./, (first) => first.toUpperCase());
const time = (row) => `13:55:${10 + row}`;

async function read(fileName, bytes, options = {}) {
  const source = unpacking({ name: fileName, open: () => [bytes] });
  const recognition = await recognise([source], options);
  const { corpus } = await readKeys([source], { ...options, ...recognition?.selector });
  const keys = range(corpus.size).map((key) => corpus.keys.text(key));
  return { keys, skipped: corpus.skipped, remark: recognition && describeRecognition(recognition) };
}

const SAVINGS = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`),
  (text) => Buffer.from(`\ufeff${text.trimEnd()}`, 'utf16le'),
  (text) => gzipSync(text),
];

it.each([
  ['addresses under comments', 'a.txt', `# Blocked, by us\n#\n# 2024-01-01\n${lines(address)}`, address],
  [
    'addresses under many comments',
    'a.csv',
    lines((row) => `# Clause ${row}, and so on`) + lines(address),
    address,
  ],
  ['addresses with remarks', 'drop', `; A list\n${lines((row) => `${address(row)} ; case ${row}`)}`, address],
  [
    'addresses in sections',
    'a',
    lines((row) => (row % 5 ? '' : '\n// Another part\n') + address(row)),
    address,
  ],
  ['colours', 'a.txt', lines((row) => `#a0b${row}`), (row) => `#a0b${row}`],
  [
    'a CSV under comments',
    'a.csv',
    `${lines(() => '# Made today, by us')}n,id\n${lines((row) => `1,${id(row)}`)}`,
    id,
  ],
  ['a CSV with a column called #', 'a.csv', `#,id\n${lines((row) => `${row},${id(row)}`)}`, id],
  [
    'JSON Lines after a comment',
    'a.jsonl',
    `// An export\n${lines((row) => `{"n":1,"id":"${id(row)}"}`)}`,
    id,
  ],
  ['JSON Lines among comments', 'a', lines((row) => `# Row ${row}\n{"id":"${id(row)}"}`), id],
  [
    'an object of ids',
    'a.json',
    JSON.stringify(Object.fromEntries(ROWS.map((row) => [id(row), { age: row }]))),
    id,
  ],
  [
    'an object of counts',
    'a',
    JSON.stringify(Object.fromEntries(ROWS.map((row) => [name(row), row])), null, 2),
    name,
  ],
  [
    'such an object in an envelope',
    'a.json',
    JSON.stringify({ v: 1, users: Object.fromEntries(ROWS.map((row) => [id(row), { tags: ROWS }])) }),
    id,
  ],
  [
    'a web server’s log',
    'access.log',
    lines(
      (row) =>
        `${address(row)} - - [10/Oct/2024:${time(row)} -0700] "GET /a/${row % 3} HTTP/1.1" 200 ${row} "-" "Chrome/1.2.3.${row}"`,
    ),
    address,
  ],
  [
    'a log with milliseconds',
    'a.txt',
    lines((row) => `2024-01-01 ${time(row)},000 INFO login user=${id(row)} took=${row}ms`),
    id,
  ],
  [
    'a system log',
    'a',
    lines((row) => `Jan  5 ${time(row)} host sshd[7]: Failed password from ${address(row)} port 4${row}`),
    address,
  ],
  [
    'a log in brackets',
    'a',
    lines((row) => `[${time(row)}] WARN request ${id(row)} failed${row % 4 ? '' : '\n  at Main.run'}`),
    id,
  ],
  ['a CSV with times', 'a', `at,id\n${lines((row) => `2024-01-01 ${time(row)} in the day,${id(row)}`)}`, id],
  ['names with commas', 'a.txt', lines((row) => `${name(row)}, John`), (row) => `${name(row)}, John`],
  [
    'such names in a .csv',
    'a.csv',
    lines((row) => `van ${name(row)}, J. R.`),
    (row) => `van ${name(row)}, J. R.`,
  ],
  [
    'a table with spaces after its commas',
    'a.txt',
    `Name, City\n${lines((row) => `${name(row)}, Leeds`)}`,
    name,
  ],
  [
    'a column of lists',
    'a.csv',
    `tags\n${lines((row) => `a;${words(40)[row]};c`)}`,
    (row) => `a;${words(40)[row]};c`,
  ],
  ['a column of codes with bars', 'a', `Part code\n${lines((row) => `A${row}|B|7`)}`, (row) => `A${row}|B|7`],
  ['semicolons under a title', 'a.csv', `Export\nid;price\n${lines((row) => `${id(row)};2`)}`, id],
  ['a line of numbers', 'a', ROWS.join(' '), String],
  ['signed numbers', 'a', ROWS.map((row) => row - 5.5).join(' '), (row) => String(row - 5.5)],
])('reads %s, however it was saved', async (_, fileName, text, keyOf) => {
  for (const save of SAVINGS) {
    const { keys, remark } = await read(fileName, save(text));
    expect(keys).toEqual(ROWS.map(keyOf));
    expect(remark).toContain(`“${keyOf(0)}”`);
  }
});

it('reads integers under a comment', async () => {
  expect((await read('a', Buffer.from('# Our ids\n7\n-8\n'), { integers: true })).keys).toEqual(['7', '-8']);
});

it('says that a log is one, and offers what else recurs in it', async () => {
  const log = lines((row) => `${time(row)} INFO from ${address(row % 9)} user=${id(row)}`);
  const { remark } = await read('a', Buffer.from(log));
  expect(remark).toMatch(/^This looks like a log\. The keys are its values of user, such as “u-0”/);
  const [, pattern] = /for IP addresses, --pattern '(.*?)'/.exec(remark);
  expect((await read('a', Buffer.from(log), { pattern })).keys).toEqual(range(9).map(address));
  const bare = await read('a', Buffer.from(lines((row) => `${time(row)} all is well`)));
  expect(bare.remark).toMatch(/^This looks like a log\. The keys are its words/);
});

it('takes no time in a log for an IPv6 address', async () => {
  const log = (host) =>
    lines((row) => `${host(row)} - - [10/Oct/2024:${time(row)} -0700] "GET / HTTP/1.1" 200`);
  expect((await read('a', Buffer.from(log(address)))).remark).not.toContain('IPv6');
  for (const host of [(row) => `2001:db8::${row}`, (row) => `2001:db8:0:1:2:3:4:a${row}`])
    expect((await read('a', Buffer.from(log(host)))).keys).toEqual(ROWS.map(host));
});

it('remarks on many files that are not prose', async () => {
  const many = (text) => range(21).map((file) => textSource(`${file}.txt`, text));
  expect(await recognise(many(lines(address)), {})).toMatchObject({ doubt: 'mixed-files' });
  expect(await recognise(many('It was late, and dark.'), {})).toBeUndefined();
});

it.each([
  ['id,n\na,1\n,2\n,\n\nb,3\n"",4\n', { column: 'id' }, 2],
  ['id,n\n1,1\n ,2\n', { column: 'id', integers: true }, 1],
  ['a,b,n\n1,2,3\n,,4\n', { columns: 'a,b' }, 1],
  ['{"u":{"id":1}}\n{"u":{"id":null}}\n{"u":{}}\n{"v":[{},{}]}\n', { field: 'u.id' }, 3],
  ['{"rows":[{"id":1},{},{"id":null}]}', { field: 'rows.id' }, 2],
  ['[{"a":1,"b":2},{"c":1}]', { columns: 'a,b' }, 1],
  ['id=1\nnothing\n\nid=2\n', { pattern: 'id=(\\d)' }, 1],
])('counts the rows of %j that have no key', async (text, options, skipped) => {
  expect(await read('a', Buffer.from(text), options)).toMatchObject({ skipped });
});

describe('a packed file', () => {
  const ids = range(200_000).map((row) => (Math.imul(row, 2654435761) >>> 0).toString(36));
  const packed = Buffer.concat([gzipSync('id\n'), gzipSync(ids.join('\n'))]);

  it('is read from a file or a pipe, in all its parts', () => {
    expect(hashscopeJson(['stats', write('ids.csv.gz', packed)]).keys).toBe(ids.length);
    expect(hashscopeJson(['stats', '--column', 'id'], { input: packed }).keys).toBe(ids.length);
  });

  it('is refused if it is cut short, or unpacks to too much', async () => {
    await expect(read('a.gz', packed.subarray(0, 9000))).rejects.toThrow('damaged or cut short');
    const bomb = Buffer.concat(new Array(2000).fill(gzipSync(Buffer.alloc(2 ** 23, 'a'))));
    const drain = async () => {
      for await (const chunk of unpacking({ name: 'a.gz', open: () => [bomb] }).open())
        expect(chunk[0]).toBe(97);
    };
    await expect(drain()).rejects.toThrow('a.gz unpacks to more than the limit of 200 times its size');
  });

  it.each([
    ['a.xlsx', 'PK\x03\x04\0\0[Content_Types].xml', 'Save its sheet as CSV'],
    ['standard input', 'PK\x03\x04\0\0xl/workbook.xml', 'Save its sheet as CSV'],
    ['a.xls', '\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0', 'Save it as CSV'],
    ['a.zst', '\x28\xb5\x2f\xfd\0', 'Unpack it first'],
  ])('such as %s says what to do', async (fileName, bytes, advice) => {
    await expect(read(fileName, Buffer.from(bytes, 'latin1'))).rejects.toThrow(advice);
  });
});

it.each([
  ['50 30 9 100', ['9', '30', '50', '100']],
  ['5, -12, -3, 2.5, 2.25, 10', ['-12', '-3', '2.25', '2.5', '5', '10']],
  [
    'b\n10000000000000000001\n010\n9\n10000000000000000000\n1a\n',
    ['9', '010', '10000000000000000000', '10000000000000000001', '1a', 'b'],
  ],
])('orders %j as numbers', (input, items) => {
  const sorted = hashscopeJson(['structure', 'list', '--script', write('sort', 'sort'), '-'], { input });
  expect(sorted.items).toEqual(items);
  expect(hashscopeJson(['structure', 'tree'], { input }).traversals.inorder).toEqual(items);
});

it('refuses a graph past its limits before reading it', async () => {
  // The first line is malformed, so any reading would end there.
  const text = `a b c d\n${'a -> b\n'.repeat(1_000_000)}`;
  await expect(readGraph([{ name: 'g', text }])).rejects.toThrow('the limit of 1,000,000 edges');
  await expect(readGraph([{ name: 'g', text: `digraph {${text}}` }])).rejects.toThrow('the limit of');
});

it.skipIf(lacks('script'))('escapes keys on a terminal, and only there', () => {
  const file = write('odd.json', JSON.stringify(['\x1b[2J', 'a\tb', 'a\nb', 'a\\nb']));
  const command = `"${process.execPath}" "${ROOT}/dist/cli.js" keys "${file}" --field '$'`;
  const { stdout } = execute('script', ['-qec', command, '/dev/null']);
  expect(stdout.trimEnd().split('\r\n')).toEqual(['1\t\\u001b[2J', '1\ta\\tb', '1\ta\\nb', '1\ta\\\\nb']);
  expect(hashscope(['keys', file, '--field', '$']).stdout).toContain('\x1b[2J');
});
