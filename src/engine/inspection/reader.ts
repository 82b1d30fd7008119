import { MAX_INSPECTED_BUCKETS, MAX_INSPECTED_NODES } from '../limits';
import { addNew } from '../util/arrays';
import { fieldAt, isNull, NULL, type Debuggee, type Value } from './debuggee';
import type { Plan } from './guess';
import { NodeParts, type Part } from './node-parts';
import type { Batch, ReadNode } from './snapshot';

/** The first page of buckets is small, so that the first picture comes soon. */
const [FIRST_PAGE, PAGE] = [128, 4096];
/** Nodes that are read at once, singly or fetched ahead: a round trip costs more than its answer. */
const [SMALL_WAVE, LARGE_WAVE] = [16, 256];
/** A debugger describes a node by its whole path from the variable, so a long path is started afresh from an address. */
const LONGEST_PATH = 32;

/** No allocator returns an address that is not a multiple of this. */
const NODE_ALIGNMENT = 4;

type Page = [start: number, elements: Value[]];

interface Pending {
  value: Value;
  hops: number;
}

/** Reads each node once, however often it is pointed at. */
export class Reader {
  private readonly seen = new Set<string>([NULL]);
  private batch: Batch = { heads: [], nodes: [], isComplete: false };
  private linkNames?: string[];
  private anyLink?: Value;
  private readonly parts: NodeParts;

  constructor(
    private readonly debuggee: Debuggee,
    private readonly plan: Plan,
  ) {
    this.parts = new NodeParts(debuggee, plan);
  }

  /** What has been read since this was last called. */
  take(): Batch {
    const { batch } = this;
    this.batch = { heads: [], nodes: [], isComplete: batch.isComplete };
    return { ...batch, linkNames: this.linkNames };
  }

  /** `goesOn` is told the share done so far, as well as that is known. */
  async read(goesOn: (share: number) => boolean): Promise<void> {
    const { entry, overview } = this.plan;
    const isTable = overview.shape.kind === 'chains' || overview.shape.kind === 'slots';
    const buckets = entry ? Math.min(isTable ? overview.buckets : 1, MAX_INSPECTED_BUCKETS) : 0;
    for await (const [start, elements] of this.pages(buckets, isTable)) {
      const firsts = await Promise.all(
        elements.map((element, index) => this.firstNode(element, start + index)),
      );
      this.batch.heads.push(...firsts.map(({ address }) => address!));
      const queue = firsts.filter((value) => !isNull(value)).map((value) => ({ value, hops: 0 }));
      do {
        const wave = queue
          .splice(0, this.parts.canFetchAhead ? LARGE_WAVE : SMALL_WAVE)
          .filter(({ value }) => addNew(this.seen, value.address!));
        await this.parts.fetchAhead(
          wave.map(({ value }) => value.address!),
          wave[0]?.hops ?? 0,
        );
        for (const onward of await Promise.all(wave.map((pending) => this.readNode(pending))))
          queue.push(...onward);
        const share = isTable ? start / buckets : this.seen.size / MAX_INSPECTED_NODES;
        const isDone = queue.length === 0 && start + elements.length >= buckets;
        if (!isDone && (this.seen.size > MAX_INSPECTED_NODES || !goesOn(share))) return;
      } while (queue.length > 0);
    }
    this.batch.isComplete = !entry || !isTable || buckets === overview.buckets;
  }

  /** After the first, each page is asked for while the nodes of the one before are read. */
  private async *pages(buckets: number, isTable: boolean): AsyncGenerator<Page> {
    const entry = this.plan.entry!;
    const request = (start: number, count: number): Promise<Value[]> =>
      this.debuggee.elements(entry, start, Math.min(count, buckets - start));
    if (buckets > 0) yield [0, isTable ? await request(0, FIRST_PAGE) : [entry]];
    let ahead: Promise<Value[]> | undefined;
    for (let start = FIRST_PAGE; start < buckets; start += PAGE) {
      const page = await (ahead ?? request(start, PAGE));
      if (start + PAGE < buckets) ahead = request(start + PAGE, PAGE);
      // Nobody waits for it if the read is cancelled.
      ahead?.catch(() => undefined);
      yield [start, page];
    }
  }

  /** A slot that is not a pointer is given a name in place of an address. */
  private async firstNode(element: Value, index: number): Promise<Value> {
    const { head } = this.plan.overview.shape;
    const inner =
      head && !isNull(element)
        ? await fieldAt(this.debuggee, await this.debuggee.fields(element), head)
        : element;
    const value = inner && !inner.isUnreadable ? inner : element;
    if (value.kind === 'pointer' && value.address) return value;
    if (value.kind === 'struct')
      return {
        ...value,
        address:
          value.address ??
          (await this.debuggee.evaluate(`&(${value.expression})`))?.address ??
          `slot ${index}`,
      };
    const node = {
      address: `slot ${index}`,
      links: [],
      isUnreadable: value.isUnreadable,
      ...(await this.keyOf(value)),
    };
    this.seen.add(node.address);
    this.batch.nodes.push(node);
    return { ...value, address: node.address };
  }

  private async readNode({ value, hops }: Pending): Promise<Pending[]> {
    const address = value.address!;
    const isFar = hops > 0 && hops % LONGEST_PATH === 0 && !this.parts.has(address);
    const fresh = isFar && this.anyLink ? await this.debuggee.pointerLike(this.anyLink, address) : undefined;
    const isMisaligned = value.kind === 'pointer' && parseInt(address.slice(-1), 16) % NODE_ALIGNMENT !== 0;
    const parts = isMisaligned ? undefined : await this.parts.of(fresh ?? value);
    if (!parts) {
      this.batch.nodes.push({ address, isUnreadable: true, links: [] });
      return [];
    }

    const valuesOf = (wanted: Part['role']): Value[] =>
      parts.filter(({ role }) => role === wanted).map((part) => part.value);
    const links = valuesOf('link');
    this.anyLink ??= links.find(({ expression }) => expression);
    this.linkNames ??= links.map(({ name }) => name);
    const keyParts = await this.keyOf(valuesOf('key').at(0));
    this.batch.nodes.push({
      address,
      ...keyParts,
      links: links.map((link) => link.address!),
      back: valuesOf('back').at(0)?.address,
      states: valuesOf('state').map(({ name, text, kind }) => [name, text!, kind === 'flag']),
    });
    return links.filter((link) => !isNull(link)).map((link) => ({ value: link, hops: hops + 1 }));
  }

  private async keyOf(value?: Value): Promise<Pick<ReadNode, 'key' | 'keyKind' | 'keyAddress'>> {
    if (!value || value.isUnreadable || isNull(value)) return {};
    if (value.kind === 'integer' || value.kind === 'flag')
      return { key: value.text, keyKind: /^(true|false)$/.test(value.text!) ? 'flag' : 'integer' };
    const { text, isCut, address } = value.kind === 'text' ? await this.debuggee.spelled(value) : value;
    return { key: text, keyKind: isCut ? 'cut' : 'text', keyAddress: address };
  }
}
