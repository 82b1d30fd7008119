// The view's only line to the extension host: state comes in, actions and queries go out.

import { useLayoutEffect, useState } from 'preact/hooks';
import type { HostMessage, SectionId, ViewAction, ViewMessage, ViewState } from '../protocol/view';
import type { Queries } from '../protocol/worker';

const api = acquireVsCodeApi<Record<string, unknown>>();

export interface Received extends Partial<ViewState> {
  /** The latest request to bring a section into sight. */
  reveal?: { section: SectionId };
}

let received: Received = {};
const listeners = new Set<(state: Received) => void>();
const waiting = new Map<number, (answer: HostMessage & { type: 'answer' }) => void>();
let nextQuery = 0;
let unhandledActions = 0;

/** `data-waiting` marks a page that does not yet show all that was done in it. */
function countActions(change: number): void {
  // The host may still answer for a page that this one has replaced.
  unhandledActions = Math.max(0, unhandledActions + change);
  document.body.toggleAttribute('data-waiting', unhandledActions > 0);
}

window.addEventListener('message', ({ data }: MessageEvent<HostMessage>) => {
  if (data.type === 'handled') return countActions(-1);
  if (data.type === 'answer') {
    waiting.get(data.id)?.(data);
    waiting.delete(data.id);
    return;
  }
  if (data.type === 'reveal') api.postMessage({ type: 'revealed' } satisfies ViewMessage);
  const changes = data.type === 'reveal' ? { reveal: { section: data.section } } : data.changes;
  const entries = Object.entries({ ...received, ...changes }).filter(([, value]) => value !== null);
  received = Object.fromEntries(entries);
  listeners.forEach((listener) => listener(received));
});

export function send(message: ViewMessage): void {
  if (message.type !== 'ready' && message.type !== 'query') countActions(1);
  api.postMessage(message);
}

export function command(name: (ViewAction & { type: 'command' })['command'], options?: object): void {
  send({ type: 'command', command: name, options });
}

/** Resolves to `undefined` if the table was closed or replaced meanwhile. */
export function query<Method extends keyof Queries>(
  method: Method,
  ...args: Parameters<Queries[Method]>
): Promise<ReturnType<Queries[Method]> | undefined> {
  const id = nextQuery++;
  send({ type: 'query', id, method, args });
  return new Promise((resolve, reject) =>
    waiting.set(id, ({ result, error }) =>
      error ? reject(new Error(error)) : resolve(result as ReturnType<Queries[Method]>),
    ),
  );
}

export function useReceived(): Received {
  const [, setState] = useState(received);
  useLayoutEffect(() => {
    listeners.add(setState);
    return () => void listeners.delete(setState);
  }, []);
  return received;
}

/** State that survives hiding the view, which destroys its document. */
export function useKept<T>(name: string, initial: T): [T, (value: T) => void] {
  const [, redraw] = useState<unknown>();
  const keep = (value: T): void => {
    api.setState({ ...api.getState(), [name]: value });
    redraw({});
  };
  return [(api.getState()?.[name] as T | undefined) ?? initial, keep];
}
