// It asks for its size as a page in a browser would.
/* global prompt */
const SIZE = Number(prompt('Buckets'));
const rows = Array.from({ length: SIZE }, () => []);

function hash(word) {
  let total = 0;
  for (const letter of word) total = (Math.imul(total, 31) + letter.charCodeAt(0)) >>> 0;
  return total % SIZE;
}

function add(word) {
  rows[hash(word)].push(word);
}

add('cat');
