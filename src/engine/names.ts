// Every word that Hashscope looks for in a user's identifiers. A name only orders what is tried or offered.

/** `maxHTTPLoad2` and `max_http_load_2` are both max, http, load and 2. */
export function wordsOf(name: string): string[] {
  return (name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+/g) ?? []).map((word) => word.toLowerCase());
}

/** What the functions of a table are usually called. */
const VERB_WORDS = {
  create: ['create', 'new', 'init', 'initialize', 'initialise', 'make', 'setup'],
  insert: ['insert', 'add', 'put', 'set', 'store', 'install', 'load'],
  find: ['find', 'search', 'lookup', 'look', 'get', 'contains', 'has', 'exists', 'check', 'retrieve'],
  delete: ['delete', 'del', 'remove', 'erase', 'discard'],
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
  const meant = words.length > 1 ? words.filter((word) => word !== 'get') : words;
  return meant.length === 1 && VERB_WORDS[verb].includes(meant[0]);
}

/** The same things, with those whose names suggest the verb first. */
export function likeliestFirst<T extends { name: string }>(things: readonly T[], verb: keyof typeof VERB_WORDS): T[] {
  const merit = ({ name }: T): number => Number(suggests(name, verb)) + Number(saysOnly(name, verb));
  return things.toSorted((first, second) => merit(second) - merit(first));
}
