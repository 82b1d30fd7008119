import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Block } from '../../src/engine/keys/block';
import { JsonScanner, tokenText } from '../../src/engine/keys/splitters/json-scanner';
import { lastBoundary } from '../../src/engine/keys/utf8';
import { SEEDED } from '../support/engine';

/** Writes the text again from its tokens, having given it to the scanner `step` bytes at a time. */
function rewritten(text, step) {
  const bytes = Buffer.from(text);
  const block = new Block('json');
  const tokens = [];
  const literal = (start, end, spelling) => {
    const token = tokenText(block, start, end, spelling);
    return block.bytes[end] === 0x22 && block.bytes[start - 1] === 0x22 ? JSON.stringify(token) : token;
  };
  const closers = [];
  const scanner = new JsonScanner({
    open: (isArray) => tokens.push(isArray ? '[' : '{') && closers.push(isArray ? ']' : '}'),
    close: () => tokens.push(closers.pop()),
    name: (...token) => tokens.push(`${literal(...token)}:`),
    value: (...token) => tokens.push(literal(...token)),
  });
  for (let at = 0; !block.isLast; at += step) {
    block.append(bytes.subarray(at, at + step));
    block.isLast = at + step >= bytes.length;
    const held = block.length;
    if (!block.isLast) block.length = lastBoundary(block.bytes, held);
    const consumed = scanner.scan(block);
    block.length = held;
    block.dropFront(consumed);
  }
  const needsComma = (at) => at > 0 && !/^[\]}]$/.test(tokens[at]) && !/^[[{]$|:$/.test(tokens[at - 1]);
  return tokens.map((token, at) => (needsComma(at) ? `,${token}` : token)).join('');
}

const documents = fc
  .tuple(fc.jsonValue({ stringUnit: 'binary' }), fc.constantFrom(0, 2, '\t'))
  .map(([value, indent]) => JSON.stringify([value], null, indent));
const steps = fc.integer({ min: 1, max: 40 });

it('reads what JSON.parse reads, wherever the blocks end', () => {
  fc.assert(
    fc.property(documents, steps, (text, step) => {
      expect(JSON.parse(rewritten(text, step))).toEqual(JSON.parse(text));
    }),
    { ...SEEDED, numRuns: 300 },
  );
});

it('refuses what JSON.parse refuses', () => {
  const damage = fc.constantFrom('', ...'",:{}\\-+.0e1u\n');
  fc.assert(
    fc.property(documents, fc.nat(), damage, fc.nat(1), steps, (text, place, put, taken, step) => {
      const characters = [...text];
      const at = 1 + (place % (characters.length - 2));
      // Inside one object, since the scanner also takes several values in a row.
      const damaged = `{"a":${characters.toSpliced(at, taken, put).join('')},"b":[]}`;
      const outcome = (parse) => {
        try {
          return parse();
        } catch {
          return 'refused';
        }
      };
      const scanned = outcome(() => rewritten(damaged, step));
      expect(scanned === 'refused').toBe(outcome(() => JSON.parse(damaged)) === 'refused');
    }),
    { ...SEEDED, numRuns: 2000 },
  );
});
