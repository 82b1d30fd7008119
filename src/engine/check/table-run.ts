// Runs the table that a hash is for, as a check does but without `main`'s own run and the search for leaks.

import { isLoader, watching } from '../binding/bench';
import { withSize, type Binding, type KeyStyle } from '../binding/binding';
import { homesOf } from '../binding/homes';
import type { Roles } from '../binding/roles';
import { explain } from '../contract/map/explain';
import { filling } from '../contract/map/fullness';
import { find } from '../contract/map/script';
import { shortest, type Conviction } from '../contract/map/search';
import { Subject, Tally } from '../contract/map/subject';
import type { Tried } from '../contract/map/trial';
import { measureWork, type Workload } from '../contract/map/work';
import type { TableFault } from '../own-hash/setup';
import type { Location } from '../program/program';
import type { RealTable } from '../shape/placed-table';
import type { Target } from '../target/target';
import { InputError } from '../util/errors';
import { readTables, type TableRequest } from './check-table';
import { gapsIn, rolesOf } from './grounds';
import { judgeAll } from './pairing';
import { headlineOf, reportOf } from './verdict';

/** Without a lookup, homes are learnt by inserting, a tableful at a time. */
const MOST_TABLEFULS = 1000;
/** A check searches longer for an insert, but here it is the hash that was asked about. */
const MOST_BINDING_MS = 15_000;

/** The lines that a function of the user's takes up. */
export interface Lines {
  name: string;
  file: string;
  first: number;
  last: number;
}

export interface TableRun {
  /** Absent if its shape could not be read. */
  real?: RealTable;
  /** It was filled with every key. */
  isWhole: boolean;
  keyKind: KeyStyle['kind'];
  /** Its keys spread over several arrays, each perhaps by a hash of its own. */
  hasOtherArrays: boolean;
  fault?: TableFault;
  unchecked: string[];
  /** What the fault rests on, as in "Assumed: …". */
  assumptions: string[];
  /** The user's files, and what they lacked. */
  files: string[];
  supplied: string[];
  allowances?: string[];
  insert: { name: string; location: Location };
  /** The function that was asked about is itself the insert. */
  isInsert: boolean;
  /** Where the search for each key begins in `real`, for those keys that it can be seen for. */
  homesOf(keys: readonly string[]): Promise<Map<string, number>>;
}

/** The kind of key that the picked insert was seen to put into a table. Nothing, if it is no insert. */
export async function kindInserted(
  target: Target,
  request: TableRequest,
): Promise<KeyStyle['kind'] | undefined> {
  const binding = (await readTables(target, request)).reading.tables.at(0)?.binding;
  return binding && binding.arrays.length > 0 ? binding.style.kind : undefined;
}

/** Nothing, if no table was seen to use the function. Without `hash`, the picked insert is what is asked about. */
export async function runTable(
  target: Target,
  request: TableRequest & { keys: readonly string[] },
  hash?: Lines,
): Promise<TableRun | undefined> {
  const { court, reading, context } = await readWithin(MOST_BINDING_MS, target, request);
  const tables: Roles[] = [];
  for (const table of reading.tables)
    if (!hash || (await insertRuns(target, table.binding, hash))) tables.push(table);
  if (tables.length === 0) return undefined;

  const { passed, failed } = await judgeAll(court, tables);
  const tried = failed ?? passed[0];
  const { subject, aims, structure } = tried;
  const { binding } = subject;
  const keys = { ...tried.keys, list: inOrderOf(request.keys, tried.keys.list) };
  const work = await measureWork(subject, keys, aims, structure, failed !== undefined);
  const conviction = failed?.conviction ?? work.conviction;

  const roles = rolesOf(binding, tables, context.picks);
  const bindings = passed.map((each) => each.subject.binding);
  const gaps = conviction ? [] : gapsIn(bindings, reading.tables, roles);
  const { leftOut } = keys;
  const { func } = binding.insert;
  return {
    real: work.real,
    isWhole: !leftOut && work.real?.given === new Set(keys.list.map((key) => subject.identityOf(key))).size,
    keyKind: binding.style.kind,
    hasOtherArrays: binding.arrays.length > 1,
    fault: conviction && (await faultOf(tried, conviction)),
    unchecked: [...gaps, ...(leftOut ? [`${leftOut.what}, as ${leftOut.reason}`] : []), ...court.tally.cuts],
    assumptions: conviction
      ? roles
          .filter(({ from }) => from === 'name')
          .map(({ name, verb }) => `${name} is the ${verb}, as its name says`)
      : [],
    files: target.code.files,
    supplied: target.supplied,
    allowances: target.allowances,
    insert: { name: func.name, location: func.location },
    isInsert: !hash || (isWithin(func.location, hash) && func.name.endsWith(hash.name)),
    homesOf: (sought) => homesIn(subject, work, sought),
  };
}

/** Throws if that takes too long. */
async function readWithin(
  milliseconds: number,
  target: Target,
  request: TableRequest,
): ReturnType<typeof readTables> {
  let deadline = Date.now() + milliseconds;
  const run: Target['run'] = (trials) => {
    if (Date.now() > deadline) throw new InputError('No table was found in time.');
    return target.run(trials);
  };
  const read = await readTables({ ...target, run }, request);
  deadline = Infinity;
  return read;
}

const isWithin = ({ file, line }: Location, lines: Lines): boolean =>
  file === lines.file && lines.first <= line && line <= lines.last;

/** A table may name several hashes and use one, so it is the lines that ran which count. */
async function insertRuns(target: Target, binding: Binding, hash: Lines): Promise<boolean> {
  const script = filling(binding.style.keys.slice(0, 1));
  const options = { ...binding.conditions, profiles: 'insert', keepsTable: true } as const;
  const { run } = await new Subject(target, binding, new Tally()).runOne(script, options);
  return run.places.some(({ location }) => isWithin(location, hash));
}

/** A check shuffles the keys, but the size that a table reaches may depend on their order. */
function inOrderOf(given: readonly string[], keys: readonly string[]): string[] {
  const left = new Set(keys);
  return [...given.filter((key) => left.delete(key)), ...left];
}

/** Nothing, for what a check would call only fair. */
async function faultOf(
  { subject, structure, keys }: Tried,
  conviction: Conviction,
): Promise<TableFault | undefined> {
  const findings = await explain(subject, structure, await shortest(subject, conviction, keys.list));
  const report = reportOf([{ findings, unchecked: [] }], [], true);
  if (report.verdict !== 'poor') return undefined;
  const [{ code, message, advice, location, related }] = report.findings;
  return { text: `the table ${headlineOf(code)}`, finding: { code, message, advice, location, related } };
}

async function homesIn(
  subject: Subject,
  work: Workload,
  keys: readonly string[],
): Promise<Map<string, number>> {
  const { real } = work;
  if (!real) return new Map();
  const stored = new Map(real.entries.map(({ key, home }) => [key, home]));
  const others = keys.filter((key) => stored.get(key) === undefined);
  const hasGrown = real.buckets !== real.firstBuckets;
  const watched = await (hasGrown ? homesWhenFilled(work, others) : homesWhenEmpty(subject, real, others));
  return new Map(
    keys.flatMap((key) => {
      const home = stored.get(key) ?? watched.get(key);
      return home === undefined ? [] : [[key, home] as const];
    }),
  );
}

async function homesWhenEmpty(
  { target, binding }: Subject,
  real: RealTable,
  keys: readonly string[],
): Promise<Map<string, number>> {
  const homes = new Map<string, number>();
  if (!binding.find && isLoader(binding)) return homes;
  const sized = real.isSizeAssumed ? withSize(binding, real.buckets) : binding;
  const share = binding.find ? keys.length : Math.ceil(real.buckets / 2);
  for (let start = 0; start < Math.min(keys.length, MOST_TABLEFULS * share); start += share) {
    const some = await homesOf(target, sized, sized.find ?? sized.insert, keys.slice(start, start + share));
    for (const [key, home] of some) homes.set(key, home);
  }
  return homes;
}

/** A table that has grown has that size only with its keys in it. */
async function homesWhenFilled({ all }: Workload, keys: readonly string[]): Promise<Map<string, number>> {
  if (!all?.subject.binding.find || keys.length === 0) return new Map();
  const { subject, outcome, keys: from } = all;
  const watch = { from, action: watching(outcome.graph, subject.binding.arrays).action };
  const script = [...outcome.script.slice(0, from), ...keys.map(find)];
  const { replies } = await subject.runOne(script, {
    ...subject.binding.conditions,
    keepsTable: true,
    isPatient: true,
    watch,
  });
  return new Map(
    replies
      .slice(from)
      .flatMap(({ answer }, at) => answer.touches.slice(0, 1).map((home) => [keys[at], home] as const)),
  );
}
