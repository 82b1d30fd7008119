import type { JSX } from 'preact';
import { hashes } from '../../engine/hashes/registry';
import { mod } from '../../engine/reductions/mod';
import { reductions } from '../../engine/reductions/registry';
import type { TableOptions } from '../../engine/tables/options';
import { presets } from '../../engine/tables/presets';
import { designNamed } from '../../engine/tables/registry';
import { lookUp } from '../../engine/util/errors';
import { CheckField, NumberField, SelectField } from '../controls/fields';

export type Change = (change: TableOptions) => void;

type NumberOption = {
  [Name in keyof TableOptions]-?: TableOptions[Name] extends number | undefined ? Name : never;
}[keyof TableOptions];

/** Offers only what makes sense with the choices already made. */
export function TableOptionFields({
  options,
  change,
}: {
  options: TableOptions;
  change: Change;
}): JSX.Element {
  const design = designNamed(options.design!);
  const isExact = presets.some(({ id, exactGrowth }) => id === options.preset && exactGrowth);
  const isChained = design.layout === 'chains' && !isExact && !options.partitions;
  const grows = options.buckets === undefined && !isExact;
  const reduction = lookUp(reductions, options.reduction ?? mod.id, 'reduction');
  const takesSeed =
    options.hashSource !== undefined || hashes.some(({ id, seeded }) => id === options.hash && seeded);

  const number = (name: NumberOption, label: string, placeholder: string, hint: string): JSX.Element => (
    <NumberField
      label={label}
      hint={hint}
      placeholder={placeholder}
      value={options[name]}
      onChange={(value) => change({ [name]: value })}
    />
  );
  const select = (name: 'insertion' | 'sizes', label: string, ids: string[], hint: string): JSX.Element => (
    <SelectField
      label={label}
      hint={hint}
      value={options[name] ?? ids[0]}
      choices={ids.map((id) => ({ id }))}
      onChange={(value) => change({ [name]: value })}
    />
  );
  return (
    <>
      {takesSeed && number('seed', 'Seed', '0', 'The hash’s seed')}
      {!isExact && !design.needsMod && !options.asIndex && !options.partitioner && !options.hashFormula && (
        <SelectField
          label="Reduction"
          hint={`From a hash to a home. ${reduction.summary}.`}
          value={reduction.id}
          choices={reductions}
          onChange={(id) => change({ reduction: id === mod.id ? undefined : id })}
        />
      )}
      {options.preset === 'dhash' &&
        number('sizeHint', 'Size hint', '0', 'What hash_create is told to expect')}
      {isChained &&
        select('insertion', 'Insert at', ['tail', 'head', 'sorted'], 'Where a chain takes a new key')}
      {grows &&
        design.growth.sizes !== 'one-by-one' &&
        select(
          'sizes',
          'Sizes',
          ['power-of-two', 'prime', 'doubling'],
          'The sizes that the table grows through',
        )}
      {grows &&
        number(
          'initialBuckets',
          'Start with',
          'the usual size',
          'The number of buckets before the first key',
        )}
      {grows && number('growAt', 'Grow above', '', 'The load factor above which the table grows')}
      {grows && number('shrinkAt', 'Shrink below', 'never', 'The load factor below which the table shrinks')}
      {grows &&
        isChained &&
        number('chainLimit', 'Chain limit', 'none', 'Grow when a chain reaches this length')}
      {grows && design.leavesTombstones && (
        <CheckField
          label="Growth ignores tombstones"
          hint="Only keys count as load, so tombstones can fill the table."
          value={options.ignoreTombstones === true}
          onChange={(isOn) => change({ ignoreTombstones: isOn || undefined })}
        />
      )}
      {!options.partitions && (
        <>
          {number('entrySize', 'Entry size', '16 bytes', 'One entry without its link')}
          {number('alignment', 'Alignment', '16 bytes', 'What each allocation is rounded up to')}
          {number(
            'memoryBudget',
            'Memory budget',
            'none',
            'In bytes. Rare keys are evicted to stay within it.',
          )}
        </>
      )}
    </>
  );
}
