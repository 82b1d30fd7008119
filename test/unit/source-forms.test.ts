// A program is read whatever its encoding, its folder's name and the names of its functions.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Compiler } from '../../src/system/languages/c/compiler';
import { runtimeFor } from '../../src/system/languages/c/hooks';
import { NEEDED } from '../../src/system/languages/c/symbols';
import { toolsFor } from '../../src/system/languages/c/tools';
import { C_LOOP, JS_LOOP, times31 } from '../support/programs';
import { execute, hashscopeJson, lacks, ROOT, scratch } from '../support/system';

const { folder, write } = scratch();
const wide = (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');
const ENCODINGS = {
  'UTF-16': wide,
  'big-endian UTF-16': (text) => wide(text).swap16(),
  'Windows-1252': (text) => Buffer.from(text, 'latin1'),
};
const HASHES = [
  ['a.c', 'cc', `/* café */\nunsigned hash(const char *s) { ${C_LOOP} return h; }\n`],
  ['a.js', 'node', `// café\nfunction hash(key) { ${JS_LOOP} return h; }\n`],
  [
    'a.py',
    'python3',
    '# café\ndef hash(key):\n    return sum(ord(c) * 31**at for at, c in enumerate(key[::-1]))\n',
  ],
  ['A.java', 'javac', '// café\nclass A { static int hash(String key) { return key.hashCode(); } }\n'],
];

for (const [name, tool, code] of HASHES)
  it.skipIf(lacks(tool)).each(Object.keys(ENCODINGS))(`runs ${name} in %s`, (encoding) => {
    const file = write(`${encoding}/${name}`, ENCODINGS[encoding](code));
    const [{ hash }] = hashscopeJson(['hash', 'dog', '--hash-source', `${file}:hash`]);
    expect(parseInt(hash, 16)).toBe(times31('dog'));
  });

describe.skipIf(lacks('cc'))('a program in C', () => {
  const program = (path) => readFileSync(join(ROOT, path), 'utf8');

  it('has its fault shown in its own header, when both are in UTF-16', () => {
    const header = write('wide/copy.h', wide(program('test/programs/toolchains/short-allocation.c')));
    const { findings } = hashscopeJson(['check', write('wide/main.c', wide('#include "copy.h"\n'))]);
    expect(findings).toMatchObject([{ code: 'short-allocation', location: { file: header, line: 7 } }]);
  });

  it.skipIf(process.platform === 'win32').each(['a "quoted" name', 'back\\slash'])(
    'in the folder %s has a failing program that compiles',
    (name) => {
      const file = write(`${name}/table.c`, program('examples/lost-words.c'));
      const [finding] = hashscopeJson(['check', file]).findings;
      expect(finding).toMatchObject({ code: 'lost-key', location: { file } });
      const saved = write('failure.c', finding.program);
      expect(execute('cc', [saved, '-o', join(dirname(saved), 'failure')]).stderr).toBe('');
    },
  );

  it('is not taken to want more input when get_int has read a last line with no line feed', () => {
    const file = write(
      'stuck.c',
      '#include <cs50.h>\nint main(void) {\n  int left = get_int("");\n  while (left > 0) {}\n}\n',
    );
    expect(hashscopeJson(['check', file], { input: '3' }).findings).toMatchObject([{ code: 'endless-loop' }]);
  });

  it('is not told of warnings about the functions of Windows that were supplied', () => {
    const file = write('clears.c', 'int *none;\nint main(void) {\n  clrscr();\n  return *none;\n}\n');
    const [{ code, advice }] = hashscopeJson(['check', file]).findings;
    expect([code, advice]).toEqual(['crash', expect.not.stringContaining('no effect')]);
  });

  it.skipIf(process.platform !== 'linux')('may define any function that the runtime calls', async () => {
    const compiler = await Compiler.find('c', {}, folder);
    const objects = await Promise.all([
      runtimeFor(compiler, folder, 'trials'),
      toolsFor('c', {}, folder).then(({ driver }) => driver),
    ]);
    const called = execute('nm', ['-u', ...objects]).stdout.match(/(?<= U )[a-z]\w*/g);
    expect(called).toContain('write');
    expect(called.filter((name) => !NEEDED.has(name) && !name.startsWith('hashscope_'))).toEqual([]);
  });
});
