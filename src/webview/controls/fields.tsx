import type { ComponentChildren, JSX } from 'preact';
import { useId } from 'preact/hooks';
import { useDraft, useTyping } from '../hooks';

export interface Choice {
  id: string;
  label?: string;
  summary?: string;
  /** It leads to further choices, so it never stays selected. */
  leadsOn?: boolean;
}

/** Lists of choices by heading; those under the empty heading stand alone. */
export type ChoiceGroups = Record<string, readonly Choice[]>;

interface FieldProps<T> {
  label: string;
  value: T;
  hint?: string;
  onChange: (value: T) => void;
}

function Field({
  label,
  hint,
  isFormula,
  children,
}: {
  label: string;
  hint?: string;
  isFormula?: boolean;
  children: (id: string) => ComponentChildren;
}): JSX.Element {
  const id = useId();
  return (
    <div class={isFormula ? 'field formula' : 'field'} title={hint}>
      <label for={id}>{label}</label>
      {children(id)}
    </div>
  );
}

export function Options({ choices }: { choices: readonly Choice[] | ChoiceGroups }): JSX.Element {
  const groups = Object.entries(
    Array.isArray(choices) ? { '': choices as Choice[] } : (choices as ChoiceGroups),
  );
  const options = (list: readonly Choice[]): JSX.Element[] =>
    list.map(({ id, label, summary, leadsOn }) => (
      <option key={id} value={id} title={summary} data-leads-on={leadsOn}>
        {label ?? id}
      </option>
    ));
  return (
    <>
      {groups.map(
        ([heading, list]) =>
          list.length > 0 && (heading ? <optgroup label={heading}>{options(list)}</optgroup> : options(list)),
      )}
    </>
  );
}

export function SelectField({
  value,
  choices,
  onChange,
  ...field
}: FieldProps<string> & { choices: readonly Choice[] | ChoiceGroups }): JSX.Element {
  const [shown, setDraft] = useDraft(value);
  const choose = (select: HTMLSelectElement): void => {
    const chosen = select.value;
    if (select.selectedOptions[0].dataset.leadsOn) select.value = shown;
    else setDraft(chosen);
    onChange(chosen);
  };
  return (
    <Field {...field}>
      {(id) => (
        <select id={id} value={shown} onChange={({ currentTarget }) => choose(currentTarget)}>
          <Options choices={choices} />
        </select>
      )}
    </Field>
  );
}

/** Reports its text on Enter, or when the focus leaves. Escape brings back the value in force. */
export function TextField({
  value,
  placeholder,
  onChange,
  ...field
}: FieldProps<string> & { placeholder?: string; isFormula?: boolean }): JSX.Element {
  const { text, type, sent, discard } = useTyping(value);
  const submit = (typed: string): void => {
    sent();
    onChange(typed);
  };
  return (
    <Field {...field}>
      {(id) => (
        <input
          id={id}
          type="text"
          class={text === value ? undefined : 'unapplied'}
          spellcheck={false}
          value={text}
          placeholder={placeholder}
          onInput={({ currentTarget }) => type(currentTarget.value)}
          onKeyDown={({ key }) => key === 'Escape' && discard()}
          onChange={({ currentTarget }) => submit(currentTarget.value)}
        />
      )}
    </Field>
  );
}

export function NumberField({
  value,
  onChange,
  ...field
}: FieldProps<number | undefined> & { placeholder?: string }): JSX.Element {
  const read = (text: string): number | undefined => {
    const number = Number(text.replace(/[\s_]|,(?=\d{3}\b)/g, ''));
    // What is no number goes as it was typed, for the engine to refuse by name.
    return text.trim() === '' ? undefined : Number.isFinite(number) ? number : (text as unknown as number);
  };
  return <TextField {...field} value={String(value ?? '')} onChange={(text) => onChange(read(text))} />;
}

export function CheckField({ label, hint, value, onChange }: FieldProps<boolean>): JSX.Element {
  const [shown, setDraft] = useDraft(value);
  const toggle = (): void => {
    setDraft(!shown);
    onChange(!shown);
  };
  return (
    <label class="check" title={hint}>
      <input type="checkbox" checked={shown} onChange={toggle} />
      {label}
    </label>
  );
}
