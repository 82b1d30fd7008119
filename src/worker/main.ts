import { parentPort } from 'node:worker_threads';
import { NotTextError } from '../engine/keys/decoding';
import { CodeError } from '../engine/own-hash/code-error';
import { explainError, HistoryError, InputError } from '../engine/util/errors';
import type { WorkerFailure, WorkerMessage, WorkerRequest } from '../protocol/worker';
import { Session } from './session';

const post = (message: WorkerMessage): void => parentPort!.postMessage(message);
const session = new Session(post);

function failureOf(thrown: unknown): WorkerFailure {
  const error = explainError(thrown);
  if (!(error instanceof InputError)) return { kind: 'bug', message: error.stack ?? error.message };
  if (error instanceof HistoryError) return { kind: 'history', message: error.message };
  const kind = error instanceof NotTextError && error.kind === 'encoding' ? 'encoding' : 'input';
  return {
    kind,
    message: error.message,
    ...(error instanceof CodeError ? { faults: error.faults, next: error.next } : {}),
  };
}

async function answer({ id, method, args }: WorkerRequest): Promise<void> {
  try {
    const result: unknown = await Reflect.apply(session[method], session, args);
    post({ type: 'result', id, result });
  } catch (error) {
    post({ type: 'failure', id, failure: failureOf(error) });
  }
}

/** These may give new keys their ids while they wait for the user's code, so they take turns. */
const TAKE_TURNS: WorkerRequest['method'][] = [
  'configure',
  'summarise',
  'perform',
  'lookUp',
  'sideBySide',
  'spell',
  'exercisePage',
];
let lastTurn = Promise.resolve();

parentPort!.on('message', (request: WorkerRequest) => {
  if (TAKE_TURNS.includes(request.method)) lastTurn = lastTurn.then(() => answer(request));
  else void answer(request);
});
