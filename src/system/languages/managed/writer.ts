// Writes calls as the user would: to show them, as a program that repeats a failure, and as an adapter.

import { basename } from 'node:path';
import type { Adapter } from '../../../engine/own-hash/code-error';
import type { Argument, Call, Held, Parameter } from '../../../engine/target/functions';
import type { Action, Step, Writer } from '../../../engine/target/target';
import { LIST_TYPE, type OwnCallable } from './callables';
import type { Notation } from './managed';
import type { Source } from './source';
import { makingOf, scalarOf, typedLines, type Inputs } from './orders';

const ADAPTED: Record<string, string[]> = {
  create: [],
  insert: ['key', 'value'],
  find: ['key'],
  delete: ['key'],
  count: [],
};

const nameOf = ({ name }: Held): string => name.replace(/^\*/, '');

export class ManagedWriter implements Writer {
  readonly extension: string;

  /** `startOfMain` gives the statements of `main` before it first calls a function. */
  constructor(
    private readonly notation: Notation,
    private readonly functions: readonly OwnCallable[],
    private readonly source: Source,
    private readonly definitions: string,
    private readonly startOfMain: (until: OwnCallable) => string[] | undefined,
  ) {
    this.extension = notation.extension || source.file.split('.').at(-1)!;
  }

  call(step: Pick<Step, 'action'> & Inputs): string {
    const { action } = step;
    if (action.do === 'main') return 'the start of main';
    if (action.do !== 'call') return '';
    const { updates, typed } = action.call;
    const text = `${updates ? `${nameOf(updates)} = ` : ''}${this.invocation(action.call, step)}`;
    return typed
      ? `${text} ${this.notation.comment} typed: ${typedLines(typed, step).filter(Boolean).join(' ')}`
      : text;
  }

  program(steps: readonly (Step & { shown?: string })[], remark?: string): string | undefined {
    const { comment } = this.notation;
    const lines = steps.map((step) => this.statements(step.action, step, step.shown));
    if (
      lines.includes(undefined) ||
      steps.some(
        ({ replies, action }) =>
          action.do === 'call' && (action.call.typed ?? (action.call.func.readsInput && replies?.length)),
      )
    )
      return undefined;
    const all = lines.flatMap((some) => some!);
    return this.notation.program(this.source, this.definitions, [
      `${comment} The shortest way that Hashscope found to break this code.`,
      ...all.slice(0, -1),
      ...(remark ? [`${comment} ${remark}`] : []),
      ...all.slice(-1),
    ]);
  }

  adapter(setUp: readonly Action[] = [], calls: Partial<Record<string, Call>> = {}): Adapter {
    const { comment, editorLanguage } = this.notation;
    const tried = [
      ...setUp.flatMap((action) => (action.do === 'call' ? this.statements(action, {})! : [])),
      ...Object.values(calls).map((call) => this.invocation(call!, { key: 'dog', value: 41 })),
    ];
    const task = [
      `Paste this into ${basename(this.source.file)}, make each function call yours, and check the file again.`,
      'adapted_find gives the key’s value, or else nothing. A function that calls nothing is left out.',
      ...(tried.length > 0 ? ['These are the calls that Hashscope tried:', ...tried] : []),
    ];
    const functions = Object.entries(ADAPTED).map(([verb, parameters]) => ({
      name: `adapted_${verb}`,
      parameters,
    }));
    return {
      editorLanguage,
      text: `${task.map((line) => `${comment} ${line}\n`).join('')}${this.notation.adapter(functions)}`,
    };
  }

  private statements(action: Action, inputs: Inputs, shown?: string): string[] | undefined {
    const { notation } = this;
    if (action.do === 'main') return action.until && this.startOfMain(action.until as OwnCallable);
    if (action.do === 'resume') return undefined;
    if (action.do === 'hold') {
      const [type] = action.held.types;
      return [notation.assign(nameOf(action.held), type === LIST_TYPE ? '[]' : notation.literal(null), type)];
    }
    if (action.do !== 'call') return [];
    const { keeps, updates } = action.call;
    const text = this.invocation(action.call, inputs);
    const held = keeps ?? updates;
    const isNew = keeps && action.call.arguments.every((argument) => argument.give !== 'held');
    if (held) return [notation.assign(nameOf(held), text, isNew ? keeps.types[0] : undefined)];
    return [shown && action.call.func.result ? notation.print(shown, text) : notation.statement(text)];
  }

  private invocation({ func, arguments: given }: Call, inputs: Inputs): string {
    const { notation } = this;
    const { kind, name, parameters, member } = func as OwnCallable;
    const texts = given.map((argument, at) => this.argument(argument, parameters[at], inputs));
    if (member.isFactory) return `${name}(${texts.join(', ')})`;
    if (kind === 'constructor') return notation.construct(member.owner!, texts.join(', '));
    if (kind !== 'method') return `${member.owner ? `${member.owner}.` : ''}${name}(${texts.join(', ')})`;
    const [object, ...rest] = texts;
    return (
      notation.operator?.(name, object, rest) ??
      `${object}.${name}${member.func.isGetter ? '' : `(${rest.join(', ')})`}`
    );
  }

  private argument(argument: Argument, parameter: Parameter, inputs: Inputs): string {
    if (argument.give === 'held') return nameOf(argument.held);
    if (argument.give === 'callback') return parameter.name;
    if (argument.give === 'room' && parameter.types[0] === LIST_TYPE) return '[]';
    const call =
      argument.give === 'record'
        ? makingOf(argument.fields, parameter, this.functions)
        : argument.give === 'result' && argument.call;
    if (call) return this.invocation(call, inputs);
    const value = scalarOf(argument, parameter, inputs);
    return value === null || typeof value === 'boolean'
      ? this.notation.literal(value)
      : JSON.stringify(value);
  }
}
