import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readKeys } from '../../src/engine/keys/read';
import { positionsAt, textSource } from '../../src/engine/keys/source';
import { range, SEEDED } from '../support/engine';

function fileOf(content, chunkSize = 2 ** 20) {
  const bytes = Buffer.from(content);
  return {
    name: 'file',
    open: () =>
      range(Math.ceil(bytes.length / chunkSize)).map((i) =>
        bytes.subarray(i * chunkSize, (i + 1) * chunkSize),
      ),
  };
}

async function countsOf(source, options = {}) {
  const { corpus } = await readKeys([source.open ? source : fileOf(source)], options);
  return range(corpus.size).map((key) => [corpus.keys.text(key), corpus.keys.counts[key]]);
}
const keysOf = async (source, options) => (await countsOf(source, options)).map(([key]) => key);

function counted(tokens) {
  const map = new Map();
  for (const token of tokens) map.set(token, (map.get(token) ?? 0) + 1);
  return [...map];
}

describe('words', () => {
  it.each([
    [
      "Don't stop, don’t! 'tis the dogs' 3rd_go",
      ["Don't", 'stop', 'don’t', 'tis', 'the', 'dogs', '3rd', 'go'],
    ],
    ['cafe\u0301 café naïve—Ελλάδα… हिन्दी', ['cafe\u0301', 'café', 'naïve', 'Ελλάδα', 'हिन्दी']],
    ['a😀b ❤️ c', ['a', 'b', 'c']],
    ['我们喜欢北京。', ['我们', '喜欢', '北京']],
    ['私はコーヒーがすきJava', ['私', 'は', 'コーヒー', 'が', 'すき', 'Java']],
    ['ภาษาไทยง่าย', ['ภาษา', 'ไทย', 'ง่าย']],
    ['__proto__ constructor', ['proto', 'constructor']],
  ])('%s', async (text, expected) => expect(await keysOf(text)).toEqual(expected));

  it('counts as a regular expression and a Map do, wherever the chunks end', async () => {
    const piece = fc.constantFrom(
      'a',
      'B',
      'seventeen',
      '7',
      "'",
      '’',
      'é',
      '\u0301',
      ' ',
      ' ',
      '\r\n',
      '😀',
      '-',
      'ж',
    );
    const text = fc.array(piece, { maxLength: 400, size: 'max' }).map((pieces) => pieces.join(''));
    const property = fc.asyncProperty(
      text,
      fc.integer({ min: 1, max: 40 }),
      fc.boolean(),
      async (sample, chunkSize, ignoreCase) => {
        const padded = ' '.repeat(8192) + sample;
        const tokens =
          (ignoreCase ? sample.toLowerCase() : sample).match(/[\p{L}\d](?:['’]?[\p{L}\d\p{M}])*/gu) ?? [];
        expect(await countsOf(fileOf(padded, chunkSize), { ignoreCase })).toEqual(counted(tokens));
      },
    );
    await fc.assert(property, { ...SEEDED, numRuns: 150 });
  });

  it('segments a long run without spaces as it does a short one', async () => {
    expect(await countsOf('我们喜欢北京'.repeat(500))).toEqual([
      ['我们', 500],
      ['喜欢', 500],
      ['北京', 500],
    ]);
  });
});

describe('other splitters', () => {
  it('lines keeps keys exactly, with any line ends', async () => {
    expect(await keysOf(' a \r\nA\rb\tc\n\n__proto__', { split: 'lines' })).toEqual([
      ' a ',
      'A',
      'b\tc',
      '__proto__',
    ]);
    expect(await keysOf(textSource('editor', '\ud800\n\ufffd'), { split: 'lines' })).toEqual([
      '\ud800',
      '\ufffd',
    ]);
  });

  it('identifiers', async () => {
    expect(await keysOf('int _a1 = $b(0x1F, 12px, größe);', { split: 'identifiers' })).toEqual([
      'int',
      '_a1',
      '$b',
      'größe',
    ]);
  });

  it('cs50 keeps the speller’s quirks, wherever the chunks end', async () => {
    const text = `${' '.repeat(8192)}'tis o'er ${'x'.repeat(45)} ${'y'.repeat(46)}z'kept a1b'also last`;
    for (const chunkSize of [1, 7, 2 ** 20]) {
      expect(await keysOf(fileOf(text, chunkSize), { split: 'cs50' })).toEqual([
        'tis',
        "o'er",
        'x'.repeat(45),
        'kept',
        'also',
      ]);
    }
  });

  it('pattern takes the first group that matched', async () => {
    expect(await keysOf('😀 id=é1 x\r\nno=7 id=2', { pattern: 'id=(\\S+)|no=(\\d)' })).toEqual([
      'é1',
      '7',
      '2',
    ]);
    await expect(keysOf('a', { pattern: '(' })).rejects.toThrow(/Invalid regular expression/);
  });

  it('integers keep all 64 bits', async () => {
    const keys = await countsOf('[18446744073709551615, 0x10, 16]\n9007199254740993', { integers: true });
    expect(keys).toEqual([
      ['18446744073709551615', 1],
      ['16', 2],
      ['9007199254740993', 1],
    ]);
    expect(await keysOf('-5\n 7 ', { integers: true, split: 'lines' })).toEqual(['-5', '7']);
    await expect(keysOf('1\n1,000', { integers: true })).rejects.toThrow('file, line 2: “1,000” is not');
    await expect(keysOf('18446744073709551616', { integers: true })).rejects.toThrow('64 bits');
  });
});

describe('a column', () => {
  it.each([
    'id,name\n1,Zoë\n2,"a, ""b"""\n',
    '\ufeffid;Name\r\n1;Zoë\r\n\r\n;\r\n2;"a, ""b"""',
    'Staff, by id\n\nid\tNAME \tage\n1\tZoë\t3\n2\ta, "b"\t4\n',
    'name,,\nid,name,age\r1,Zoë,3\r2,"a, ""b""",4\r',
    'sep=|\n"id"|"name"\n1|Zoë\n2|"a, ""b"""\n',
    'id, name\n1, Zoë\n2, "a, ""b"""\n',
    'name\nZoë\n"a, ""b"""\n',
  ])('is found in %j', async (text) =>
    expect(await keysOf(text, { column: 'name' })).toEqual(['Zoë', 'a, "b"']),
  );

  it.each([
    ['id,name\n1,a', 'nom', 'no column “nom”. Its columns are “id”, “name”'],
    ['id,name\n1,apple\n2,b', 'apple', 'no column'],
    ['Name,NAME\n1,2', 'name', 'ambiguous'],
    ['id,name\n1,a\n2,b\n3,c,d', 'name', 'line 4: this row has 3 cells'],
    ['id,name\n1,a\n2,"b\n', 'name', 'line 3: a quoted cell is never closed'],
  ])('is refused in %j', (text, column, message) =>
    expect(keysOf(text, { column })).rejects.toThrow(message),
  );

  it('agrees with csv-parse', async () => {
    const cell = fc
      .array(fc.constantFrom('a', 'é', ' ', ',', '"', '\n', '\r\n', ';'), { maxLength: 5 })
      .map((parts) => parts.join(''));
    const written = (text) => (/[",\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
    const property = fc.asyncProperty(
      fc.array(fc.tuple(cell, cell, cell), { minLength: 1 }),
      async (rows) => {
        const text = ['a,b,c', ...rows.map((row) => row.map(written).join(','))].join('\r\n');
        const cells = parse(text, { columns: true }).map(({ b }) => b);
        expect(await countsOf(text, { column: 'b' })).toEqual(counted(cells.filter(Boolean)));
      },
    );
    await fc.assert(property, { ...SEEDED, numRuns: 300 });
  });

  it('is streamed across blocks', async () => {
    const text = `n,key\n${range(60_000)
      .map((i) => `${i},"k\n${i % 7}"`)
      .join('\r\n')}`;
    expect(await countsOf(fileOf(text, 9973), { column: 'key' })).toEqual(
      counted(range(60_000).map((i) => `k\n${i % 7}`)),
    );
  });
});

describe('a field', () => {
  it.each([
    ['[{"user":{"id":"é\\n"}},{"id":1,"user":{"id":9007199254740993}}]', 'user.id'],
    ['{"user":{"id":"é\\n"}}\r\n\r\n{"user":{"id":null}}\n{"user":{"id":9007199254740993}}', '$.user.id'],
    ['{"rows":[{"ids":["é\\n"]},{},{"ids":[9007199254740993]}]}', 'rows[].ids'],
    ['{"a":["x","é\\n"]}\n{"a":["y",9007199254740993]}', 'a[1]'],
    ['["é\\n",9007199254740993]', '$'],
  ])('is found in %j', async (text, field) =>
    expect(await keysOf(text, { field })).toEqual(['é\n', '9007199254740993']),
  );

  it.each([
    ['{"user":{"id":1}}', 'user', 'Its fields are “user.id”'],
    ['{"a":1}\n{"a":oops}', 'a', 'line 2: not valid JSON: unexpected “oops”'],
    ['{"a":1}\n{"a" 2}', 'a', 'line 2: not valid JSON'],
    ['[{"a":1},', 'a', 'ends too soon'],
  ])('is refused in %j', (text, field, message) => expect(keysOf(text, { field })).rejects.toThrow(message));
});

describe('encodings', () => {
  const text = 'café\r\ndon’t\r\n';
  const utf16 = (content) => Buffer.from(content, 'utf16le');

  it.each([
    ['UTF-8 with a mark', `\ufeff${text}`],
    ['UTF-16LE', utf16(`\ufeff${text}`)],
    ['UTF-16BE', utf16(`\ufeff${text}`).swap16()],
    ['UTF-16 without a mark', utf16(text)],
    ['Windows-1252', Buffer.from('caf\xe9\r\ndon\x92t', 'latin1'), 'cp1252'],
  ])('%s gives the same keys', async (_, content, encoding) => {
    expect(await keysOf(fileOf(content, 3), { encoding })).toEqual(['café', 'don’t']);
  });

  it('does not overrule the encoding that it is given', async () => {
    await expect(keysOf(Buffer.from('ok\ncaf\xe9 x', 'latin1'), { encoding: 'utf8' })).rejects.toThrow(
      'line 2: byte 0xe9 is not valid UTF-8',
    );
    await expect(keysOf('a', { encoding: 'klingon' })).rejects.toThrow('not supported');
    await expect(keysOf(Buffer.from([0x7f, 0x45, 0x4c, 0x46, 2, 1, 0, 0]))).rejects.toThrow('binary');
  });

  it('accepts exactly the UTF-8 that TextDecoder does', async () => {
    const byte = fc.constantFrom(
      0x41,
      0x80,
      0x8f,
      0x90,
      0x9f,
      0xa0,
      0xbf,
      0xc1,
      0xc2,
      0xe0,
      0xed,
      0xf0,
      0xf4,
      0xf5,
    );
    const property = fc.asyncProperty(fc.array(byte, { maxLength: 4 }), async (bytes) => {
      const isValid = !Buffer.from(bytes).toString().includes('\ufffd');
      expect(await keysOf(Buffer.from(bytes), { encoding: 'utf8' }).then(Boolean, () => false)).toBe(isValid);
    });
    await fc.assert(property, { ...SEEDED, numRuns: 1500 });
  });
});

describe('positions', () => {
  it.each([
    ['😀 a\r\n\r\né 😀 key key', {}, { line: 2, character: 5 }],
    ['n,k\r\n😀,"key"', { column: 'k' }, { line: 1, character: 4 }],
    ['{"x":"\\u00e9😀"}\n{"y":"😀","k":"key"}', { field: 'k' }, { line: 1, character: 15 }],
  ])('in %j are the editor’s', async (text, options, expected) => {
    const source = textSource('second', text);
    const { corpus, tokensOf } = await readKeys(
      [textSource('first', text.replaceAll('key', 'yek')), source],
      options,
    );
    const { offset, source: index } = corpus.firstOccurrence(corpus.knownId('key'));
    expect(index).toBe(1);
    expect(await positionsAt(source.open(), [offset])).toEqual([expected]);
    const tokens = tokensOf(1, text.split(/\r?\n/)[expected.line]);
    expect(tokens).toContainEqual({ text: 'key', start: expected.character, end: expected.character + 3 });
  });
});

it('refuses a key over the limit, with its line', async () => {
  await expect(keysOf(`a\n${'x'.repeat(2 ** 20 + 1)}`)).rejects.toThrow(
    /line 2: a key of 1,048,577 bytes is over the limit/,
  );
});
