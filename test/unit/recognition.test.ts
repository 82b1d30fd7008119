import { randomUUID } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { readKeys } from '../../src/engine/keys/read';
import { recognise } from '../../src/engine/keys/recognition/recognise';
import { textSource } from '../../src/engine/keys/source';
import { range } from '../../src/engine/util/arrays';
import { words } from '../support/engine';
import { hashscope, scratch } from '../support/system';

const { write } = scratch();
const uuid = (row) =>
  `${(Math.imul(row + 1, 2654435761) >>> 0).toString(16).padStart(8, '0')}-1f2e-4d3c-9b4a-5e6f7a8b9c0d`;
const rows = (line, count = 40) => range(0, count).map(line).join('\n') + '\n';
const names = words(40);
const selectorOf = async (name, text, options = {}) =>
  (await recognise([textSource(name, text)], options))?.selector;

describe('with no option, the keys are', () => {
  it.each([
    ['a list of UUIDs', 'ids.txt', rows(uuid), { split: 'lines' }],
    ['a list of IP addresses, with CRLF', 'hosts', rows((row) => `10.0.${row}.7\r`), { split: 'lines' }],
    ['a list of e-mail addresses', 'a.txt', rows((row) => `${names[row]}@example.org`), { split: 'lines' }],
    [
      'a list of postal addresses',
      'a.txt',
      rows((row) => `${row + 1} High Street, Leeds`),
      { split: 'lines' },
    ],
    ['a list of names', 'a.txt', 'Ada King\nAlan Turing\nGrace Hopper\n', { split: 'lines' }],
    [
      'a CSV whose id is not first',
      'a.csv',
      `country,name,order_id\n${rows((row) => `DE,${names[row]},${uuid(row)}`)}`,
      { column: 'order_id' },
    ],
    [
      'a CSV on a pipe',
      'standard input',
      `at,price,sku\n${rows((row) => `2024-01-01T10:00:${row},${row}.5,A-${row}`)}`,
      { column: 'sku' },
    ],
    [
      'a CSV with an unnamed row number',
      'a.csv',
      `,token\n${rows((row) => `${row},${uuid(row)}`)}`,
      { column: 'token' },
    ],
    [
      'a CSV whose ids repeat',
      'a.csv',
      `shop_id,receipt\n${rows((row) => `${row % 3},R${row}`)}`,
      { column: 'receipt' },
    ],
    ['a TSV', 'a.txt', `note\tuserId\n${rows((row) => `a, b\t${row * 7}`)}`, { column: 'userId' }],
    [
      'a European CSV under a title',
      'a.csv',
      `Export\n\nPreis;Nummer\n${rows((row) => `${row},50;K${row}`)}`,
      { column: 'Nummer' },
    ],
    ['an export with no rows', 'a.csv', 'id,name\n', { column: 'id' }],
    ['one column on a pipe', 'standard input', `user_id\n${rows(uuid)}`, { column: 'user_id' }],
    ['a CSV of one column', 'a.csv', `id\n${rows(uuid)}`, { column: 'id' }],
    ['a CSV with no header', 'a.csv', rows((row) => `DE,${uuid(row)},3`), { column: '2' }],
    ['one column with no header', 'a.csv', rows(uuid), { split: 'lines' }],
    ['pairs with no header', 'a.txt', rows((row) => `${row % 8},${row >> 3}`), { split: 'lines' }],
    [
      'JSON Lines',
      'a.jsonl',
      rows((row) => JSON.stringify({ kind: 'a', user: { id: uuid(row) } })),
      { field: 'user.id' },
    ],
    [
      'JSON with records in an envelope',
      'a.json',
      JSON.stringify({ id: 1, items: range(0, 9).map((row) => ({ tags: ['a', 'b'], key: `k${row}` })) }),
      { field: 'items.key' },
    ],
    ['a JSON array of strings', 'a.json', JSON.stringify(names), { field: '$' }],
  ])('those of %s', async (_, name, text, selector) => {
    expect(await selectorOf(name, text)).toEqual(selector);
  });

  it.each([
    [
      'prose',
      'It was late, and the road was long.\nWe stopped, and the rain began.\nNobody spoke, and it grew dark.\n',
    ],
    ['verse', 'The wind is in the barley\nThe moon is on the hill\nAnd all the lanes are quiet\n'],
    ['Chinese prose', '今天天气很好，我们去公园散步。\n他们在学校学习中文。\n'],
    ['text that begins with a bracket', '[Enter the king] Who goes there?\nA friend to this ground.\n'],
    ['prose under a heading', '# The road\n\nIt was late, and the road was long.\nWe stopped at 9.\n'],
  ])('the words of %s', async (_, text) => {
    expect(await selectorOf('a.txt', text)).toBeUndefined();
  });

  it.each([
    ['code', 'int a = f(1, 2);\nint b = f(3, 4);\nint c = f(5, 6);\n'],
    ['rows of numbers', '1 2 3\n4 5 6\n7 8 9\n'],
    ['a JSON document', '{ "name": "hashscope", "version": "0.1.0" }'],
    ['one line', 'cat,dog,emu'],
    ['SQL', rows((row) => `INSERT INTO users VALUES (${row}, 'ann');`)],
    ['messages', rows((row) => `warning: the user was not found, so ${'ab'.repeat(row % 5)}c was made.`)],
    ['calls', rows((row) => `${row % 2 ? 'grant' : 'revoke'} read on orders to ${'ab'.repeat(row % 5)}c;`)],
    ['XML', rows((row) => `<user id="${row}" name="a b"/>, <b/>;`)],
  ])('the words of %s, with a remark', async (_, text) => {
    expect(await recognise([textSource('a.txt', text)], {})).toMatchObject({
      selector: { split: 'words' },
      doubt: 'not-prose',
    });
  });

  it('in a column of integers, if integers are wanted', async () => {
    const text = `id,serial\n${rows((row) => `${uuid(row)},${row * 64}`)}`;
    expect(await selectorOf('a.csv', text, { integers: true })).toEqual({ column: 'serial' });
    expect(
      await selectorOf(
        'a.csv',
        rows((row) => `${row},${row * 9}`),
        { integers: true },
      ),
    ).toBeUndefined();
  });

  it('words, if the files disagree', async () => {
    const sources = [textSource('a.csv', `id\n${rows(uuid)}`), textSource('b.txt', 'Some prose is here.')];
    expect(await recognise(sources, {})).toMatchObject({
      selector: { split: 'words' },
      doubt: 'mixed-files',
    });
  });
});

describe('the command line', () => {
  const ids = range(0, 30_000).map(() => randomUUID());
  const csv = `name,id\n${ids.map((id) => `a b,${id}\n`).join('')}`;
  const keysOf = ({ stdout }) =>
    stdout
      .trimEnd()
      .split('\n')
      .map((line) => line.split('\t')[1]);

  it('reads whole ids from a pipe, and says on standard error which', () => {
    const result = hashscope(['keys'], { input: csv });
    expect(keysOf(result)).toEqual(ids);
    expect(result.stderr).toMatch(
      new RegExp(`^hashscope: The keys are column “id”, such as “${ids[0]}”.*--column: name\\.\\n$`),
    );
  });

  it('lets an option win, and says nothing of a list of plain words', () => {
    const file = write('ids.csv', 'id\na-1\nb-2\n');
    expect(hashscope(['keys', file, '--split', 'lines'])).toMatchObject({
      stdout: '1\tid\n1\ta-1\n1\tb-2\n',
      stderr: '',
    });
    expect(hashscope(['keys'], { input: 'cat\n  \t\ndon’t\n' })).toMatchObject({
      stdout: '1\tcat\n1\tdon’t\n',
      stderr: '',
    });
  });

  it('keeps the first row of a file with no header', () => {
    expect(
      keysOf(
        hashscope([
          'keys',
          write(
            'bare.csv',
            rows((row) => `x,${uuid(row)}`),
          ),
        ]),
      ),
    ).toEqual(range(0, 40).map(uuid));
  });

  it('reads Excel’s CSV, however late its first accent comes, and says what it assumed', () => {
    const input = Buffer.from(`${csv}a,Jos\xe9\na,Jos\xe8\na,\x805\n`, 'latin1');
    const result = hashscope(['keys', write('excel.csv', input)]);
    expect(keysOf(result).slice(-3)).toEqual(['José', 'Josè', '€5']);
    expect(result.stderr).toMatch(/excel.csv is not UTF-8, so it was read as windows-1252/);
  });

  it('refuses JSON past its depth', () => {
    const file = write('deep.json', '['.repeat(200_000) + ']'.repeat(200_000));
    for (const flags of [[], ['--field', 'id']])
      expect(hashscope(['stats', file, ...flags])).toMatchObject({
        status: 2,
        stderr: expect.stringContaining('limit of 256'),
      });
  });

  it('stops a pattern that backtracks for ever', () => {
    const result = hashscope(['keys', '--pattern', '^(a+)+$'], { input: `${'a'.repeat(40)}b\n` });
    expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining('limit of 5 seconds') });
  });
});

it.each([
  ['id\ttags\n1\tpk,int,id\n2\tb\n', ['1', '2']],
  ['id\ttags\n1\tpk,int,id\n2\ta,b,c\n3\td,e,f\n', ['1', '2', '3']],
  ['id;tags\n1;x|id|y\n2;a|b|c\n', ['1', '2']],
  ['Prices, 2024\nid;price\n1;2,5\n2;3,5\n', ['1', '2']],
])('the header of %j is not taken from its data', async (text, expected) => {
  const { keys, size } = (await readKeys([textSource('a', text)], { column: 'id' })).corpus;
  expect(range(0, size).map((key) => keys.text(key))).toEqual(expected);
});

describe('a legacy encoding', () => {
  /** Encodes by the table that Node decodes with. */
  function encoded(text, encoding) {
    const decoder = new TextDecoder(encoding);
    const codes = new Map();
    for (const code of range(0, 2 ** 16).reverse()) {
      const bytes = code < 256 ? [code] : [code >> 8, code & 255];
      if (code < 256 || (code > 0x8100 && /jis|gb/.test(encoding)))
        codes.set(decoder.decode(Uint8Array.from(bytes), { stream: true }) + decoder.decode(), bytes);
    }
    return Uint8Array.from([...text].flatMap((character) => codes.get(character)));
  }
  async function read(bytes) {
    let assumed;
    const source = { name: 'a', open: () => [bytes], onAssumed: (encoding) => (assumed = encoding) };
    const { keys, size } = (await readKeys([source], { split: 'lines' })).corpus;
    return [
      assumed,
      range(0, size)
        .map((key) => keys.text(key))
        .join('\n'),
    ];
  }

  it.each([
    ['windows-1252', 'café\nnaïve'],
    ['windows-1252', 'São Paulo\nConceição\nJoão'],
    ['windows-1252', 'don’t\n“so”\n€5'],
    ['windows-1250', 'Łukasz Wiśniewski,Łódź\nMałgorzata Dąbrowska,Kraków\nPaweł Zieliński,Gdańsk'],
    ['windows-1251', 'Иванов,Москва\nПетров,Казань'],
    ['shift_jis', 'こんにちは、世界。これは日本語のテキストです。'],
    ['gb18030', '这是一个中文的句子，我们在学习哈希表。'],
  ])('%s is detected in %j', async (encoding, text) => {
    expect(await read(encoded(text, encoding))).toEqual([encoding, text]);
  });

  it.each([
    ['two Japanese names', encoded('山田太郎,東京\n鈴木花子,大阪', 'shift_jis')],
    ['two Chinese names', encoded('张伟,北京\n王芳,上海', 'gb18030')],
    ['damaged UTF-8', Buffer.concat([Buffer.from('café\nnaïve\n'), Buffer.of(0xe9), Buffer.from('x')])],
  ])('is unclear in %s, which is refused', async (_, bytes) => {
    await expect(read(bytes)).rejects.toThrow('the encoding is unclear');
  });
});

it.each([
  ['numbers', (row) => `${1000 + 64 * row},x`, true],
  ['postal codes', (row) => `0${1000 + row},x`, false],
])('of %s, says whether they may be integers', async (_, line, mayBeIntegers) => {
  const source = textSource('a.csv', `id,note\n${rows(line)}`);
  expect(await recognise([source], {})).toMatchObject({ selector: { column: 'id' }, mayBeIntegers });
  expect((await recognise([source], { integers: true })).mayBeIntegers).toBe(false);
});
