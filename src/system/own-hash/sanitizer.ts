import { resolve } from 'node:path';
import type { CodeFault } from '../../engine/hashes/hasher';
import { InputError } from '../../engine/util/errors';
import { attempt, type Batch } from './batch';
import type { Compiler } from './compiler';

const KEY_MARK = /hashscope-key (\d+)/;
const RUNTIME_ERROR = /^(.+?):(\d+):(\d+): runtime error: (.*)$/;
const MEMORY_ERROR = /ERROR: AddressSanitizer: ([\w-]+)/;
const FRAME = /^\s+#\d+ 0x\w+ in .* (\S*[/\\][^:]+):(\d+)/;
const REPORT_LINE = new RegExp(
  [KEY_MARK, RUNTIME_ERROR, MEMORY_ERROR, FRAME].map(({ source }) => source).join('|'),
);

const MEMORY_ERRORS: Partial<Record<string, string>> = {
  'heap-buffer-overflow': 'it reaches past the end of the key, or of other allocated memory',
  'stack-buffer-overflow': 'it reaches outside a local array',
  'global-buffer-overflow': 'it reaches outside a global array',
};

/** With the address sanitizer if this machine has it, which also catches reads past the end of a key. */
const SANITIZERS = ['-fsanitize=undefined,address', '-fsanitize=undefined'];

/** Runs the function under the sanitizers. Finds nothing where the compiler has none. */
export async function findFaults(compiler: Compiler, batch: Omit<Batch, 'command'>): Promise<CodeFault[]> {
  for (const sanitizer of SANITIZERS) {
    const program = await compiler.build([sanitizer, '-DHASHSCOPE_SANITIZED']).catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
    });
    if (!program) continue;
    const command = { program, args: [], env: { ASAN_OPTIONS: 'detect_leaks=0:quarantine_size_mb=8' } };
    const { exit, results } = await attempt({ ...batch, command }, 0, 1024, REPORT_LINE);
    if (results.length === 0) continue;
    const faults = parseReports(exit.errorLines, batch.file);
    return faults.map((fault) => ({ ...fault, file: resolve(compiler.base, fault.file) }));
  }
  return [];
}

function parseReports(lines: string[], ownFile: string): CodeFault[] {
  const faults: CodeFault[] = [];
  let key: number | undefined;
  let memoryError: string | undefined;
  for (const text of lines) {
    key = Number(KEY_MARK.exec(text)?.[1] ?? key);
    memoryError ??= MEMORY_ERROR.exec(text)?.[1];
    const runtime = RUNTIME_ERROR.exec(text);
    if (runtime) {
      faults.push({
        file: runtime[1],
        line: Number(runtime[2]),
        column: Number(runtime[3]),
        message: runtime[4],
        key,
      });
    }
    const ownFrame =
      memoryError &&
      text.includes(`${ownFile}:`) &&
      /:(\d+)/.exec(text.slice(text.indexOf(ownFile) + ownFile.length));
    if (memoryError && ownFrame) {
      const message = MEMORY_ERRORS[memoryError] ?? `a memory error (${memoryError})`;
      // The address sanitizer stops the program, so this is the last report.
      return [...faults, { file: ownFile, line: Number(ownFrame[1]), column: 1, message, key }];
    }
  }
  return faults.map((fault) => (Number.isNaN(fault.key) ? { ...fault, key: undefined } : fault));
}
