export default class Table {
  #buckets = new Array(8);
  #count = 0;

  #indexOf(key) {
    let code = 0;
    for (let i = 0; i < key.length; i++) {
      code = (code * 31 + key.charCodeAt(i)) % 1000003;
    }
    return code % this.#buckets.length;
  }

  #grow() {
    const pairs = this.#buckets.flat();
    this.#buckets = new Array(2 * this.#buckets.length);
    for (const pair of pairs) {
      (this.#buckets[this.#indexOf(pair[0])] ??= []).push(pair);
    }
  }

  set(key, value) {
    const bucket = (this.#buckets[this.#indexOf(key)] ??= []);
    const pair = bucket.find(([known]) => known === key);
    if (pair) {
      pair[1] = value;
      return;
    }
    bucket.push([key, value]);
    this.#count++;
    if (this.#count > this.#buckets.length) this.#grow();
  }

  get(key) {
    const bucket = this.#buckets[this.#indexOf(key)] ?? [];
    return bucket.find(([known]) => known === key)?.[1];
  }

  has(key) {
    return this.get(key) !== undefined;
  }

  delete(key) {
    const bucket = this.#buckets[this.#indexOf(key)] ?? [];
    const place = bucket.findIndex(([known]) => known === key);
    if (place === -1) return false;
    bucket.splice(place, 1);
    this.#count--;
    return true;
  }

  get size() {
    return this.#count;
  }
}
