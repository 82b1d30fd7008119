// Which table is shown, and whether it can be believed.

import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { formatCount } from '../../engine/util/format';
import type { Header } from '../../protocol/view';
import { Button, Icon, IconButton } from '../controls/buttons';
import { Options } from '../controls/fields';
import { command, send, useReceived } from '../host';

/** It keeps its place when idle, so that nothing jumps. */
export function Progress(): JSX.Element {
  const { busy } = useReceived();
  return (
    <div class="progress">
      {busy && (
        <progress
          aria-label={busy.text}
          max={1}
          {...(busy.share === undefined ? {} : { value: busy.share })}
        />
      )}
    </div>
  );
}

export function TableHeading({ header }: { header: Header }): JSX.Element {
  const { tables = [], summary } = useReceived();
  const choices = tables.map(({ id, label }) => ({ id: String(id), label }));
  return (
    <div class="table-heading">
      <h1 class={tables.length > 1 ? 'unseen' : undefined} title={header.name}>
        {header.name}
      </h1>
      {tables.length > 1 && (
        <select
          aria-label="Table"
          value={header.id}
          onChange={({ currentTarget }) => send({ type: 'activate', id: Number(currentTarget.value) })}
        >
          <Options choices={choices} />
        </select>
      )}
      <span class="size">{summary && header.status === 'current' && summary.size}</span>
      <IconButton icon="close" label="Close this table" onClick={() => command('clear')} />
    </div>
  );
}

function Banner({
  kind,
  children,
  action,
}: {
  kind: 'error' | 'warning' | 'info';
  children: ComponentChildren;
  action?: ComponentChildren;
}): JSX.Element {
  return (
    <div class={`banner ${kind}`} role={kind === 'error' ? 'alert' : 'status'}>
      <Icon name={kind} />
      <p>{children}</p>
      {action}
    </div>
  );
}

export function Messages(): JSX.Element {
  const { notice, closed, header, busy, summary } = useReceived();
  const pinned = useRef<HTMLDivElement>(null);
  // The error must not cover the field that it is about.
  useLayoutEffect(() => {
    const field = document.activeElement?.closest('.field');
    if (!field || !pinned.current) return;
    scrollBy(
      0,
      Math.min(0, field.getBoundingClientRect().top - pinned.current.getBoundingClientRect().bottom),
    );
  }, [notice]);
  const cancel = busy?.cancellable && (
    <Button kind="link" onClick={() => send({ type: 'cancel' })}>
      Cancel
    </Button>
  );
  return (
    <>
      {notice && (
        <div ref={pinned} class="pinned">
          <Banner
            kind="error"
            action={<IconButton icon="close" label="Dismiss" onClick={() => send({ type: 'dismiss' })} />}
          >
            {notice}
          </Banner>
        </div>
      )}
      {closed && (
        <Banner
          kind="info"
          action={
            <Button kind="link" onClick={() => command('reopenTable')}>
              Reopen
            </Button>
          }
        >
          Closed {closed}.
        </Banner>
      )}
      {busy && !summary ? (
        <Banner kind="info" action={cancel}>
          {busy.text}…
        </Banner>
      ) : (
        header && <Freshness header={header} />
      )}
    </>
  );
}

function Freshness({
  header: { status, remark, runsCode, upTo, canRebuild, remedy },
}: {
  header: Header;
}): JSX.Element | null {
  if (remedy === 'input') {
    const action = (
      <Button kind="link" onClick={() => send({ type: 'check', action: 'input' })}>
        Give Input…
      </Button>
    );
    return (
      <Banner kind="info" action={action}>
        {remark}
      </Banner>
    );
  }
  if (status === 'stale' || status === 'unbuilt') {
    const isHeldBack = status === 'unbuilt' && runsCode;
    const reason = isHeldBack
      ? 'This table uses your own hash function, which runs only when you ask.'
      : 'This table is not built.';
    const label = isHeldBack ? 'Run' : 'Rebuild';
    const action = canRebuild && (
      <Button kind="link" onClick={() => command(remedy ?? 'rebuild')}>
        {remedy ? 'Undo' : label}
      </Button>
    );
    return (
      <Banner kind="warning" action={action}>
        {status === 'stale' && <strong>Out of date. </strong>}
        {remark ?? reason}
      </Banner>
    );
  }
  if (upTo !== undefined) {
    const action = (
      <Button kind="link" onClick={() => send({ type: 'scrub', upTo: Number.MAX_SAFE_INTEGER })}>
        Show all
      </Button>
    );
    return (
      <div class="floating">
        <Banner kind="info" action={action}>
          As it was after {formatCount(upTo)} of its keys.
        </Banner>
      </div>
    );
  }
  return remark ? <Banner kind="info">{remark}</Banner> : null;
}
