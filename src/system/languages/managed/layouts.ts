// Gives a script's objects the types that a compiler would have given them, so that one reader serves every language.
//
// Every variable, field and element is a cell of eight bytes. A field's offset holds for the whole check. What kind
// of thing a cell holds is seen afresh in each look, from all the cells of the same place, such as `Node.next`.

import { VOID, type DataType } from '../../../engine/graph/data-type';
import { NO_NUMBER } from '../../../engine/graph/object-graph';
import { addNew } from '../../../engine/util/arrays';
import { DICTIONARY, LIST, type Row, type Value } from './protocol';

export const WORD = 8;
/** Lists within lists may go on for ever, as in a trie of dictionaries. */
const DEEPEST_PLACE = 4;
/** A dictionary with keys below this may be an array with gaps. */
const MOST_INDEXES = 2 ** 20;
/** What programs put in a slot in place of a pointer, to mark it. */
const MARK = 1;

/** One of these, or else the name of a record. */
const [TEXT, INTEGER, REAL, FLAG, NOTHING] = ['"', '1', '1.5', '?', ''];

const scalar = (kind: DataType['kind'], name: string, size = WORD): DataType => ({
  kind,
  name,
  size,
  isSigned: true,
  members: [],
});
const pointerTo = (target: DataType): DataType => ({
  kind: 'pointer',
  name: `${target.name}*`,
  size: WORD,
  target,
  members: [],
});
const PLAIN_TYPES: Partial<Record<string, DataType>> = {
  [TEXT]: pointerTo(scalar('char', 'char', 1)),
  [INTEGER]: scalar('integer', 'integer'),
  [REAL]: scalar('real', 'real'),
  [FLAG]: scalar('flag', 'boolean'),
  [NOTHING]: pointerTo({ ...VOID, kind: 'function' }),
};

/** What has been learnt of one program. */
export class Layouts {
  readonly fields = new Map<string, string[]>();
  /** For a place that holds nothing in some look. */
  readonly kinds = new Map<string, string>();

  constructor(readonly familyOf: (type: string) => string) {}
}

export const isContainer = ([, type]: Row): boolean => type === LIST || type === DICTIONARY;

export const isIndexed = ([, type, , values]: Row): boolean =>
  type === DICTIONARY &&
  values.length > 0 &&
  values.every(
    (key, at) =>
      at % 2 === 1 || (Number.isInteger(key) && (key as number) >= 0 && (key as number) < MOST_INDEXES),
  );

const within = (place: string, part: string): string =>
  place.split('/').length > DEEPEST_PLACE ? place.replace(/[^/]*$/, part) : `${place}/${part}`;

/** The types of one look, or of one recording, in which an object has a row for each of its states. */
export class Types {
  /** The place in which each list and dictionary was first met, and how many were met there. */
  readonly homes = new Map<number, string>();
  private readonly crowds = new Map<string, number>();
  private readonly states = new Map<number, Row[]>();
  private readonly votes = new Map<string, Map<string, Set<Value>>>();
  private readonly noted = new Set<string>();
  private readonly kinds = new Map<string, string>();
  private readonly made = new Map<string, DataType>();

  /** `showsNothing`: any cell for numbers that holds nothing is to be told from one that holds 0, as a field always is. */
  constructor(
    private readonly layouts: Layouts,
    rows: readonly Row[],
    variables: readonly (readonly [place: string, value: Value])[],
    private readonly showsNothing = false,
  ) {
    for (const row of rows) if (!this.states.get(row[0])?.push(row)) this.states.set(row[0], [row]);
    for (const row of rows.filter((each) => !isContainer(each))) {
      const [, type, names, values] = row;
      const family = layouts.familyOf(type);
      const known = layouts.fields.get(family) ?? [];
      layouts.fields.set(family, known.concat(names.filter((name) => !known.includes(name))));
      names.forEach((name, at) => this.note(`${family}.${name}`, values[at]));
    }
    for (const [place, value] of variables) this.note(place, value);
  }

  /** The most cells that an object has had. An array with gaps is alone of its kind only if it is no trie's node. */
  cellsOf(id: number): number {
    return this.states.get(id)!.reduce((most, row) => Math.max(most, this.cellsIn(row).length), 0);
  }

  isAlone(id: number): boolean {
    return this.crowds.get(this.homes.get(id)!) === 1;
  }

  /** A record's fields or a list's elements, each with its place. */
  cellsIn(row: Row): (readonly [place: string, value: Value] | undefined)[] {
    const [id, type, names, values] = row;
    if (!isContainer(row)) {
      const family = this.layouts.familyOf(type);
      return this.layouts.fields
        .get(family)!
        .map((name) => [`${family}.${name}`, values[names.indexOf(name)] ?? null]);
    }
    return this.elementsOf(row, this.homes.get(id) ?? '');
  }

  typeOfObject(id: number): DataType {
    const [row] = this.states.get(id)!;
    return isContainer(row)
      ? this.containerType(this.homes.get(id) ?? '', this.kindOfRow(row))
      : this.recordType(this.kindOfRow(row));
  }

  typeAt(place: string): DataType {
    const kind = this.kindAt(place);
    if (kind === LIST || kind === DICTIONARY) return pointerTo(this.containerType(place, kind));
    return PLAIN_TYPES[kind] ?? pointerTo(this.recordType(kind));
  }

  /** Puts a value into a cell. A value of another kind than its place's becomes a mark. */
  write(
    view: DataView,
    offset: number,
    [place, value]: readonly [string, Value],
    addressOf: (thing: string | [number]) => number,
  ): void {
    const kind = this.kindAt(place);
    if (kind === REAL) return view.setFloat64(offset, typeof value === 'number' ? value : 0, true);
    const isField = place.includes('.') && !place.includes('/');
    if (value === null && (this.showsNothing || isField) && (kind === INTEGER || kind === FLAG))
      return view.setBigInt64(offset, NO_NUMBER, true);
    const number = this.numberFor(place, kind, value, addressOf);
    view.setUint32(offset, number >>> 0, true);
    view.setInt32(offset + 4, Math.floor(number / 2 ** 32), true);
  }

  private numberFor(
    place: string,
    kind: string,
    value: Value,
    addressOf: (thing: string | [number]) => number,
  ): number {
    if (!value) return value === '' && kind === TEXT ? addressOf('') : 0;
    if (kind === INTEGER || kind === FLAG)
      return typeof value === 'number' || value === true ? Math.trunc(Number(value)) : -2;
    if (typeof value === 'string') return kind === TEXT ? addressOf(value) : MARK;
    if (!Array.isArray(value))
      return Number(value) > 0 && Number(value) < 2 ** 31 ? Math.trunc(Number(value)) : 0;
    const own = this.kindOfValue(value);
    if (own === NOTHING) return place.includes('/') ? MARK : 0;
    const isList = (some: string): boolean => some === LIST || some === DICTIONARY;
    return own === kind || (kind !== TEXT && !isList(own) && !isList(kind)) ? addressOf(value) : MARK;
  }

  private elementsOf(row: Row, place: string): (readonly [string, Value] | undefined)[] {
    const [, , , values] = row;
    const [element, key] = [within(place, 'element'), within(place, 'key')];
    if (row[1] === LIST)
      return values.map((value) => (value === null && !this.showsNothing ? undefined : [element, value]));
    if (this.kindOfRow(row) === DICTIONARY)
      return values.map((value, at) => [at % 2 === 0 ? key : element, value]);
    const cells: (readonly [string, Value])[] = [];
    for (let at = 0; at < values.length; at += 2) cells[values[at] as number] = [element, values[at + 1]];
    return cells;
  }

  private note(place: string, value: Value): void {
    const kind = this.kindOfValue(value);
    if (kind === NOTHING) return;
    if (!this.votes.has(place)) this.votes.set(place, new Map());
    const votes = this.votes.get(place)!;
    if (!votes.has(kind)) votes.set(kind, new Set());
    // A number such as −1 may fill the slots that text or records will take.
    if (typeof value !== 'boolean' && !(typeof value === 'number' && value <= 0)) votes.get(kind)!.add(value);
    if ((kind !== LIST && kind !== DICTIONARY) || !addNew(this.noted, `${place} ${String(value)}`)) return;
    const [id] = value as [number];
    if (!this.homes.has(id)) {
      this.homes.set(id, place);
      this.crowds.set(place, (this.crowds.get(place) ?? 0) + 1);
    }
    for (const row of this.states.get(id)!)
      this.elementsOf(row, place).forEach((cell) => cell && this.note(...cell));
  }

  private kindOfValue(value: Value): string {
    if (typeof value === 'number') return Number.isInteger(value) ? INTEGER : REAL;
    if (!Array.isArray(value)) return { string: TEXT, boolean: FLAG }[typeof value as string] ?? NOTHING;
    const row = this.states.get(value[0])!.at(-1)!;
    // An object with no fields is a sentinel.
    return isContainer(row) || row[2].length > 0 ? this.kindOfRow(row) : NOTHING;
  }

  private kindOfRow(row: Row): string {
    if (!isContainer(row)) return this.layouts.familyOf(row[1]);
    const states = this.states.get(row[0])!;
    const isList =
      states.some(({ 1: type }) => type === LIST) ||
      (states.some(isIndexed) && states.every((each) => isIndexed(each) || each[3].length === 0));
    return isList ? LIST : DICTIONARY;
  }

  private kindAt(place: string): string {
    if (!this.kinds.has(place)) {
      const votes = this.votes.get(place) ?? new Map<string, Set<Value>>();
      const weight = (kind: string): number => {
        const { size } = votes.get(kind)!;
        return PLAIN_TYPES[kind]
          ? size + Number(kind === INTEGER) / 2 + Number(kind === TEXT) / 4
          : 2 ** 32 + size;
      };
      const [best] = [...votes.keys()].sort((first, second) => weight(second) - weight(first)) as (
        string | undefined
      )[];
      const kind = best === INTEGER && votes.has(REAL) ? REAL : best;
      if (kind) this.layouts.kinds.set(place, kind);
      this.kinds.set(place, kind ?? this.layouts.kinds.get(place) ?? NOTHING);
    }
    return this.kinds.get(place)!;
  }

  private recordType(name: string): DataType {
    const names = this.layouts.fields.get(name) ?? [];
    return this.once(
      name,
      { kind: 'record', name, size: WORD * Math.max(1, names.length), members: [] },
      (type) => {
        type.members = names.map((field, at) => ({
          name: field,
          offset: at * WORD,
          type: this.typeAt(`${name}.${field}`),
        }));
      },
    );
  }

  /** As a C++ vector: where its elements begin, and where they end. */
  private containerType(place: string, kind: string): DataType {
    return this.once(
      `${place} ${kind}`,
      { kind: 'vector', name: kind === LIST ? 'list' : 'dictionary', size: 2 * WORD, members: [] },
      (type) => {
        const value = this.typeAt(within(place, 'element'));
        const members = (): DataType['members'] => [
          { name: 'key', offset: 0, type: this.typeAt(within(place, 'key')) },
          { name: 'value', offset: WORD, type: value },
        ];
        type.target =
          kind === LIST ? value : { kind: 'record', name: 'entry', size: 2 * WORD, members: members() };
      },
    );
  }

  /** A type may lead back to itself, so it is known before it is filled in. */
  private once(id: string, type: DataType, fill: (type: DataType) => void): DataType {
    if (!this.made.has(id)) fill(this.made.set(id, type).get(id)!);
    return this.made.get(id)!;
  }
}
