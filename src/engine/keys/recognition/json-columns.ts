import type { Block } from '../block';
import { sampleJson, type JsonSample } from '../splitters/json';
import { ANY_NAME, joinPath } from '../splitters/json-paths';
import { nearlyAll, type Column } from './column';

/** An object with this many members is a dictionary, whatever they are called. */
const MANY_MEMBERS = 30;

/** The paths of a JSON file. If it is an object whose names are the ids, `ids` has those, and is first among them. */
export function jsonColumns(block: Block, most: number): { columns: Column[]; ids?: Column } {
  const columnsOf = ({ values }: JsonSample): Column[] =>
    [...values].map(([path, texts]) => ({ name: path || '$', values: texts }));
  const sample = sampleJson(block, most);
  const longest = Math.max(0, ...[...sample.values.values()].map(({ length }) => length));
  const [dictionary] = [...sample.names]
    .filter(
      ([path, names]) =>
        isDictionary(sample, path, names) && (names.length >= longest || isWhole(sample, path)),
    )
    .sort(([, one], [, other]) => other.length - one.length);
  if (!dictionary) return { columns: columnsOf(sample) };
  const ids = { name: joinPath(dictionary[0], ANY_NAME), values: dictionary[1] };
  const others = columnsOf(sampleJson(block, most, ids.name)).filter(({ name }) => name !== ids.name);
  return { columns: [ids, ...others], ids };
}

/** Nothing outside the object repeats. */
function isWhole({ values }: JsonSample, path: string): boolean {
  return (
    path === '' || [...values].every(([other, texts]) => other.startsWith(`${path}.`) || texts.length < 2)
  );
}

function isDictionary({ names: namesAt, ended }: JsonSample, path: string, names: string[]): boolean {
  const isInRecords = path !== '' && (ended.get(path) ?? 0) > 1;
  if (isInRecords || names.length < 2 || !nearlyAll(names, (name, at) => names.indexOf(name) === at))
    return false;
  const layouts = names.map((name) => namesAt.get(joinPath(path, name))?.join());
  const areAlike = layouts[0] !== undefined && nearlyAll(layouts, (layout) => layout === layouts[0]);
  return areAlike || names.length >= MANY_MEMBERS || nearlyAll(names, (name) => /[\d@]/.test(name));
}
