import { MAX_INSPECTED_BUCKETS, MAX_INSPECTED_NODES } from '../limits';
import { addNew } from '../util/arrays';
import { fieldAt, isNull, NULL, type Debuggee, type Value } from './debuggee';
import type { Plan } from './guess';
import type { Batch, ReadNode } from './snapshot';

const BUCKETS_PER_PAGE = 256;
/** Requests that are out at once: a round trip costs more than its answer. */
const AT_ONCE = 64;
/** A debugger describes a node by its whole path from the variable, so a long path is started afresh from an address. */
const LONGEST_PATH = 32;
const MOST_CHILDREN = 256;
/** No allocator returns an address that is not a multiple of this. */
const NODE_ALIGNMENT = 4;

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
  private isCapped = false;

  constructor(
    private readonly debuggee: Debuggee,
    private readonly plan: Plan,
  ) {}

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
    for (let start = 0; start < buckets; start += BUCKETS_PER_PAGE) {
      const elements = isTable
        ? await this.debuggee.elements(entry!, start, Math.min(BUCKETS_PER_PAGE, buckets - start))
        : [entry!];
      const firsts = await Promise.all(
        elements.map((element, index) => this.firstNode(element, start + index)),
      );
      this.batch.heads.push(...firsts.map(({ address }) => address!));
      const queue = firsts.map((value) => ({ value, hops: 0 }));
      while (queue.length > 0) {
        this.isCapped = this.seen.size > MAX_INSPECTED_NODES;
        if (this.isCapped || !goesOn(isTable ? start / buckets : this.seen.size / MAX_INSPECTED_NODES))
          return;
        const wave = queue.splice(0, AT_ONCE).filter(({ value }) => addNew(this.seen, value.address!));
        for (const onward of await Promise.all(wave.map((pending) => this.readNode(pending))))
          queue.push(...onward);
      }
    }
    this.batch.isComplete = !entry || !isTable || buckets === overview.buckets;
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
    const { debuggee, plan } = this;
    const { key, back, kind } = plan.overview.shape;
    const address = value.address!;
    const fresh =
      hops >= LONGEST_PATH && this.anyLink ? await debuggee.pointerLike(this.anyLink, address) : undefined;
    const isMisaligned = value.kind === 'pointer' && parseInt(address.slice(-1), 16) % NODE_ALIGNMENT !== 0;
    const fields = isMisaligned ? [] : await debuggee.fields(fresh ?? value);
    const linkFields = plan.links.flatMap((name) => fields.find((field) => field.name === name) ?? []);
    const links = (
      await Promise.all(
        linkFields.map((link) =>
          link.kind === 'array' ? debuggee.elements(link, 0, MOST_CHILDREN) : Promise.resolve([link]),
        ),
      )
    ).flat();
    if (
      fields.length === 0 ||
      linkFields.length < plan.links.length ||
      [...fields, ...links].some(({ isUnreadable }) => isUnreadable)
    ) {
      this.batch.nodes.push({ address, isUnreadable: true, links: [] });
      return [];
    }

    this.anyLink ??= links.find(({ expression }) => expression);
    this.linkNames ??= links.map(({ name }) => name);
    const isSmall = (field: Value): boolean =>
      field.name !== key && (field.kind === 'flag' || field.kind === 'integer');
    const keyParts = await this.keyOf(key ? await fieldAt(debuggee, fields, key) : undefined);
    this.batch.nodes.push({
      address,
      ...keyParts,
      links: links.map((link) => link.address!),
      back: fields.find(({ name }) => name === back)?.address,
      states:
        kind === 'slots'
          ? fields.filter(isSmall).map((field) => [field.name, field.text!, field.kind === 'flag'])
          : undefined,
    });
    return links
      .filter((link) => !isNull(link))
      .map((link) => ({ value: link, hops: hops >= LONGEST_PATH ? 1 : hops + 1 }));
  }

  private async keyOf(value?: Value): Promise<Pick<ReadNode, 'key' | 'keyKind' | 'keyAddress'>> {
    if (!value || value.isUnreadable || isNull(value)) return {};
    if (value.kind === 'integer' || value.kind === 'flag')
      return { key: value.text, keyKind: /^(true|false)$/.test(value.text!) ? 'flag' : 'integer' };
    const { text, isCut, address } = value.kind === 'text' ? await this.debuggee.spelled(value) : value;
    return { key: text, keyKind: isCut ? 'cut' : 'text', keyAddress: address };
  }
}
