// Every word that Hashscope looks for in a user's identifiers. A name orders what is tried or offered, and
// may bring or spare a question. A finding always needs what memory or a run shows.

/** `maxHTTPLoad2` and `max_http_load_2` are both max, http, load and 2. */
export function wordsOf(name: string): string[] {
  return (name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+/g) ?? []).map((word) => word.toLowerCase());
}

export interface Hint {
  /** The likeliest first. */
  likely: readonly string[];
  /** One of these outweighs any of those, as in `key_length`. */
  unlikely: readonly string[];
}

const hint = (likely: string, unlikely = ''): Hint => ({
  likely: wordsOf(likely),
  unlikely: wordsOf(unlikely),
});

// A paused program's variables and fields.
export const TABLE = hint('tab bucket hash slot bins entries');
export const ENTRY = hint(
  'head first front root top start key',
  'tail last rear end cur iter free nil old val',
);
export const TAIL = hint('tail last rear back end', 'cur iter free nil sentinel');
export const RING = hint('circ ring', 'string');
export const CAPACITY = hint('cap bucket slot bins mask log alloc m size len', 'base init min old key val');
export const MASK = hint('mask');
export const EXPONENT = hint('log lg exp pow bits');
export const COUNT = hint(
  'count cnt items entries elem size len used n',
  'cap bucket slot max min mask seed load thresh base init collis resize delet height',
);
export const KEY = hint('key name word id first', 'val hash count len keylen size state used second');
export const LENGTH = hint('keylen klen nkey len size n', 'val');
export const OWN_KEY = hint('key', 'count num n len size');
export const KEY_LENGTH = hint('key klen nkey');
export const BACK = hint('prev pred back parent up', 'next succ forward');
export const NEXT = hint('next succ forward');
export const CHAIN = hint('hash chain bucket next');
export const CHILD = hint('left right child kid sib l r');
export const LEFT = hint('left l');
export const STATE = hint('state status flag used occup valid active full ctrl', 'value vals count');
export const DEAD = hint('delet tomb dead remov');
export const VACANT = hint('empty free unused vacant unocc');

/** `len` stands for `length` too, and `mask` for `sizemask`, but `n` only for itself. */
function matches(word: string, stem: string): boolean {
  if (stem.length < 3) return word === stem;
  return stem.length === 3 ? word.startsWith(stem) : word.includes(stem);
}

/** Its place among the likely words. A name with no known word comes after those, and an unlikely one last. */
function placeOf(path: string, { likely, unlikely }: Hint): number {
  for (const name of path.split('.').reverse()) {
    const words = wordsOf(name);
    const has = (stem: string): boolean => words.some((word) => matches(word, stem));
    if (unlikely.some(has)) return likely.length + 1;
    if (likely.some(has)) return likely.findIndex(has);
  }
  return likely.length;
}

export const isLikely = (name: string, hint: Hint): boolean => placeOf(name, hint) < hint.likely.length;
export const isUnlikely = (name: string, hint: Hint): boolean => placeOf(name, hint) > hint.likely.length;

/** The likeliest first. Those that their names do not tell apart keep their order. */
export function byName<T>(items: readonly T[], hint: Hint, nameOf: (item: T) => string = String): T[] {
  return items.toSorted((one, other) => placeOf(nameOf(one), hint) - placeOf(nameOf(other), hint));
}

/** Whether `name` is likelier than every other of `names`. */
export function standsOut(name: string, names: readonly string[], hint: Hint): boolean {
  return names.every((other) => other === name || placeOf(name, hint) < placeOf(other, hint));
}

// The code around a hash, where it is sliced.

/** Tells the names that have one of `parts` in them, or that are one of `wholes`, in any case. */
function spelledWith(parts: string, wholes = ''): (name?: string) => boolean {
  const [within, whole] = [parts, wholes].map((words) => words.split(' ').filter(Boolean));
  return (name = '') =>
    whole.includes(name.toLowerCase()) || within.some((part) => name.toLowerCase().includes(part));
}

export const HASH_PARTS = 'hash djb fnv sdbm murmur crc jenkins adler pjw';
export const INDEX_WORDS = ['bucket', 'index', 'idx', 'slot', 'home'];

export const soundsLike = {
  hash: spelledWith(HASH_PARTS),
  operation: spelledWith(
    '',
    'rehash insert add put get set find search lookup delete del remove create new init free destroy print resize grow contains has exists test dump count size update display show',
  ),
  lookup: spelledWith('check find look search contain get has exist'),
  maker: spelledWith('new create init alloc make setup'),
  initialiser: spelledWith('init'),
  resizer: spelledWith('resize rehash grow expand shrink'),
  prime: spelledWith('prime'),
  table: spelledWith('table bucket map head dict slot hash'),
  link: spelledWith('next link chain tail nxt'),
  key: spelledWith('key str word text'),
  /** Any amount, and then one that can only be a table's. */
  size: spelledWith('size bucket cap slot len mod max room count num', 'm n'),
  tableSize: spelledWith('bucket table cap mod slots room', 'm max limit'),
  /** What may be a key's length, and then what can only be. */
  amount: spelledWith('len size count bytes', 'n sz'),
  length: spelledWith('len'),
  count: spelledWith('count length used size num items entries elem', 'n len'),
  mask: spelledWith('mask'),
  load: spelledWith('load factor'),
  seed: spelledWith('seed salt init', 'h hash hval basis crc k0 k1'),
  secret: spelledWith('secret seed salt'),
  attempt: spelledWith('attempt probe retr', 'i try'),
  counter: spelledWith('', 'i j attempt probe tries'),
  output: (name: string): boolean => /^_*(out|res|ret|dig|dst|dest)|^p?hash/i.test(name),
  containerType: (name: string): boolean => /table|map|dict|^ht/i.test(name),
  /** Each may hold the work of a hash in progress, or be a key. */
  workingType: (name: string): boolean => /list|ctx|context|state|hasher|set\b/i.test(name),
};

// The functions of a table that is checked.

/** What the functions of a table are usually called, or must be in Python. */
const VERB_WORDS = {
  create: ['create', 'new', 'init', 'initialize', 'initialise', 'make', 'setup'],
  insert: ['insert', 'add', 'put', 'set', 'store', 'install', 'load', 'setitem'],
  find: [
    'find',
    'search',
    'lookup',
    'look',
    'get',
    'contains',
    'has',
    'exists',
    'check',
    'retrieve',
    'getitem',
  ],
  delete: ['delete', 'del', 'remove', 'erase', 'discard', 'delitem'],
  count: ['count', 'size', 'length', 'len'],
  free: ['free', 'destroy', 'unload', 'dispose', 'delete'],
  key: ['key', 'id', 'name', 'word', 'first'],
};
/** These say nothing of what a function does. */
const FILLERS = [
  ...['hash', 'table', 'hashtable', 'map', 'hashmap', 'ht', 'key', 'item', 'element', 'entry', 'node'],
  ...['value', 'word', 'data', 'up', 'in', 'into', 'from', 'by'],
];
/** CS50's speller, whose course says that `check` ignores case. */
export const SPELLER_NAMES = { insert: 'load', find: 'check' };

export function suggests(name: string, verb: keyof typeof VERB_WORDS): boolean {
  return wordsOf(name).some((word) => VERB_WORDS[verb].includes(word));
}

/** Whether a name says the verb and nothing else, but for the words that it shares with another. */
export function saysOnly(name: string, verb: keyof typeof VERB_WORDS, sibling = ''): boolean {
  const shared = wordsOf(sibling);
  const words = wordsOf(name).filter((word) => !FILLERS.includes(word) && !shared.includes(word));
  const meant = verb === 'count' ? words.filter((word) => word !== 'get') : words;
  return meant.length === 1 && VERB_WORDS[verb].includes(meant[0]);
}

/** The same things, with those whose names suggest the verb first. */
export function likeliestFirst<T extends { name: string }>(
  things: readonly T[],
  verb: keyof typeof VERB_WORDS,
): T[] {
  const merit = ({ name }: T): number => Number(suggests(name, verb)) + Number(saysOnly(name, verb));
  return things.toSorted((first, second) => merit(second) - merit(first));
}

// The operations of a list, a stack, a queue, a tree, a heap or a trie.

/** Each group of words, with the verbs of which a function by such a name performs one. */
const OPERATION_WORDS: [words: string, verbs: string[]][] = [
  ['insert insertion add push enqueue append prepend', ['insert']],
  ['delete del deletion remove erase pop dequeue extract', ['delete', 'take', 'clear', 'free']],
  ['find search lookup contains', ['find']],
  ['count size length len', ['count']],
  ['print display show traverse inorder preorder postorder', ['print']],
  ['reverse', ['reverse', 'print']],
  ['sort', ['sort', 'print']],
  ['peek', ['peek']],
  ['empty isempty', ['empty', 'clear', 'free']],
  ['clear', ['clear', 'free']],
];
/** These say on what, and not what is done. */
const OPERATION_FILLERS = [
  ...FILLERS,
  ...wordsOf('list linked stack queue tree bst avl heap trie nodes get is at to the of traversal'),
];
/** `insertFront` is an insert, but `printFront` is no print of the whole. */
const END_WORDS = wordsOf('front back first last head tail rear begin beginning beg start end min max');

/** The verbs that a name leaves open, if it says one thing and nothing else. */
export function verbsNamed(name: string): string[] {
  // Python says that this gives every value. Any other `iter` may only make a cursor.
  if (name === '__iter__') return ['print'];
  const words = wordsOf(name.replace(/(pre|post|in)_?order/i, '$1order')).filter(
    (word) => !OPERATION_FILLERS.includes(word),
  );
  const [word, ...others] = words.filter((each) => !END_WORDS.includes(each));
  const verbs = OPERATION_WORDS.find(([known]) => known.split(' ').includes(word))?.[1] ?? [];
  return others.length === 0 && (words.length === 1 || ['insert', 'delete'].includes(verbs[0])) ? verbs : [];
}

export const soundsLikeRotation = (name: string): boolean =>
  wordsOf(name).some((word) => word.startsWith('rotat'));

/** Whether any word of a name is one for this verb. */
export const hints = (name: string, verb: string): boolean =>
  wordsOf(name).some((word) => verbsNamed(word).includes(verb));
