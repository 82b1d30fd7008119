// Times each hash in Rust's own HashSet: `text|integers KEYS ABSENT_KEYS`. Prints nanoseconds an operation as JSON.
use std::collections::{hash_map::RandomState, HashSet};
use std::hash::{BuildHasher, BuildHasherDefault, Hash, Hasher};
use std::{env, fs, hint::black_box, time::Instant};

const ROUNDS: usize = 15;
/// A hash this slow cannot win, so it is timed only once.
const HOPELESS_NANOSECONDS: f64 = 5000.0;

/// A hasher that takes a key in one piece. The byte that ends a `str` is left out.
macro_rules! hasher {
    ($name:ident, $of_bytes:expr) => {
        #[derive(Default)]
        struct $name(u64);
        impl Hasher for $name {
            #[inline(always)]
            fn write(&mut self, bytes: &[u8]) {
                self.0 = $of_bytes(bytes)
            }
            fn write_u8(&mut self, _: u8) {}
            fn finish(&self) -> u64 {
                self.0
            }
        }
    };
}

#[inline(always)]
fn word(bytes: &[u8], at: usize) -> u64 {
    u64::from_le_bytes(bytes[at..at + 8].try_into().unwrap())
}

#[inline(always)]
fn half(bytes: &[u8], at: usize) -> u64 {
    u32::from_le_bytes(bytes[at..at + 4].try_into().unwrap()) as u64
}

#[inline(always)]
fn fold(first: u64, second: u64) -> u64 {
    let product = first as u128 * second as u128;
    product as u64 ^ (product >> 64) as u64
}

/// For keys of 1 to 47 bytes, with seed 0.
#[inline(always)]
fn wyhash(bytes: &[u8]) -> u64 {
    const SECRET: [u64; 2] = [0x2d358dccaa6c78a5, 0x8bb84b93962eacc9];
    let (length, mut state) = (bytes.len(), fold(SECRET[0], SECRET[1]));
    let (first, second) = if length > 16 {
        let mut at = 0;
        while at + 16 < length {
            state = fold(word(bytes, at) ^ SECRET[1], word(bytes, at + 8) ^ state);
            at += 16;
        }
        (word(bytes, length - 16), word(bytes, length - 8))
    } else if length >= 4 {
        let step = length >> 3 << 2;
        (half(bytes, 0) << 32 | half(bytes, step), half(bytes, length - 4) << 32 | half(bytes, length - 4 - step))
    } else {
        ((bytes[0] as u64) << 16 | (bytes[length >> 1] as u64) << 8 | bytes[length - 1] as u64, 0)
    };
    let product = (first ^ SECRET[1]) as u128 * (second ^ state) as u128;
    fold(product as u64 ^ SECRET[0] ^ length as u64, (product >> 64) as u64 ^ SECRET[1])
}

/// One multiplication for each eight bytes, as in the Rust compiler's own tables.
#[inline(always)]
fn multiply(bytes: &[u8]) -> u64 {
    let step = |hash: u64, input: u64| (hash.rotate_left(5) ^ input).wrapping_mul(0x517cc1b727220a95);
    let words = bytes.chunks_exact(8);
    let rest = words.remainder().iter().fold(0, |rest, &byte| rest << 8 | byte as u64);
    let hash = words.fold(0, |hash, chunk| step(hash, word(chunk, 0)));
    if bytes.len() % 8 == 0 { hash } else { step(hash, rest) }
}

hasher!(Wyhash, wyhash);
hasher!(Multiply, multiply);
hasher!(Identity, |bytes| word(bytes, 0));
hasher!(Fnv32, |bytes: &[u8]| bytes.iter().fold(0x811c9dc5u32, |h, &b| (h ^ b as u32).wrapping_mul(0x01000193)) as u64);
hasher!(Fnv64, |bytes: &[u8]| bytes.iter().fold(0xcbf29ce484222325u64, |h, &b| (h ^ b as u64).wrapping_mul(0x100000001b3)));

/// Inserts every key, finds it, and looks for an absent one.
fn time<Key: Hash + Eq + Copy, Build: BuildHasher + Default>(keys: &[Key], absent: &[Key]) -> f64 {
    let started = Instant::now();
    let mut set = HashSet::with_hasher(Build::default());
    for key in keys {
        set.insert(*key);
    }
    let found = keys.iter().chain(absent).filter(|key| set.contains(*key)).count();
    assert_eq!(black_box(found), keys.len());
    started.elapsed().as_nanos() as f64 / (2 * keys.len() + absent.len()) as f64
}

fn race<Key: Hash + Eq + Copy>(keys: &[Key], absent: &[Key], are_integers: bool) {
    let mut entrants: Vec<(&str, fn(&[Key], &[Key]) -> f64, f64)> = vec![
        ("default", time::<Key, RandomState>, f64::MAX),
        ("wyhash", time::<Key, BuildHasherDefault<Wyhash>>, f64::MAX),
        ("multiply", time::<Key, BuildHasherDefault<Multiply>>, f64::MAX),
        ("fnv1a32", time::<Key, BuildHasherDefault<Fnv32>>, f64::MAX),
        ("fnv1a64", time::<Key, BuildHasherDefault<Fnv64>>, f64::MAX),
    ];
    if are_integers {
        entrants.push(("identity", time::<Key, BuildHasherDefault<Identity>>, f64::MAX));
    }
    for round in 0..ROUNDS {
        for (_, run, best) in &mut entrants {
            if round == 0 || *best < HOPELESS_NANOSECONDS {
                *best = best.min(run(keys, absent));
            }
        }
    }
    let fields: Vec<_> = entrants.iter().map(|(name, _, best)| format!("\"{name}\":{best}")).collect();
    println!("{{{}}}", fields.join(","));
}

fn main() {
    let args: Vec<String> = env::args().collect();
    let texts = [&args[2], &args[3]].map(|path| fs::read_to_string(path).unwrap());
    if args[1] == "integers" {
        let [keys, absent] = texts.map(|text| text.lines().map(|line| line.parse().unwrap()).collect::<Vec<u64>>());
        race(&keys, &absent, true);
    } else {
        let [keys, absent] = [0, 1].map(|at| texts[at].lines().collect::<Vec<_>>());
        race(&keys, &absent, false);
    }
}
