// Sound. Nothing here shows what an alphabet is.
export class Words {
  private rows: string[][] = Array.from({ length: 101 }, () => []);

  constructor(private alphabet: Map<string, number>) {}

  hash(word: string): number {
    let total = 0;
    for (const letter of word) total = (total * 31 + this.alphabet.get(letter)!) % this.rows.length;
    return total;
  }
}
