import { existsSync, realpathSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { kill, start } from '../own-hash/process';

const PATIENCE_MS = 10_000;

/** The file that a name stands for, through any links. */
export function fileBehind(program: string): string | undefined {
  const folders = /[/\\]/.test(program) ? ['.'] : (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  const names = process.platform === 'win32' ? [`${program}.exe`, program] : [program];
  const path = folders
    .flatMap((folder) => names.map((name) => resolve(folder, name)))
    .find((file) => existsSync(file));
  return path && realpathSync(path);
}

/** Nothing, if it does not run. */
export function versionOf(program: string, cwd: string, flag = '--version'): Promise<string | undefined> {
  const child = start({ program, args: [flag] }, cwd, ['ignore', 'pipe', 'pipe']);
  const timer = setTimeout(() => kill(child), PATIENCE_MS);
  let printed = '';
  for (const stream of [child.stdout!, child.stderr!])
    stream.on('data', (chunk: Buffer) => (printed += chunk.toString()));
  return new Promise((done) => {
    child.on('error', () => undefined);
    child.on('close', (code) => {
      clearTimeout(timer);
      // A name or a vendor's remark in brackets may hold numbers too.
      const version = /(?<=\s)\d+(\.\d+)*/.exec(printed.replace(/\(.*?\)|^Picked up .*/gm, ''))?.[0];
      done(code === 0 ? (version ?? 'unknown') : undefined);
    });
  });
}
