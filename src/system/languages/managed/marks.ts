// A copy tells its driver where it is by numbers. Each stands for a statement, a condition or a function.

import { calledName, oneLine, type Syntax } from '../../../engine/program/syntax';
import type { Site } from '../../../engine/recording/recording';
import type { Source } from './source';

const CONVERSIONS = ['int', 'float', 'eval', 'Number', 'parseInt', 'parseDouble', 'valueOf'];

export class Marks {
  readonly sites: Site[] = [];
  readonly throwing: number[] = [];
  readonly converting: number[] = [];
  private readonly numbers = new Map<Syntax, number>();

  /** The same node has the same number in every copy. */
  of(source: Source, node: Syntax, text = oneLine(node)): number {
    const known = this.numbers.get(node);
    if (known !== undefined) return known;
    const mark = this.sites.push({ node, text, location: source.locate(node) }) - 1;
    this.numbers.set(node, mark);
    if (['raise_statement', 'throw_statement'].includes(node.type)) this.throwing.push(mark);
    if (node.ofKind('call').some((call) => CONVERSIONS.includes(calledName(call))))
      this.converting.push(mark);
    return mark;
  }
}

/** It can be written twice, since it is only names and fields. */
export function isPlainPlace(node: Syntax): boolean {
  if (node.kind === 'member') return isPlainPlace(node.part('object')!) && !node.text.includes('?.');
  return node.kind === 'name' || node.kind === 'self';
}

/** `[key, value]` is a record, though it is written as a list. */
export const isPair = ({ kind, items }: Syntax): boolean =>
  kind === 'list' &&
  items.length >= 2 &&
  items.length <= 4 &&
  ['name', 'member'].includes(items[0].kind) &&
  items.every(({ type }) => !/splat|spread/.test(type));

/** The names of the fields that a literal object or dictionary has. None, if any of them is computed. */
export function fieldsWritten({ type, items }: Syntax): string[] {
  if (type !== 'object' && type !== 'dictionary') return [];
  const keys = items.map((item) => item.field('key') ?? item.field('name') ?? item);
  const isWord = (key: Syntax): boolean => key.kind !== 'name' && /^(['"]?)[A-Za-z_]\w*\1$/.test(key.text);
  return keys.every(isWord) ? keys.map(({ text }) => text.replace(/['"]/g, '')) : [];
}

/** What a record that has no class is called. */
export const literalName = (fields: readonly string[]): string => `{${fields.toSorted().join(', ')}}`;

/** Nothing, unless it begins its line. */
export function indentOf({ source, start }: Syntax): string | undefined {
  const before = source.slice(source.lastIndexOf('\n', start - 1) + 1, start);
  return /^\s*$/.test(before) ? before : undefined;
}

/** It is a place or a call whose value is taken for true or false. */
export function isTestedForTruth({ kind, role, parent }: Syntax): boolean {
  const isTest =
    role === 'condition' ||
    (parent!.role === 'condition' && parent!.kind === 'group') ||
    /^(!|not|&&|and|\|\||or)$/.test(parent!.operator ?? '');
  return isTest && ['name', 'member', 'subscript', 'call'].includes(kind);
}
