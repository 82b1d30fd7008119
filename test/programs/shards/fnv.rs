pub fn narrow(key: &str) -> u32 {
    let hash = wide(key);
    (hash ^ (hash >> 32)) as u32
}

pub fn wide(key: &str) -> u64 {
    let mut hash: u64 = 0xcbf29ce484222325;
    for byte in key.bytes() {
        hash = (hash ^ byte as u64).wrapping_mul(0x100000001b3);
    }
    hash = (hash ^ (hash >> 32)).wrapping_mul(0x9e3779b97f4a7c15);
    hash ^ (hash >> 32)
}
