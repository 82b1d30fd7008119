// Where in a JSON file a value stands. Records repeat their names, so each place is worked out once, and then found
// by the bytes of its name.

import type { Block } from '../block';
import { tokenText, type Spelling } from './json-scanner';

/** As a step of a path: every member of an object. A path that ends in it means their names. */
export const ANY_NAME = '*';
const MOST_NAMES_REMEMBERED = 64;

export function normalisePath(path: string): string {
  return path
    .replace(/^\$(?=[.[]|$)|\[\*?\]/g, '')
    .replace(/\[(\d+)\]/g, '.$1')
    .replace(/^\.+/, '');
}

export function joinPath(path: string, name: string): string {
  return path === '' ? name : `${path}.${name}`;
}

const leadsTo = (path: string, wanted: string): boolean =>
  path === '' || wanted === path || wanted.startsWith(`${path}.`);

/** The paths that are looked for. With `isSurvey`, every other place is told apart too. */
export interface Search {
  wanted: readonly string[];
  isSurvey: boolean;
}

export class Place {
  /** Indexes of the wanted paths that end here with a value, and of those that end here with a name. */
  readonly values: number[] = [];
  readonly names: number[] = [];
  readonly leadsToWanted: boolean;
  private readonly members: { name: Uint8Array; place: Place }[] = [];
  private nextMember = 0;
  /** The place of every member, if their names make no difference. */
  private readonly anyMember?: Place;
  private readonly items = new Map<number, Place>();
  private unnumberedItem?: Place;

  /** `path` names it by properties alone, and `indexedPath` with array indexes too, while that may matter. */
  constructor(
    private readonly search: Search,
    readonly path = '',
    private readonly indexedPath: string | null = '',
  ) {
    const { wanted, isSurvey } = search;
    wanted.forEach((other, at) => {
      if (other === path || other === indexedPath)
        (path.split('.').at(-1) === ANY_NAME ? this.names : this.values).push(at);
    });
    this.leadsToWanted = wanted.some(
      (other) => leadsTo(path, other) || (indexedPath !== null && leadsTo(indexedPath, other)),
    );
    if (!this.leadsToWanted && !isSurvey) this.anyMember = this.unnumberedItem = this;
    else if (wanted.some((other) => leadsTo(joinPath(path, ANY_NAME), other)))
      this.anyMember = this.named(ANY_NAME);
    if (this.unnumberedItem || indexedPath === null) {
      this.unnumberedItem = this;
      return;
    }
    for (const other of wanted.filter((other) => leadsTo(indexedPath, other))) {
      const [, index] = /^\.?(\d+)(\.|$)/.exec(other.slice(indexedPath.length)) ?? [];
      if (index) this.items.set(Number(index), new Place(search, path, joinPath(indexedPath, index)));
    }
  }

  member(block: Block, start: number, end: number, spelling: Spelling): Place {
    if (this.anyMember) return this.anyMember;
    const { members } = this;
    // Members come in the same order in most records, so the search goes on from the last one found.
    for (let tried = 0; tried < members.length; tried++) {
      if (this.nextMember >= members.length) this.nextMember = 0;
      const { name, place } = members[this.nextMember++];
      if (name.length === end - start && isAt(name, block.bytes, start)) return place;
    }
    const place = this.named(tokenText(block, start, end, spelling));
    if (members.length < MOST_NAMES_REMEMBERED) members.push({ name: block.bytes.slice(start, end), place });
    return place;
  }

  item(index: number): Place {
    const numbered = this.items.size > 0 ? this.items.get(index) : undefined;
    return numbered ?? (this.unnumberedItem ??= new Place(this.search, this.path, null));
  }

  private named(name: string): Place {
    const { search, path, indexedPath } = this;
    // An empty name would leave the path as it is, and so pass for the object itself.
    const step = name === '' && path === '' ? '""' : name;
    return new Place(search, joinPath(path, step), indexedPath === null ? null : joinPath(indexedPath, step));
  }
}

function isAt(name: Uint8Array, bytes: Uint8Array, start: number): boolean {
  for (let at = 0; at < name.length; at++) if (name[at] !== bytes[start + at]) return false;
  return true;
}
