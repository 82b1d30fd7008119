// Check This Table, from a built program to the report.

import { CodeError } from '../own-hash/code-error';
import { lackOf } from '../own-hash/setup';
import type { Target } from '../target/target';
import { listSome, withoutFolder } from '../util/format';
import { checkMain } from './check-main';
import { checkTable, isAdapter, type TableRequest } from './check-table';
import type { Checked, Part } from './report';
import { reportOf } from './verdict';

export async function checkProgram(target: Target, request: TableRequest): Promise<Checked> {
  const table = await checkTable(target, request);
  const main = isAdapter(target) ? undefined : await checkMain(target);
  const parts = [table, main].filter((part): part is Part => part !== undefined && !part.doubt);
  if (parts.length === 0) throw refusal(target, table, main);

  const rest: Part = { findings: [], unchecked: [], caveats: [], cuts: main?.cuts, needs: main?.needs };
  const leaveOut = (what: string, reason: string, isInVerdict: boolean): void => {
    rest.unchecked.push(`${what}, as ${reason}`);
    if (isInVerdict) rest.caveats!.push(what);
  };
  const { supplied, unlinked, checksMemory } = target;
  if (table?.doubt)
    Object.assign(rest, { adapter: table.adapter, functions: table.functions, binding: table.binding });
  if (table?.doubt) leaveOut('the table’s own functions', table.doubt, true);
  if (!table) leaveOut('its answers', 'no function was seen to put a key into a hash table', true);
  if (main?.doubt) leaveOut('the rest of the program', main.doubt, false);
  if (unlinked) leaveOut(listSome(unlinked.names), `${unlinked.symbol} is not defined`, true);
  if (supplied.length > 0) leaveOut('whether it builds elsewhere', lackOf(supplied), false);
  if (!checksMemory)
    leaveOut('memory errors and undefined behaviour', 'the compiler cannot add the checks for them', true);
  return {
    report: reportOf([...parts, rest], target.code.files, request.keys !== undefined),
    real: table?.real,
  };
}

function refusal({ code, writer, unlinked }: Target, table?: Part, main?: Part): CodeError {
  const file = withoutFolder(code.files[0] ?? 'the file');
  if (unlinked && !table)
    return new CodeError(
      `${file} does not link: ${unlinked.symbol} is not defined. Name the file that has it too.`,
    );
  if (main?.doubt && (main.needs ?? !table))
    return new CodeError(`${main.doubt}.`, [], main.needs && { needs: main.needs });
  const reason = table?.doubt ?? 'it has no main, and no function was seen to put a key into a hash table';
  const message = `Hashscope could not confirm how to call the table in ${file}: ${reason}. Finish the adapter that calls it, and check that.`;
  return new CodeError(message, [], { adapter: table?.adapter ?? writer.adapter() });
}
