// What is taken from the source of `main`. None of it is evidence: it words a call, or excuses a program.

import type { Location, SourceFunction } from '../../../../engine/program/program';
import { calledName, oneLine, receiverOf, type Syntax } from '../../../../engine/program/syntax';
import type { Code } from '../../../../engine/target/code';
import type { Callable } from '../../../../engine/target/functions';
import { CS50_FUNCTIONS } from '../symbols';

const READERS = [
  'scanf',
  'fscanf',
  'gets',
  'fgets',
  'getc',
  'fgetc',
  'getchar',
  'getline',
  'fread',
  ...CS50_FUNCTIONS,
  'hashscope_no_key',
];
const PAUSES = ['getchar();', 'cin.get();', 'std::cin.get();', 'hashscope_no_key();'];

/** Not counting a `getchar();` that only keeps a window open. */
export function readsInput(root: Syntax): boolean {
  const isNoPause = ({ text }: Syntax): boolean =>
    text.length > 30 || !PAUSES.includes(text.replaceAll(' ', ''));
  return root.all(isNoPause).some((node) => {
    if (node.kind === 'call') return READERS.includes(calledName(node));
    return ['cin', 'std::cin'].includes(node.text) && node.parent!.kind !== 'name';
  });
}

/** The arguments of a function's call on a line, after the object that it is called on. */
export function passedTo(code: Code, func: Callable, line: Location): string[] | undefined {
  const call = code.nodesAt(line).find((node) => node.kind === 'call' && calledName(node) === func.name);
  const receiver = call && receiverOf(call);
  if (!call || (func.kind !== 'function' && !receiver)) return undefined;
  const isPointer = receiver && call.part('callee')!.text.slice(receiver.text.length).trim().startsWith('->');
  return [...(receiver ? [`${isPointer ? '*' : ''}${oneLine(receiver)}`] : []), ...call.args.map(oneLine)];
}

/** The statements of `main` before the one on a line. */
export function statementsBefore(
  code: Code,
  main: SourceFunction,
  line: Location | undefined,
): string[] | undefined {
  const { items } = main.body;
  const [node] = line ? code.nodesAt(line).filter((each) => each.kind === 'call') : [];
  const last = node ? items.findIndex((statement) => statement.contains(node)) : -1;
  return last < 0 ? undefined : items.slice(0, last).map(oneLine);
}
