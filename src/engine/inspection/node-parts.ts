import { range } from '../util/arrays';
import { type Debuggee, fieldAt, type Value } from './debuggee';
import type { Plan } from './guess';

const MOST_CHILDREN = 256;
/** One request for many nodes asks for this many values; beyond it, a debugger takes longer over each. */
const VALUES_PER_REQUEST = 256;
/** Fewer nodes than this are quicker to ask for one by one. */
const FEWEST_NODES = 8;
/** So many failures in a row mean that the debugger does not understand the request. */
const MOST_FAILURES = 8;

/** A value inside a node that the plan needs, with the path that leads to it. */
export interface Part {
  role: 'link' | 'back' | 'key' | 'state';
  path: string;
  value: Value;
}

/**
 * Fetches the parts of nodes. VS Code passes on only about 200 requests a second, so once one node has shown
 * what the parts are, those of many are asked for at once, where the debugger allows it.
 */
export class NodeParts {
  private model?: { node: Value; parts: Part[] };
  private failures = 0;
  private readonly fetched = new Map<string, Part[]>();
  /** Fetched ahead, an enum comes as a number. Its name is learnt by reading one such node singly. */
  private readonly flags = new Map<string, Part>();

  constructor(
    private readonly debuggee: Debuggee,
    private readonly plan: Plan,
  ) {}

  get canFetchAhead(): boolean {
    return this.model !== undefined && this.failures < MOST_FAILURES;
  }

  has(address: string): boolean {
    return this.fetched.has(address);
  }

  /** Chains that are `hops` long already are followed further. One bad pointer fails a request, and its nodes are then read singly. */
  async fetchAhead(addresses: readonly string[], hops: number): Promise<void> {
    const wanted = addresses.filter((address) => !this.has(address));
    if (!this.canFetchAhead || wanted.length === 0 || Math.max(wanted.length, hops) < FEWEST_NODES) return;
    const { node, parts } = this.model!;
    const links = parts.filter(({ role }) => role === 'link');
    const perRequest = Math.ceil(VALUES_PER_REQUEST / parts.length);
    const steps =
      links.length === 1 ? Math.max(0, Math.min(hops, Math.floor(perRequest / wanted.length) - 1)) : 0;
    const requests = range(0, Math.ceil(wanted.length / perRequest)).map(async (index) => {
      const starts = wanted.slice(index * perRequest, (index + 1) * perRequest);
      const nodes = await this.debuggee.readMany({ like: node, starts, parts, link: links[0]?.path, steps });
      this.failures = nodes ? 0 : this.failures + 1;
      for (const [address, values] of nodes ?? [])
        this.fetched.set(
          address,
          parts.map((part, at) => ({ ...part, value: values[at] })),
        );
    });
    await Promise.all(requests);
  }

  /** Undefined if the node cannot be read. */
  async of(node: Value): Promise<Part[] | undefined> {
    const fetched = this.fetched.get(node.address!);
    this.fetched.delete(node.address!);
    const idOf = ({ path, value }: Part): string => `${path} ${value.text}`;
    const named = fetched?.map((part, at) =>
      this.model!.parts[at].value.kind === 'flag' ? this.flags.get(idOf(part)) : part,
    );
    if (named?.every((part) => part !== undefined)) return named;

    const parts = await this.readSingly(node);
    parts?.forEach(
      (part, at) => fetched && part.value.kind === 'flag' && this.flags.set(idOf(fetched[at]), part),
    );
    const isWhole = !this.plan.overview.shape.key || parts?.some(({ role }) => role === 'key');
    if (parts?.length && isWhole && node.expression) this.model ??= { node, parts };
    return parts;
  }

  private async readSingly(node: Value): Promise<Part[] | undefined> {
    const { debuggee, plan } = this;
    const { key, back, kind } = plan.overview.shape;
    const fields = await debuggee.fields(node);
    if (fields.length === 0 || fields.some(({ isUnreadable }) => isUnreadable)) return undefined;

    const parts: Part[] = [];
    for (const name of plan.links) {
      const field = fields.find((candidate) => candidate.name === name);
      if (!field) return undefined;
      const links = field.kind === 'array' ? await debuggee.elements(field, 0, MOST_CHILDREN) : [field];
      if (links.some(({ isUnreadable }) => isUnreadable)) return undefined;
      links.forEach((value, index) =>
        parts.push({ role: 'link', path: value === field ? name : `${name}[${index}]`, value }),
      );
    }
    for (const value of fields) {
      const isState =
        kind === 'slots' && value.name !== key && (value.kind === 'flag' || value.kind === 'integer');
      if (isState || value.name === back)
        parts.push({ role: isState ? 'state' : 'back', path: value.name, value });
    }
    const value = key && (await fieldAt(debuggee, fields, key));
    return value ? [...parts, { role: 'key', path: this.accessTo(fields, key), value }] : parts;
  }

  /** `item.name` as C writes it, which is `item->name` if the item is a pointer. */
  private accessTo(fields: readonly Value[], path: string): string {
    const isIndirect = fields.some(({ name, kind }) => kind === 'pointer' && path.startsWith(`${name}.`));
    return isIndirect ? path.replace('.', '->') : path;
  }
}
