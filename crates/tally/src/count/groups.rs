//! The samples of a file while they are being counted.

use estimators::Fingerprint;
use foldhash::HashMap;

use super::states::States;
use crate::{Cause, Caveat};

#[derive(Default)]
pub struct Group {
    /// Empty for a file that is not split.
    pub name: String,
    pub caveats: Vec<Caveat>,
    named: States,
    /// For states that need no name: the number with each count.
    unnamed: HashMap<u64, u64>,
    total: u64,
}

impl Group {
    fn grow(&mut self, draws: Option<u64>) -> Result<(), Cause> {
        self.total =
            draws.and_then(|draws| self.total.checked_add(draws)).ok_or(Cause::Overflow)?;
        Ok(())
    }

    /// Adds to a named state, and says whether it is new.
    pub fn add(&mut self, state: &[u8], count: u64) -> Result<bool, Cause> {
        self.grow(Some(count))?;
        Ok(self.named.add(state, count))
    }

    /// Adds new states that all have one count.
    pub fn add_unnamed(&mut self, count: u64, states: u64) -> Result<(), Cause> {
        self.grow(count.checked_mul(states))?;
        if count > 0 {
            *self.unnamed.entry(count).or_default() += states;
        }
        Ok(())
    }

    pub fn merge(&mut self, states: States, draws: u64) -> Result<(), Cause> {
        self.grow(Some(draws))?;
        self.named.merge(states);
        Ok(())
    }

    pub fn into_fingerprint(self) -> Result<Fingerprint, estimators::Error> {
        if self.unnamed.is_empty() {
            return Fingerprint::from_counts(self.named.into_counts());
        }
        Fingerprint::from_pairs(
            self.named.into_counts().map(|count| (count, 1)).chain(self.unnamed),
        )
    }
}

/// Groups in the order of their first rows.
#[derive(Default)]
pub struct Groups {
    pub all: Vec<Group>,
    index: HashMap<String, usize>,
    /// The last key asked for and its place. Rows of one sample mostly come together.
    last: Option<(String, usize)>,
}

impl Groups {
    /// The place of the group with this key, whose parts are separated by zero bytes.
    pub fn find(&mut self, key: &str) -> usize {
        if let Some((_, place)) = self.last.as_ref().filter(|last| last.0 == key) {
            return *place;
        }
        let place = self.index.get(key).copied().unwrap_or_else(|| {
            self.index.insert(key.into(), self.all.len());
            self.add(key)
        });
        let last = self.last.get_or_insert_default();
        key.clone_into(&mut last.0);
        last.1 = place;
        place
    }

    /// The place of a new group, even if another has the same key.
    pub fn add(&mut self, key: &str) -> usize {
        self.all.push(Group { name: key.replace('\0', "/"), ..Group::default() });
        self.all.len() - 1
    }
}
