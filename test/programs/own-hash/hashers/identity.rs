// It takes only a u32, and refuses bytes in another function.
use std::hash::Hasher;

#[derive(Default)]
pub struct Identity(u64);

fn refuse() {
    panic!("only u32 keys");
}

impl Hasher for Identity {
    fn write(&mut self, _: &[u8]) {
        refuse();
    }

    fn write_u32(&mut self, id: u32) {
        self.0 = id as u64;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
