// Which of the user's functions a check took for each operation, and the means to correct that.

import type { JSX } from 'preact';
import { STRUCTURES, type Pickable } from '../../engine/binding/binding';
import type { Role } from '../../engine/check/report';
import { capitalise } from '../../engine/util/format';
import type { CheckSummary } from '../../protocol/check';
import { Button, Icon } from '../controls/buttons';
import { SelectField, type ChoiceGroups } from '../controls/fields';
import { Disclosure } from '../controls/section';
import { send } from '../host';

/** No function has this name. */
const AS_SEEN = '?';
const MOST_SUSPECTS = 3;

function bind(verb: Pickable, name: string): void {
  send({ type: 'bind', verb, name: name === AS_SEEN ? undefined : name });
}

export function TakenFor({ check: { structure, job } }: { check: CheckSummary }): JSX.Element {
  const own = job.picks?.structure ? [{ id: AS_SEEN, label: 'let Hashscope decide' }] : [];
  const unknown = structure ? [] : [{ id: '', label: 'none of these' }];
  return (
    <div id="taken-for" class="fields">
      <SelectField
        label="Taken for"
        value={structure ?? ''}
        choices={[
          ...own,
          ...unknown,
          ...STRUCTURES.map((id) => ({ id, label: `a ${id.replace('-', ' ')}` })),
        ]}
        onChange={(name) => bind('structure', name)}
      />
    </div>
  );
}

export function Binding({ check: { binding, functions } }: { check: CheckSummary }): JSX.Element {
  const choicesFor = ({ from }: Role): ChoiceGroups => ({
    '': [
      ...(from === 'given' ? [{ id: AS_SEEN, label: 'let Hashscope decide' }] : []),
      { id: '', label: 'none' },
    ],
    Functions: functions.map((id) => ({ id })),
  });
  // A constructor, or main, can make the table without being on the list.
  const shown = binding.filter(
    ({ verb, name }) => verb !== 'structure' && (name === '' || functions.includes(name)),
  );
  return (
    <Disclosure id="binding" title="Correct which function is which">
      <div id="binding" class="fields">
        {shown.map((role) => (
          <SelectField
            key={role.verb}
            label={capitalise(role.verb)}
            value={role.name}
            choices={choicesFor(role)}
            onChange={(name) => bind(role.verb, name)}
          />
        ))}
      </div>
    </Disclosure>
  );
}

/** About the first operation that no function was seen to perform, though one may be meant to. */
export function BindingQuestion({ binding }: { binding: Role[] }): JSX.Element | null {
  const { verb, suspects, name: bound = '' } = binding.find((role) => role.suspects) ?? {};
  if (!verb || !suspects) return null;
  return (
    <div id="question" class="offers">
      <p>
        <Icon name="question" /> Is {suspects.length > 1 ? 'one of these' : suspects[0]} meant to be the{' '}
        {verb === 'take' ? 'pop' : verb}? It did not work as one.
      </p>
      {suspects.slice(0, MOST_SUSPECTS).map((name) => (
        <Button key={name} onClick={() => bind(verb, name)}>
          {suspects.length > 1 ? name : 'Yes'}
        </Button>
      ))}
      <Button onClick={() => bind(verb, suspects.includes(bound) ? '' : bound)}>No</Button>
    </div>
  );
}
