// A run leaves nothing behind: no change to the user's files, no process and no temporary folder.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { execute, lacks, ROOT, scratch } from '../support/system';
import { expectFilesKept } from '../support/writers';

const { folder, write } = scratch();

for (const [file, tool, commands] of [
  ['writer.c', 'cc', ['hash', 'check']],
  ['writer.cpp', 'c++', ['hash', 'check']],
  ['writer.py', 'python3', ['hash']],
  ['writer.js', 'node', ['hash']],
  ['Writer.java', 'javac', ['hash']],
  ['writer.rs', 'rustc', ['hash']],
])
  it.skipIf(lacks(tool)).each(commands)(`keeps the files that ${file} changes, in a %s`, (command) =>
    expectFilesKept(folder, file, command),
  );

describe.skipIf(lacks('cc') || process.platform === 'win32')('when Hashscope is ended', () => {
  const WAITS = 'int pause(void);\nint main(void) {\n  for (;;) pause();\n}\n';
  const patiently = (read) => expect.poll(read, { timeout: 20_000, interval: 200 });

  it.each(['SIGHUP', 'SIGKILL'])('by %s, the program ends and its folder goes', async (signal) => {
    const temporary = join(folder, signal);
    mkdirSync(temporary);
    const running = () =>
      execute('ps', ['-Aww', '-o', 'args'])
        .stdout.split('\n')
        .filter((line) => line.startsWith(temporary));
    const child = spawn(process.execPath, [join(ROOT, 'dist/cli.js'), 'check', write('waits.c', WAITS)], {
      env: { ...process.env, TMPDIR: temporary },
      stdio: 'ignore',
    });
    // The runtime, and the trial that it has started.
    await patiently(() => running().length).toBeGreaterThan(1);
    child.kill(signal);
    await once(child, 'exit');
    await expect.poll(running, { timeout: 5000 }).toEqual([]);
    await patiently(() => readdirSync(temporary)).toEqual([]);
  });
});
