import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { builtInHash, builtInHasher, hashAll } from '../../src/engine/hashes/hasher';
import { hashes } from '../../src/engine/hashes/registry';
import { modulo, U64 } from '../../src/engine/hashes/u64';
import { Corpus } from '../../src/engine/keys/corpus';
import { range, SEEDED } from '../support/engine';
import { execute, lacks, lacksHeader, ROOT, scratch } from '../support/system';

function hex(id, key, { seed = 0, integers = false } = {}) {
  const corpus = new Corpus({ integers });
  corpus.idOf(key);
  return hashAll(builtInHash(id, corpus.keys.kind, seed), corpus.keys, seed).hex(0);
}

const FOX = 'The quick brown fox jumps over the lazy dog';
const EVERY_LENGTH = range(100).map((length) => `é${FOX}${FOX}${FOX}`.slice(0, length + 1));
const u64 = fc.bigInt(0n, 2n ** 64n - 1n);

describe('published vectors', () => {
  it.each([
    ['fnv1a32', '', 0, '811c9dc5'],
    ['fnv1a32', 'foobar', 0, 'bf9cf968'],
    ['fnv1a64', 'a', 0, 'af63dc4c8601ec8c'],
    ['fnv1a64', 'foobar', 0, '85944171f73967e8'],
    ['jenkins', 'a', 0, 'ca2e9442'],
    ['jenkins', FOX, 0, '519e91f5'],
    ['murmur3', '', 1, '514e28b7'],
    ['murmur3', '', 0xffffffff, '81f16f39'],
    ['murmur3', 'test', 0, 'ba6bd213'],
    ['murmur3', 'Hello, world!', 0x9747b28c, '24884cba'],
    ['murmur3', FOX, 0, '2e4ff723'],
    ['xxh32', '', 0, '02cc5d05'],
    ['xxh64', '', 0, 'ef46db3751d8e999'],
    ['xxh3', '', 0, '2d06800538d394c2'],
    ['wyhash', '', 0, '93228a4de0eec5a2'],
    ['wyhash', 'a', 1, 'c5bac3db178713c4'],
    ['wyhash', 'abc', 2, 'a97f2f7b1d9b3314'],
    ['wyhash', 'message digest', 3, '786d1f1df3801df4'],
    ['wyhash', 'abcdefghijklmnopqrstuvwxyz', 4, 'dca5a8138ad37c87'],
    ['wyhash', 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789', 5, 'b9e734f117cfaf70'],
    ['wyhash', '1234567890'.repeat(8), 6, '6cc5eab49a92d617'],
    ['crc32', '123456789', 0, 'cbf43926'],
    ['java', 'polygenelubricants', 0, '80000000'],
    ['dhash', 'abc', 0, (86_752).toString(16).padStart(8, '0')],
    ['dhash', 'hello', 0, (984_995).toString(16).padStart(8, '0')],
    ['first-letter', 'zebra', 0, '00000019'],
    ['first-letter', '3rd', 0, 'fffffff2'],
  ])('%s of %j with seed %i', (id, key, seed, expected) => expect(hex(id, key, { seed })).toBe(expected));
});

describe('reference implementations', () => {
  it.each([
    ['djb2', 5381n, (hash, byte) => (hash << 5n) + hash + byte],
    ['sdbm', 0n, (hash, byte) => byte + (hash << 6n) + (hash << 16n) - hash],
    ['byte-sum', 0n, (hash, byte) => hash + byte],
  ])('%s in exact arithmetic', (id, initial, step) => {
    for (const key of EVERY_LENGTH) {
      const expected = [...Buffer.from(key)].map(BigInt).reduce(step, initial);
      expect(BigInt(`0x${hex(id, key)}`)).toBe(BigInt.asUintN(32, expected));
    }
  });

  it('crc32 is zlib’s', () => {
    for (const key of EVERY_LENGTH) expect(parseInt(hex('crc32', key), 16)).toBe(crc32(key));
  });

  const { folder } = scratch();
  it.skipIf(lacksHeader('xxhash.h'))('xxh32, xxh64 and xxh3 are the xxHash library’s', () => {
    const program = join(folder, 'xxhash');
    execute('gcc', [join(ROOT, 'test/peers/xxhash.c'), '-o', program]);
    const lengths = [...range(330), 1023, 1024, 1025, 1088, 1089, 2048, 2049, 3000];
    const keys = [...EVERY_LENGTH, ...lengths.map((length) => FOX.repeat(70).slice(0, length))];
    for (const seed of [0, 7, 0xdeadbeef]) {
      const { stdout } = execute(program, [String(seed)], { input: keys.join('\n') });
      const ours = keys.map((key) =>
        ['xxh32', 'xxh64', 'xxh3'].map((id) => hex(id, key, { seed })).join(' '),
      );
      expect(ours).toEqual(stdout.trimEnd().split('\n'));
    }
  });

  it('wyhash of every length up to 200 XORs to what wyhash.h gives', () => {
    const of = (length) => BigInt(`0x${hex('wyhash', FOX.repeat(5).slice(0, length), { seed: 0xdeadbeef })}`);
    expect(range(200).reduce((all, index) => all ^ of(index + 1), 0n)).toBe(0x91db14b489733953n);
  });

  const lacksSipHash = lacks('python3', ['-c', 'import sys; assert sys.hash_info.algorithm == "siphash13"']);
  it.skipIf(lacksSipHash)('siphash13 is Python’s hash of bytes', () => {
    const script =
      'import sys\nfor key in sys.stdin.buffer.read().split(b"\\n"): print(f"{hash(key) % 2**64:016x}")';
    const env = { ...process.env, PYTHONHASHSEED: '0' };
    const { stdout } = execute('python3', ['-c', script], { input: EVERY_LENGTH.join('\n'), env });
    expect(EVERY_LENGTH.map((key) => hex('siphash13', key))).toEqual(stdout.trimEnd().split('\n'));
  });

  it('integer hashes use the bits they should', () => {
    const round = (x) => BigInt.asUintN(32, ((x >> 16n) ^ x) * 0x45d9f3bn);
    fc.assert(
      fc.property(u64, (key) => {
        const of = (id) => BigInt(`0x${hex(id, String(key), { integers: true })}`);
        const mixed = round(round(BigInt.asUintN(32, key)));
        expect(of('identity')).toBe(key);
        expect(of('integer-mix')).toBe((mixed >> 16n) ^ mixed);
        expect(of('dhash')).toBe(key % 1_048_583n);
      }),
      SEEDED,
    );
  });
});

it('64-bit arithmetic agrees with bigint', () => {
  fc.assert(
    fc.property(u64, u64, fc.integer({ min: 1, max: 2 ** 27 }), (a, b, divisor) => {
      expect(U64.of(a).multiply(U64.of(b)).toBigInt()).toBe(BigInt.asUintN(64, a * b));
      const upper = U64.of(b);
      const lower = U64.of(a).multiplyWide(upper);
      expect((upper.toBigInt() << 64n) | lower.toBigInt()).toBe(a * b);
      expect(U64.of(a).add(U64.of(b)).toBigInt()).toBe(BigInt.asUintN(64, a + b));
      expect(modulo(U64.of(a).high, U64.of(a).low, divisor)).toBe(Number(a % BigInt(divisor)));
    }),
    { ...SEEDED, numRuns: 5000 },
  );
});

it.each(hashes.filter(({ text }) => text).map((hash) => [hash.id, hash]))(
  '%s shows its states in order',
  (id, hash) => {
    const corpus = new Corpus();
    corpus.idOf(FOX);
    const reads = builtInHasher(hash)
      .states(corpus.keys, 0)
      .map(({ read }) => read);
    expect(reads).toEqual(reads.toSorted((a, b) => a - b));
    expect(reads.at(-1)).toBe(id === 'first-letter' ? 1 : FOX.length);
  },
);
