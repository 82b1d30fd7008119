import { writesFrom, type OpenCall } from '../../engine/inspection/unfinished';
import { unlessRefused } from '../../engine/util/errors';
import { languageOf } from '../../system/languages/registry';
import type { SourceFile } from './dap/sources';
import type { Stack } from './dap/stack';

const MOST_CALLS = 8;

/** The innermost first. The outermost function is the whole program, and no one operation. */
export async function openCalls({ own }: Stack, sources: readonly SourceFile[]): Promise<OpenCall[]> {
  const calls: OpenCall[] = [];
  for (const { stackFrame } of own.slice(0, -1).slice(0, MOST_CALLS)) {
    const source = sources.find(({ path }) => path === stackFrame.source?.path);
    const program =
      source && (await unlessRefused(() => languageOf(source.path).read(source.path, source.text)));
    if (!program || !stackFrame.line) continue;
    const linesBefore = source.text.split('\n', stackFrame.line);
    const line = linesBefore.pop()!;
    const offset = linesBefore.reduce(
      (sum, { length }) => sum + length + 1,
      line.length - line.trimStart().length,
    );
    const func = program.functions.findLast(
      ({ node }) => node.start < offset + line.trim().length && offset < node.end,
    );
    if (func) calls.push({ name: func.name, toWrite: writesFrom(func.body, offset) });
  }
  return calls;
}
