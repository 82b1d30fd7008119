// A class template has no functions until it is given types. Where the program gives it none, these do.

import type { Syntax } from '../../../../engine/program/syntax';
import { templateParameters } from '../types';
import type { Source } from './sources';

const MOST_TEMPLATES = 8;
/** For a template that takes its size. */
const SIZE = '211';

/** The functors that a template may ask for, for any key that is a number or has a `c_str`. */
export const FUNCTORS = `struct hashscope_hasher {
  __SIZE_TYPE__ operator()(long long key) const { return (unsigned)key * 2654435761u >> 1; }
  template <class Text> auto operator()(const Text &key) const -> decltype(key.c_str(), sizeof key) {
    unsigned hash = 2166136261u;
    for (const char *at = key.c_str(); *at; at++) hash = (hash ^ (unsigned char)*at) * 16777619u;
    return hash >> 1;
  }
};
struct hashscope_equality { template <class Key> bool operator()(const Key &a, const Key &b) const { return a == b; } };`;

export interface OpenTemplate {
  name: string;
  /** The declarations to try, in rounds. It is settled by the first round in which one compiles. */
  rounds: string[][];
}

export function openTemplates(sources: readonly Source[], { program, reading }: Source): OpenTemplate[] {
  const isInTemplate = (node: Syntax): boolean =>
    node.closest(({ type }) => type === 'template_declaration') !== undefined;
  const used = sources.flatMap((source) =>
    source.program.root
      .all()
      .flatMap((node) =>
        node.type === 'template_type' && !isInTemplate(node) ? node.field('name')!.text : [],
      ),
  );
  const owners = program.functions.flatMap(({ owner, parameters }) =>
    owner && parameters.length > 0 ? owner.replace(/<.*>/s, '') : [],
  );
  const templates = [...new Set(owners)].flatMap((name) => {
    const record = reading.types.records.get(name.split('::').at(-1)!);
    // A class inside a template comes with the one around it.
    const isOutermost =
      record?.parent?.type === 'template_declaration' && !record.closest(({ kind }) => kind === 'class');
    return isOutermost ? { name, record } : [];
  });
  if (templates.some(({ record }) => used.includes(record.field('name')!.text))) return [];

  const usualKeys = ['int', ...(reading.unit.library.includes('class basic_string') ? ['std::string'] : [])];
  return templates.slice(-MOST_TEMPLATES).map(({ name, record }) => {
    const needed = templateParameters(record).filter(({ hasDefault }, at) => !hasDefault || at === 0);
    const instance = (...first: string[]): string => {
      const offered = [...first, 'hashscope_hasher', 'hashscope_equality'];
      return `${name}<${needed.map(({ isType }) => (isType ? (offered.shift() ?? 'int') : SIZE)).join(', ')}>`;
    };
    const maps = usualKeys.map((key) => instance(key, 'int'));
    const others = [instance('unsigned long', 'int'), ...usualKeys.map((key) => instance(key))].filter(
      (type) => !maps.includes(type),
    );
    const whole = (type: string): string => `template class ${type};`;
    // One method that compiles with no type must not take the others with it.
    const declared = (type: string): string =>
      `char hashscope_size_#[sizeof(${type})]; ${type} *hashscope_instance_#;`;
    return {
      name,
      rounds: [maps.map(whole), others.map(whole), [...maps, ...others.slice(0, 1)].map(declared)],
    };
  });
}
