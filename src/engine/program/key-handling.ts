// What a program does with a key before it hashes it, and how it compares keys.

import { soundsLike } from '../names';
import { keySource, type Origin, type Use } from './flow';
import { argumentFor, mentions, type Program, type SourceFunction } from './program';
import { bare, calledName, leaves, rootOf, spelling, type Syntax } from './syntax';

export interface CaseHandling {
  /** Where it makes, or compares, keys without regard to case. */
  ignoredAt?: Syntax;
  /** Where it compares them exactly. */
  keptAt?: Syntax;
  /** It brings each key to this case before it hashes it. */
  foldsTo?: 'lower' | 'upper';
  /** Something outside the hash changes case, so the hash may never see a key as it was written. */
  mayFold: boolean;
}

const FOLD = /^(to_?|str)?(lower|upper|lwr|upr)(case)?$|^(casefold|toLocale(Lower|Upper)Case)$/i;

export function caseHandling(program: Program, hash: SourceFunction, uses: readonly Use[]): CaseHandling {
  const inHash = program.reachedFrom(hash);
  const users =
    uses.length > 0
      ? uses.flatMap(({ func, origin }) => [func, origin.from])
      : program.functions.filter(({ shortName }) => soundsLike.lookup(shortName));
  const near = [...program.reachedFrom(...users)].filter((func) => !inHash.has(func));
  const comparison = (name: RegExp): Syntax | undefined =>
    near
      .flatMap((func) => program.callsIn(func))
      .find(
        (call) =>
          name.test(calledName(call)) &&
          call.args.every((argument) => bare(argument).kind !== 'string' && !mentions(argument, 'argv')),
      );

  const folds = (within: Syntax): Syntax[] =>
    within
      .all()
      .filter(
        (node) =>
          (node.children.length === 0 && FOLD.test(node.text.replace(/^.*::/, ''))) || isCaseArithmetic(node),
      );
  const foldsOfKey = uses.flatMap(({ origin }) => {
    const argument = argumentFor(origin.call, origin.callee, origin.key)!;
    const key = rootOf(keySource(argument)).text;
    const isOnKey = (fold: Syntax): boolean => {
      const statement = fold.closest(({ parent }) => parent?.kind === 'block' || parent?.kind === 'loop');
      return fold.start < origin.call.end && statement !== undefined && mentions(statement, key);
    };
    return folds(origin.from.body).filter((fold) => fold.children.length === 0 && isOnKey(fold));
  });
  const [fold] = foldsOfKey;
  const elsewhere = program.scopes.filter((func) => func !== hash && func !== program.top);
  const isSharedWithHash = (func: SourceFunction): boolean =>
    inHash.has(func) && program.callsTo(func).every(({ from }) => inHash.has(from));
  return {
    ignoredAt: comparison(/^(strn?casecmp|_?strn?icmp|strcmpi)$/) ?? fold,
    keptAt: comparison(/^(strn?cmp|memcmp)$/),
    foldsTo: fold && (/up/i.test(fold.text) ? 'upper' : 'lower'),
    mayFold:
      fold !== undefined || elsewhere.some((func) => !isSharedWithHash(func) && folds(func.body).length > 0),
  };
}

/** As in `c | 32` and `c - 'A' + 'a'`. */
function isCaseArithmetic({ operator, items }: Syntax): boolean {
  return /^[-+|^]=?$/.test(operator ?? '') && items.some(({ text }) => /^(32|0x20|' '|'A')$/.test(text));
}

/** Whether the program tests or changes the key or the index on the way, so that not every key gets as far as the array. */
export function isGuarded(program: Program, { origin, func, index, carriers }: Use): boolean {
  const tests = (
    within: SourceFunction,
    before: Syntax,
    isAbout: (condition: Syntax) => boolean,
  ): boolean => {
    const guards = within.body
      .ofKind('if')
      .filter((test) =>
        test.contains(before)
          ? !test.part('condition')!.contains(before) || /&&|and/.test(test.part('condition')!.text)
          : test.end <= before.start && leaves(test.part('then')!),
      );
    return guards.some((test) => isAbout(test.part('condition')!));
  };
  const compares = (condition: Syntax): boolean =>
    condition
      .ofKind('binary')
      .some(
        ({ operator, items }) =>
          /^[<>]=?$/.test(operator ?? '') && items.some((item) => carriers.has(spelling(item))),
      );
  const isKeyTested = ({ call, callee, key, from, inner }: Origin): boolean => {
    const argument = bare(argumentFor(call, callee, key)!);
    const name = rootOf(keySource(argument)).text;
    const looksInside = (condition: Syntax): boolean =>
      condition
        .all()
        .some(
          (node) =>
            mentions(node, name) &&
            (node.kind === 'subscript' ||
              /^([<>]=?|\*)$/.test(node.operator ?? '') ||
              (node.kind === 'call' &&
                node !== call &&
                !/len|find|search|contains|exists/i.test(calledName(node)))),
        );
    const isChanged = program
      .writesIn(from.body)
      .some((write) => write.name === name && write.target && write.node.end <= call.start);
    const isConverted = argument.kind === 'call' && !/^(c_str|data)$/.test(calledName(argument));
    return (
      isChanged ||
      isConverted ||
      tests(from, call, looksInside) ||
      (inner !== undefined && isKeyTested(inner))
    );
  };
  return tests(func, index, compares) || isKeyTested(origin);
}
