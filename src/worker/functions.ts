import { checkable, entryOf } from '../engine/check/offer';
import { likelyHashes, signatureOf } from '../engine/program/signature';
import type { ListedFunction } from '../protocol/code';
import { locator } from '../system/languages/parser';
import { languageOf } from '../system/languages/registry';

export async function functionsIn(file: string, text: string): Promise<ListedFunction[]> {
  const program = await languageOf(file).read(file, text);
  const likely = likelyHashes(program);
  const entry = checkable([file]).length > 0 ? entryOf(program) : undefined;
  const locate = locator(file, text);
  return program.functions.map((func) => ({
    name: func.name,
    firstLine: locate(func.node).line - 1,
    lastLine: locate({ start: func.node.end }).line - 1,
    isCallable: signatureOf(program, func) !== undefined,
    isLikelyHash: likely.includes(func),
    checks: func === entry?.func ? entry.checks : undefined,
  }));
}
