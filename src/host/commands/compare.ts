import { bestFirst } from '../../engine/comparison/row';
import { InputError } from '../../engine/util/errors';
import { RecipeTable } from '../recipe-table';
import { isSourceCode } from '../settings';
import { buildFromFile } from './build';
import { givenUris, type Command } from './options';

export const compare: Command = async (app, options) => {
  const { tables, views, front, comparer } = app;
  const { file } = front;
  const known = file && tables.about(file);
  // Code that no table was made from is no likelier to be meant than the table on show.
  const isNew = file !== undefined && !known && !isSourceCode(file);
  if (isNew || !tables.active || givenUris(options)) await buildFromFile(app, options);
  else if (known) tables.activate(known);
  const table = await tables.require();
  if (table instanceof RecipeTable) checkComparable(table);
  const { rows } = await comparer.compare(table, { hashes: options.hashes, designs: options.designs }, () =>
    views.show('compare'),
  );
  return rows.toSorted(bestFirst);
};

function checkComparable(table: RecipeTable): void {
  if (!table.header().hasSource)
    throw new InputError(
      `${table.name} has only the keys that were typed into it. Open a file of keys, and compare on that.`,
    );
  if (table.shown.summary?.isComparable) return;
  throw new InputError(
    table.recipe.table.partitions !== undefined && table.kind === 'table'
      ? 'A comparison is of lookup costs, which partitions do not have. Choose each Hash in the view to see its spread, or another Design to compare.'
      : `${table.name} is read as a whole text here, not as keys. Choose a hash table as its Design to compare.`,
  );
}
