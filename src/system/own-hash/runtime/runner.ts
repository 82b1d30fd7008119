// Calls the user's JavaScript or TypeScript hash on each key; batch.ts describes the arguments and files.

import { openSync, readFileSync, writeFileSync, writeSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInThisContext } from 'node:vm';
import { transform } from 'sucrase';
import { decodeText } from '../../../engine/keys/utf8';
import { messageOf } from '../../../engine/util/errors';

type Callable = (...args: unknown[]) => unknown;
type Members = Record<string, Callable | undefined>;

const [path, name, keyForm, roles, modulus, kind, keysPath, resultsPath, ...numbers] = process.argv.splice(2);
const [first, flushEvery, size, seed, seconds] = numbers.map(Number);
const exit = process.exit.bind(process);

function fail(error: unknown, key?: number): never {
  const { stack = '', loc } = Object(error) as { stack?: string; loc?: { line: number } };
  const line = loc?.line ?? (Number(/^:(\d+)/.exec(stack.split(path)[1] ?? '')?.[1]) || undefined);
  writeFileSync(`${resultsPath}.error`, JSON.stringify({ message: messageOf(error), line, key }));
  return exit(1);
}

function toCommonJs(file: string): string {
  const text = readFileSync(file, 'utf8').replace(/^#!.*/, '').replaceAll('import.meta', 'importMeta');
  return transform(text, { transforms: /ts$/.test(file) ? ['typescript', 'imports'] : ['imports'] }).code;
}

/** Runs a file as a module of either kind. `reveal` is put first, so that it works even if the file then throws. */
function evaluate(file: string, module: { exports: unknown }, reveal = '', async = ''): unknown {
  const parameters = 'module, exports, require, __filename, __dirname, importMeta';
  const body = `(${async} function (${parameters}) { return (${async} () => { 'use strict'; ${reveal}${toCommonJs(file)}\n})(); })`;
  const sloppy = /\b(import|export)\b/.test(readFileSync(file, 'utf8'))
    ? body
    : body.replace(`'use strict'; `, '').replace('"use strict";', '');
  const run = runInThisContext(sloppy, { filename: file }) as Callable;
  return run(module, module.exports, localRequire(file), file, dirname(file), {
    url: pathToFileURL(file).href,
  });
}

const modules = new Map<string, { exports: unknown }>();

/** The user's other files are loaded the same way, so they may be TypeScript or ES modules too. */
function localRequire(from: string): (specifier: string) => unknown {
  const nodeRequire = createRequire(from);
  return (specifier) => {
    const candidates = specifier.startsWith('.') ? [specifier, `${specifier.replace(/\.js$/, '')}.ts`] : [];
    for (const candidate of candidates) {
      let file: string;
      try {
        file = nodeRequire.resolve(candidate);
      } catch {
        continue;
      }
      if (!/\.[cm]?[jt]s$/.test(file)) break;
      if (!modules.has(file)) evaluate(file, modules.set(file, { exports: {} }).get(file)!);
      return modules.get(file)!.exports;
    }
    return nodeRequire(specifier) as unknown;
  };
}

async function load(): Promise<Callable> {
  const [outer, member] = name.split(/(?:\(\))?\./);
  const module = { exports: {} as Members, find: (): unknown => undefined };
  // A script's own main program often fails or exits without its input; its hash can still be called.
  process.exit = () => {
    throw new Error('the file called process.exit');
  };
  const reveal = `module.find = () => (typeof ${outer} === 'undefined' ? module.exports.${outer} : ${outer});`;
  const loadError = await (evaluate(path, module, reveal, 'async') as Promise<unknown>).then(
    () => undefined,
    (error: unknown) => error,
  );
  try {
    const found = module.find();
    if (typeof found !== 'function')
      throw new Error(`${outer} is not a function at the top level of its file`);
    if (!member) return found as Callable;
    const sizes = name.includes('()') ? [size] : [];
    const owner = member in found ? found : new (found as new (...sizes: number[]) => unknown)(...sizes);
    return (owner as Members)[member]!.bind(owner);
  } catch (error) {
    throw loadError instanceof Error ? loadError : error;
  }
}

function convert(bytes: Buffer): unknown {
  if (keyForm === 'bytes') return bytes;
  if (kind === 'text') return decodeText(bytes);
  const value = kind === 'signed' ? bytes.readBigInt64LE() : bytes.readBigUInt64LE();
  return keyForm === 'bigint' || !Number.isSafeInteger(Number(value)) ? value : Number(value);
}

/** The largest multiple of the modulus that fits. */
const WRAP = 2n ** 64n - (2n ** 64n % BigInt(Number(modulus) || 1));
const wrapped = (value: bigint): bigint => BigInt.asUintN(64, value >= 2n ** 64n ? value % WRAP : value);

function toBits(value: unknown): bigint {
  if (typeof value === 'bigint') return wrapped(value);
  if (typeof value !== 'number' || !Number.isInteger(value))
    throw new Error(`it returned ${String(value)}, which is not an integer`);
  return value >= -(2 ** 31) && value < 0 ? BigInt(value >>> 0) : wrapped(BigInt(value));
}

function hashKeys(hash: Callable): void {
  const input = readFileSync(keysPath);
  const count = input.readInt32LE(0);
  const offsetOf = (index: number): number => 8 + 4 * count + input.readInt32LE(4 + 4 * index);
  const results = openSync(resultsPath, 'w');
  writeSync(results, Buffer.alloc(4));
  const pending = Buffer.alloc(8 * flushEvery);
  const roleNames = roles.split(',');
  let filled = 0;
  for (let index = first; index < count; index++) {
    const key = convert(input.subarray(offsetOf(index), offsetOf(index + 1)));
    const values: Record<string, unknown> = {
      key,
      length: (key as { length?: number }).length ?? 8,
      size,
      seed,
    };
    try {
      filled = pending.writeBigUInt64LE(toBits(hash(...roleNames.map((role) => values[role]))), filled);
    } catch (error) {
      fail(error, index);
    }
    if (filled < pending.length && index + 1 < count) continue;
    writeSync(results, pending, 0, filled);
    filled = 0;
  }
}

process.on('unhandledRejection', () => undefined);
load().then((hash) => {
  // Printing is no part of the hash, and would pile up in memory while the loop runs.
  process.stdout.write = process.stderr.write = () => true;
  // The time-out ends an endless loop even if whoever started this is no longer there.
  Object.assign(globalThis, { hashscopeRun: () => hashKeys(hash) });
  runInThisContext('hashscopeRun()', { timeout: seconds * 1000 });
  exit(0);
}, fail);
