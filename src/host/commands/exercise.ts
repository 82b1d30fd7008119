// Asks for an exercise in the order that a book states it.

import { parseHashFormula, parseProbeFormula } from '../../engine/formula/parse';
import { Corpus } from '../../engine/keys/corpus';
import { listedKeys, scriptLine } from '../../engine/tables/operations';
import type { TableOptions } from '../../engine/tables/options';
import { InputError } from '../../engine/util/errors';
import { plainNotice } from '../messages';
import { askForText } from '../prompts';

export async function askForExercise(): Promise<{ table: TableOptions; script: string }> {
  const keys = await askForText({
    title: 'Keys to insert',
    placeHolder: '10, 22, 31, 4, 15, 28',
    prompt: 'Whole numbers. Leave it empty to insert them one by one.',
    validateInput: problemWith((text) =>
      listedKeys(text).forEach((key) => new Corpus({ integers: true }).idOf(key)),
    ),
  });
  const hashFormula = await askForText({
    title: 'Hash formula',
    value: 'h(k) = k mod 11',
    prompt: 'Of the key k and the size m, such as (3k + 5) mod 11.',
    validateInput: problemWith(parseHashFormula),
  });
  const size = await askForText({
    title: 'Size of the table',
    value: modulusOf(hashFormula) ?? '11',
    validateInput: (text) => (/^\s*[1-9]\d*\s*$/.test(text) ? undefined : 'Enter a whole number.'),
  });
  const probes = await askForText({
    title: 'Probe formula',
    placeHolder: 'h + i + 3i^2',
    prompt: 'The slot of try i, from the home h. Leave it empty for chaining.',
    validateInput: problemWith((text) => text.trim() && parseProbeFormula(text)),
  });
  return {
    table: {
      hashFormula,
      buckets: Number(size),
      ...(probes.trim() ? { probeFormula: probes } : { design: 'chaining' }),
    },
    script: listedKeys(keys)
      .map((key) => scriptLine('insert', key))
      .join('\n'),
  };
}

/** The 11 of "… mod 11", which is nearly always the size. */
function modulusOf(text: string): string | undefined {
  const { root } = parseHashFormula(text);
  const isRemainder = root.kind === 'operation' && root.operator === 'mod';
  return isRemainder && root.right.kind === 'number' ? String(root.right.value) : undefined;
}

function problemWith(read: (text: string) => unknown): (text: string) => string | undefined {
  return (text) => {
    try {
      read(text);
      return undefined;
    } catch (error) {
      if (error instanceof InputError) return plainNotice(error.message);
      throw error;
    }
  };
}
