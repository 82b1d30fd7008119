// The engine names an option by its flag. In the editor there are no flags, so each is named by its field.

const FIELDS = new Map(
  Object.entries({
    alignment: 'Alignment',
    'as-index': 'It returns the index itself',
    buckets: 'Buckets',
    'chain-limit': 'Chain limit',
    column: 'Column',
    columns: 'Several columns',
    design: 'Design',
    encoding: 'Encoding',
    'entry-size': 'Entry size',
    field: 'Field',
    'field-types': 'Field types',
    floats: 'Keys are floats',
    'grow-at': 'Grow above',
    hash: 'Hash',
    'hash-column': 'Column of the hash codes',
    'hash-formula': 'Hash formula',
    'hash-source': 'Test This Hash Function',
    'ignore-tombstones': 'Growth ignores tombstones',
    inclusive: 'Grow at the limit',
    'initial-buckets': 'Start with',
    insertion: 'Insert at',
    integers: 'Keys are 64-bit integers',
    keys: 'Keys',
    'memory-budget': 'Memory budget',
    partitioner: 'Partitioner',
    partitions: 'Partitions',
    pattern: 'Pattern',
    preset: 'Design',
    'probe-formula': 'Probe formula',
    reduction: 'Reduction',
    'second-argument': '2nd argument',
    seed: 'Seed',
    'shrink-at': 'Shrink below',
    'size-hint': 'Size hint',
    sizes: 'Sizes',
    split: 'Keys',
  }),
);

/** A quotation, which is the user's own text; an aside that only shows how a flag is typed; or a flag. */
const PARTS =
  /“[^”]*”|See character \d+: .*| \(--[a-z-]+\)|, (?:as in|such as) --[a-z-]+ [^\s.]+|(?<=^|\s)(give )?--(no-)?([a-z-]+)/g;

export function inViewWords(message: string): string {
  return message.replace(PARTS, (part, give?: string, negation?: string, flag?: string) => {
    if (flag === undefined) return /^[ ,]/.test(part) ? '' : part;
    const field = FIELDS.get(flag);
    const verb = negation ? 'clear ' : 'set ';
    return field ? `${give ? verb : ''}“${field}”` : part;
  });
}
