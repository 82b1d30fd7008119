// Loads a user's JavaScript or TypeScript, whether it is written as an ES module or as CommonJS.

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInThisContext } from 'node:vm';
import { transform } from 'sucrase';
import { ownFile } from './own-file';

/** The user's own files that have been imported. */
export const modules = new Map<string, { exports: unknown }>();

/** Runs a module's code. `file` is what it is to take for its own path. */
export type Compiled = (
  module: { exports: unknown },
  require: (specifier: string) => unknown,
  file: string,
) => unknown;

/** With `isAsync`, the file may use `await` outside a function, and the result is a promise. */
export function evaluate(
  file: string,
  source: string,
  module: { exports: unknown },
  isAsync = false,
): unknown {
  return compileModule(file, source, isAsync)(module, localRequire(file), file);
}

export function compileModule(file: string, source: string, isAsync = false): Compiled {
  const text = source.replace(/^#!.*/, '').replaceAll('import.meta', 'importMeta');
  const { code } = transform(text, {
    transforms: /ts$/.test(file) ? ['typescript', 'imports'] : ['imports'],
  });
  const isModule = /^\s*(import|export)\b|;\s*(import|export)\s/m.test(text);
  const body = isModule ? code : code.replace('"use strict";', '');
  const parameters = 'module, exports, require, __filename, __dirname, importMeta';
  const wrapped = `(function (${parameters}) { return (${isAsync ? 'async ' : ''}() => { ${body}\n})(); })`;
  const run = runInThisContext(wrapped, { filename: file }) as (...args: unknown[]) => unknown;
  return (module, require, path) =>
    run(module, module.exports, require, path, dirname(path), { url: pathToFileURL(path).href });
}

/** Stands in for a package that is not installed. It fails when it is used, since the hash may not need it. */
export function absent(error: unknown): unknown {
  const fail = (): never => {
    throw error;
  };
  const stand: unknown = new Proxy(function () {}, {
    get: (_, name) => (name === '__esModule' ? true : name === Symbol.toPrimitive ? fail : stand),
    apply: fail,
    construct: fail,
  });
  return stand;
}

/** The user's other files are loaded the same way, so they may be TypeScript or ES modules too. */
function localRequire(from: string): (specifier: string) => unknown {
  const nodeRequire = createRequire(from);
  return (specifier) => {
    const file = ownFile(from, specifier);
    if (file) {
      if (!modules.has(file))
        evaluate(file, readFileSync(file, 'utf8'), modules.set(file, { exports: {} }).get(file)!);
      return modules.get(file)!.exports;
    }
    try {
      return nodeRequire(specifier) as unknown;
    } catch (error) {
      return absent(error);
    }
  };
}
