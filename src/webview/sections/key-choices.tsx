import type { JSX } from 'preact';
import { generatorsFor } from '../../engine/keys/generators';
import type { Field } from '../../engine/keys/kinds/kind';
import { formatColumns } from '../../engine/keys/kinds/record';
import { kindOf } from '../../engine/keys/kinds/registry';
import { KEY_SELECTORS, splitters, type KeyOptions } from '../../engine/keys/options';
import type { Recognition } from '../../engine/keys/recognition/recognise';
import { DOUBTS } from '../../engine/keys/recognition/remark';
import { pick } from '../../engine/tables/options';
import { capitalise, shorten } from '../../engine/util/format';
import type { Header } from '../../protocol/view';
import { Button, keyText } from '../controls/buttons';
import { CheckField, SelectField, TextField, type Choice } from '../controls/fields';
import { send } from '../host';

const OTHERS_SHOWN = 4;
const FIRST_PATTERN = '\\S+';

const rekey = (keys: KeyOptions): void => send({ type: 'rekey', keys });

/** Which column fills each field of a record. */
function FieldChoices({
  header: { keys, shape },
  fields,
}: {
  header: Header;
  fields: readonly Field[];
}): JSX.Element {
  const names = [
    ...new Set([...(shape?.columns ?? []), ...(shape?.fields ?? []), ...fields.map(({ column }) => column)]),
  ];
  const choose = (field: Field, column: string): void => {
    // A column that another field has changes places with this one's.
    const columnOf = (other: Field): string =>
      other === field ? column : other.column === column ? field.column : other.column;
    rekey({
      ...keys,
      columns: formatColumns(fields.map((other) => ({ name: other.name, column: columnOf(other) }))),
    });
  };
  return (
    <>
      {fields.map((field) => (
        <SelectField
          key={field.name}
          label={`Key’s ${field.name}`}
          hint={`The column that fills the field ${field.name}`}
          choices={names.map((name) => ({ id: name, label: name }))}
          value={field.column}
          onChange={(column) => choose(field, column)}
        />
      ))}
    </>
  );
}

function GeneratorChoice({ keys }: { keys: KeyOptions }): JSX.Element {
  return (
    <SelectField
      label="Generated keys"
      choices={generatorsFor(kindOf(keys))}
      value={keys.generate!.split(':')[0]}
      onChange={(id) => rekey({ ...keys, generate: keys.generate!.replace(/^[^:]*/, id) })}
    />
  );
}

export function KeyChoice({ header }: { header: Header }): JSX.Element {
  const { keys, shape } = header;
  if (keys.generate !== undefined) return <GeneratorChoice keys={keys} />;
  const { fields } = kindOf(keys);
  if (fields && KEY_SELECTORS.every((name) => keys[name] === undefined))
    return <FieldChoices header={header} fields={fields} />;
  const selector = KEY_SELECTORS.find((name) => keys[name] !== undefined) ?? 'split';
  const named = (kind: 'column' | 'field', names: string[] = []): Choice[] =>
    [...new Set([...names, keys[kind] ?? []].flat())].map((name) => ({ id: `${kind}:${name}`, label: name }));
  const usable = splitters.filter(({ id }) => kindOf(keys).splitters?.usable.includes(id) ?? true);
  const groups = {
    Columns: named('column', shape?.columns),
    Fields: named('field', shape?.fields),
    Text: [
      ...usable.map(({ id, summary }) => ({ id: `split:${id}`, label: id, summary })),
      { id: 'pattern:', label: 'regular expression' },
    ],
  };
  const shared = pick(keys, [
    'integers',
    'floats',
    'columns',
    'fieldTypes',
    'hashColumn',
    'ignoreCase',
    'encoding',
  ]);
  const choose = (choice: string): void => {
    const kind = choice.slice(0, choice.indexOf(':'));
    rekey({ ...shared, [kind]: kind === 'pattern' ? FIRST_PATTERN : choice.slice(kind.length + 1) });
  };
  return (
    <>
      <SelectField
        label="Keys"
        hint="How the text is divided into keys"
        choices={groups}
        onChange={choose}
        value={`${selector}:${selector === 'pattern' ? '' : (keys[selector] ?? 'words')}`}
      />
      {keys.pattern !== undefined && (
        <TextField
          label="Pattern"
          hint="Each match is a key; with a group, what the group captures"
          value={keys.pattern}
          onChange={(pattern) => rekey({ ...shared, pattern })}
        />
      )}
    </>
  );
}

export function KeyOptionFields({ header: { keys } }: { header: Header }): JSX.Element | null {
  if (kindOf(keys).fields) return null;
  return (
    <>
      {kindOf(keys).isSpelledOut && (
        <CheckField
          label="Ignore case"
          value={keys.ignoreCase === true}
          onChange={(ignoreCase) => rekey({ ...keys, ignoreCase })}
        />
      )}
      <CheckField
        label="Keys are 64-bit integers"
        value={keys.integers === true}
        onChange={(integers) => rekey({ ...keys, integers, floats: undefined })}
      />
      <CheckField
        label="Keys are floats"
        value={keys.floats === true}
        onChange={(floats) => rekey({ ...keys, floats, integers: undefined })}
      />
    </>
  );
}

/** "words", "column id" */
export function keysName({ split, column, field, pattern, columns, generate }: KeyOptions): string {
  if (column !== undefined) return `column ${column}`;
  if (field !== undefined) return `field ${field}`;
  return generate ?? (pattern === undefined ? (split ?? columns ?? 'words') : 'pattern');
}

/** Keys that no option chose, by example, with the next likeliest a click away. */
export function RecognisedKeys({
  recognition,
  keys,
}: {
  recognition: Recognition;
  keys: KeyOptions;
}): JSX.Element {
  const others = recognition.others.slice(0, OTHERS_SHOWN);
  const unselected = { ...keys, split: undefined, column: undefined, field: undefined, pattern: undefined };
  const nameOf = (selector: KeyOptions): string =>
    recognition.patternNames?.[selector.pattern ?? ''] ?? keysName(selector);
  return (
    <div class="recognised hint">
      {recognition.doubt && <p>{DOUBTS[recognition.doubt]}</p>}
      <p class="samples" title={recognition.samples.map(keyText).join('\n')}>
        {capitalise(nameOf(recognition.selector))}: <code>{recognition.samples.map(keyText).join(', ')}</code>
      </p>
      {recognition.mayBeIntegers && (
        <p>
          Read as text.
          <Button kind="link" onClick={() => rekey({ ...keys, integers: true })}>
            Read as integers
          </Button>
        </p>
      )}
      {others.length > 0 && (
        <p>
          Or take:
          {others.map((other) => (
            <Button
              key={nameOf(other)}
              kind="link"
              title={nameOf(other)}
              onClick={() => rekey({ ...unselected, ...other })}
            >
              {shorten(other.column ?? other.field ?? nameOf(other), 24)}
            </Button>
          ))}
        </p>
      )}
    </div>
  );
}
