import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from '../support/system';
import { useWorkbench } from './support';

const SEED = Number(process.env.HASHSCOPE_SEED ?? 1);
/** It needs a small part of this, unless the machine is very busy. */
const PATIENCE_MS = 600_000;
const files = { 'one.txt': 'a\nbegin\nb\nc\nend\nd\n', 'two.txt': 'begin\ne\nend\nf\n' };

const vs = useWorkbench({ files, hasDebugger: false, extension: join(ROOT, 'test/wanderer-extension') });

it(
  'keeps every table equal to its text, or out of date, whatever is done in whatever order',
  { timeout: PATIENCE_MS },
  async () => {
    const start = { random: SEED, words: 0, agreed: 0, done: [] };
    vs.write(
      '../walk.json',
      JSON.stringify({ ...start, files: Object.keys(files).map((name) => ({ name, tables: {} })) }),
    );
    const walk = () => JSON.parse(String(vs.read('../walk.json')));
    await expect.poll(() => walk().result, { timeout: PATIENCE_MS }).toBeDefined();
    const { result, done, agreed } = walk();
    await vs.close();
    expect(result, `Seed ${SEED}: ${done.join(', ')}`).toBe('passed');
    expect(agreed).toBeGreaterThan(10);
  },
);
