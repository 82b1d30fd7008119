import type { JSX } from 'preact';
import { unitsOf } from '../../engine/analysis/wording';
import { hashesFor } from '../../engine/hashes/registry';
import { kindOf } from '../../engine/keys/kinds/registry';
import { structures } from '../../engine/structures/registry';
import { FIRST_PROBE_FORMULA } from '../../engine/tables/designs/formula';
import { ARGUMENT_ROLES, type ArgumentRole, type TableOptions } from '../../engine/tables/options';
import { designNamed } from '../../engine/tables/registry';
import { capitalise, withoutFolder } from '../../engine/util/format';
import { currentDesign, designChoices } from '../../protocol/design-choices';
import { choiceWords, type TableChoices } from '../../protocol/summary';
import type { Header } from '../../protocol/view';
import { Icon } from '../controls/buttons';
import { CheckField, NumberField, SelectField, TextField, type Choice } from '../controls/fields';
import { Disclosure } from '../controls/section';
import { send, useKept } from '../host';
import { KeyChoice, KeyOptionFields, keysName, RecognisedKeys } from './key-choices';
import { PartitionerFields } from './partitioner';
import { TableOptionFields, type Change } from './table-options';

const OWN = 'own';
const GIVEN = 'given';
const FORMULA: Choice = {
  id: 'formula',
  label: 'a formula',
  summary: 'Arithmetic on the key, as a book prints it',
};
const FIRST_HASH_FORMULA = 'k mod m';
const MORE: Choice = { id: 'more', label: 'More designs and real tables…', leadsOn: true };

/** One line that says what the table is, and opens into the fields that change it. */
export function Choices({ header, choices }: { header: Header; choices?: TableChoices }): JSX.Element {
  const change: Change = (wanted) => send({ type: 'change', options: Object.entries(wanted) });
  const structure = structures.find(({ id }) => id === header.kind);
  const readsKeys = !structure?.readsText;
  const [isOpen, setOpen] = useKept(`open choices ${header.hasSource}`, !header.hasSource);
  const showsSamples = !isOpen && Boolean(header.recognition?.samples.length);
  const words = [
    ...(choices ? choiceWords(choices) : [structure?.label]),
    ...(header.hasSource && readsKeys && !showsSamples && !choices?.own ? [keysName(header.keys)] : []),
  ].join(' · ');
  return (
    <div class="choices">
      <button
        type="button"
        class="choices-line"
        title={`Change: ${words}`}
        aria-expanded={isOpen}
        onClick={() => setOpen(!isOpen)}
      >
        <Icon name={isOpen ? 'chevron-down' : 'chevron-right'} />
        <span>{words}</span>
        <Icon name="settings" />
      </button>
      {isOpen && (
        <div class="fields">
          {header.hasSource && readsKeys && <KeyChoice header={header} />}
          <DesignChoice header={header} options={choices?.options} />
          {choices && <HashChoices choices={choices} header={header} change={change} />}
        </div>
      )}
      {isOpen && readsKeys && (
        <Disclosure id="options" title="More options">
          <div class="fields options">
            <KeyOptionFields header={header} />
            {choices?.own && <OwnHash choices={choices} change={change} />}
            {choices && <TableOptionFields options={choices.options} change={change} />}
          </div>
        </Disclosure>
      )}
      {showsSamples && <RecognisedKeys recognition={header.recognition!} keys={header.keys} />}
    </div>
  );
}

function DesignChoice({ header, options }: { header: Header; options?: TableOptions }): JSX.Element {
  const value = currentDesign(header, options);
  const near = designChoices(header, options).filter(({ id, isCommon }) => isCommon || id === value);
  return (
    <SelectField
      label="Design"
      hint={near.find(({ id }) => id === value)?.summary}
      value={value}
      choices={[...near, MORE]}
      onChange={(id) => send({ type: 'chooseDesign', id })}
    />
  );
}

function HashChoices({
  choices: { options, own },
  header: { keys, ownTable },
  change,
}: {
  choices: TableChoices;
  header: Header;
  change: Change;
}): JSX.Element {
  const ownName = ownTable && withoutFolder(ownTable.hashSource!);
  const hashes = [
    ...(ownName ? [{ id: OWN, label: ownName, summary: 'Your own function' }] : []),
    ...(keys.hashColumn === undefined
      ? []
      : [{ id: GIVEN, label: `column ${keys.hashColumn}`, summary: 'The codes in the file' }]),
    ...(kindOf(keys).hashedAs === 'integer' ? [FORMULA] : []),
    ...hashesFor(kindOf(keys)),
  ];
  const { places } = unitsOf(designNamed(options.design!).layout);
  const value = own ? OWN : (options.hash ?? (options.hashFormula === undefined ? GIVEN : FORMULA.id));
  const choose = (hash: string): void => {
    if (hash === OWN) send({ type: 'leaveWhatIf' });
    else if (hash === FORMULA.id) change({ hashFormula: FIRST_HASH_FORMULA });
    else change(hash === GIVEN ? { hashColumn: keys.hashColumn } : { hash });
  };
  return (
    <>
      {options.probeFormula !== undefined && (
        <TextField
          label="Probe formula"
          isFormula
          hint="The slot of try i, from 0. It may use the home h, the key k and the size m, as in h + i + 3i^2"
          placeholder={FIRST_PROBE_FORMULA}
          value={options.probeFormula}
          onChange={(text) => change({ probeFormula: text.trim() || FIRST_PROBE_FORMULA })}
        />
      )}
      {options.partitions !== undefined && (
        <PartitionerFields options={options} keys={keys} change={change} />
      )}
      {options.partitioner === undefined && (
        <SelectField
          label="Hash"
          hint={hashes.find(({ id }) => id === value)?.summary}
          value={value}
          choices={hashes}
          onChange={choose}
        />
      )}
      {options.hashFormula !== undefined && (
        <TextField
          label="Hash formula"
          isFormula
          hint="Of the key k and the size m, such as (3k + 5) mod 11"
          placeholder={FIRST_HASH_FORMULA}
          value={options.hashFormula}
          onChange={(text) => change({ hashFormula: text.trim() || FIRST_HASH_FORMULA })}
        />
      )}
      {options.partitions ? (
        <NumberField
          label="Partitions"
          hint="The number of shards. Leave it empty for a hash table."
          placeholder="none"
          value={options.partitions}
          onChange={(partitions) => change({ partitions })}
        />
      ) : (
        <NumberField
          label={capitalise(places)}
          hint={`A fixed number of ${places}. Leave it empty for a table that grows.`}
          placeholder="grows as needed"
          value={options.buckets}
          onChange={(buckets) => change({ buckets })}
        />
      )}
    </>
  );
}

const ROLE_LABELS: Record<ArgumentRole, string> = {
  length: 'the key’s length',
  size: 'the table size',
  seed: 'a seed',
};

/** Corrections to how the user's function is called. */
function OwnHash({
  choices: { options, own },
  change,
}: {
  choices: TableChoices;
  change: Change;
}): JSX.Element {
  const { secondArgument } = own!;
  return (
    <>
      {secondArgument && (
        <SelectField
          label="2nd argument"
          value={secondArgument}
          choices={ARGUMENT_ROLES.map((id) => ({ id, label: ROLE_LABELS[id] }))}
          onChange={(role) => change({ secondArgument: role as ArgumentRole })}
        />
      )}
      {options.buckets !== undefined && (
        <CheckField
          label="It returns the index itself"
          hint="Otherwise its result is reduced to one, by default mod the number of buckets."
          value={options.asIndex === true}
          onChange={(asIndex) => change({ asIndex })}
        />
      )}
    </>
  );
}
