// Loads the marked copies of a user's files in place of the files themselves, afresh for each trial.

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, resolve } from 'node:path';
import type { Plan, Result } from '../../../managed/protocol';
import { absent, compileModule, type Compiled } from '../../modules';
import { ownFile } from '../../own-file';
import { PRIVATE } from '../names';
import { isData, valuesOf, type Getters, type Things } from './objects';

interface Loaded {
  exports: unknown;
  getters: Getters;
}

/** Modules that read the keyboard. */
const KEYBOARDS = /^(node:)?(readline(\/promises|-sync)?|prompt-sync)$/;

export function syntaxErrorIn({ copies }: Plan): Result['syntaxError'] {
  for (const { file } of copies) {
    try {
      compileModule(file, readFileSync(file, 'utf8'));
    } catch (error) {
      const { message, stack = '', loc } = error as Error & { loc?: { line: number } };
      const line = loc?.line ?? Number(/:(\d+)$/m.exec(stack)?.[1] ?? 1);
      return { file, line, message: message.replace(/ \(\d+:\d+\)$/, '') };
    }
  }
  return undefined;
}

export class Loader {
  private readonly definitions: Compiled[];
  private readonly whole?: Compiled;
  private readonly files: string[];
  private readonly resolved = new Map<string, number>();
  private loaded = new Map<number, Loaded>();
  private loading?: Loaded;

  /** `keyboard` stands in for every module that reads one. */
  constructor(
    { copies }: Plan,
    private readonly keyboard: unknown,
  ) {
    this.files = copies.map(({ file }) => file);
    this.definitions = copies.map(({ file, definitions }) => compileModule(file, definitions));
    this.whole = copies[0].whole === undefined ? undefined : compileModule(copies[0].file, copies[0].whole);
  }

  load(isWhole: boolean): void {
    this.loaded = new Map();
    this.run(0, isWhole ? this.whole! : this.definitions[0]);
  }

  /** A copy calls this first, with the variables of its top level. */
  declare(getters: Getters): void {
    this.loading!.getters = getters;
  }

  /** By the name that it is declared or exported under. */
  named(file: number, name: string): unknown {
    const { getters, exports } = this.loaded.get(file) ?? this.run(file, this.definitions[file]);
    const [first, ...rest] = name.split('.');
    const exported = exports as Things;
    const found = Object.hasOwn(getters, first)
      ? getters[first]()
      : (exported[first] ?? exported.default ?? exported);
    return rest.reduce((holder, part) => (holder as Things)[part], found);
  }

  /** Those of the modules, and of their classes. */
  variables(): Things {
    const entries = [...this.loaded.values()]
      .reverse()
      .flatMap(({ getters }) => Object.entries(valuesOf(getters)));
    const ofClasses = entries.flatMap(([name, thing]) =>
      typeof thing === 'function'
        ? Object.entries(thing).map(([field, part]): [string, unknown] => [
            `${name}.${field.replace(PRIVATE, '#')}`,
            part,
          ])
        : [],
    );
    return Object.fromEntries([...entries, ...ofClasses].filter(isData));
  }

  private run(place: number, code: Compiled): Loaded {
    const module: Loaded = (this.loading = { exports: {}, getters: {} });
    this.loaded.set(place, module);
    const require = Object.assign((specifier: string) => this.require(this.files[place], specifier), {
      main: code === this.whole ? module : undefined,
    });
    // Whatever it writes beside itself is to land in the folder of the run.
    code(module, require, resolve(basename(this.files[place])));
    return module;
  }

  private require(from: string, specifier: string): unknown {
    if (KEYBOARDS.test(specifier)) return this.keyboard;
    const key = `${from} ${specifier}`;
    if (!this.resolved.has(key)) this.resolved.set(key, this.files.indexOf(ownFile(from, specifier) ?? ''));
    const place = this.resolved.get(key)!;
    if (place >= 0) return (this.loaded.get(place) ?? this.run(place, this.definitions[place])).exports;
    try {
      return createRequire(from)(specifier);
    } catch (error) {
      return absent(error);
    }
  }
}
