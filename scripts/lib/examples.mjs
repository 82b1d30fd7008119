import { cp, readFile, writeFile } from 'node:fs/promises';
import wordListPath from 'word-list';

const lines = (count, lineAt) => `${Array.from({ length: count }, (_, index) => lineAt(index)).join('\n')}\n`;

export function ordersCsv(count) {
  const regions = ['north', 'south', 'east', 'west'];
  const row = (index) =>
    `ORD-2026-${String(1_000_000 + 7 * index).slice(1)}${index % 7},${regions[(index * index) % 4]},${(((index * 7919) % 20_000) / 100 + 5).toFixed(2)}`;
  return `order_id,region,total\n${lines(count, row)}`;
}

/** The written examples, and the generated ones that are too dull to keep in the repository. */
export async function writeExamples(folder) {
  await cp('examples', folder, { recursive: true });
  const words = (await readFile(wordListPath, 'utf8')).split('\n');
  await writeFile(
    `${folder}/words.txt`,
    lines(50_000, (index) => words[Math.floor((index * words.length) / 50_000)]),
  );
  await writeFile(
    `${folder}/addresses.txt`,
    lines(4096, (index) => `0x${(0x7f0000000000 + 64 * index).toString(16)}`),
  );
  await writeFile(`${folder}/orders.csv`, ordersCsv(10_000));
}
