// A design of the grid takes a hash as wide as it comes. A real table reads particular bits: Rust's takes its tags from
// the top of 64, and Java's its index from the bottom of 32. So a hash is tried in the model of that table.

import { hashesFor } from '../hashes/registry';
import { presets } from '../tables/presets';
import { lookUp } from '../util/errors';
import { formatCost } from '../util/format';
import { LANGUAGE_TABLES, type LanguageTable } from './languages';
import { measureTable, MOST_KEYS_GROWN, type Figures } from './measure';
import { loadOf, type ComparisonPlan, type Contender } from './plan';
import type { Advice } from './row';

/** Tries hashes in real tables, on the first `count` keys at most. */
export class RealTables {
  /** That of the language of the user's own function. */
  readonly usersTable?: LanguageTable;
  /** No hash was left out of the comparison, so any may be advised. */
  readonly isOpen: boolean;
  private readonly own?: Contender;
  private readonly count: number;
  private readonly measured = new Map<string, Figures>();

  constructor(
    private readonly plan: ComparisonPlan,
    count: number,
  ) {
    const { contenders, corpus } = plan;
    this.count = Math.min(count, MOST_KEYS_GROWN);
    // A function that is tied to one size cannot go into a table that grows.
    this.own = contenders.find(({ definition, options }) => !definition && options.buckets === undefined);
    const file = this.own?.options.hashSource?.replace(/(\.\w+):[^/\\]*$/, '$1');
    this.usersTable = LANGUAGE_TABLES.find(({ files }) => files.test(file ?? ''));
    this.isOpen =
      contenders.filter(({ definition }) => definition).length === hashesFor(corpus.keys.kind).length;
  }

  suits(contender: Contender, table: LanguageTable): boolean {
    return this.measure(contender, table).hashVerdict === 'good';
  }

  /** A line for the user's language or, if that is not known, for each common one. */
  advise(): Advice[] {
    if (!this.isOpen) return [];
    const tables = this.usersTable ? [this.usersTable] : LANGUAGE_TABLES.filter(({ isCommon }) => isCommon);
    return tables.flatMap((table) => this.adviseOn(table) ?? []);
  }

  private adviseOn(table: LanguageTable): Advice | undefined {
    const offers = [
      ...(this.usersTable ? [{ contender: this.own!, name: 'your hash', how: 'It suits this table.' }] : []),
      ...table.offers.flatMap(({ hash, name, how }) => {
        const contender = this.plan.contenders.find(({ definition }) => definition?.id === hash);
        return contender ? [{ contender, name, how }] : [];
      }),
    ];
    const best = offers.find(({ contender }) => this.suits(contender, table));
    if (!best) return undefined;
    const [first] = offers;
    const { ratio = 1 } = this.measure(first.contender, table);
    const harm = ratio > 1 ? `a lookup costs ${formatCost(ratio)} times the ideal` : 'too many keys collide';
    return {
      topic: `In ${table.language}`,
      language: table.language,
      choice: `${table.table} with ${best.name}`,
      reason: best === first ? best.how : `With ${first.name}, ${harm} there. ${best.how}`,
    };
  }

  private measure(contender: Contender, { preset }: LanguageTable): Figures {
    const name = `${contender.label} ${preset}`;
    if (!this.measured.has(name)) {
      const { adoption, options } = lookUp(presets, preset, 'preset');
      const given = contender.hashes(this.count);
      const hashes = contender.label === options.hash ? given : adoption!.adopt(given);
      this.measured.set(name, measureTable({ preset }, hashes, loadOf(this.plan, this.count)));
    }
    return this.measured.get(name)!;
  }
}
