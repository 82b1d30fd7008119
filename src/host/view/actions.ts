import * as vscode from 'vscode';
import { checkExpression } from '../../engine/inspection/expression';
import { kindOf } from '../../engine/keys/kinds/registry';
import { KEY_SELECTORS, type KeyOptions } from '../../engine/keys/options';
import { applyChange, forOtherKeys } from '../../engine/tables/changes';
import { scriptLine, withoutResizes } from '../../engine/tables/operations';
import type { TableOptions } from '../../engine/tables/options';
import { InputError } from '../../engine/util/errors';
import { isShortenedKey } from '../../engine/util/format';
import { designChoices, type DesignChoice } from '../../protocol/design-choices';
import type { BuildOptions, Recipe } from '../../protocol/recipe';
import { VIEW_COMMANDS, type ViewAction } from '../../protocol/view';
import type { App } from '../app';
import { actOnCheck } from '../check/actions';
import { CheckedTable } from '../check/checked-table';
import { saveFile } from '../commands/share';
import { Inspection } from '../debugger/inspection';
import { OFFERS } from '../debugger/offers';
import { reveal, revealKey } from '../editor/navigation';
import type { OpenTable } from '../open-table';
import type { OpenTables } from '../open-tables';
import { askForChoice } from '../prompts';
import { RecipeTable } from '../recipe-table';

/** Does what the user did in the view. An error is shown there. */
export async function act(app: App, action: ViewAction): Promise<unknown> {
  const { tables } = app;
  app.front.turnToView();
  switch (action.type) {
    case 'command':
      return (
        VIEW_COMMANDS.includes(action.command) &&
        vscode.commands.executeCommand(`hashscope.${action.command}`, action.options)
      );
    case 'activate':
      return tables.activate(tables.all.find(({ id }) => id === action.id) ?? tables.active!);
    case 'cancel':
      return tables.cancel();
    case 'dismiss':
      return undefined;
    case 'showCode': {
      const { file, line, column } = action.location;
      return reveal(vscode.Uri.file(file), { line: line - 1, character: column - 1 }, 0, false);
    }
    case 'check':
      return tables.active instanceof CheckedTable && actOnCheck(app, tables.active, action.action);
    case 'bind':
      return tables.active instanceof CheckedTable && tables.active.bind(action.verb, action.name);
    case 'replay':
      if (tables.active instanceof CheckedTable) await tables.active.openReplay(action.finding);
      return app.views.show('replay');
    case 'markLine':
      return tables.active?.shown.replay && app.replayLine.mark(action.location);
    case 'closeReplay':
      return tables.active?.show({ replay: undefined });
    case 'savePicture':
      return saveFile(`${action.name}.${action.format}`, Buffer.from(action.base64, 'base64'));
    default:
      return tables.active && actOnTable(app, tables.active, action);
  }
}

async function actOnTable(app: App, table: OpenTable, action: ViewAction): Promise<unknown> {
  const { tables, speller, views } = app;
  switch (action.type) {
    case 'perform': {
      const { selection } = await tables.run('Working', () => table.perform(action.script), false);
      await views.show('steps');
      return selection?.substring && revealKey(table, selection.substring);
    }
    case 'follow':
      if (isShortenedKey(action.key))
        throw new InputError('That key is too long to show whole. Hover over it in the text to trace it.');
      await table.perform(scriptLine('find', action.key));
      await views.show('steps');
      return revealKey(table, action.key);
    case 'select':
      return table.show({ selection: await table.call('select', { bucket: action.bucket }) });
    case 'correct':
      checkExpression(action.role === 'size' ? action.value : '0');
      return table instanceof Inspection && table.correct({ [action.role]: action.value });
    case 'paused':
      return table instanceof Inspection && OFFERS[action.offer](app, table);
    case 'showMisspelling':
      await table.perform(scriptLine('find', action.word));
      return speller.document && reveal(speller.document.uri, action.position, action.word.length);
    default:
      return table instanceof RecipeTable && changeRecipe(tables, table, action);
  }
}

async function changeRecipe(tables: OpenTables, table: RecipeTable, action: ViewAction): Promise<unknown> {
  switch (action.type) {
    case 'configure':
      return configure(tables, table, action.kind, () => action.table, { isFix: action.isFix });
    case 'change': {
      const change = Object.fromEntries(action.options.map(([name, value]) => [name, value ?? undefined]));
      return configure(
        tables,
        table,
        'table',
        ({ table: given }) => applyChange(table.shown.summary?.choices ?? { given, options: given }, change),
        { isSized: 'buckets' in change },
      );
    }
    case 'chooseDesign': {
      const choices = designChoices(table.header(), table.shown.summary?.choices?.options);
      const { action: chosen } = choices.find(({ id }) => id === action.id) ?? (await askForDesign(choices));
      return changeRecipe(tables, table, chosen);
    }
    case 'leaveWhatIf':
      return tables.run('Building', () => table.configure(table.realRecipe), false);
    case 'rekey':
      return rekey(tables, table, action.keys);
    case 'scrub':
      return scrub(table, action.upTo);
    default:
      return undefined;
  }
}

/** Operations were typed for the old keys, so a table that has any stays, and the new keys get one of their own. */
function rekey(tables: OpenTables, table: RecipeTable, keys: KeyOptions): Promise<unknown> {
  const isSameKind = kindOf(keys).id === kindOf(table.keys).id;
  const isSameKeys =
    isSameKind &&
    [...KEY_SELECTORS, 'columns' as const, 'generate' as const].every(
      (name) => keys[name] === table.keys[name],
    );
  const { given = table.recipe.table, options = given } = table.shown.summary?.choices ?? {};
  const change = isSameKind ? { keys } : { keys, table: forOtherKeys({ given, options }, keys) };
  if (isSameKeys || table.recipe.history.length === 0) return tables.rebuildWith(table, change);
  return tables.open({ ...table.realRecipe, ...change, history: [] });
}

async function configure(
  tables: OpenTables,
  table: RecipeTable,
  kind: string,
  optionsFor: (recipe: Recipe) => TableOptions,
  { isFix = false, isSized = false },
): Promise<void> {
  const { recipe, shown } = table;
  const changeOf = (current: Recipe): BuildOptions => {
    const options = optionsFor(current);
    // The view may keep or drop the user's own hash, but only a command can name one.
    const hashSource = options.hashSource && table.ownTable?.hashSource;
    // A size that is chosen now overrules the resizes before it.
    const isResized = isSized || options.buckets !== current.table.buckets;
    const history = current.history.map((script) => (isResized ? withoutResizes(script) : script));
    return {
      kind,
      table: { ...options, hashSource },
      history: kind === current.kind ? history.filter(Boolean) : [],
    };
  };
  // Operations do not carry over to another structure, so the one that has them is kept.
  if (kind !== recipe.kind && recipe.history.length > 0) {
    await tables.open({ ...recipe, ...changeOf(recipe) });
    return;
  }
  await tables.runCode(table.codeFile, 'Building', () => table.configure(changeOf, { isFix }), false);
  if (isFix && !table.header().whatIf) table.before = shown.summary?.verdict;
  // The same key is traced again, to show what the change did to it.
  const key = shown.playback && shown.selection?.key;
  if (key !== undefined && kind === recipe.kind) await table.perform(scriptLine('find', key));
}

function askForDesign(choices: DesignChoice[]): Promise<DesignChoice> {
  const items = choices.flatMap((choice, at) => [
    ...(choice.group === choices[at - 1]?.group
      ? []
      : [{ ...choice, label: choice.group, kind: vscode.QuickPickItemKind.Separator }]),
    { ...choice, description: choice.summary },
  ]);
  return askForChoice(items, { title: 'Design', matchOnDescription: true });
}

const scrubTargets = new WeakMap<RecipeTable, number>();

/** While one position is being built, only the latest of those dragged past is kept. */
async function scrub(table: RecipeTable, upTo: number): Promise<void> {
  const isBusy = scrubTargets.has(table);
  scrubTargets.set(table, upTo);
  if (isBusy) return;
  try {
    for (let built: number | undefined; built !== scrubTargets.get(table);) {
      built = scrubTargets.get(table)!;
      await table.configure(
        {},
        { upTo: built < (table.shown.summary?.timeline?.total ?? 0) ? built : undefined },
      );
    }
  } finally {
    scrubTargets.delete(table);
  }
}
