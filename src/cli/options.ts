import { InvalidArgumentError, Option, type Command } from 'commander';
import type { KeyOptions } from '../engine/keys/options';
import { splitters } from '../engine/keys/options';
import { generators } from '../engine/keys/generators';
import { hashes } from '../engine/hashes/registry';
import { partitioners } from '../engine/partitioners/registry';
import { reductions } from '../engine/reductions/registry';
import type { TableOptions } from '../engine/tables/options';
import { presets } from '../engine/tables/presets';
import { designs } from '../engine/tables/registry';
import type { Toolchain } from '../engine/own-hash/toolchain';
import { LANGUAGE_NAMES } from '../system/languages/registry';

export interface Flags extends KeyOptions, TableOptions, Toolchain {
  script?: string;
  json?: boolean;
  failOn?: 'fair' | 'poor';
}

const ids = (registry: readonly { id: string }[]): string => registry.map(({ id }) => id).join(', ');

function number(text: string): number {
  const value = text.trim() === '' ? NaN : Number(text);
  if (!Number.isFinite(value)) throw new InvalidArgumentError('It must be a number.');
  return value;
}

export function names(text: string): string[] {
  return text
    .split(',')
    .map((name) => name.trim())
    .filter(Boolean);
}

function bytes(text: string): number {
  const match = /^([\d.]+)\s*([kmg]?)(?:i?b)?$/i.exec(text);
  if (!match) throw new InvalidArgumentError('It must be a size, such as 4096, 64k or 10M.');
  return Math.round(number(match[1]) * 1024 ** ['', 'k', 'm', 'g'].indexOf(match[2].toLowerCase()));
}

export function withKeyOptions(command: Command): Command {
  return command
    .optionsGroup('Keys:')
    .option('--split <splitter>', `${ids(splitters)} (default: by what the file looks like)`)
    .option('--column <name>', 'a column of a CSV or TSV file, by name or number')
    .option('--field <path>', 'a field of a JSON or JSON Lines file, such as user.id')
    .option('--pattern <regex>', 'the first group of each match in each line')
    .option('--integers', 'keys are 64-bit integers, decimal or 0x…')
    .option('--floats', 'keys are 64-bit floats')
    .option(
      '--columns <a,b>',
      'a key is a record of these columns or JSON fields; FIELD=COLUMN names its field',
    )
    .option('--field-types <a,b>', 'their types, where no code declares them, such as i32,f64,text')
    .option('--generate <name[:count[:stride]]>', `make up keys: ${ids(generators)}`)
    .option('--ignore-case', 'lower-case every key')
    .option('--no-ignore-case', 'keep case, even if your own program ignores it')
    .option('--encoding <name>', 'for a file that is not UTF-8, if it is not detected');
}

export function withTableOptions(command: Command): Command {
  return command
    .optionsGroup('Hash:')
    .option('--hash <name>', `${ids(hashes)} (default: fnv1a32)`)
    .option('--seed <n>', 'for hashes that take one (default: 0)', number)
    .option('--hash-source <file:function>', `run your own function, in ${LANGUAGE_NAMES}`)
    .option('--hash-column <name>', 'take each key’s hash from this column or JSON field')
    .option('--hash-formula <formula>', 'of the integer key k and the size m, such as "(3k + 5) mod 11"')
    .option('--as-index', 'its result is the index, unreduced')
    .option('--no-as-index', 'its result is still to be reduced to an index')
    .option('--second-argument <role>', 'what it takes after the key: length, size or seed')
    .option('--compiler <program>', 'default: cc, clang or gcc')
    .option('--compiler-arguments <args>', 'further arguments, separated by spaces', (text) =>
      text.split(' ').filter(Boolean),
    )
    .option('--python <program>', 'default: python3, python or py')
    .optionsGroup('Table:')
    .option('--design <name>', `${ids(designs)} (default: chaining)`)
    .option('--probe-formula <formula>', 'the slot of try i, from the home h, k and m, such as "h + i^2"')
    .option('--buckets <n>', 'exactly this many buckets, and no growth', number)
    .option('--reduction <name>', `from a hash to a home: ${ids(reductions)} (default: mod)`)
    .option('--partitions <n>', 'judge how rows spread over this many shards; repeats count', number)
    .option('--partitioner <name>', `choose each shard as this system does: ${ids(partitioners)}`)
    .option('--preset <name>', ids(presets))
    .option('--size-hint <n>', 'for the dhash preset', number)
    .option('--insertion <place>', 'where a chain takes a new key: head, tail or sorted (default: tail)')
    .option('--script <file>', 'perform these operations after building; - is standard input')
    .optionsGroup('Growth:')
    .option('--sizes <rule>', 'power-of-two, prime or doubling')
    .option('--initial-buckets <n>', 'the size to start with', number)
    .option('--grow-at <load>', 'grow above this load; 0 for never', number)
    .option('--shrink-at <load>', 'shrink below this load', number)
    .option('--inclusive', 'grow and shrink at those loads, not only past them')
    .option('--chain-limit <n>', 'grow when a chain reaches this length', number)
    .option('--ignore-tombstones', 'count only keys towards growth')
    .optionsGroup('Memory:')
    .option('--entry-size <bytes>', 'one entry without its link (default: 16)', number)
    .option('--alignment <bytes>', 'what each allocation is rounded up to (default: 16)', number)
    .option('--memory-budget <size>', 'evict rare keys to stay within this, such as 64k', bytes);
}

export function withOutputOptions(command: Command, canFail = false): Command {
  command.optionsGroup('Output:').option('--json', 'print JSON');
  const failOn = new Option('--fail-on <verdict>', 'exit with status 1 if the verdict is this or worse');
  return canFail ? command.addOption(failOn.choices(['fair', 'poor'])) : command;
}
