//! An exact count for each of very many small keys.
//!
//! The time goes into waiting for memory. A general hash map waits for each rare key in turn. This
//! table touches a batch of slots first, so that the waits overlap.

use std::hash::{BuildHasher, Hash};

use foldhash::fast::RandomState;
use rayon::prelude::*;

const BATCH: usize = 64;
/// A thread is not worth fewer draws, and each has a table of its own, so they are kept few.
const MIN_SHARE: usize = 1 << 16;
const MAX_THREADS: usize = 8;

/// Counts a slice in parallel.
pub fn count_slice(samples: &[u64]) -> Counter<u64> {
    let count = |share: &[u64]| Counter::default().with(share.iter().map(|&key| (key, 1)));
    if samples.len() <= MIN_SHARE {
        return count(samples);
    }
    let share = samples.len().div_ceil(rayon::current_num_threads().min(MAX_THREADS));
    let counters = samples.par_chunks(share.max(MIN_SHARE)).map(count);
    counters.reduce_with(|all, other| all.with(other.entries())).unwrap_or_default()
}

/// (key, count) with linear probing, at most half full. A count of zero marks a free slot.
#[derive(Default)]
pub struct Counter<K> {
    slots: Vec<(K, u64)>,
    used: usize,
    hasher: RandomState,
}

impl<K: Copy + Default + Eq + Hash> Counter<K> {
    /// Each key with its count.
    pub fn entries(&self) -> impl Iterator<Item = (K, u64)> {
        self.slots.iter().copied().filter(|slot| slot.1 > 0)
    }

    /// Adds these counts, which are above zero and have a total that fits.
    pub fn with(mut self, mut entries: impl Iterator<Item = (K, u64)>) -> Self {
        let mut batch = [(0, K::default(), 0); BATCH];
        loop {
            if 2 * (self.used + BATCH) > self.slots.len() {
                self = self.doubled();
            }
            let mut filled = 0;
            for (place, (key, count)) in batch.iter_mut().zip(&mut entries) {
                (*place, filled) = ((self.home(key), key, count), filled + 1);
            }
            let batch = &batch[..filled];
            std::hint::black_box(
                batch.iter().fold(0, |touched, place| touched ^ self.slots[place.0].1),
            );
            batch.iter().for_each(|&(index, key, count)| self.add(index, key, count));
            if filled < BATCH {
                return self;
            }
        }
    }

    #[inline]
    fn home(&self, key: K) -> usize {
        self.hasher.hash_one(key) as usize & (self.slots.len() - 1)
    }

    #[inline]
    fn add(&mut self, mut index: usize, key: K, count: u64) {
        while self.slots[index].0 != key && self.slots[index].1 > 0 {
            index = (index + 1) & (self.slots.len() - 1);
        }
        self.used += usize::from(self.slots[index].1 == 0);
        self.slots[index] = (key, self.slots[index].1 + count);
    }

    /// With the same hasher, the old slots map to the new ones in order.
    fn doubled(self) -> Self {
        // Written out, not left to the system: a page that is read before it is written faults twice.
        let (free, size) =
            (std::hint::black_box((K::default(), 0)), (2 * self.slots.len()).max(4 * BATCH));
        let slots = std::iter::repeat_n(free, size).collect();
        let mut larger = Self { slots, used: 0, hasher: self.hasher.clone() };
        self.entries().for_each(|(key, count)| larger.add(larger.home(key), key, count));
        larger
    }
}
