// libstdc++'s containers. Debuggers show them through printers that hide their fields, so each is recognised by a
// member, and then described by the layout that the library's ABI fixes.

import { makeType, type Field, type Type } from '../../../engine/graph/types';

/** What a description may ask for. */
export interface Parts {
  name: string;
  size: number;
  word: number;
  /** The type that a pointer among its members points at. */
  pointee(member: string): Promise<Type>;
  /** Its first template argument. `accessor` is an expression of that type, with `_` for the container. */
  argument(accessor: string): Promise<Type>;
}

interface LibraryType {
  name: RegExp;
  words: number;
  /** It has this member, and another library's type of the same name has not. */
  member: string;
  describe(parts: Parts): Type;
}

export const pointerTo = (word: number, target: () => Promise<Type>, name = 'pointer'): Type =>
  makeType({ name, size: word, kind: 'pointer', target });

export const struct = (name: string, size: number, fields: Field[]): Type =>
  makeType({ name, size, kind: 'struct', fields: () => Promise.resolve(fields) });

/** Its links, and then its element. */
function nodeOf(parts: Parts, links: string[], element: string, accessor: string): () => Promise<Type> {
  const { name, word } = parts;
  const make = async (): Promise<Type> => {
    const type = await parts.argument(accessor);
    const offset = links.length * word;
    const link = pointerTo(word, () => node!);
    const fields = links.map((field, index) => ({ name: field, offset: index * word, type: link }));
    return struct(`${name}::node`, offset + type.size, [...fields, { name: element, offset, type }]);
  };
  let node: Promise<Type> | undefined;
  return () => (node ??= make());
}

export const STRING = /^std::(__cxx11::)?(string$|basic_string<char[,>])/;

export const LIBRARY_TYPES: LibraryType[] = [
  {
    name: STRING,
    words: 4,
    member: '_M_string_length',
    describe: ({ name, size }) => makeType({ name, size, kind: 'string' }),
  },
  {
    name: /^std::vector</,
    words: 3,
    member: '_M_impl._M_start',
    describe: (parts) =>
      makeType({
        name: parts.name,
        size: parts.size,
        kind: 'vector',
        target: () => parts.pointee('_M_impl._M_start'),
      }),
  },
  {
    name: /^std::(__cxx11::)?list</,
    words: 3,
    member: '_M_impl._M_node',
    describe: (parts) =>
      makeType({
        name: parts.name,
        size: parts.size,
        kind: 'list',
        target: nodeOf(parts, ['next', 'prev'], 'item', '_.front()'),
      }),
  },
  {
    name: /^std::forward_list</,
    words: 1,
    member: '_M_impl._M_head',
    describe: (parts) => pointerTo(parts.word, nodeOf(parts, ['next'], 'item', '_.front()'), parts.name),
  },
  {
    name: /^std::unique_ptr</,
    words: 1,
    member: '_M_t',
    describe: (parts) => pointerTo(parts.word, () => parts.argument('*_.get()'), parts.name),
  },
  {
    name: /^std::(shared|weak)_ptr</,
    words: 2,
    member: '_M_ptr',
    describe: (parts) => ({
      ...pointerTo(parts.word, () => parts.pointee('_M_ptr'), parts.name),
      size: parts.size,
    }),
  },
  {
    name: /^std::unordered_(multi)?(map|set)</,
    words: 7,
    member: '_M_h._M_buckets',
    describe(parts) {
      const { name, size, word } = parts;
      const bucket = pointerTo(
        word,
        nodeOf(parts, ['next'], 'key', name.includes('set<') ? '*_.begin()' : '_.begin()->first'),
      );
      const buckets = {
        ...pointerTo(word, () => Promise.resolve(bucket)),
        pointsBefore: true,
        repeatsKeys: name.includes('_multi'),
      };
      const integer = makeType({ name: 'size_t', size: word, kind: 'integer' });
      return struct(name, size, [
        { name: 'buckets', offset: 0, type: buckets },
        { name: 'bucket_count', offset: word, type: integer },
        { name: 'element_count', offset: 3 * word, type: integer },
      ]);
    },
  },
];
