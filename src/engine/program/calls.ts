// How the hash is called: as the program calls it, or with an argument made for each parameter.

import type { Origin } from './flow';
import type { OwnFunction } from './harness';
import { madeUpAs } from './made-up';
import { argumentFor, type SourceFunction } from './program';
import { cellName } from './records';
import { KEY, LENGTH, SEED, SIZE, type Step } from './routine';
import type { RoutineBuilder } from './routine-builder';
import { isDivisor, type Role, type Signature } from './signature';

/** Passed for a multiplier that the program never gives. */
const USUAL_MULTIPLIER = 31;
/** A table is not among them: the builder knows whether the program's own code made it. */
const GUESSED_ROLES: readonly Role[] = ['size', 'seed', 'multiplier', 'attempt', 'default'];

export const isFieldByField = ({ plan }: OwnFunction): boolean => plan?.making.maker.how === 'arguments';

/** A method of the key needs no other object, so its routine stands beside it as a static one would. */
export const scopeOf = ({ hash, signature }: OwnFunction): SourceFunction =>
  signature.call ? { ...hash, isStatic: true } : hash;

export const innermost = (origin: Origin): Origin => (origin.inner ? innermost(origin.inner) : origin);

export function describeCall({ hash, signature, hasSeed }: OwnFunction, { call }: Origin): string {
  const args = hash.parameters.flatMap((parameter, at) => {
    const role = signature.roles[at];
    const argument = argumentFor(call, hash, parameter);
    if (role === 'key' || role === 'length' || (hasSeed && at === seedPlace(signature))) return role;
    return argument ? argument.text.replace(/\s+/g, ' ') : [];
  });
  return `${hash.name}(${args.join(', ')})`;
}

export const seedPlace = ({ roles }: Signature): number =>
  roles.findIndex((role) => role === 'seed' || role === 'multiplier');

/** A call with each argument made from its role. */
export function directCall(
  own: OwnFunction,
  builder: RoutineBuilder,
): { steps: Step[]; last: Step[]; call: string } {
  const { program, hash, signature, hasSeed } = own;
  const { roles, key } = signature;
  const slice = builder.slice(scopeOf(own));
  const steps: Step[] = [{ kind: 'key', parameter: key }];
  const isSeed = (at: number): boolean => at === seedPlace(signature);
  const argument = (role: Role, at: number): string => {
    const parameter = hash.parameters[at];
    if (isFieldByField(own) && (role === 'key' || role === 'field')) return cellName(at);
    if (role === 'table') {
      steps.push(...builder.made(slice.nameOf(parameter.name), parameter));
      return slice.nameOf(parameter.name);
    }
    if (role === 'length' && parameter.holds === 'numbers') {
      const pointer = `((${parameter.type!.replace('const ', '')})hashscope_out())`;
      return `(*${pointer} = ${LENGTH}, ${pointer})`;
    }
    if (role === 'size' && parameter.value) return parameter.value.text;
    if (role === 'multiplier' && !(hasSeed && isSeed(at))) return String(USUAL_MULTIPLIER);
    const fixed: Partial<Record<Role, string>> = {
      key: KEY,
      length: LENGTH,
      size: SIZE,
      secret: 'hashscope_secret()',
      'secret-length': '192',
      out: parameter.holds === 'integer' ? 'hashscope_out_reference()' : 'hashscope_out()',
      'out-length': '8',
    };
    return fixed[role] ?? (isSeed(at) ? SEED : (parameter.value?.text ?? '0'));
  };
  const passed = roles.slice(0, roles.findLastIndex((role) => role !== 'default') + 1);
  const args = passed.map(argument);
  for (const [at, role] of passed.entries()) {
    const { name, holds, value } = hash.parameters[at];
    const isGiven = args[at] === value?.text || (hasSeed && args[at] === SEED && holds !== undefined);
    // A length is the key's own, if the parameter is known to be a number at all.
    const isGuess = GUESSED_ROLES.includes(role) || (role === 'length' && holds === undefined);
    if (isGuess && !isGiven)
      builder.madeUp.push(
        madeUpAs(name, args[at], holds !== undefined || isDivisor(program, hash, hash.parameters[at])),
      );
  }
  const call = signature.call?.text ?? `${program.dialect.reference(hash)}(${args.join(', ')})`;
  const last: Step[] = roles.includes('out')
    ? [
        { kind: 'run', text: call },
        { kind: 'run', text: 'hashscope_index(hashscope_out_result())' },
      ]
    : [{ kind: 'run', text: `hashscope_index(hashscope_result(${call}))` }];
  const shown = passed.map((role, at) =>
    args[at].startsWith('hashscope_cell')
      ? hash.parameters[at].name
      : args[at].includes('hashscope_')
        ? role
        : `${role} = ${args[at]}`,
  );
  return { steps, last, call: signature.call?.shown ?? `${hash.name}(${shown.join(', ')})` };
}
