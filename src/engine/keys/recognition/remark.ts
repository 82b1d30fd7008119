// What is said about keys that no option chose.

import { listSome, quote } from '../../util/format';
import type { Recognition, Selector } from './recognise';

const MOST_OTHERS = 6;
const MOST_PATTERNS = 3;

export const DOUBTS: Record<NonNullable<Recognition['doubt']>, string> = {
  log: 'This looks like a log.',
  'not-prose': 'This does not look like prose, a list or a table, so its words may not be your keys.',
  'mixed-files':
    'These files are not all prose, and they are too many or too unlike to be read in another way.',
};

/** "column “id”" */
function selectorName({ split, column, field, pattern }: Selector, { patternNames }: Recognition): string {
  if (column !== undefined) return `column ${quote(column)}`;
  if (field !== undefined)
    return /(^|\.)\*$/.test(field) ? 'the names in its object' : `field ${quote(field)}`;
  return pattern === undefined ? `its ${split}` : `its ${patternNames![pattern]}`;
}

function choiceSentence(recognition: Recognition): string {
  const { split } = recognition.selector;
  if (split === 'lines') return 'Each line is a key';
  if (split === 'entries') return 'Each line that is not a comment is a key';
  return `The keys are ${selectorName(recognition.selector, recognition)}`;
}

function othersSentence({ others, patternNames }: Recognition): string {
  if (others.length === 0) return '';
  if (others[0].pattern !== undefined) {
    const offers = others.map(({ pattern }) => `for ${patternNames![pattern!]}, --pattern '${pattern}'`);
    return ` Or give, ${offers.slice(0, MOST_PATTERNS).join('; ')}.`;
  }
  const names = others.map((other) => Object.values<string>(other)[0]);
  return ` For others, give --${Object.keys(others[0])[0]}: ${listSome(names, MOST_OTHERS)}.`;
}

/** For the command line. */
export function describeRecognition(recognition: Recognition): string | undefined {
  const { samples, mayBeIntegers, doubt, selector } = recognition;
  if (samples.length === 0) return undefined;
  return [
    doubt ? `${DOUBTS[doubt]} ` : '',
    `${choiceSentence(recognition)}, such as ${samples.map(quote).join(', ')}.`,
    selector.split === 'words'
      ? ' To choose others, give --split lines, --column, --field or --pattern.'
      : othersSentence(recognition),
    mayBeIntegers ? ' They are read as text; if your program holds integers, give --integers.' : '',
  ].join('');
}
