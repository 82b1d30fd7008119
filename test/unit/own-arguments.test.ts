// What Hashscope makes up, or leaves untyped, is never held against the user.
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { programs, times31, WORDS } from '../support/programs';
import { records } from '../support/records';
import { lacks, ROOT } from '../support/system';

const [judge, judgeRows] = [programs(), records()];
const textOf = (path) => readFileSync(join(ROOT, 'test/programs/own-hash', path), 'utf8');
const files = (...paths) => Object.fromEntries(paths.map((path) => [basename(path), textOf(path)]));
const homesIn = (size) => WORDS.map((word) => times31(word) % size);
const errorOf = (...args) =>
  judge(...args).then(
    ({ summary }) => expect.fail(`It was judged: ${summary}`),
    (error) => error,
  );

const [noPython, noJava, noRust] = ['python3', 'javac', 'rustc'].map((program) => lacks(program));
/** The cases whose runtime is installed. */
const runnable = (cases) =>
  cases.filter(([path]) => !(noPython && path.endsWith('.py')) && !(noJava && path.endsWith('.java')));

describe('an argument that is made up', () => {
  it.each(
    runnable([
      ['weights.py', 'weights'],
      ['mixer.py', 'mix'],
      ['weights.js', 'weights'],
      ['alphabet.ts', 'alphabet'],
      ['Weights.java', 'weights'],
      ['Salted.java', 'salt'],
    ]),
  )('marks no line of %s, and is named beside the adapter', async (name, argument) => {
    const { message, faults, next } = await errorOf(files(`made-up/${name}`));
    expect(message).toMatch(new RegExp(`had to make up .*\\b${argument}\\. Finish the adapter`));
    expect(message).not.toContain('at line');
    expect([faults, Object.keys(next)]).toEqual([[], ['adapter']]);
  });

  it.each(
    runnable([
      ['misspelt.py', 10],
      ['third-letter.py', 3],
      ['ThirdLetter.java', 4],
    ]),
  )('does not hide the fault of %s, which is there at any size', async (name, line) => {
    const { faults } = await errorOf(files(`made-up/${name}`), { keys: [...WORDS, 'by'] });
    expect(faults).toMatchObject([{ line }]);
  });

  it.skipIf(noPython)('marks no line when only a late key fails', async () => {
    const keys = [...WORDS.filter((word) => word.length > 2), 'by'];
    const { message, faults } = await errorOf(files('made-up/short-words.py'), { keys });
    expect([message, faults]).toEqual([expect.stringMatching(/“by”.*codes\. Finish the adapter/), []]);
  });

  it.skipIf(noJava)('is an assumption of the verdict that it leads to', async () => {
    const { program } = await judge(files('made-up/Factors.java'));
    expect(program.assumptions).toEqual(['factors is blank, since Hashscope had to make it up']);
  });
});

describe('a program that asks for its size', () => {
  it.each(
    runnable([
      ['settings.py'],
      ['constructor.py'],
      ['argument.py'],
      ['settings.mjs'],
      ['browser.js'],
      ['Asks.java'],
    ]),
  )('%s has the question passed on, and the answer typed in', async (name) => {
    expect(await errorOf(files(`asks/${name}`))).toMatchObject({ faults: [], next: { needs: 'buckets' } });
    expect((await judge(files(`asks/${name}`), { buckets: 211 })).homes).toEqual(homesIn(211));
  });
});

describe.skipIf(noPython)('a finished adapter in Python', () => {
  /** The adapter that is offered for a function which cannot be called, finished with another call. */
  async function adapterFor(name, call) {
    const hidden = { [name]: `${textOf(`asks/${name}`)}\n\ndef hidden(word, rest: str):\n    return 0\n` };
    const { text } = (await errorOf(hidden, { name: 'hidden' })).next.adapter;
    return text.replace(/return .*/, `return ${call}`);
  }
  const run = (text, options = {}, more = {}) =>
    judge({ 'adapter.py': text, ...more }, { name: 'adapted_hash', buckets: 211, ...options });

  it.each([
    ['settings.py', 'Words({"size": 211}).hash(key)'],
    ['insists.py', 'Words().hash(key)'],
    ['constructor.py', 'Words().hash(key)'],
  ])('runs for %s', async (name, call) => {
    expect((await run(await adapterFor(name, call))).homes).toEqual(homesIn(211));
  });

  it('may import the program', async () => {
    const text =
      'from settings import Words\ndef adapted_hash(key):\n    return Words({"size": 211}).hash(key)\n';
    expect((await run(text, {}, files('asks/settings.py'))).homes).toEqual(homesIn(211));
  });

  it('is offered for an answer that is no size, and types that in', async () => {
    const { faults, next } = await errorOf(files('asks/multiplier.py'));
    expect(faults).toEqual([]);
    const text = next.adapter.text.replace('# sys.stdin', 'sys.stdin').replace('1009', '31');
    expect((await run(text, { buckets: 101 })).homes).toEqual(homesIn(101));
  });
});

it('runs a finished adapter in JavaScript, whose class is declared after the question', async () => {
  const adapter = 'function adaptedHash(key) { return new Words({ sizes: { first: 211 } }).hash(key); }';
  const { homes } = await judge(
    { 'a.mjs': textOf('asks/settings.mjs') + adapter },
    { name: 'adaptedHash', buckets: 211 },
  );
  expect(homes).toEqual(homesIn(211));
});

describe.skipIf(noJava)('Java', () => {
  it('runs a finished adapter that makes a table for each key, which asks for its size', async () => {
    const adapter = 'static long adaptedHash(String key) { return new Constructor().hash(key); }';
    const text = textOf('asks/Constructor.java').replace(/}\n$/, `${adapter}}\n`);
    const { homes } = await judge({ 'Constructor.java': text }, { name: 'adaptedHash', buckets: 211 });
    expect(homes).toEqual(homesIn(211));
  });

  const ROWS = 'row,notes\n1,a\n1,b\n2,a;b\n';

  it('keeps an equals that has an absent annotation', async () => {
    const { hashes, errors } = await judgeRows(files('annotated/Cell.java'), ROWS, { name: 'Cell' });
    expect([hashes, errors[0].line]).toEqual([[1n, 2n], 3]);
  });

  it('keeps one in another file', async () => {
    const { hashes } = await judgeRows(files('annotated/Cells.java', 'annotated/Cell.java'), ROWS);
    expect(hashes).toEqual([10n, 20n]);
  });

  it('does not say that a type has no equality when its equals needs a library', async () => {
    const text = textOf('annotated/Cell.java').replace('other instanceof Cell', 'Library.isCell(other)');
    const { hashes, model } = await judgeRows({ 'Cell.java': text }, ROWS, { name: 'Cell' });
    expect([hashes, model.spec.program.assumptions]).toEqual([[1n, 1n, 2n], []]);
  });
});

describe.skipIf(noRust)('a Hasher in Rust', () => {
  it('takes text, though it has a method for one byte', async () => {
    const { hashes } = await judgeRows(files('hashers/bytes.rs'), 'a\nb\n', { name: 'Folding' });
    // A string is its bytes and then 0xff.
    expect(hashes).toEqual([97n * 31n + 255n, 98n * 31n + 255n]);
  });

  it('takes integers whole that do not fit that method', async () => {
    const options = { name: 'Folding', integers: true };
    const { hashes } = await judgeRows(files('hashers/bytes.rs'), '256\n512\n', options);
    expect(hashes).toEqual([31n ** 6n, 2n * 31n ** 6n]);
  });

  it('takes the integers that it has a method for, if text fails', async () => {
    const { hashes } = await judgeRows(files('hashers/identity.rs'), '7\n70000\n', { name: 'Identity' });
    expect(hashes).toEqual([7n, 70000n]);
  });
});
