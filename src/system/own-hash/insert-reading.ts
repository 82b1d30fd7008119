// Settles the table to judge where the named function is the insert itself. There is no slice: all is seen or given.

import { basename } from 'node:path';
import type { TableRun } from '../../engine/check/table-run';
import type { Hasher } from '../../engine/hashes/hasher';
import type { KeyKind } from '../../engine/keys/kinds/kind';
import { CodeError } from '../../engine/own-hash/code-error';
import type { SetupItem } from '../../engine/own-hash/setup';
import type { TableOptions } from '../../engine/tables/options';
import { resolveSpec, type TableSpec } from '../../engine/tables/spec';
import { designItem, givenDesign } from './design-reading';
import { placedHasher } from './placement';
import { modelOf, seenDesign, seenIndex, seenSize, tableFacts, type SeenTable } from './seen-table';

export function readInsert(
  given: TableOptions,
  kind: KeyKind,
  run: TableRun | undefined,
): { spec: TableSpec; hasher: Hasher } {
  if (!run?.real) {
    const fault = run?.fault?.finding;
    const reason = fault
      ? `${basename(fault.location.file)}:${fault.location.line}: ${fault.message}`
      : 'Where it puts these keys could not be seen.';
    throw new CodeError(
      `That is the table’s insert, not a hash. ${reason} Check the table (hashscope check), or move its index into a function of its own and test that.`,
    );
  }
  const seen: SeenTable = { ...run, real: run.real, placement: 'table alone' };
  const { name, location } = run.insert;
  const design = givenDesign(given) ?? seenDesign(seen) ?? designItem('linear', 'assumed');
  const keys: SetupItem = { what: 'keys', value: kind.noun, from: 'code', location, text: `${kind.id} keys` };
  const spec = resolveSpec({ buckets: run.real.buckets, ...given, design: modelOf(design) }, kind);
  return {
    hasher: placedHasher(run, run.real),
    spec: {
      ...spec,
      setup: [seenSize(seen, modelOf(design)), seenIndex(seen), design, keys],
      program: {
        call: `${name}(key)`,
        location,
        nameLocation: location,
        assumptions: [],
        mayFoldCase: true,
        faults: [],
        supplied: run.supplied,
        allowances: run.allowances,
        files: run.files,
        table: tableFacts(given, run),
      },
    },
  };
}
