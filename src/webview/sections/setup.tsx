import type { JSX } from 'preact';
import { TABLE_NOT_RUN } from '../../engine/check/offer';
import { isInVerdict, withoutRepeats, type SetupItem } from '../../engine/own-hash/setup';
import { withoutFolder } from '../../engine/util/format';
import type { CodeSummary } from '../../protocol/code';
import { send } from '../host';
import { CheckOffer } from './check-offer';

const ORIGINS = { code: 'From your code', given: 'As you chose', assumed: 'Assumed' };

/** What the verdict on a user's code rests on, but for the assumptions that the verdict itself names. */
export function Setup({
  code: { call, files, setup, errors, unchecked, isPreliminary, awaitsTable },
  isWhatIf,
}: {
  code: CodeSummary;
  isWhatIf: boolean;
}): JSX.Element {
  const [error] = errors;
  return (
    <div id="setup">
      <p title={`Called as ${call}`}>
        {Object.entries(ORIGINS).map(([origin, label]) => (
          <Facts
            key={origin}
            label={isWhatIf && origin === 'given' ? 'In this experiment' : label}
            items={withoutRepeats(setup).filter((item) => item.from === origin && !isInVerdict(item))}
          />
        ))}
      </p>
      {error && (
        <p>
          <SourceLink location={error} text={`Line ${error.line} of ${withoutFolder(error.file)}`} /> does not
          compile: {error.message}. The hash ran without it.
        </p>
      )}
      {unchecked.length > 0 && (
        <p>
          Not checked: {unchecked.join('; ')}.{' '}
          {unchecked.includes(TABLE_NOT_RUN) && <CheckOffer files={files} />}
        </p>
      )}
      {isPreliminary && (
        <p>
          {awaitsTable
            ? 'Your table’s own insert and find are running, and may change this verdict…'
            : 'Further checks are running…'}
        </p>
      )}
    </div>
  );
}

function Facts({ label, items }: { label: string; items: SetupItem[] }): JSX.Element | null {
  if (items.length === 0) return null;
  return (
    <>
      {label}:{' '}
      {items.map(({ text, from, location }, at) => (
        <>
          {from === 'code' && location ? <SourceLink location={location} text={text} /> : text}
          {at < items.length - 1 ? ', ' : '. '}
        </>
      ))}
    </>
  );
}

function SourceLink({
  location,
  text,
}: {
  location: NonNullable<SetupItem['location']>;
  text: string;
}): JSX.Element {
  const show = (event: Event): void => {
    event.preventDefault();
    send({ type: 'showCode', location });
  };
  return (
    <a href="#setup" title={`${withoutFolder(location.file)}, line ${location.line}`} onClick={show}>
      {text}
    </a>
  );
}
