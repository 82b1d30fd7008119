import { spawn } from 'node:child_process';
import { tmpdir } from 'node:os';
import { describe, expect, it, vi } from 'vitest';
import { InputError } from '../../src/engine/util/errors';
import { run } from '../../src/system/own-hash/process';

vi.mock('node:child_process', { spy: true });

const node = async (...args) =>
  run({ program: process.execPath, args }, { cwd: tmpdir(), timeoutMs: 30_000 });

describe('a start that the system refuses', () => {
  it('is tried again', async () => {
    spawn.mockImplementationOnce(() => {
      throw Object.assign(new Error('spawn UNKNOWN'), { syscall: 'spawn', code: 'UNKNOWN' });
    });
    expect(await node('-e', 'process.exit(7)')).toMatchObject({ ending: 'exited', code: 7 });
  });

  it('is explained, if it is refused every time', async () => {
    const error = await node('x'.repeat(2 ** 22)).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(
      /^The system refused to start node.* \(E\w+\), which is no fault of your code/,
    );
  });
});
