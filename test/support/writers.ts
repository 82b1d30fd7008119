// Each program in programs/writers changes the files around it, and fails unless it reads back what it wrote.

import { copyFileSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { hashscopeJson, ROOT } from './system';

const contentsOf = (folder) =>
  readdirSync(folder, { withFileTypes: true }).map((entry) => [
    entry.name,
    entry.isFile() && readFileSync(join(folder, entry.name), 'utf8'),
  ]);

/** `command` is `hash` or `check`. The program is run in a new folder under `parent`. */
export function expectFilesKept(parent, file, command, { flags = [], env = {} } = {}) {
  const cwd = mkdtempSync(join(parent, 'own-'));
  copyFileSync(join(ROOT, 'test/programs/writers', file), join(cwd, file));
  for (const name of ['replaced', 'extended', 'emptied', 'removed', 'moved'])
    writeFileSync(join(cwd, name), 'old');
  const before = contentsOf(cwd);
  const run = (...args) =>
    hashscopeJson([...args, ...flags], { cwd, env: { ...process.env, ...env, OWN_FOLDER: cwd } });
  if (command === 'hash') {
    expect(parseInt(run('hash', 'dog', '--hash-source', `${file}:hash`)[0].hash, 16)).toBe(3);
  } else {
    const { main, findings } = run('check', file);
    expect([main.status, findings.filter(({ code }) => code !== 'leak')]).toEqual([0, []]);
  }
  expect(contentsOf(cwd)).toEqual(before);
}
