// The size is typed in before the class is declared.
import { createInterface } from 'node:readline/promises';

const terminal = createInterface({ input: process.stdin, output: process.stdout });
const count = Number(await terminal.question('Buckets: '));

class Words {
  constructor({ sizes }) {
    this.size = sizes.first;
    this.rows = Array.from({ length: this.size }, () => []);
  }

  hash(word) {
    let total = 0;
    for (const letter of word) total = (Math.imul(total, 31) + letter.charCodeAt(0)) >>> 0;
    return total % this.size;
  }
}

const words = new Words({ sizes: { first: count } });
console.log(words.hash('cat'));
