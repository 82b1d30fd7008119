import { describe, expect, it } from 'vitest';
import { designs } from '../../src/engine/tables/registry';
import { layoutOf, modelOf, perform, range, words } from '../support/engine';

describe('the memory estimate', () => {
  const estimate = async (options) => {
    const { layout, table } = await modelOf(['a', 'sixteen-letters!'], { buckets: 8, ...options });
    return layout.estimate(table);
  };

  it('adds up buckets, nodes, keys and padding', async () => {
    // Two 24-byte nodes padded to 32; texts of 2 and 17 bytes padded to 16 and 32.
    expect(await estimate({})).toEqual({ buckets: 64, nodes: 48, keys: 19, padding: 45, total: 176 });
    expect(await estimate({ entrySize: 12, alignment: 1 })).toEqual({
      buckets: 64,
      nodes: 40,
      keys: 19,
      padding: 0,
      total: 123,
    });
    expect(await estimate({ design: 'linear', entrySize: 12, alignment: 8 })).toEqual({
      buckets: 96,
      nodes: 0,
      keys: 19,
      padding: 45,
      total: 160,
    });
  });
});

describe('a memory budget', () => {
  const frequent = words(20);
  const text = [...range(5).flatMap(() => frequent), ...range(2000).map((id) => `rare${id}`)];

  it.each(designs.map(({ id }) => id))('holds in %s, and spares frequent keys', async (design) => {
    const model = await modelOf(text, { design, memoryBudget: 20_000 });
    const { evictions } = model.budget;
    expect(model.layout.estimate(model.table).total).toBeLessThanOrEqual(20_000);
    expect(evictions.length).toBeGreaterThan(1);
    expect(evictions.reduce((sum, { evicted }) => sum + evicted, model.table.size)).toBe(2020);
    expect(layoutOf(model)).toHaveLength(model.table.size);
    expect(
      await perform(
        model,
        frequent.map((key) => ['find', key]),
      ),
    ).toEqual(frequent.map(() => 'found'));
  });

  it('raises the threshold until a sixteenth is gone, and never lowers it', async () => {
    const counted = range(40).flatMap((id) => range(id + 3).map(() => `k${id}`));
    // 32 keys of 48 bytes fit beside the 8 buckets.
    const { budget } = await modelOf(counted, { buckets: 8, memoryBudget: 64 + 32 * 48 });
    expect(budget.evictions[0]).toEqual({
      afterInserts: 32,
      trigger: 'k32',
      threshold: 5,
      evicted: 2,
      keys: ['k0', 'k1'],
    });
    expect(budget.evictions.map(({ threshold }) => threshold)).toEqual([5, 7, 9, 11]);
  });

  it('is refused if the empty table breaks it', async () => {
    await expect(modelOf(['a'], { buckets: 1000, memoryBudget: 100 })).rejects.toThrow(/too small/);
  });
});
