import { MAX_JSON_DEPTH } from '../../limits';
import { range } from '../../util/arrays';
import { InputError } from '../../util/errors';
import { listSome, quote } from '../../util/format';
import { Block } from '../block';
import { commentHeader } from './comments';
import { normalisePath, Place } from './json-paths';
import { JsonScanner, tokenText, type JsonHandler, type Spelling } from './json-scanner';
import type { Splitter } from './splitter';

const MOST_PATHS_SAMPLED = 200;
const [PATHS_LISTED, BYTES_LISTED] = [12, 2 ** 17];

/** An open object or array. */
interface Container {
  place: Place;
  /** How many items an array has had. It is −1 in an object. */
  items: number;
  /** `met` as it was when this was opened. */
  metBefore: number;
}

/** Nothing, if the block has only comments so far. */
export function beginsAsJson(block: Block): boolean | undefined {
  const first = block.bytes.subarray(commentHeader(block).end, block.length).find((byte) => byte > 0x20);
  return first === undefined ? undefined : first === 0x7b || first === 0x5b;
}

/** Finds the values at some paths, such as `user.id`, of a JSON or JSON Lines file. A path passes through arrays. */
export abstract class JsonSplitter implements Splitter, JsonHandler {
  protected readonly wanted: string[];
  protected block = Block.of('');
  private readonly scanner = new JsonScanner(this);
  private readonly containers: Container[];
  private depth = 0;
  private member: Place;
  private readonly matched: boolean[] = [];
  /** The wanted values and the rows without one that there have been. */
  private met = 0;
  /** The start of the source, from which a message can list its fields. */
  private readonly head = new Block('');

  constructor(
    private readonly fields: readonly string[],
    isSurvey = false,
  ) {
    this.wanted = fields.map(normalisePath);
    const place = (this.member = new Place({ wanted: this.wanted, isSurvey }));
    this.containers = range(0, MAX_JSON_DEPTH + 1).map(() => ({ place, items: 0, metBefore: 0 }));
  }

  /** `path` counts among those that are wanted. */
  protected acceptValue?(path: number, start: number, end: number, spelling: Spelling): void;
  /** Told of every value and name, wanted or not. */
  protected meetValue?(path: string, start: number, end: number, spelling: Spelling): void;
  protected meetName?(objectPath: string, start: number, end: number, spelling: Spelling): void;
  /** An object or an array has ended. */
  protected closed?(path: string): void;
  /** A record has ended that had none of the wanted values. */
  protected missed?(): void;

  split(block: Block): number {
    this.block = block;
    if (block.offset === 0) {
      this.head.length = 0;
      this.head.append(block.bytes.subarray(0, Math.min(block.length, BYTES_LISTED)));
    }
    const consumed = this.scanner.scan(block);
    const missing = this.fields.find((_, at) => !this.matched[at]);
    if (block.isLast && missing !== undefined) {
      this.head.isLast = block.offset + block.length === this.head.length;
      const paths = [...sampleJson(this.head, 0).values.keys()].map((path) => quote(path || '$'));
      const known =
        paths.length > 0 ? `Its fields are ${listSome(paths, PATHS_LISTED)}.` : 'It has no values.';
      throw new InputError(`${block.sourceName} has no value at ${quote(missing)}. ${known}`);
    }
    return consumed;
  }

  open(isArray: boolean): void {
    const place = this.nextPlace();
    const container = this.containers[++this.depth];
    container.place = place;
    container.items = isArray ? 0 : -1;
    container.metBefore = this.met;
  }

  close(): void {
    const { place, items, metBefore } = this.containers[this.depth--];
    const isRecord = items < 0 && this.containers[this.depth].items >= 0;
    if (isRecord && place.leadsToWanted && this.met === metBefore) {
      this.met++;
      this.missed?.();
    }
    this.closed?.(place.path);
  }

  name(start: number, end: number, spelling: Spelling): void {
    const { place } = this.containers[this.depth];
    this.member = place.member(this.block, start, end, spelling);
    this.meetName?.(place.path, start, end, spelling);
    if (this.member.names.length > 0) this.accept(this.member.names, start, end, spelling);
  }

  value(start: number, end: number, spelling: Spelling): void {
    const place = this.nextPlace();
    this.meetValue?.(place.path, start, end, spelling);
    if (place.values.length > 0) this.accept(place.values, start, end, spelling);
  }

  private accept(paths: number[], start: number, end: number, spelling: Spelling): void {
    this.met++;
    for (const path of paths) {
      this.matched[path] = true;
      this.acceptValue?.(path, start, end, spelling);
    }
  }

  /** The items of an outermost array are records, as lines are, so their indexes are no part of a path. */
  private nextPlace(): Place {
    const container = this.containers[this.depth];
    if (container.items < 0) return this.member;
    return this.depth <= 1 ? container.place : container.place.item(container.items++);
  }
}

export interface JsonSample {
  values: Map<string, string[]>;
  /** For the path of each object: the names of its members, with repeats. */
  names: Map<string, string[]>;
  /** How many objects or arrays have ended at each path. */
  ended: Map<string, number>;
}

class Sampler extends JsonSplitter implements JsonSample {
  readonly values = new Map<string, string[]>();
  readonly names = new Map<string, string[]>();
  readonly ended = new Map<string, number>();

  constructor(
    private readonly most: number,
    fields: string[],
  ) {
    super(fields, true);
  }

  protected override meetValue(path: string, start: number, end: number, spelling: Spelling): void {
    this.keep(this.values, path, spelling === 'null' ? '' : tokenText(this.block, start, end, spelling));
  }

  protected override meetName(path: string, start: number, end: number, spelling: Spelling): void {
    this.keep(this.names, path, tokenText(this.block, start, end, spelling));
  }

  protected override closed(path: string): void {
    this.ended.set(path, (this.ended.get(path) ?? 0) + 1);
  }

  private keep(lists: Map<string, string[]>, path: string, text: string): void {
    if (!lists.has(path) && lists.size < MOST_PATHS_SAMPLED) lists.set(path, []);
    const list = lists.get(path);
    if (text && list && list.length < this.most) list.push(text);
  }
}

/** The paths of a file's first part, each with up to `most` texts. `anyName` is a path that ends in `*`. */
export function sampleJson(sample: Block, most: number, anyName?: string): JsonSample {
  const sampler = new Sampler(most, anyName === undefined ? [] : [anyName]);
  sampler.split(sample);
  return sampler;
}
