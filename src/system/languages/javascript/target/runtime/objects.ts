// Reads a program's objects as rows.

import {
  DICTIONARY,
  LIST,
  type Outcome,
  type Path,
  type Row,
  type Scalar,
  type Value,
  type Variables,
} from '../../../managed/protocol';
import { PRIVATE } from '../names';

const [MOST_CELLS, MOST_ITEMS] = [2_000_000, 100_000];

export type Things = Record<string, unknown>;
/** Variables that are in no object, each with a function that gives its value. */
export type Getters = Record<string, () => unknown>;
type Parts = [type: string, names: string[], values: unknown[]];

/** Nothing, for an object. */
function scalarOf(thing: unknown): Scalar | undefined {
  if (typeof thing === 'bigint') return Number(BigInt.asIntN(53, thing));
  if (typeof thing === 'number')
    return Number.isNaN(thing)
      ? null
      : Math.max(Number.MIN_SAFE_INTEGER, Math.min(Number.MAX_SAFE_INTEGER, thing));
  if (typeof thing === 'string' || typeof thing === 'boolean') return thing;
  if (typeof thing === 'symbol') return true;
  return typeof thing === 'object' && thing !== null ? undefined : null;
}

export const isData = ([, thing]: [string, unknown]): boolean =>
  typeof thing !== 'function' && thing !== globalThis;

export function valuesOf(getters: Getters): Things {
  const known = Object.entries(getters).flatMap(([name, get]): [string, unknown][] => {
    try {
      return [[name, get()]];
    } catch {
      // Its declaration has not been reached yet.
      return [];
    }
  });
  return Object.fromEntries(known);
}

export class Objects {
  cells = 0;
  /** Literals that stand for a record, each with the fields that it was made with. */
  readonly records = new WeakMap<object, string[]>();
  /** Arrays that have been used beyond their end. */
  readonly open = new WeakSet();
  readonly closures = new WeakMap<object, { type: string; getters: Getters }>();
  private readonly numbers = new Map<unknown, [number]>();

  /** Each group of variables as values, and the rows that they lead to. No rows, if there are too many. */
  read(groups: readonly Things[]): { values: Variables[]; rows?: Row[] } {
    const met = new Set<object>();
    const valueOf = (thing: unknown): Value => {
      const scalar = scalarOf(thing);
      if (scalar !== undefined) return scalar;
      met.add(thing as object);
      if (!this.numbers.has(thing)) this.numbers.set(thing, [this.numbers.size]);
      return this.numbers.get(thing)!;
    };
    const values = groups.map((group) =>
      Object.fromEntries(
        Object.entries(group)
          .filter(isData)
          .map(([name, thing]) => [name, valueOf(thing)]),
      ),
    );
    const [rows, start]: [Row[], number] = [[], this.cells];
    for (const thing of met) {
      const [type, names, parts] = this.partsOf(thing);
      if ((this.cells += parts.length + 4) - start > MOST_CELLS) return { values };
      // An empty bucket is as good as none.
      const isEmpty = (part: unknown): boolean =>
        names.length === 0 && Array.isArray(part) && part.length === 0;
      rows.push([
        this.numbers.get(thing)![0],
        type,
        names,
        parts.map((part) => (isEmpty(part) ? null : valueOf(part))),
      ]);
    }
    return { values, rows };
  }

  follow(start: unknown, path: Path): unknown {
    return path.reduce((thing, part) => {
      const [, names, parts] =
        scalarOf(thing) === undefined ? this.partsOf(thing as object) : ['', [] as string[], []];
      return parts[typeof part === 'number' ? part : names.indexOf(part)];
    }, start);
  }

  resultOf(thing: unknown): Outcome['result'] {
    const scalar = scalarOf(thing);
    if (scalar !== undefined) return scalar;
    const object = thing as Partial<Iterable<unknown>>;
    const isMany = Array.isArray(object)
      ? !this.records.has(object)
      : object instanceof Set ||
        object instanceof Map ||
        typeof (object as Partial<Iterator<unknown>>).next === 'function';
    if (!isMany)
      return { is: 'object', values: this.partsOf(object)[2].map((part) => scalarOf(part) ?? null) };
    const values: Scalar[] = [];
    for (const item of object[Symbol.iterator]
      ? (object as Iterable<unknown>)
      : { [Symbol.iterator]: () => object as Iterator<unknown> }) {
      const parts = scalarOf(item) === undefined ? this.partsOf(item as object)[2] : [item];
      if (values.push(...parts.flatMap((part) => scalarOf(part) ?? [])) > MOST_ITEMS) break;
    }
    return { is: 'items', values };
  }

  private partsOf(thing: object): Parts {
    const entries = (): [string, unknown][] => Object.entries(thing).filter(isData);
    const record = (type: string, fields: [string, unknown][]): Parts => [
      type,
      fields.map(([name]) => name.replace(PRIVATE, '#')),
      fields.map(([, part]) => part),
    ];
    const dictionary = (): Parts => [
      DICTIONARY,
      [],
      entries().flatMap(([key, part]) => [
        String(Number(key)) === key && key !== 'NaN' ? Number(key) : key,
        part,
      ]),
    ];
    const closure = this.closures.get(thing);
    if (closure)
      return record(closure.type, [
        ...new Map([...entries(), ...Object.entries(valuesOf(closure.getters)).filter(isData)]),
      ]);
    if (Array.isArray(thing)) {
      if (this.records.has(thing) && thing.length >= 2 && thing.length <= 4) return record('pair', entries());
      return this.open.has(thing) || thing.length > MOST_CELLS ? dictionary() : [LIST, [], Array.from(thing)];
    }
    if (thing instanceof Map) return [DICTIONARY, [], [...thing].flat()];
    if (thing instanceof Set || ArrayBuffer.isView(thing))
      return [LIST, [], [...(thing as Iterable<unknown>)]];
    const maker = (Object.getPrototypeOf(thing) as { constructor?: { name: string } } | null)?.constructor;
    if (maker && maker !== Object) return record(maker.name, entries());
    const fields = this.records.get(thing);
    return fields ? record(`{${fields.toSorted().join(', ')}}`, entries()) : dictionary();
  }
}
