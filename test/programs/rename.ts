import { execFileSync } from 'node:child_process';
import { seededRandom } from '../../src/engine/util/numbers';

const KEYWORDS =
  `auto break case char class const continue default do double else enum extern float for if int long main
  namespace new nullptr private public return short signed sizeof static struct switch template typedef union unsigned
  using void volatile while define include bool true false this const_cast static_cast delete throw explicit operator
  __attribute__ unused pragma once ifndef ifdef endif typename try catch friend inline virtual protected goto register`.split(
    /\s+/,
  );
/** A comment, a literal or an included file, which stay as they are; or else a word. */
const TOKEN = /\/\/.*|\/\*[^]*?\*\/|"(?:\\.|[^"])*"|'(?:\\.|[^'])*'|#include.*|\w+/g;

/** Gives each name its own random one, which is the same whenever it is asked for. */
export function randomNames(seed) {
  const [random, names] = [seededRandom(seed), new Map()];
  const letter = () => String.fromCharCode(97 + (random() % 26));
  return (name) => {
    if (!names.has(name)) names.set(name, Array.from({ length: 8 }, letter).join(''));
    return names.get(name);
  };
}

/** Returns what renames a C program's own identifiers, in it or in an expression. Those of its headers stay. */
export function renamer(program, seed, language = 'c') {
  const includes = (program.match(/(?<=^#include *<).*(?=>)/gm) ?? [])
    .map((header) => `#if __has_include(<${header}>)\n#include <${header}>\n#endif\n`)
    .join('');
  const headers = execFileSync('cc', ['-E', '-dD', '-P', '-x', language, '-'], {
    input: includes,
    maxBuffer: 2 ** 26,
    encoding: 'utf8',
  });
  const [kept, rename] = [new Set([...KEYWORDS, ...(headers.match(/\w+/g) ?? [])]), randomNames(seed)];
  // Only C++ has it as a keyword.
  if (language === 'c') kept.delete('delete');
  return (text) =>
    text.replace(TOKEN, (token) => (/^[a-z_]/i.test(token) && !kept.has(token) ? rename(token) : token));
}

/** What renaming must leave as it is, unless it brings a question. */
export const judgementOf = ({ condition, verdict }) =>
  condition === 'uncertain' ? condition : `${condition}, ${verdict}`;

/** The words of Python, Java and JavaScript, and the parts of their libraries that the test programs use. */
const SCRIPT_WORDS = new Set(
  `${KEYWORDS.join(' ')} def self None True False is not in and or elif raise global yield pass len range ord hash
  enumerate print input end append pop KeyError ValueError IndexError package import java util final extends implements
  null boolean Object Optional empty of Math floorMod hashCode equals length Comparable compareTo Override String System
  out println Scanner nextInt NoSuchElementException IllegalStateException let function undefined export interface
  module exports prototype Array flat push find findIndex splice charCodeAt Error console log`.split(/\s+/),
);

/** Renames a script's own identifiers. A private name stays private. */
export function renamedScript(source, seed = 1) {
  const rename = randomNames(seed);
  return source.replace(/"(?:\\.|[^"])*"|'(?:\\.|[^'])*'|get (?=\w+\()|\w+/g, (token) =>
    /^_*[a-z]\w*$/i.test(token) && !token.endsWith('__') && !SCRIPT_WORDS.has(token)
      ? token.match(/^_*/)[0] + rename(token)
      : token,
  );
}
