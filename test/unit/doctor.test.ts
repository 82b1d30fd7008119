import { chmodSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { hashscope, hashscopeJson, lacks, scratch } from '../support/system';

const { folder, write } = scratch();
const toolFor = ({ tools }, language) => tools.find((tool) => tool.language === language);

function script(name, body) {
  chmodSync(write(name, `#!/bin/sh\n${body}\n`), 0o755);
  return join(folder, name);
}

it('says what to install on a machine that has nothing', () => {
  const empty = join(folder, 'empty');
  mkdirSync(empty);
  const { status, stdout } = hashscope(['doctor'], { env: { PATH: empty, HOME: empty } });
  expect(status).toBe(0);
  for (const tool of ['C compiler', 'C\\+\\+ compiler', 'Python runtime', 'Java compiler', 'Rust compiler'])
    expect(stdout).toMatch(new RegExp(`^${tool}: none was found\\.\\n  Install `, 'm'));
  expect(stdout).toMatch(/debugger: none was found\.\n.*Install the CodeLLDB extension/);
  expect(stdout).toContain(`version ${process.versions.node}.\n  It can check a hash`);
});

it.skipIf(lacks('cc') || lacks('c++') || process.platform === 'win32')(
  'tells by trial what each compiler can check, and that a runtime is too old',
  () => {
    const compiler = script('bin/cc', 'case "$*" in *-fsanitize=*) exit 1;; esac\nexec cc "$@"');
    script('bin/c++', 'exec c++ "$@"');
    const python = script('bin/python', 'echo Python 3.6.9');
    const report = hashscopeJson(['doctor', '--compiler', compiler, '--python', python]);
    expect(toolFor(report, 'C++').checks).toContain('memory errors and leaks');
    expect(toolFor(report, 'C')).toMatchObject({
      checks: ['a hash', 'the answers of a table, list or tree'],
      advice: expect.stringContaining('cannot show most memory errors'),
    });
    expect(toolFor(report, 'Python')).toMatchObject({
      version: '3.6.9',
      checks: [],
      advice: expect.stringContaining('too old'),
    });
  },
);
