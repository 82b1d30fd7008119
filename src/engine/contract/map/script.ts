import type { EmptyValue } from '../../target/target';
import { LEAST_VALUE, VALUE_COUNT } from '../../binding/meaning';
import { scriptLine } from '../../tables/operations';

export interface Operation {
  verb: 'insert' | 'find' | 'update' | 'delete' | 'count' | 'clear';
  /** Empty for a count or a clear. An integer is in decimal. */
  key: string;
  value?: number;
  /** Is stored in place of `value`. */
  emptyValue?: EmptyValue;
}

export type Script = readonly Operation[];

export const insert = (key: string, value?: number): Operation => ({ verb: 'insert', key, value });
export const find = (key: string): Operation => ({ verb: 'find', key });
export const update = (key: string): Operation => ({ verb: 'update', key });
export const remove = (key: string): Operation => ({ verb: 'delete', key });
export const COUNT: Operation = { verb: 'count', key: '' };
export const CLEAR: Operation = { verb: 'clear', key: '' };

export const inserting = (keys: readonly string[]): Operation[] => keys.map((key) => insert(key));
export const isQuestion = ({ verb }: Operation): boolean => verb === 'find' || verb === 'count';

/** Gives each insert another value than those just before it. */
export function withValues(script: Script): Script {
  let stored = 0;
  return script.map(({ verb, key, emptyValue }) =>
    verb === 'insert' || verb === 'update'
      ? { verb, key, value: LEAST_VALUE + (stored++ % VALUE_COUNT), emptyValue }
      : { verb, key },
  );
}

export const lineOf = ({ verb, key }: Operation): string => (key === '' ? verb : scriptLine(verb, key));
export const keysOf = (script: Script): string[] => [...new Set(script.flatMap(({ key }) => key || []))];

/** For a sentence: "insert cat, insert act, find cat". */
export function inBrief(script: Script): string {
  const lines = script.map((operation) =>
    operation.emptyValue === undefined
      ? lineOf(operation)
      : `${lineOf(operation)} with the value ${JSON.stringify(operation.emptyValue)}`,
  );
  if (lines.length <= 6) return lines.join(', ');
  return `${lines.slice(0, 2).join(', ')}, ${lines.length - 4} more operations, ${lines.slice(-2).join(', ')}`;
}
