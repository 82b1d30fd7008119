// A class template has no functions until it is given types. These declarations give it some.

import type { SourceFunction } from '../../../../engine/program/program';
import { templateParameters } from '../types';
import type { Piece } from './compile';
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

/** Each is tried, and left out if it does not compile. */
export function instancesFor({ program, reading }: Source): Piece[] {
  const keys = ['int', ...(reading.unit.library.includes('class basic_string') ? ['std::string'] : [])];
  const methods = program.functions.filter((func) => func.owner && func.parameters.length > 0);
  const templates = new Map(methods.map((func) => [func.owner!.replace(/<.*>/s, ''), func]));
  const types = [...templates]
    .flatMap(([name, func]) => (classParameters(reading, func).length > 0 ? { name, func } : []))
    .slice(0, MOST_TEMPLATES)
    .flatMap(({ name, func }) =>
      keys.flatMap((key) =>
        [['int'], []].map((value) => {
          const offered = [key, ...value, 'hashscope_hasher', 'hashscope_equality'];
          const needed = classParameters(reading, func).filter(({ hasDefault }, at) => !hasDefault || at === 0);
          return `${name}<${needed.map(({ isType }) => (isType ? (offered.shift() ?? 'int') : SIZE)).join(', ')}>`;
        }),
      ),
    );
  return [...new Set(types)].map((type, id) => ({
    id,
    text: `char hashscope_size_${id}[sizeof(${type})]; ${type} *hashscope_instance_${id};`,
  }));
}

function classParameters({ types }: Source['reading'], { owner }: SourceFunction): ReturnType<typeof templateParameters> {
  const record = types.records.get(owner!.replace(/<.*>/s, '').split('::').at(-1)!);
  // A class inside a template comes with the one around it.
  const isOutermost = record?.parent?.type === 'template_declaration' && !record.closest(({ kind }) => kind === 'class');
  return isOutermost ? templateParameters(record) : [];
}
