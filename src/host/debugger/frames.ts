import * as vscode from 'vscode';
import type { Value } from '../../engine/inspection/debuggee';
import { InputError } from '../../engine/util/errors';
import { quote } from '../../engine/util/format';
import { DapDebuggee, type Request } from './dap-debuggee';
import { dialectOf } from './dialects';
import type { Pause, Pauses } from './pauses';

const [FRAMES_LISTED, FRAMES_TRIED] = [200, 24];

interface Frame {
  id: number;
  name: string;
  source?: { path?: string };
}

export interface Found {
  debuggee: DapDebuggee;
  variable: Value;
  functionName: string;
}

/** Refuses anything but names, fields, indexes, casts and arithmetic, since a debugger would run a call or an assignment. */
export function checkExpression(expression: string): void {
  if (
    /^[\s(]*[\w*&][\w\s.*&()[\]>+\-:$]*$/.test(expression) &&
    !/[\w\])]\s*\((?!\s*\*\s*\)\s*\[)|\+\+|--/.test(expression)
  )
    return;
  throw new InputError(
    `${quote(expression)} is not a variable. Hashscope calls no function and assigns nothing in your program.`,
  );
}

/** Finds a variable in the selected frame or a caller. After a step, the function where it was found before comes first. */
export async function findVariable(
  session: vscode.DebugSession,
  pauses: Pauses,
  expression: string,
  functionName?: string,
): Promise<Found> {
  const pause = pauses.stateOf(session);
  if (typeof pause === 'string')
    throw new InputError(
      pause === 'ended'
        ? 'The debug session has ended.'
        : 'The program is running. Pause it, or wait for a breakpoint.',
    );
  const request = requestDuring(session, pauses, pause);
  const selected =
    functionName === undefined && vscode.debug.activeStackItem?.session.id === session.id
      ? vscode.debug.activeStackItem
      : undefined;
  const threadId =
    selected?.threadId ??
    pause.threadId ??
    (await request<{ threads: { id: number }[] }>('threads', {}))?.threads[0]?.id;
  const frames =
    (await request<{ stackFrames: Frame[] }>('stackTrace', { threadId, levels: FRAMES_LISTED }))
      ?.stackFrames ?? [];
  const isPreferred = ({ id, name }: Frame): boolean =>
    selected instanceof vscode.DebugStackFrame ? id === selected.frameId : name === functionName;

  let hasSymbols = false;
  for (const frame of new Set([...frames.filter(isPreferred).reverse(), ...frames].slice(0, FRAMES_TRIED))) {
    const debuggee = new DapDebuggee(request, frame.id, dialectOf(session.type));
    const variable = await debuggee.evaluate(expression);
    if (variable?.isUnreadable)
      throw new InputError(
        `${quote(expression)} cannot be read here. If it was optimised out, compile with -O0.`,
      );
    if (variable && !/void \*$/.test(variable.type)) return { debuggee, variable, functionName: frame.name };
    if (frame.name.startsWith('main') || frame === frames[0])
      hasSymbols ||= (await debuggee.variablesInScope()).length > 0;
    if (variable && hasSymbols)
      throw new InputError(`${quote(expression)} is a void pointer. Cast it, as in (node *) ${expression}.`);
  }
  throw new InputError(
    hasSymbols
      ? `There is no variable ${quote(expression)} in this frame or its callers.`
      : `${quote(expression)} was not found: the program seems to have no debug symbols. Compile it with -g.`,
  );
}

/** An answer that comes after the program has moved on may be about other memory, so it cancels the read. */
function requestDuring(session: vscode.DebugSession, pauses: Pauses, pause: Pause): Request {
  const waiting = new Set<(error: Error) => void>();
  // A request to an adapter that has exited is never answered.
  const subscription = pauses.onDidChange(() => {
    if (pauses.stateOf(session) === pause) return;
    subscription.dispose();
    for (const reject of waiting) reject(new vscode.CancellationError());
  });
  return <Body>(command: string, args: object) =>
    new Promise<Body | undefined>((resolve, reject) => {
      if (pauses.stateOf(session) !== pause) return reject(new vscode.CancellationError());
      waiting.add(reject);
      const settle = (body?: Body): void => {
        waiting.delete(reject);
        resolve(body);
      };
      session.customRequest(command, args).then(settle, () => settle());
    });
}
