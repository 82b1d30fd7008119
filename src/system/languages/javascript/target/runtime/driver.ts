// Runs trials of a marked copy of a user's program. managed/protocol.ts describes what it reads and writes.

import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { format } from 'node:util';
import { scramble } from '../../../../../engine/util/numbers';
import type { Order, Plan, Result } from '../../../managed/protocol';
import { guardWrites } from '../../guard';
import { DRIVER } from '../names';
import { Loader, syntaxErrorIn } from './loader';
import { Trial } from './trial';

const plan = JSON.parse(readFileSync(process.argv.at(-1)!, 'utf8')) as Plan;
const send = process.stdout.write.bind(process.stdout);
const exit = process.exit.bind(process);
let trial: Trial;
let randoms = 0;

const starve = (): never => trial.stop('starved', { wantedInput: true });
/** It can be set up, but no question is ever answered. */
const keyboard: unknown = new Proxy(function () {}, {
  get: (_, name) => (name === '__esModule' ? true : name === 'question' || name === 'on' ? starve : keyboard),
  apply: (_, __, [first]: unknown[]) => (typeof first === 'string' ? starve() : keyboard),
});

function open(): Loader | Result {
  let syntaxError = syntaxErrorIn(plan);
  try {
    if (!syntaxError) return new Loader(plan, keyboard);
  } catch (error) {
    syntaxError = { message: (error as Error).message };
  }
  return { outcomes: [], ending: 'crashed', syntaxError };
}

function takeOverSurroundings(): void {
  const print = (...things: unknown[]): void => trial.show(`${format(...things)}\n`);
  const write = (text: unknown): boolean => {
    trial.show(String(text));
    return true;
  };
  const never = (): number => 0;
  Object.assign(console, {
    log: print,
    info: print,
    warn: print,
    error: print,
    debug: print,
    table: print,
    dir: print,
    clear: never,
  });
  // What a program keeps private in a weak map can then be read.
  Object.assign(globalThis, { WeakMap: Map, WeakSet: Set });
  for (const stream of [process.stdout, process.stderr]) Object.assign(stream, { write });
  Object.assign(globalThis, { prompt: starve, alert: print, setTimeout: never, setInterval: never });
  Object.assign(process, {
    exit: (status = 0) => trial.stop('exited', { status }),
    argv: [process.execPath, plan.copies[0].file, ...plan.arguments],
  });
  Math.random = (): number => (scramble(++randoms) >>> 0) / 2 ** 32;
  // What a program leaves to be done later comes after its trial, and is of no account.
  process.on('unhandledRejection', never).on('uncaughtException', never);
}

guardWrites();
const loader = open();
const orders = createInterface({ input: process.stdin });
takeOverSurroundings();
orders.on('close', () => exit(0));
orders.on('line', (line) => {
  for (const order of JSON.parse(line) as Order[]) {
    randoms = 0;
    if (loader instanceof Loader)
      Object.assign(globalThis, { [DRIVER]: (trial = new Trial(plan, loader, order)) });
    send(`${JSON.stringify(loader instanceof Loader ? trial.run() : loader)}\n`);
  }
});
