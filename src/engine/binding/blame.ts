// A function that never works is taken for the insert only where nothing that we made up can be to blame.

import { argumentsIn } from '../target/functions';
import { isOwnFault } from '../target/target';
import { isLoader } from './bench';
import type { Miss } from './opening';

export interface Suspect {
  /** Every attempt with the same function. */
  attempts: readonly Miss[];
  isNamedInsert: boolean;
  /** Another function calls it, and may do part of its job. */
  isCalled: boolean;
}

const isGlobal = ({ setUp, insert }: Miss): boolean =>
  setUp.origin === 'none' && insert.func.parameters.every(({ holds }) => holds !== 'object');

/** Without them, the one number that a function takes could be a position in a list. */
export const hasBuckets = ({ tried }: Miss): boolean =>
  tried.sight('before')?.arrays.some(({ length, stride }) => length > 2 && stride > 1) === true;

/** The table was made in the program's own way, and the call had nothing of ours but a key and a value. */
function isFairTry(miss: Miss, attempts: readonly Miss[]): boolean {
  const { insert, setUp } = miss;
  const alike = attempts.filter((other) => other.setUp.origin === setUp.origin && !isLoader(other));
  const isSetUp = setUp.origin === 'main' || setUp.origin === 'functions' || isGlobal(miss);
  // A key of the wrong type may be taken for an address. An empty bucket is NULL whatever the key.
  const isAtEmptyBucket = hasBuckets(miss) && alike.every(({ tried }) => tried.run.fault?.kind === 'null');
  const isWild = miss.outcome === 'failed' && !isAtEmptyBucket;
  const isMadeUp =
    (insert.func.hasMadeUpTypes && isWild) ||
    argumentsIn(insert).some(({ give }) => give === 'number' || give === 'room');
  // What was made up as a record to store may be the table itself.
  const isMistaken = insert.arguments.some(
    ({ give }, at) =>
      give === 'record' && attempts.some((other) => other.insert.arguments[at].give === 'held'),
  );
  const storesElsewhere = alike.some(({ outcome }) => outcome === 'stored');
  return isSetUp && !isMadeUp && !isMistaken && !storesElsewhere;
}

export function isToBlame(miss: Miss, { attempts, isNamedInsert, isCalled }: Suspect): boolean {
  const { outcome, tried } = miss;
  if (outcome === 'one bucket') return true;
  if (!isFairTry(miss, attempts)) return false;
  const isTable = hasBuckets(miss);
  // What a function gives back is lost only because we did not keep it.
  const mayBeMaker = miss.insert.func.result?.holds === 'object';
  if (outcome === 'lost') return isTable && (isNamedInsert || !(isCalled || mayBeMaker));
  if (outcome !== 'failed') return isTable && outcome === 'changed' && isNamedInsert;
  const { fault } = tried.run;
  // What we took for the maker of a table may only allocate a node, and leave it to its caller to fill.
  const mayBeBareNode = !isTable && miss.setUp.origin === 'functions' && fault?.kind === 'unset-pointer';
  if (fault && isOwnFault(fault)) return isNamedInsert || !(isCalled || mayBeBareNode);
  const isOfNothing = fault?.kind === 'null' || fault?.kind === 'division';
  const mayLackSetUp =
    isGlobal(miss) &&
    (!fault || isOfNothing) &&
    (!isTable || attempts.some(({ setUp }) => setUp.origin !== 'none'));
  return isNamedInsert && !mayLackSetUp && !fault?.block?.isLent && (isTable || isOfNothing);
}
