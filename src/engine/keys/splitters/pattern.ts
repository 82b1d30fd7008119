import { InputError, messageOf } from '../../util/errors';
import type { Block } from '../block';
import { decodeText, skipUnits } from '../utf8';
import { LineSplitter } from './lines';
import type { Splitter, TokenSink } from './splitter';

export function compilePattern(pattern: string): RegExp {
  try {
    return new RegExp(pattern, 'dgu');
  } catch (unicodeError) {
    // Unicode mode refuses harmless escapes such as `\-`, which other tools accept.
    try {
      if (!/\\p\{/i.test(pattern)) return new RegExp(pattern, 'dg');
    } catch {
      // The first error describes the pattern as well as the second.
    }
    throw new InputError(`${messageOf(unicodeError).replace('/dgu:', '/:')}.`);
  }
}

/** Each match in each line: its first group that took part, or the whole match if there are no groups. */
export function patternSplitter(pattern: string, sink: TokenSink): Splitter {
  const expression = compilePattern(pattern);
  return new LineSplitter({
    add(block: Block, lineStart: number, lineEnd: number): void {
      const line = decodeText(block.bytes, lineStart, lineEnd);
      let [unit, byte] = [0, lineStart];
      let hasKey = false;
      for (const { indices } of line.matchAll(expression)) {
        const span = indices!.length > 1 ? indices!.slice(1).find(Boolean) : indices![0];
        if (!span || span[0] === span[1]) continue;
        // A group inside a look-behind can lie before the previous one.
        if (span[0] < unit) [unit, byte] = [0, lineStart];
        byte = skipUnits(block.bytes, byte, span[0] - unit);
        unit = span[0];
        sink.add(block, byte, skipUnits(block.bytes, byte, span[1] - span[0]));
        hasKey = true;
      }
      if (!hasKey) sink.skip?.();
    },
  });
}
