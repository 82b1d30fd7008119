// What to say, and to ask, when no function was seen to insert though some seem meant to.

import { hasBuckets } from '../binding/blame';
import type { Miss } from '../binding/opening';
import { suggests } from '../names';
import type { Target } from '../target/target';
import type { Part } from './report';

/** Nothing, if there is no sign of a hash table. */
export function doubtAbout(
  { writer }: Target,
  misses: readonly Miss[],
  functions: string[],
): Part | undefined {
  // A function that keeps its key is the insert of some other structure.
  const open = misses.filter(({ insert, setUp }) =>
    misses.every(
      (other) =>
        other.outcome !== 'stored' ||
        other.insert.func !== insert.func ||
        other.setUp.origin !== setUp.origin,
    ),
  );
  const named = misses.find(
    ({ insert, outcome }) => outcome !== 'stored' && suggests(insert.func.name, 'insert'),
  );
  const atBuckets = open.filter(
    (miss) =>
      hasBuckets(miss) && !miss.insert.typed && miss.setUp.origin !== 'room' && miss.outcome !== 'nothing',
  );
  const hasOtherStructure = misses.some(({ outcome }) => outcome === 'stored');
  const likely = [
    ...open.filter((miss) => miss === named),
    ...(hasOtherStructure
      ? []
      : atBuckets.toSorted(
          (first, second) => Number(first.outcome === 'failed') - Number(second.outcome === 'failed'),
        )),
  ];
  if (likely.length === 0) return undefined;
  const [{ setUp, insert, style, outcome }] = likely;
  const call = writer.call({ action: { do: 'call', call: insert }, key: style.keys[0], value: 41 });
  const effect =
    outcome === 'failed' ? 'crashed or did not return' : 'put the key nowhere that a hash table would';
  const suspects = [...new Set(likely.map((miss) => miss.insert.func.name))];
  return {
    findings: [],
    unchecked: [],
    functions,
    binding: [{ verb: 'insert', name: '', from: 'effect', suspects }],
    doubt: `${call} ${effect}`,
    adapter: writer.adapter(setUp.actions, { insert }),
  };
}
