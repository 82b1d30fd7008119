import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { Partitioners } from 'kafkajs';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { textKeys } from '../../src/engine/keys/kinds/text';
import { recordKeys } from '../../src/engine/keys/kinds/record';
import { redisCluster } from '../../src/engine/partitioners/redis-cluster';
import { applyChange } from '../../src/engine/tables/changes';
import { resolveSpec } from '../../src/engine/tables/spec';
import { traceLookup } from '../../src/engine/trace/play';
import { corpusOf, modelOf, range, words } from '../support/engine';
import { LOOPBACK, redisCli, startRedisNodes } from '../support/redis';
import { execute, hashscope, lacks, lacksHeader, ROOT, scratch } from '../support/system';

const { folder } = scratch();
const TEXTS = [
  ...words(200),
  'tenant-é',
  '日本語',
  'é',
  '😀',
  ...range(20).map((length) => 'x'.repeat(length + 1) + 'ü'),
];
const INTEGERS = ['0', '1', '-1', '123', '2147483647', '-2147483648', '70000'];
const WIDE = [...INTEGERS, '9007199254740993', '-9223372036854775808'];
const NARROW = { columns: 'id', fieldTypes: 'i32' };

async function placed(keys, partitioner, partitions, keyOptions) {
  const { table, hashes } = await modelOf(await corpusOf(keys, keyOptions), { partitioner, partitions });
  return { homes: keys.map((_, key) => table.homeOf(key)), hashes: Array.from(hashes.low) };
}

function bigEndian(text, width) {
  const bytes = Buffer.alloc(8);
  bytes.writeBigInt64BE(BigInt(text));
  return bytes.subarray(8 - width);
}

describe('Kafka', () => {
  const kafkaJs = (key, count) =>
    Partitioners.DefaultPartitioner()({
      topic: 'orders',
      partitionMetadata: range(count).map((partitionId) => ({ partitionId, leader: 0 })),
      message: { key },
    });

  it.each([1, 12, 64, 1001])('chooses among %i as KafkaJS does', async (count) => {
    expect((await placed(TEXTS, 'kafka', count)).homes).toEqual(TEXTS.map((key) => kafkaJs(key, count)));
    expect((await placed(WIDE, 'kafka', count, { integers: true })).homes).toEqual(
      WIDE.map((key) => kafkaJs(bigEndian(key, 8), count)),
    );
    expect((await placed(INTEGERS, 'kafka', count, NARROW)).homes).toEqual(
      INTEGERS.map((key) => kafkaJs(bigEndian(key, 4), count)),
    );
  });

  it.skipIf(lacksHeader('librdkafka/rdkafka.h'))('chooses as librdkafka does', async () => {
    const program = join(folder, 'librdkafka');
    execute('gcc', [join(ROOT, 'test/peers/librdkafka.c'), '-o', program, '-lrdkafka']);
    for (const count of [12, 64, 1001]) {
      const { stdout } = execute(program, [String(count)], { input: TEXTS.join('\n') });
      expect((await placed(TEXTS, 'librdkafka', count)).homes).toEqual(
        stdout.trimEnd().split('\n').map(Number),
      );
    }
    expect((await placed(WIDE, 'librdkafka', 12, { integers: true })).homes).toEqual(
      WIDE.map((key) => crc32(bigEndian(key, 8)) % 12),
    );
  });

  it.each([
    ['kafka', 'Clients built on librdkafka send the same keys to other partitions.'],
    [
      'librdkafka',
      'Kafka’s Java client sends the same keys to other partitions. Assumed: the integers have 64 bits',
    ],
  ])('%s says that the other client differs', (partitioner, remark) => {
    const flags = ['--partitions', 4, '--partitioner', partitioner, '--integers'];
    expect(hashscope(['stats', ...flags], { input: '1 2 3' }).stdout.split('\n')[0]).toContain(remark);
  });
});

it('gives the values that Spark 4.1 gave', async () => {
  const { homes, hashes } = await placed(['ABC', 'tenant-é', 'Spark'], 'spark', 12);
  expect([homes, hashes.slice(0, 2)]).toEqual([
    [8, 2, 9],
    [-757_602_832, -1_317_881_938],
  ]);
  expect((await placed(['123'], 'spark', 12, { integers: true })).hashes).toEqual([-46_242_105]);
  expect((await placed(['123'], 'spark', 12, NARROW)).hashes).toEqual([85_273_170]);
  const empty = await corpusOf(['[""]'], { split: undefined, field: '$' });
  expect((await modelOf(empty, { partitioner: 'spark', partitions: 2 })).hashes.low[0]).toBe(142_593_372);
  // The manual's hash('Spark', array(123), 2). An array's items are hashed as columns are.
  const columns = { columns: 'a,b,c', fieldTypes: 'text,i32,i32' };
  expect((await placed(['Spark, 123, 2'], 'spark', 12, columns)).hashes).toEqual([-1_321_691_492]);
});

describe.skipIf(lacks('redis-server'))('Redis Cluster', () => {
  let nodes;
  beforeAll(async () => (nodes = await startRedisNodes(7, folder)) && undefined);
  afterAll(() => nodes?.stop());

  const slotsOf = (keys) =>
    redisCli(['-h', LOOPBACK, '-p', nodes.ports[0]], keys.map((key) => `CLUSTER KEYSLOT "${key}"\n`).join(''))
      .trimEnd()
      .split('\n')
      .map(Number);

  it('gives each key the slot that the server does', async () => {
    const keys = [...TEXTS, '{foo}bar', 'a{foo}{b}', 'a{}{foo}', '{{a}}', '}a{b', '{', 'a}{é}', 'user:{7'];
    expect((await placed(keys, 'redis-cluster', 3)).hashes).toEqual(slotsOf(keys));
    expect((await placed(WIDE, 'redis-cluster', 3, { integers: true })).hashes).toEqual(slotsOf(WIDE));
    expect((await placed(INTEGERS, 'redis-cluster', 3, NARROW)).hashes).toEqual(slotsOf(INTEGERS));
  });

  it.each([3, 5, 6, 7])('deals the slots to %i nodes as redis-cli does', (count) => {
    const addresses = nodes.ports.slice(0, count).map((port) => `${LOOPBACK}:${port}`);
    const plan = redisCli(['--cluster', 'create', ...addresses], 'no\n');
    const owners = [...plan.matchAll(/Slots (\d+) - (\d+)/g)].flatMap(([, first, last], node) =>
      new Array(last - first + 1).fill(node),
    );
    const low = range(16_384);
    expect(low.map((slot) => redisCluster.reduction.home({ low }, slot, count))).toEqual(owners);
  });
});

it('traces a key to its node', async () => {
  const model = await modelOf(['{foo}bar'], { partitioner: 'redis-cluster', partitions: 3 });
  expect(traceLookup(model, '{foo}bar').steps.at(-1).text).toMatch(
    /^Slot 12182 is in the range 10923 to 16383, so .* goes to partition 2/,
  );
});

it.each([
  [{ partitioner: 'kafka' }, textKeys, 'give --partitions too'],
  [{ partitioner: 'kafka', partitions: 4, hash: 'djb2' }, textKeys, 'leave out --hash'],
  [{ partitioner: 'pulsar', partitions: 4 }, textKeys, 'kafka, librdkafka, spark, redis-cluster'],
  [{ partitioner: 'redis-cluster', partitions: 16_385 }, textKeys, 'at most 16,384'],
  [{ partitioner: 'kafka', partitions: 4 }, recordKeys({ columns: 'a,b' }), 'Put each key in one column'],
])('%j is refused', (options, kind, reason) => expect(() => resolveSpec(options, kind)).toThrow(reason));

it.each([
  [{ hash: 'xxh3', seed: 1 }, { partitioner: 'spark' }, { partitions: 4, partitioner: 'spark' }],
  [{ partitioner: 'spark' }, { partitions: 9 }, { partitions: 9, partitioner: 'spark' }],
  [{ partitioner: 'spark' }, { hash: 'xxh3' }, { partitions: 4, hash: 'xxh3' }],
  [{ partitioner: 'spark' }, { design: 'linear' }, { design: 'linear' }],
  [{ partitioner: 'spark' }, { partitions: undefined }, {}],
])('in the view, %j with %j', (given, change, after) => {
  expect(applyChange(resolveSpec({ partitions: 4, ...given }, textKeys), change)).toStrictEqual(after);
});
