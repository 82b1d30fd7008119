import { readFileSync } from 'node:fs';

const [task, file] = process.argv.slice(2);
const bytes = Buffer.from(readFileSync(file));

/** `words` is what a user would script for prose; `lines` for a list of keys. */
function count() {
  const started = performance.now();
  const text = bytes.toString();
  const counts = new Map();
  for (const key of task === 'lines' ? text.split('\n') : text.match(/[\p{L}\p{N}]+(?:['’][\p{L}\p{N}]+)*/gu))
    counts.set(key, (counts.get(key) ?? 0) + 1);
  counts.delete('');
  return { ms: performance.now() - started, keys: counts.size };
}

function operations() {
  const best = { insert: Infinity, find: Infinity, update: Infinity, delete: Infinity, check: 0 };
  for (let round = 0; round < 15; round++) {
    const map = new Map();
    let sum = 0;
    const time = (name, work) => {
      // New strings each time: a string remembers its hash.
      const keys = bytes.toString().trimEnd().split('\n');
      const started = performance.now();
      work(keys);
      best[name] = Math.min(best[name], performance.now() - started);
    };
    time('insert', (keys) => {
      for (const key of keys) map.set(key, 1);
    });
    time('find', (keys) => {
      for (const key of keys) sum += map.get(key);
    });
    time('update', (keys) => {
      for (const key of keys) map.set(key, 2);
    });
    time('delete', (keys) => {
      for (const key of keys) map.delete(key);
    });
    best.check = sum + map.size;
  }
  return best;
}

console.log(JSON.stringify(task === 'operations' ? operations() : count()));
