//! An exact count for each distinct name.

use foldhash::HashMap;

pub type Packed = (u64, u64);

/// Short names are held in the table itself, so counting one touches memory once.
#[derive(Default)]
pub struct States {
    short: HashMap<Packed, u64>,
    long: HashMap<Box<[u8]>, u64>,
}

/// A name of under 16 bytes, with its length, as two words.
#[inline]
pub fn packed(name: &[u8]) -> Option<Packed> {
    let length = name.len();
    let marked = |word: u64| word | (length as u64) << 56;
    Some(match (name.first_chunk(), name.last_chunk(), name.first_chunk(), name.last_chunk()) {
        _ if length > 15 => return None,
        (Some(&first), Some(&last), ..) => {
            (u64::from_le_bytes(first), marked(u64::from_le_bytes(last) >> 8))
        }
        (.., Some(&first), Some(&last)) => {
            (u32::from_le_bytes(first).into(), marked(u32::from_le_bytes(last).into()))
        }
        _ => (name.iter().fold(0, |word, &byte| word << 8 | u64::from(byte)), marked(0)),
    })
}

impl States {
    /// Adds to the count of `name`, and says whether it is new. The caller keeps the total in range.
    #[inline]
    pub fn add(&mut self, name: &[u8], count: u64) -> bool {
        let known = self.short.len() + self.long.len();
        if let Some(key) = packed(name) {
            *self.short.entry(key).or_default() += count;
        } else if let Some(sum) = self.long.get_mut(name) {
            *sum += count;
        } else {
            self.long.insert(name.into(), count);
        }
        self.short.len() + self.long.len() > known
    }

    pub fn add_packed(&mut self, counts: impl Iterator<Item = (Packed, u64)>) {
        counts.for_each(|(key, count)| *self.short.entry(key).or_default() += count);
    }

    pub fn merge(&mut self, mut other: Self) {
        if other.short.len() + other.long.len() > self.short.len() + self.long.len() {
            std::mem::swap(self, &mut other);
        }
        self.add_packed(other.short.into_iter());
        other.long.into_iter().for_each(|(key, count)| *self.long.entry(key).or_default() += count);
    }

    pub fn into_counts(self) -> impl Iterator<Item = u64> {
        self.short.into_values().chain(self.long.into_values())
    }
}
