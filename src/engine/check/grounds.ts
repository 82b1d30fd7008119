// What a verdict on a table rests on: how it was called, and what was left out.

import { isLoader } from '../binding/bench';
import { VERBS, type Binding, type Picks, type Verb } from '../binding/binding';
import { hashOf } from '../binding/homes';
import type { Roles } from '../binding/roles';
import { nameOfSetUp } from '../binding/set-ups';
import type { Call, Callable } from '../target/functions';
import type { Target } from '../target/target';
import { listSome } from '../util/format';
import type { CheckReport, Role } from './report';

const SHOWN_VALUE = 41;

const callsOf = (binding: Binding): [Verb, Call][] =>
  VERBS.flatMap((verb) => (verb !== 'create' && binding[verb] ? [[verb, binding[verb]]] : []));

export function shownCalls(
  { writer, main }: Target,
  bindings: readonly Binding[],
  key: string,
): CheckReport['calls'] {
  const shown = bindings.flatMap((binding) => {
    const making = binding.setUp.actions.flatMap((action) => {
      const location = action.do === 'call' ? action.call.func.location : main?.location;
      return location && action.do !== 'hold'
        ? { verb: 'create', text: writer.call({ action }), location }
        : [];
    });
    const own = callsOf(binding).map(([verb, call]) => ({
      verb: verb === 'insert' && isLoader(binding) ? 'load' : verb,
      text: writer.call({
        action: { do: 'call', call },
        key: binding === bindings[0] ? key : binding.style.keys[0],
        value: SHOWN_VALUE,
      }),
      location: call.func.location,
    }));
    return [...making, ...own];
  });
  const place = ({ verb }: { verb: string }): number =>
    VERBS.indexOf(verb === 'load' ? 'insert' : (verb as Verb));
  const isFirst = ({ verb, location }: (typeof shown)[number], at: number): boolean =>
    shown.findIndex(
      (other) =>
        other.verb === verb && other.location.line === location.line && other.location.file === location.file,
    ) === at;
  return shown.filter(isFirst).sort((first, second) => place(first) - place(second));
}

/** What the other inserts of a file work with is no mystery. */
function unexplained(some: readonly Callable[] = [], tables: readonly Roles[]): string[] {
  const known = tables.flatMap(({ binding, finds, deletes }) => [
    ...callsOf(binding).map(([, call]) => call),
    ...finds,
    ...deletes,
  ]);
  const isKnown = (func: Callable): boolean =>
    known.some(
      (call) =>
        call.func.reaches.has(func.id) ||
        (call.func.name === func.name && call.func.location.line === func.location.line),
    );
  return [...new Set(some.filter((func) => !isKnown(func)).map(({ name }) => name))];
}

export function rolesOf(binding: Binding, tables: readonly Roles[], picks: Picks): Role[] {
  const { suspects } = tables.find((table) => table.binding.insert.func === binding.insert.func) ?? tables[0];
  return VERBS.map((verb): Role => {
    const call = verb === 'create' ? undefined : binding[verb];
    const isPresumed =
      verb === 'insert' ? binding.isPresumed : binding.presumed.some(({ func }) => func === call?.func);
    const lacksFind = verb === 'find' && tables.every(({ finds }) => finds.length === 0);
    const names = unexplained(suspects[verb], lacksFind ? [] : tables);
    return {
      verb,
      name: verb === 'create' ? nameOfSetUp(binding.setUp) : (call?.func.name ?? ''),
      from: picks[verb] !== undefined ? 'given' : isPresumed ? 'name' : 'effect',
      ...(names.length > 0 && { suspects: names }),
    };
  });
}

/** Each of these keeps a good verdict from being complete. */
export function gapsIn(
  passed: readonly Binding[],
  tables: readonly Roles[],
  roles: readonly Role[],
): string[] {
  const inserts = [...new Set(passed.map(({ insert }) => insert.func))];
  const unasked = inserts.filter((func) => passed.every(({ insert, find }) => insert.func !== func || !find));
  const suspects = [...new Set(roles.flatMap((role) => role.suspects ?? []))];
  const strangers = unexplained(
    tables.flatMap((table) => [...table.strangers, ...table.adders]),
    tables,
  ).filter((name) => !suspects.includes(name));
  const asked = roles.filter((role) => role.suspects).map(({ verb }) => verb);
  return [
    ...(unasked.length > 0
      ? [`lookups after ${listSome(unasked.map(({ name }) => name))}, as no function was seen to find a key`]
      : []),
    ...(suspects.length > 0
      ? [
          `${listSome(suspects)}, which did not work as a ${asked.join(' or a ')}; pick it as one if that is what it is meant for`,
        ]
      : []),
    ...(strangers.length > 0
      ? [
          `${listSome(strangers)}, which changed the table or crashed when it was tried, and is none of its operations`,
        ]
      : []),
  ];
}

/** As `--hash-source` takes it. */
export function hashSourceOf(target: Target, binding: Binding): string | undefined {
  const { location } = hashOf(target, binding) ?? {};
  return location && `${location.file}:${target.code.functionAt(location)!.name}`;
}
