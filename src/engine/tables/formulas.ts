// What the options --hash-formula and --probe-formula stand for, and what they cannot go with.

import type { Formula } from '../formula/formula';
import { parseHashFormula, parseProbeFormula } from '../formula/parse';
import type { KeyKind, KindOptions } from '../keys/kinds/kind';
import { isKindGiven } from '../keys/kinds/registry';
import { InputError } from '../util/errors';
import { byFormula, FIRST_PROBE_FORMULA } from './designs/formula';
import { flagOf, HASH_OPTIONS, type TableOptions } from './options';

/** The designs that differ only in the order of their probes, which a formula replaces. */
const PROBING = ['linear', 'quadratic', 'double', byFormula.id];

export interface Formulas {
  hash?: Formula;
  probe?: Formula;
}

export function formulasOf(given: TableOptions, kind: KeyKind): Formulas {
  const probeText = given.probeFormula ?? (given.design === byFormula.id ? FIRST_PROBE_FORMULA : undefined);
  const hash = given.hashFormula === undefined ? undefined : parseHashFormula(given.hashFormula);
  const probe = probeText === undefined ? undefined : parseProbeFormula(probeText);
  const ofKey = hash ?? (probe?.uses.has('k') ? probe : undefined);
  if (ofKey && kind.hashedAs !== 'integer')
    throw new InputError(`In the ${ofKey.noun}, k is an integer, but these keys are ${kind.noun}.`);
  const clash = [...HASH_OPTIONS, 'reduction' as const].find(
    (name) => name !== 'hashFormula' && given[name] !== undefined,
  );
  if (hash && clash)
    throw new InputError(`--hash-formula gives each key’s home, so ${flagOf(clash)} has no meaning.`);
  if (probe && given.design !== undefined && !PROBING.includes(given.design))
    throw new InputError(
      `The design ${given.design} has its own way with collisions, so --probe-formula has no meaning.`,
    );
  return { hash, probe };
}

/** A formula of the key says that keys are integers, unless an option says otherwise. */
export function keysForFormulas<Keys extends KindOptions>(
  keys: Keys,
  { hashFormula, probeFormula }: TableOptions,
): Keys {
  const takesKey =
    hashFormula !== undefined ||
    (probeFormula !== undefined && parseProbeFormula(probeFormula).uses.has('k'));
  return takesKey && !isKindGiven(keys) ? { ...keys, integers: true } : keys;
}
