// Runs the user's own hash on the keys of a paused program's table.

import { analyse } from '../../engine/analysis/analyse';
import type { Report } from '../../engine/analysis/report';
import { Corpus } from '../../engine/keys/corpus';
import { mod } from '../../engine/reductions/mod';
import type { Homes } from '../../engine/shape/misplaced';
import { TableModel } from '../../engine/tables/model';
import type { TableOptions } from '../../engine/tables/options';
import type { ReadOptions } from '../../protocol/debugger';
import { planKeys, prepare, type KeyPlan, type Prepared } from '../../system/prepare';

export interface LiveTable {
  keys: readonly string[];
  integers: boolean;
  buckets: number;
  isChained: boolean;
}

export interface HashCheck {
  homes: Homes;
  /** Of a table of the same keys and size, as that hash fills it. */
  report: Report;
}

/** It is kept from stop to stop, so that the function is compiled once. */
export class LiveHash {
  private plan?: KeyPlan;
  private prepared?: Prepared;
  private last?: { id: string; check: HashCheck };

  constructor(readonly request: NonNullable<ReadOptions['hash']>) {}

  async check({ keys, integers, buckets, isChained }: LiveTable): Promise<HashCheck> {
    const id = `${buckets} ${keys.join('\0')}`;
    if (this.last?.id === id) return this.last.check;
    const { hashSource, toolchain } = this.request;
    // The keys are hashed as they are stored, so two that differ in case stay two.
    const capitalised = integers ? [] : keys.filter((key) => key !== key.toLowerCase());
    const given = { integers, ignoreCase: capitalised.length > 0 ? false : undefined };
    if (JSON.stringify(this.plan?.given) !== JSON.stringify(given))
      this.plan = await planKeys(given, { hashSource }, toolchain);
    const corpus = new Corpus(this.plan!.keys);
    for (const id of keys.map((key) => corpus.idOf(key))) corpus.keys.counts[id] = 1;
    corpus.size = corpus.tokens = corpus.keys.size;

    const prepareWith = async (design?: string): Promise<Prepared> => {
      const options: TableOptions = { hashSource, buckets, design };
      return (this.prepared = await prepare(corpus, this.plan!, options, toolchain, this.prepared));
    };
    let { spec, hasher } = await prepareWith(isChained ? 'chaining' : undefined);
    const isLinear =
      spec.design.id === 'linear' &&
      spec.setup?.some(({ what, from }) => what === 'design' && from === 'code') === true;
    if (!isChained && spec.design.layout === 'chains') ({ spec, hasher } = await prepareWith('linear'));
    const model = await TableModel.build(corpus, spec, hasher);
    const { report } = await analyse(model, true);

    // The program may lower a key's case before it hashes it, and store it as it was.
    await model.admit(capitalised.map((key) => ({ key: key.toLowerCase() })));
    const { table, hashes } = model;
    const homes: Homes = {
      of: (key) => [key, key.toLowerCase()].map((form) => table.homeOf(corpus.knownId(form))),
      at: (key, size) => {
        const id = corpus.knownId(key);
        if (table.reduction === mod && !spec.options.asIndex) return mod.home(hashes, id, size);
        // Of a finished index, only the remainders by the divisors of its size are known.
        return buckets % size === 0 ? table.homeOf(id) % size : undefined;
      },
      isFromCode:
        report.setup.some(({ what, from }) => what === 'index' && from === 'code') &&
        spec.program?.assumptions.length === 0,
      isLinear,
    };
    this.last = { id, check: { homes, report } };
    return this.last.check;
  }
}
