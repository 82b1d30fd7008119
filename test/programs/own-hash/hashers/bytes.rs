// It takes any key, and has a short cut for one byte.
use std::hash::Hasher;

#[derive(Default)]
pub struct Folding {
    state: u64,
}

impl Hasher for Folding {
    fn write(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.write_u8(byte);
        }
    }

    fn write_u8(&mut self, byte: u8) {
        self.state = self.state.wrapping_mul(31).wrapping_add(byte as u64);
    }

    fn finish(&self) -> u64 {
        self.state
    }
}
