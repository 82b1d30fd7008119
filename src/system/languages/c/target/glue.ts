// The code after a user's file through which the runtime calls its functions. Each has a caller of one form, which
// takes the address of every argument and a place for the result.

import type { SourceFunction } from '../../../../engine/program/program';
import type { CCallable } from './callables';
import type { Piece } from './compile';
import type { CParameter } from './parameters';
import { isCpp, type Source } from './sources';
import { FUNCTORS } from './templates';

/** The callers of our own. The address of a user's function is given by `ADDRESS_OF` plus its id. */
export const [MAKE_STRING, TEXT_OF_STRING, ADDRESS_OF] = [-1, -2, 1000];

const UNCOUNTED = `#ifdef __clang__
#define HASHSCOPE_UNCOUNTED __attribute__((no_sanitize("coverage")))
#else
#define HASHSCOPE_UNCOUNTED __attribute__((no_sanitize_coverage))
#endif`;
const PLACEMENT = `struct hashscope_at { void *place; };
HASHSCOPE_UNCOUNTED inline void *operator new(__SIZE_TYPE__, hashscope_at at) { return at.place; }
inline void operator delete(void *, hashscope_at) {}`;

const callerName = (id: number): string => `hashscope_caller_${id}`.replace('-', 'own_');

/** A variable of the constructor's class, through which the compiler describes that once its methods are in use. */
export const madeBy = ({ id }: CCallable): string => `hashscope_made_${id}`;

const caller = (id: number, statement: string): Piece => ({
  id,
  text: `HASHSCOPE_UNCOUNTED static void ${callerName(id)}(void **hashscope_given, void *hashscope_result) { ${statement} }`,
});

/** `needsStrings`: this is the file that makes and reads a `std::string` for all. */
export function callersOf(callables: readonly CCallable[], source: Source, needsStrings: boolean): Piece[] {
  const strings = [
    caller(
      MAKE_STRING,
      '::new (hashscope_at{hashscope_given[0]}) std::string((const char *)hashscope_given[1]);',
    ),
    caller(
      TEXT_OF_STRING,
      'if (*hashscope_given) *(const char **)hashscope_result = ((std::string *)*hashscope_given)->c_str();',
    ),
  ];
  const own = callables.flatMap((callable) => {
    const call = caller(callable.id, isCpp(source) ? inCpp(callable) : inC(callable));
    const address = caller(
      ADDRESS_OF + callable.id,
      `*(void **)hashscope_result = (void *)${callable.callee};`,
    );
    if (callable.kind === 'constructor')
      return { ...call, text: `${call.text} ${callable.callee} *${madeBy(callable)};` };
    return callable.kind === 'function' && !isCpp(source) ? [call, address] : call;
  });
  return [...own, ...(needsStrings ? strings : [])];
}

function inC({ callee, parameters, result }: CCallable): string {
  const given = parameters.map(
    ({ type, spelling }, at) => `*(${type.kind === 'pointer' ? 'void *' : spelling} *)hashscope_given[${at}]`,
  );
  const call = `${callee}(${given.join(', ')})`;
  return result
    ? `__auto_type hashscope_got = ${call}; __builtin_memcpy(hashscope_result, &hashscope_got, sizeof hashscope_got);`
    : `${call};`;
}

function inCpp({ callee, kind, parameters, result, iterates, refers }: CCallable): string {
  const argument = ({ spelling, reference }: CParameter, at: number): string => {
    const object = `(*(${spelling} *)hashscope_given[${at}])`;
    return reference === 'temporary' ? `static_cast<${spelling} &&>${object}` : object;
  };
  const given = parameters.map(argument);
  const [self, ...others] = given;
  const make = '::new (hashscope_at{hashscope_result})';
  if (kind === 'constructor') return `${make} ${callee}(${given.join(', ')});`;
  if (kind === 'destructor')
    return `typedef ${parameters[0].spelling} hashscope_type; ${self}.~hashscope_type();`;
  if (kind === 'assignment')
    return `${self}.${callee}(${others.slice(0, -1).join(', ')}) = ${others.at(-1)};`;
  const call =
    kind === 'method' ? `${self}.${callee}(${others.join(', ')})` : `::${callee}(${given.join(', ')})`;
  if (refers)
    return `auto &&hashscope_got = ${call}; *(const void **)hashscope_result = __builtin_addressof(hashscope_got);`;
  if (!iterates) return result ? `${make} auto(${call});` : `${call};`;
  const keep =
    iterates === 'entry'
      ? '*(const void **)hashscope_result = __builtin_addressof(*hashscope_got)'
      : '*(bool *)hashscope_result = true';
  return `auto hashscope_got = ${call}; if (!(hashscope_got != ${self}.end())) return; ${keep};`;
}

/** A file passes a call that is not its own on to the next file. */
export function glueAround(
  source: Source,
  [index, count]: [number, number],
  main: { func: SourceFunction; name: string } | undefined,
  hasMain: boolean,
): (callers: string, kept: readonly Piece[]) => string {
  const linkage = isCpp(source) ? 'extern "C" ' : '';
  const dispatcher = (at: number): string => `hashscope_call${at > 0 ? `_${at}` : ''}`;
  const parameters = '(int which, void **given, void *result)';
  const onwards = index + 1 < count ? `return ${dispatcher(index + 1)}(which, given, result);` : 'return 0;';
  return (callers, kept) => {
    const cases = kept.map(({ id }) => `case ${id}: ${callerName(id)}(given, result); return 0;`);
    const choice = `switch (which) {\n${cases.join('\n')}\n}`;
    return [
      UNCOUNTED,
      ...(isCpp(source) ? [PLACEMENT, FUNCTORS] : []),
      callers,
      `${linkage}int ${dispatcher(index + 1)}${parameters};`,
      `${linkage}HASHSCOPE_UNCOUNTED int ${dispatcher(index)}${parameters} {`,
      isCpp(source) ? `try { ${choice} } catch (...) { return 1; }` : choice,
      `${onwards} }`,
      ...(index === 0
        ? [isCpp(source) ? 'extern "C" { char hashscope_anchor = 1; }' : 'char hashscope_anchor = 1;']
        : []),
      ...((main ?? (index === 0 && !hasMain))
        ? [`${linkage}int hashscope_main(int count, char **words) { ${mainCall(main)} }`]
        : []),
    ].join('\n');
  };
}

function mainCall(main: { func: SourceFunction; name: string } | undefined): string {
  if (!main) return 'return 0;';
  const { parameters, returns } = main.func;
  const given = ['count', `(__typeof__(${parameters[1]?.type ?? 'int'}))words`, '0'].slice(
    0,
    parameters.length,
  );
  const call = `${main.name}(${given.join(', ')})`;
  return returns === 'nothing' ? `${call}; return 0;` : `return ${call};`;
}
