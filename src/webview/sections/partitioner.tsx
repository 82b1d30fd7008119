import type { JSX } from 'preact';
import { kindOf } from '../../engine/keys/kinds/registry';
import type { KeyOptions } from '../../engine/keys/options';
import { integerWidth } from '../../engine/partitioners/partitioner';
import { partitioners } from '../../engine/partitioners/registry';
import type { TableOptions } from '../../engine/tables/options';
import { CheckField, SelectField } from '../controls/fields';
import { send } from '../host';
import type { Change } from './table-options';

const NONE = {
  id: 'none',
  label: 'None: choose a hash',
  summary: 'The hash below, mod the number of partitions',
};

export function PartitionerFields({
  options,
  keys,
  change,
}: {
  options: TableOptions;
  keys: KeyOptions;
  change: Change;
}): JSX.Element {
  const chosen = partitioners.find(({ id }) => id === options.partitioner);
  const width = integerWidth(kindOf(keys));
  return (
    <>
      <SelectField
        label="Partitioner"
        hint={(chosen ?? NONE).summary}
        value={(chosen ?? NONE).id}
        choices={[NONE, ...partitioners]}
        onChange={(id) => change({ partitioner: id === NONE.id ? undefined : id })}
      />
      {chosen?.dependsOnWidth && width !== undefined && keys.generate === undefined && (
        <CheckField
          label="The integers have 32 bits"
          hint="An int goes to another partition than a long or a bigint of the same value."
          value={width === 4}
          onChange={(isNarrow) => send({ type: 'rekey', keys: withWidth(keys, isNarrow) })}
        />
      )}
    </>
  );
}

/** Only a record's field has a width, so a narrow integer is read as a record of one field. */
function withWidth(keys: KeyOptions, isNarrow: boolean): KeyOptions {
  const fieldTypes = isNarrow ? 'i32' : 'i64';
  if (keys.columns !== undefined) return { ...keys, fieldTypes };
  const split =
    (keys.column ?? keys.field ?? keys.pattern) === undefined ? (keys.split ?? 'words') : undefined;
  return { ...keys, split, integers: undefined, columns: keys.column ?? keys.field ?? 'key', fieldTypes };
}
