// What each real table makes of a hash that is not its own.

import { HashColumn } from './column';
import { MERSENNE_61 } from './cpython';
import type { Hasher } from './hasher';

export interface Adoption {
  /** As pseudocode. */
  code: string;
  adopt(hashes: HashColumn): HashColumn;
}

function narrowed(hashes: HashColumn, finish: (low: number) => number): HashColumn {
  const column = new HashColumn(hashes.size, 32);
  for (let key = 0; key < hashes.size; key++) column.low[key] = finish(hashes.low[key]);
  return column;
}

/** As a conversion to a 64-bit type does: a negative number keeps its sign. */
function widened(hashes: HashColumn): HashColumn {
  const column = new HashColumn(hashes.size, 64);
  column.low.set(hashes.low.subarray(0, hashes.size));
  for (let key = 0; key < hashes.size; key++)
    column.high[key] = hashes.bits === 32 && hashes.isSigned ? hashes.low[key] >> 31 : hashes.highOf(key);
  return column;
}

export const asJavaInt: Adoption = {
  code: 'HashMap takes h ^ (h >>> 16)',
  adopt: (hashes) => narrowed(hashes, (hash) => hash ^ (hash >>> 16)),
};

export const as32Bits: Adoption = {
  code: 'take its low 32 bits',
  adopt: (hashes) => narrowed(hashes, (hash) => hash),
};

export const as64Bits: Adoption = { code: 'take its result as 64 bits', adopt: widened };

export const asPythonHash: Adoption = {
  code: 'from 2⁶³ on, take it mod 2⁶¹ − 1; -1 becomes -2',
  adopt(hashes) {
    const column = widened(hashes);
    for (let key = 0; key < column.size; key++) {
      if (column.high[key] >= 0) continue;
      if (!hashes.isSigned) {
        const value = column.value(key) % MERSENNE_61;
        [column.high[key], column.low[key]] = [Number(value >> 32n), Number(value & 0xffffffffn)];
      } else if (column.high[key] === -1 && column.low[key] === -1) column.low[key] = -2;
    }
    return column;
  },
};

export function adopted(hasher: Hasher, adoption: Adoption | undefined): Hasher {
  if (!adoption) return hasher;
  const adopt = (plain: HashColumn): HashColumn => Object.assign(adoption.adopt(plain), { plain });
  return {
    ...hasher,
    code: [hasher.code[0], hasher.code[1], adoption.code],
    hash: async (keys, buckets) => adopt(await hasher.hash(keys, buckets)),
    hashWithChar: hasher.hashWithChar && (async (...args) => adopt(await hasher.hashWithChar!(...args))),
  };
}
