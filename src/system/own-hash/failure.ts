import { keyName, keyText, type KeyList } from '../../engine/keys/key-list';
import { CodeError } from '../../engine/own-hash/code-error';
import { quote } from '../../engine/util/format';
import type { Command, Exit } from './process';

/** What a failed `assert` and an uncaught C++ exception print. */
export const ABORT_REASON = /Assertion .*|(?<=what\(\): +)\S.*/;

const SIGNALS: Partial<Record<string, string>> = {
  SIGSEGV: 'a segmentation fault',
  SIGBUS: 'a bus error',
  SIGFPE: 'an arithmetic error, such as a division by zero',
  SIGABRT: 'an abort, as from a failed assert',
  SIGILL: 'an illegal instruction',
};

/** Windows ends a crashed program with a status in place of a signal. */
const WINDOWS_CRASHES: Partial<Record<number, string>> = {
  0xc0000005: 'SIGSEGV',
  0xc00000fd: 'SIGSEGV',
  0xc0000094: 'SIGFPE',
  0xc000001d: 'SIGILL',
  0xc0000409: 'SIGABRT',
};
const WINDOWS_ABORT = 3;

/** How one run of a harness went. */
export interface Attempt {
  exit: Exit;
  results: Buffer;
  notes: Partial<Record<string, string[]>>;
  /** How many keys have results. */
  done: number;
  /** Its time limit. */
  seconds: number;
}

/** What the user's code threw. */
interface Exception {
  message: string;
  line?: number;
  key?: number;
  /** The failure in a sentence that names no line. */
  summary: string;
}

/** A run that failed. `stage` says how far it came: `file` means that no harness could do better. */
export class RunError extends CodeError {
  constructor(
    message: string,
    readonly stage: 'file' | 'set-up' | 'key',
    faults: CodeError['faults'] = [],
    readonly exception?: Exception,
  ) {
    super(message, faults);
  }
}

export function failure(
  { name, file, keys, command }: { name: string; file: string; keys: KeyList; command: Command },
  { exit, notes, done, results, seconds }: Attempt,
  first: number,
): RunError {
  const onKey = (key: number): string => {
    const id = Math.min(key, keys.size - 1);
    return `on the key ${keys.kind.isSpelledOut || keys.kind.fields ? keyName(keys, id) : quote(keyText(keys, id))}`;
  };
  if (notes.error) {
    const {
      line: reported,
      key,
      isFatal,
      ...error
    } = JSON.parse(notes.error[0]) as {
      message: string;
      line?: number;
      key?: number;
      isFatal: boolean;
    };
    const line = reported && (command.sourceLine?.(reported) ?? reported);
    const message = error.message.split('\n')[0].replace(/\.$/, '');
    const what =
      key !== undefined
        ? `failed ${onKey(key)}`
        : results.length > 0
          ? 'could not be set up'
          : 'could not be loaded';
    const isNumber = key !== undefined && keys.kind.isSpelledOut && /^-?\d+$/.test(keyText(keys, key));
    const step = isNumber
      ? 'If it takes numbers, read the keys as integers (--integers).'
      : isFatal
        ? 'Mend that, and test it again.'
        : '';
    return new RunError(
      `${name} ${what}${line ? `, at line ${line}` : ''}: ${message}. ${step}`.trim(),
      isFatal && results.length === 0 ? 'file' : key === undefined ? 'set-up' : 'key',
      line ? [{ file, line, column: 1, message }] : [],
      { message, line: line || undefined, key, summary: `${name} ${what}: ${message}. ${step}`.trim() },
    );
  }
  if (notes.missed)
    return new RunError(
      `Calling ${name} ${onKey(Number(notes.missed[0]))} runs some other function, or none.`,
      'set-up',
    );
  if (exit.ending === 'missing')
    return new RunError(`Cannot start ${command.program} to run ${name}.`, 'file');
  if (exit.ending === 'flooded') return new RunError(`${name} printed too much, and was stopped.`, 'file');
  const [where, stage] =
    results.length > 0
      ? [onKey(first + done), 'key' as const]
      : ['while its file was loading', 'file' as const];
  if (exit.ending === 'timed-out')
    return new RunError(`${name} was stopped after ${seconds} seconds, ${where}.`, stage);
  if (exit.ending === 'stalled')
    return new RunError(
      `${name} did not return ${where}: it seems to loop for ever. Check that each of its loops moves on.`,
      stage,
    );
  const reason = ABORT_REASON.exec(exit.errorLines.at(-1) ?? '')?.[0].replace(/\.$/, '');
  const isWindowsAbort = process.platform === 'win32' && exit.code === WINDOWS_ABORT;
  const signal = exit.signal ?? (isWindowsAbort ? 'SIGABRT' : WINDOWS_CRASHES[exit.code!]);
  if (!signal)
    return new RunError(`${name} ended the program ${where}, with exit status ${exit.code}.`, stage);
  return new RunError(
    `${name} crashed ${where}, with ${reason ? `an abort: ${reason}` : (SIGNALS[signal] ?? signal)}.`,
    stage,
  );
}
