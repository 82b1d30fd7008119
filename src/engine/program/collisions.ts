// Chains and overwriting are told by what a program does with the element that an index leads to.

import { soundsLike } from '../names';
import type { Use } from './flow';
import { argumentFor, isWhole, type Program } from './program';
import { bare, calledName, callTaking, lastName, receiverOf, rootOf, spelling, type Syntax } from './syntax';

const COLLECTION_METHOD = /^(push|append|add|insert|unshift|prepend|find|some|filter|splice|remove)/i;
const COPIES = /^(strn?cpy|strlcpy|memcpy)$/;
const ONLY_READS =
  /^(strn?(case)?cmp|memcmp|f?printf|print|puts|log|free|strlen|strn?cpy|strlcpy|memcpy|assert)$/;

/** The element, and wherever a variable that was set from it is read. */
function appearances(program: Program, { element, func }: Use): Syntax[] {
  const aliases = program
    .writesIn(func.body)
    .filter((write) => isWhole(write) && write.value?.contains(element!.node))
    .map(({ name }) => name);
  const names = func.body
    .ofKind('name')
    .filter(({ text, start }) => aliases.includes(text) && start > element!.node.start);
  return [element!.node, ...names];
}

/** Where the program treats an element as a list of keys. */
export function chainEvidence(program: Program, uses: readonly Use[]): Syntax | undefined {
  const walks = (within: Syntax): Syntax | undefined =>
    program.writesIn(within).find(({ target, value: next, name }) => {
      return (
        target &&
        isWhole({ target }) &&
        next &&
        /member|call/.test(bare(next).kind) &&
        rootOf(bare(next).part('callee') ?? next).text === name &&
        soundsLike.link(next.text)
      );
    })?.node;
  for (const use of uses.filter(({ element }) => element)) {
    for (const node of appearances(program, use)) {
      const { parent } = node;
      const call = parent?.kind === 'member' ? parent.parent : undefined;
      const isList =
        (call?.kind === 'call' &&
          receiverOf(call) === bare(node) &&
          COLLECTION_METHOD.test(calledName(call))) ||
        parent?.part('iterable') === node ||
        /^(enumerate|len)$/.test(calledName(callTaking(node) ?? node));
      const isLinked =
        parent?.kind === 'assign' &&
        parent.part('value') === node &&
        soundsLike.link(lastName(parent.part('target')!));
      const handedTo = callTaking(node);
      const method =
        call?.kind === 'call'
          ? program.named(calledName(call)).find(({ owner }) => owner && owner !== use.func.owner)
          : undefined;
      const helper = method ?? (handedTo && program.calleeOf(handedTo, use.func));
      const found =
        isList || isLinked
          ? node
          : helper && [...program.reachedFrom(helper)].map(({ body }) => walks(body)).find(Boolean);
      if (found) return found;
    }
    const walk = walks(use.func.body);
    if (walk) return walk;
  }
  const linked = uses.find(
    ({ element }) => element && program.dialect.holdsLinkedNodes?.(lastName(element.array) ?? ''),
  );
  return linked?.element?.node;
}

/**
 * Where the program stores an entry in its one place, if nothing anywhere suggests another for a second key.
 * Any loop, helper or further use of the index is reason enough not to say so.
 */
export function overwriteEvidence(program: Program, uses: readonly Use[]): Syntax | undefined {
  const elements = uses.filter(({ element }) => element);
  const funcs = new Set(elements.flatMap(({ func, origin }) => [func, origin.from]));
  const hasLoop = elements.some(({ element, origin, func }) =>
    func.body
      .ofKind('loop')
      .some(
        (loop) =>
          loop.start > origin.call.start || (loop.contains(element!.node) && !loop.contains(origin.call)),
      ),
  );
  const isHandedOn = uses.some(
    ({ element, index }) => !element && callTaking(index) && !ONLY_READS.test(calledName(callTaking(index)!)),
  );
  const arrays = new Set(elements.map(({ element }) => spelling(element!.array)));
  const indexes = new Set(elements.map(({ func, index }) => `${func.name} ${spelling(index)}`));
  const callsItself = [...funcs].some((func) =>
    program.callsIn(func).some((call) => program.calleeOf(call, func) === func),
  );
  if (hasLoop || isHandedOn || callsItself || arrays.size > 2 || indexes.size > funcs.size) return undefined;

  let store: Syntax | undefined;
  for (const use of elements) {
    for (const node of appearances(program, use)) {
      let place = node;
      while (/member|group/.test(place.parent?.kind ?? '') || place.parent?.operator === '&')
        place = place.parent!;
      const { parent } = place;
      const call = callTaking(place);
      const isCalled =
        parent?.part('callee') === place && !/^(clone|copy|toString)$/.test(calledName(parent));
      if (isCalled || (call && !ONLY_READS.test(calledName(call)))) return undefined;
      if (
        parent?.kind === 'subscript' &&
        parent.part('object') === place &&
        parent.parent?.part('target') === parent
      )
        return undefined;
      const isCopiedTo = call && COPIES.test(calledName(call)) && call.args[0] === place;
      const stored = isCopiedTo
        ? call.args[1]
        : parent?.kind === 'assign' && parent.operator === '=' && parent.part('target') === place
          ? parent.part('value')
          : undefined;
      // With a test before it, the program may well have something else in mind for a taken place.
      const branch = place.closest(({ kind }) => kind === 'if');
      const isUnconditional = !branch || !use.func.body.contains(branch) || branch.contains(use.origin.call);
      const isTested = elements.some(
        (other) =>
          other.func === use.func &&
          other.element!.node.start < place.start &&
          other.element!.node !== use.element!.node,
      );
      if (
        stored &&
        node === use.element!.node &&
        isUnconditional &&
        !isTested &&
        holdsEntry(program, stored, use)
      )
        store ??= node;
    }
  }
  return store;
}

/** It is made of the key, or of what the function was given, and is no flag or count. */
function holdsEntry(program: Program, value: Syntax, { func, element, origin }: Use): boolean {
  if (value.text.includes(element!.array.text)) return false;
  const key = argumentFor(origin.call, origin.callee, origin.key);
  const isParameter = (name: string): boolean =>
    func.parameters.some((parameter) => parameter.name === name) ||
    (key !== undefined && rootOf(key).text === name);
  const isMade = (name: string): boolean =>
    program
      .writesIn(func.body)
      .some(
        (write) => write.name === name && write.value?.ofKind('name').some(({ text }) => isParameter(text)),
      );
  return value.ofKind('name').some(({ text }) => isParameter(text) || isMade(text));
}
