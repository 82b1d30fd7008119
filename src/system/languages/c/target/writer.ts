// Writes calls in C or C++: to show them, as a program that repeats a failure, and as an adapter.

import type { Adapter } from '../../../../engine/own-hash/code-error';
import type { Argument, Call, Callable, Held } from '../../../../engine/target/functions';
import type { Action, Step, Writer } from '../../../../engine/target/target';
import type { CCallable } from './callables';
import { stringLiteral } from './copy';
import type { CParameter } from './parameters';
import { typedText } from './process';
import { helpersFor } from './program-helpers';

/** What stands for the key and the value. `isShown`: it is for reading, so casts and copies are left out. */
interface Inputs {
  key: string;
  keyText: string;
  value: string;
  valueText: string;
  isShown?: boolean;
}

const WORDS_FILE = 'hashscope-words.txt';

const literals = ({ key = '', value = 0 }: Pick<Step, 'key' | 'value'>, isShown = false): Inputs => {
  const text = (words: string): string =>
    isShown ? `"${words}"` : `hashscope_copy(${stringLiteral(words)})`;
  return { key, keyText: text(key), value: String(value), valueText: text(String(value)), isShown };
};

/** `&*t` is `t`. */
function withStars(expression: string, from: number, to: number): string {
  if (from === to) return expression;
  const [added, undone] = from < to ? ['&', '*'] : ['*', '&'];
  const inner = expression.startsWith(undone) ? expression.slice(1) : added + expression;
  return withStars(inner, from + Math.sign(to - from), to);
}

/** The type that a pointer or a reference leads to. */
const baseOf = ({ spelling, types }: CParameter): string =>
  spelling?.replace(/( const| \*)+$/, '') ?? types[0];

export class CWriter implements Writer {
  readonly extension: string;
  /** The functions that make records, by name, for the program that is being written. */
  private readonly makers = new Map<string, string>();

  /** `startOfMain` gives the statements of `main` before it first calls a function. */
  constructor(
    private readonly includes: readonly string[],
    private readonly isCpp: boolean,
    private readonly textRoom: number,
    private readonly startOfMain: (until: Callable) => string[] | undefined,
  ) {
    this.extension = isCpp ? 'cpp' : 'c';
  }

  call({ action, key = '', value = 0 }: Pick<Step, 'action' | 'key' | 'value'>): string {
    if (action.do === 'main') return 'the start of main';
    if (action.do !== 'call') return '';
    const typed = action.call.typed?.map((line) => typedText(line, key, value)).filter(Boolean);
    const updated = updatedBy(action.call);
    const text = `${updated ? `${updated} = ` : ''}${this.invocation(action.call, literals({ key, value }, true))}`;
    return typed ? `${text} /* typed: ${typed.join(' ')} */` : text;
  }

  program(steps: readonly (Step & { shown?: string })[], remark?: string): string | undefined {
    const lines = steps.flatMap((step, at) => {
      const isLast = at === steps.length - 1;
      if (!isLast || step.action.do !== 'call') return this.statements(step, literals(step), true);
      // With its texts made beforehand, a debugger steps straight into the call that fails.
      const inputs = literals(step);
      const last = this.statements(step, { ...inputs, keyText: 'last_key', valueText: 'last_value' }, true);
      const texts = Object.entries({ last_key: inputs.keyText, last_value: inputs.valueText });
      const made = texts
        .filter(([name]) => last.join().includes(name))
        .map(([name, text]) => `char *${name} = ${text};`);
      return [...made, ...last.slice(0, -1), ...(remark ? [`/* ${remark} */`] : []), last.at(-1)];
    });
    if (lines.includes(undefined)) return undefined;
    return `/* The shortest way that Hashscope found to break this code.
   Build it with -g -fsanitize=address,undefined, and any other files that it needs. */
#define main unused_main
${this.includes.join('\n')}
#undef main

${this.helpers(lines.join())}

int main(void) {
${lines.map((line) => `  ${line}\n`).join('')}  return 0;
}
`;
  }

  adapter(setUp: readonly Action[] = [], calls: Partial<Record<string, Call>> = {}): Adapter {
    const keyAt = calls.insert?.arguments.findIndex(({ give }) => give === 'key') ?? -1;
    const isNumber = calls.insert?.func.parameters[keyAt]?.holds === 'integer';
    const inputs = { key: 'key', keyText: 'key', value: 'value', valueText: 'hashscope_text(value)' };
    const own = setUp.filter((action) => action.do !== 'main');
    const bodies: Record<string, string> = {
      create: own.flatMap((action) => this.statements({ action }, inputs, false)).join(' '),
    };
    for (const [verb, call] of Object.entries(calls)) {
      const text = this.invocation(call!, inputs);
      const isAnswer = (verb === 'find' || verb === 'count') && call!.func.result;
      bodies[verb] = isAnswer
        ? `return ${text}${call!.func.result!.holds === 'integer' && !call!.func.result!.stars ? '' : ' != 0'};`
        : `${text};`;
    }
    const held = own.flatMap((action) => heldBy(action) ?? []);
    const variables = [...new Set(held.map((each) => `static ${this.declaration(each)};`))];
    const define = (returns: string, verb: string, parameters: string): string => {
      const body = bodies[verb] || (returns === 'int' ? 'return 0;' : '');
      return `${returns} adapted_${verb}(${parameters}) {${body && ` ${body} `}}`;
    };
    const key = isNumber ? 'int key' : 'char *key';
    const task = calls.insert
      ? 'These are the calls that Hashscope tried. Correct them, and add any set-up that is missing.'
      : 'Make each function call yours. For integer keys, make each key an int.';
    const text = `/* ${task}
   Then save this as a .${this.extension} file, and check that. A function that calls nothing is left out. */
#define main unused_main
${this.includes.join('\n')}
#undef main

${[this.helpers(Object.values(bodies).join()), ...variables].join('\n')}
${variables.length > 0 ? '' : '/* Declare your table here, as a global variable, if it is not one already. */\n'}
${define('void', 'create', 'void')}
${define('void', 'insert', `${key}, int value`)}
/* The key's value, or else 1; 0 if it is absent. */
${define('int', 'find', key)}
${define('void', 'delete', key)}
${define('int', 'count', 'void')}
${define('void', 'free', 'void')}
`;
    return { editorLanguage: this.extension, text };
  }

  private helpers(used: string): string {
    const makers = [...this.makers].filter(([name]) => used.includes(name)).map(([, text]) => text);
    return [helpersFor(used + makers.join(), this.textRoom, this.isCpp), ...makers].join('\n');
  }

  private declaration(held: Held): string {
    const like = held.like as CParameter;
    const stars = held.stars + Number(held.name.startsWith('*'));
    const type =
      stars === like.stars && like.spelling ? like.spelling : `${baseOf(like)} ${'*'.repeat(stars)}`;
    return `${type} ${withStars(held.name, 0, Number(held.name.startsWith('*')))}`.replace('* ', '*');
  }

  /** `undefined` stands for what cannot be written. */
  private statements(
    step: Pick<Step, 'action' | 'key' | 'value' | 'replies'> & { shown?: string },
    inputs: Inputs,
    declares: boolean,
  ): (string | undefined)[] {
    const { action, key = '', value = 0, shown } = step;
    const typing = (lines: readonly Argument[] = []): string[] =>
      [
        ...lines.map((line) => typedText(line, key, value)),
        ...(step.replies ?? []).map(({ text }) => text),
      ].map((line) => `hashscope_type(${stringLiteral(line)});`);
    const made = heldBy(action);
    const variable =
      made &&
      (declares ? this.declaration(made) : withStars(made.name, 0, Number(made.name.startsWith('*'))));
    switch (action.do) {
      case 'main':
        return [...typing(action.typed), ...(this.startOfMain(action.until!) ?? [undefined])];
      case 'write':
        return [`hashscope_add_word(${stringLiteral(key)});`];
      case 'hold':
        if (!action.held.name.startsWith('*'))
          return action.held.stars > 0 && action.fill === 0
            ? [`${variable} = NULL;`]
            : [`${variable};`, `memset(&${action.held.name}, ${action.fill}, sizeof ${action.held.name});`];
        return [
          `${variable} = (__typeof__(${action.held.name}) *)hashscope_room(${action.count} * sizeof(${action.held.name}));`,
          ...(action.fill
            ? [
                `memset(${withStars(action.held.name, 0, 1)}, ${action.fill}, ${action.count} * sizeof(${action.held.name}));`,
              ]
            : []),
        ];
      case 'call': {
        const { call } = action;
        const target = variable ?? call.keeps?.name ?? updatedBy(call);
        const text = this.invocation(call, inputs);
        return [...typing(call.typed), target ? `${target} = ${text};` : printing(text, call, shown)];
      }
      default:
        return [];
    }
  }

  private invocation({ func, arguments: given }: Call, inputs: Inputs): string {
    const { kind, callee, parameters } = func as CCallable;
    const texts = given.map((argument, at) => this.argument(argument, parameters[at], inputs));
    const [self, ...others] = texts;
    if (kind === 'function') return `${callee}(${texts.join(', ')})`;
    if (kind === 'constructor')
      return `new ${func.name.replace(LONG_STRING, 'std::string').replaceAll(' >', '>')}${texts.length > 0 ? `(${texts.join(', ')})` : ''}`;
    if (kind === 'destructor')
      return self.startsWith('*') ? `delete ${self.slice(1)}` : `${self}.${callee}()`;
    const [inner, assigned] =
      kind === 'assignment' ? [others.slice(0, -1), ` = ${others.at(-1)}`] : [others, ''];
    const isPointer = self.startsWith('*');
    if (callee === 'operator[]') return `${isPointer ? `(${self})` : self}[${inner.join(', ')}]${assigned}`;
    return `${isPointer ? `${self.slice(1)}->` : `${self}.`}${callee}(${inner.join(', ')})${assigned}`;
  }

  private argument(argument: Argument, parameter: CParameter, inputs: Inputs): string {
    const cast = (text: string): string =>
      inputs.isShown ? text : `(${parameter.spelling ?? 'void *'})${text}`;
    switch (argument.give) {
      case 'held':
        return withStars(argument.held.name, argument.held.stars, parameter.stars);
      case 'result': {
        const { kind, result } = argument.call.func;
        return withStars(
          this.invocation(argument.call, inputs),
          kind === 'constructor' ? 1 : result!.stars,
          parameter.stars,
        );
      }
      case 'record':
        return withStars(this.record(argument.fields, parameter, inputs), 1, parameter.stars);
      case 'room':
        if (inputs.isShown) return 'out';
        return parameter.reference || parameter.type.kind !== 'pointer'
          ? `*new ${baseOf(parameter)}${'*'.repeat(parameter.stars)}()`
          : cast('hashscope_room(4096)');
      case 'nothing':
        return parameter.type.kind === 'pointer' ? 'NULL' : '{}';
      case 'callback':
        if (typeof argument.use !== 'string') return cast(argument.use.name);
        return inputs.isShown ? argument.use : cast(`hashscope_${argument.use}`);
      case 'file':
        return inputs.isShown ? '"words.txt"' : `hashscope_copy("${WORDS_FILE}")`;
      case 'length':
        return `strlen(${inputs.keyText})${argument.extra > 0 ? ` + ${argument.extra}` : ''}`;
      default:
        return plainArgument(argument, parameter, inputs, cast);
    }
  }

  /** A call of a function that fills a new one with the key and the value. */
  private record(fields: readonly Argument[], parameter: CParameter, inputs: Inputs): string {
    const type = baseOf(parameter);
    const name = `new_${parameter.types[0].split('<')[0].split('::').at(-1)!.replaceAll(' ', '_')}`;
    const set = parameter.parts.flatMap((part, at) =>
      fields[at].give === 'nothing' ? [] : { part, given: fields[at] },
    );
    const taken = (['key', 'value'] as const).flatMap(
      (what) => set.find(({ given }) => given.give === what) ?? [],
    );
    const own = { key: 'key', keyText: 'key', value: 'value', valueText: 'value' };
    const assignments = set.map(({ part, given }) => {
      const text = this.argument(given, part, own);
      return part.longest === undefined
        ? `made->${part.name} = ${text};`
        : `strncpy(made->${part.name}, ${text}, ${part.longest});`;
    });
    const parameters = taken.map(
      ({ part, given }) =>
        `${part.holds === 'integer' || part.holds === 'real' ? 'long long ' : 'char *'}${given.give}`,
    );
    const making = this.isCpp ? `new ${type}()` : `(${type} *)hashscope_room(sizeof(${type}))`;
    this.makers.set(
      name,
      `static ${type} *${name}(${parameters.join(', ')}) {\n  ${[`${type} *made = ${making};`, ...assignments, 'return made;'].join('\n  ')}\n}`,
    );
    return `${name}(${taken.map(({ part, given }) => this.argument(given, { ...part, stars: 0 }, inputs)).join(', ')})`;
  }
}

const LONG_STRING =
  /std::(__\w+::)?basic_string<char, std::[\w:]*char_traits<char>, std::[\w:]*allocator<char> ?>/g;

const updatedBy = ({ updates, func }: Call): string | undefined =>
  updates && withStars(updates.name, updates.stars, func.result!.stars);

/** The variable that an action makes. */
function heldBy(action: Action): Held | undefined {
  if (action.do === 'hold') return action.held;
  const isNew = action.do === 'call' && action.call.arguments.every(({ give }) => give !== 'held');
  return isNew ? action.call.keeps : undefined;
}

function plainArgument(
  argument: Argument,
  { holds, stars }: CParameter,
  inputs: Inputs,
  cast: (text: string) => string,
): string {
  const constant = argument.give === 'number' ? String(argument.value) : '';
  const [number, text] = { key: [inputs.key, inputs.keyText], value: [inputs.value, inputs.valueText] }[
    argument.give as 'key'
  ] ?? [constant, inputs.isShown ? `"${constant}"` : `hashscope_copy("${constant}")`];
  const disguise = holds === 'anything' ? ('as' in argument && argument.as) || 'text' : undefined;
  if (holds === 'text' || disguise === 'text') return text;
  if (disguise === 'number') return `(void *)${number}`;
  if (disguise !== 'address' && stars === 0) return number;
  return inputs.isShown ? `&(int){${number}}` : cast(`hashscope_number(${number})`);
}

function printing(text: string, { func: { result } }: Call, label?: string): string {
  if (label === undefined || !result) return `${text};`;
  const isNumber = result.stars === 0 && (result.holds === 'integer' || result.holds === 'flag');
  if (isNumber) return `printf("%s: %lld\\n", ${stringLiteral(label)}, (long long)${text});`;
  const isPointer = (result as CParameter).type.kind === 'pointer' && (result as CParameter).spelling;
  return isPointer
    ? `printf("%s: %s\\n", ${stringLiteral(label)}, ${text} ? "found" : "not found");`
    : `${text};`;
}
