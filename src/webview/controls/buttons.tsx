import type { ComponentChildren, JSX } from 'preact';
import type { Verdict } from '../../engine/analysis/report';
import { shorten, visible } from '../../engine/util/format';
import { VERDICT_ICONS } from '../../protocol/summary';
import { send } from '../host';

export function Icon({ name, label }: { name: string; label?: string }): JSX.Element {
  return (
    <span
      class={`codicon codicon-${name}`}
      role={label ? 'img' : undefined}
      aria-label={label}
      title={label}
      aria-hidden={!label}
    />
  );
}

export function VerdictIcon({ grade }: { grade: Verdict }): JSX.Element {
  return (
    <span class={grade}>
      <Icon name={VERDICT_ICONS[grade]} label={grade} />
    </span>
  );
}

interface ButtonProps {
  onClick: () => void;
  disabled?: boolean;
}

export function IconButton({
  icon,
  label,
  onClick,
  disabled,
}: ButtonProps & { icon: string; label: string }): JSX.Element {
  // A button that is really disabled would drop the keyboard's focus.
  return (
    <button
      type="button"
      class="icon"
      title={label}
      aria-label={label}
      aria-disabled={disabled}
      onClick={disabled ? undefined : onClick}
    >
      <Icon name={icon} />
    </button>
  );
}

export function Button({
  kind = 'secondary',
  children,
  ...rest
}: ButtonProps & {
  kind?: 'primary' | 'secondary' | 'link';
  title?: string;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <button type="button" class={kind} {...rest}>
      {children}
    </button>
  );
}

export function keyText(key: string): string {
  return visible(key) || '""';
}

/** Choosing a key traces it and shows it in the text. */
export function KeyButton({ text, onClick }: { text: string; onClick?: () => void }): JSX.Element {
  return (
    <button
      type="button"
      class="key"
      title={keyText(text)}
      onClick={onClick ?? (() => send({ type: 'follow', key: text }))}
    >
      {shorten(keyText(text), 80)}
    </button>
  );
}
