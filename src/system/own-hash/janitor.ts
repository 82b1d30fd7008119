// A window or a terminal may close too abruptly for us to tidy up. A small shell is told what there is to end and to
// remove, and does so when its input closes, which happens however we end. Windows ends our processes by itself.

import { spawn, type ChildProcess } from 'node:child_process';
import type { Socket } from 'node:net';

const SCRIPT = `
while IFS= read -r line; do
  case $line in /*) set -- "$@" "$line";; *) groups=$line;; esac
done
for group in $groups; do kill -s KILL -- "-$group"; done
for folder; do
  rm -rf -- "$folder" || { sleep 1; rm -rf -- "$folder"; }
  case \${folder%/*} in */hashscope-*-*-*-*-*) rmdir -- "\${folder%/*}";; esac
done`;

let shell: ChildProcess | undefined;

function hire(): ChildProcess {
  const hired = spawn('/bin/sh', ['-c', SCRIPT], {
    cwd: '/',
    env: { PATH: `/bin:/usr/bin:${process.env.PATH}` },
    stdio: ['pipe', 'ignore', 'ignore'],
    detached: true,
  });
  for (const part of [hired, hired.stdin as Socket]) part.on('error', () => undefined).unref();
  return hired;
}

function tell(line: string): void {
  if (process.platform !== 'win32' && !line.includes('\n')) (shell ??= hire()).stdin!.write(`${line}\n`);
}

export const janitor = {
  /** The process groups that are running now. */
  wouldEnd(groups: readonly number[]): void {
    if (shell || groups.length > 0) tell(groups.join(' '));
  },
  /** `folder` is an absolute path. A worker's own folder around it goes too, once it is empty. */
  wouldRemove: (folder: string): void => tell(folder),
  dismiss(): void {
    shell?.stdin!.end();
    shell = undefined;
  },
};
