// Sends a program's writes to the temporary folder. A file outside it is copied in when it is first changed, and from
// then on the program reads that copy too.

import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { devNull } from 'node:os';
import { dirname, join, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

type Use = 'read' | 'changed' | 'opened' | 'kept';
type Method = (...args: unknown[]) => unknown;

const each = (names: string, uses: Use[]): [string, Use[]][] => names.split(' ').map((name) => [name, uses]);

/** What each function of `fs` does to the paths that it is given. */
const USES = [
  ...each('writeFile appendFile truncate unlink rm rmdir mkdir mkdtemp', ['changed']),
  ...each('chmod chown utimes createWriteStream', ['changed']),
  ...each('rename link', ['changed', 'changed']),
  ...each('copyFile cp', ['read', 'changed']),
  ...each('symlink', ['kept', 'changed']),
  ...each('open', ['opened']),
  ...each('readFile createReadStream stat lstat access exists readdir', ['read']),
];
const WRITING_FLAGS =
  fs.constants.O_WRONLY | fs.constants.O_RDWR | fs.constants.O_CREAT | fs.constants.O_TRUNC;

const isWriting = (flags: unknown): boolean =>
  typeof flags === 'number'
    ? (flags & WRITING_FLAGS) !== 0
    : typeof flags === 'string' && /[wa+]/.test(flags);

/** Nothing, for a file that is open already. */
function wholePath(path: unknown): string | undefined {
  if (path instanceof URL) return fileURLToPath(path);
  return typeof path === 'string' || Buffer.isBuffer(path) ? resolve(path.toString()) : undefined;
}

/** Call it once, before any of the user's code. The folder is HASHSCOPE_FOLDER, or else the working directory. */
export function guardWrites(): void {
  const { copyFileSync, existsSync, mkdirSync, realpathSync, rmSync, statSync } = fs;
  const root = realpathSync.native(process.env.HASHSCOPE_FOLDER ?? '.');
  const copies = new Map<string, string>();
  const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();
  const followed = (path: string): string =>
    existsSync(path) ? realpathSync.native(path) : dirname(path) === path ? path : followed(dirname(path));

  const forReading = (path: unknown): unknown => {
    const whole = copies.size > 0 ? wholePath(path) : undefined;
    // A folder's copy has only what was changed in it.
    return whole && copies.has(whole) && !isFolder(whole) ? copies.get(whole) : path;
  };
  const forChanging = (path: unknown): unknown => {
    const whole = wholePath(path);
    if (!whole || path === devNull || /^\/dev\/(?!shm\/)/.test(whole)) return path;
    if (copies.has(whole)) return copies.get(whole);
    if ((followed(whole) + sep).startsWith(root + sep)) return path;
    const copy = join(root, 'outside', whole.replaceAll(':', '_'));
    // An earlier run may have left one.
    if (!isFolder(whole)) rmSync(copy, { recursive: true, force: true });
    mkdirSync(isFolder(whole) ? copy : dirname(copy), { recursive: true });
    if (existsSync(whole) && !isFolder(whole)) copyFileSync(whole, copy);
    copies.set(whole, copy);
    return copy;
  };

  const guard = (holder: object, name: string, uses: readonly Use[]): void => {
    const plain = Reflect.get(holder, name) as Method | undefined;
    if (!plain) return;
    const guarded: Method = (...args) => {
      const placed = args.map((argument, at) => {
        const use = uses[at] === 'opened' ? (isWriting(args[1]) ? 'changed' : 'read') : uses[at];
        if (use === 'changed') return forChanging(argument);
        return use === 'read' ? forReading(argument) : argument;
      });
      return plain(...placed);
    };
    // `util.promisify` looks for a property of `exists`.
    Reflect.set(holder, name, Object.defineProperties(guarded, Object.getOwnPropertyDescriptors(plain)));
  };
  for (const [name, uses] of USES) {
    guard(fs, name, uses);
    guard(fs, `${name}Sync`, uses);
    guard(fs.promises, name, uses);
  }
  syncBuiltinESMExports();
}
