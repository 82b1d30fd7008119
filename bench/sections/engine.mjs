import assert from 'node:assert/strict';
import { distinctKeys, oneLetter, prose, proseStart, repeatedProse, sortedWords } from '../inputs.mjs';
import { ms, printTable, programs, race, times } from '../measure.mjs';

const ours = (task, file, options = {}) => [...programs.hashscope(), task, file, JSON.stringify(options)];
const megabytes = (bytes) => `${Math.round(bytes / 1e6)} MB`;

export function counting() {
  const inputs = [
    ['20 MB of prose', prose(), 'words'],
    ['A million distinct keys', distinctKeys(1e6), 'lines'],
  ];
  const rows = inputs.map(([name, file, split]) => {
    const peers = [programs.map(), programs.cpp()].filter(Boolean).map((peer) => [...peer, split, file]);
    const [own, map, cpp] = race([ours('count', file, { split }), ...peers], 11);
    assert.equal(own.keys, map.keys);
    const beside = (peer) => (peer ? `${ms(peer.ms)} (${times(peer.ms / own.ms)})` : 'no compiler');
    return [name, ms(own.ms), beside(map), beside(cpp)];
  });
  printTable('Bytes to finished report', ['Input', 'Hashscope', '`Map`', '`std::unordered_map`'], rows);
}

export function operations() {
  const file = distinctKeys(1e5);
  const names = ['insert', 'find', 'update', 'delete'];
  const all = {
    '`std::unordered_map`': programs.cpp(),
    Hashscope: programs.hashscope(),
    '`Map`': programs.map(),
    'Java `HashMap`': programs.java(),
    'Python `dict`': programs.python(),
  };
  const present = Object.entries(all).filter(([, program]) => program);
  const results = race(
    present.map(([, program]) => [...program, 'operations', file]),
    5,
  );
  const rows = results.map((result, index) => {
    assert.equal(result.check, 1e5);
    return [
      present[index][0],
      ...names.map((name) => `${ms(result[name])} (${times(results[0][name] / result[name])})`),
    ];
  });
  printTable('100,000 string keys', ['Table', ...names], rows);
}

export function badHashes() {
  const file = distinctKeys(1e6);
  const rows = ['chaining', 'linear'].map((design) => {
    const [good, letters, one] = race(
      [
        [file, 'fnv1a32'],
        [file, 'first-letter'],
        [distinctKeys(1e6, 'k'), 'first-letter'],
      ].map(([keys, hash]) => ours('count', keys, { split: 'lines', design, hash })),
      5,
    );
    return [
      design,
      ms(good.ms),
      ...[letters, one].map((bad) => `${ms(bad.ms)} (${times(bad.ms / good.ms)})`),
    ];
  });
  printTable(
    'A million keys under a terrible hash',
    ['Design', 'Good hash', '26 hash values', 'One hash value'],
    rows,
  );
}

export function scale() {
  const pairs = [
    [
      ['1 million keys', distinctKeys(1e6)],
      ['10 million keys', distinctKeys(1e7)],
    ],
    [
      ['100 MB of prose', repeatedProse(5)],
      ['1 GB of prose', repeatedProse(50)],
    ],
  ];
  const rows = pairs.flatMap((pair) =>
    race(
      pair.map(([, file]) => ours('stream', file)),
      3,
    ).map((result, index, [small]) => [
      pair[index][0],
      ms(result.ms) + (index > 0 ? ` (${times(result.ms / small.ms)})` : ''),
      result.keys < 1e6 ? '' : `${Math.round(result.heldPerKey)} B`,
      megabytes(result.held),
      megabytes(result.peak),
    ]),
  );
  printTable(
    'Scale',
    ['Input', 'Time', 'Held per key, beyond its text', 'Held', 'Peak of the process'],
    rows,
  );
}

export function structures() {
  const cases = [
    ...['list', 'tree', 'trie', 'graph'].map((kind) => [kind, '274,000 sorted words', sortedWords()]),
    ['suffix-tree', '100 kB of prose', proseStart(1e5)],
    ['suffix-tree', '1 MB of prose', proseStart(1e6)],
    ['suffix-tree', '1 MB of one letter', oneLetter(1e6)],
  ];
  const results = race(
    cases.map(([kind, , file]) => ours('structure', file, { kind })),
    3,
  );
  printTable(
    'Other structures',
    ['Structure', 'Input', 'Build and draw', 'Trace a lookup'],
    cases.map(([kind, name], index) => [kind, name, ms(results[index].ms), ms(results[index].trace)]),
  );
}
