//! Spike times into binary words. Spikes come in any order, so all are held until the end.

use foldhash::HashMap;

use super::Groups;
use crate::Cause;

#[derive(Default)]
pub struct Spikes {
    units: HashMap<String, usize>,
    /// (group, bin, unit).
    events: Vec<(usize, i64, usize)>,
}

impl Spikes {
    pub fn add(&mut self, group: usize, bin: i64, unit: &str) {
        let next = self.units.len();
        let unit = self
            .units
            .get(unit)
            .copied()
            .unwrap_or_else(|| *self.units.entry(unit.into()).or_insert(next));
        if self.events.len() == self.events.capacity() {
            self.compact();
            self.events.reserve(self.events.len());
        }
        self.events.push((group, bin, unit));
    }

    fn compact(&mut self) {
        self.events.sort_unstable();
        self.events.dedup();
    }

    /// Counts each group's words, from time zero or an earlier spike to the bin of its last spike.
    pub fn finish(mut self, groups: &mut Groups) -> Result<(), Cause> {
        self.compact();
        let mut names = vec![""; self.units.len()];
        self.units.iter().for_each(|(name, &unit)| names[unit] = name);
        for events in self.events.chunk_by(|a, b| a.0 == b.0) {
            let (group, first, last) =
                (&mut groups.all[events[0].0], events[0].1, events[events.len() - 1].1);
            let mut silent = last.abs_diff(first.min(0)).checked_add(1).ok_or(Cause::Overflow)?;
            for bin in events.chunk_by(|a, b| a.1 == b.1) {
                // By name, so that a word is the same in every file that is pooled.
                let mut word: Vec<&str> = bin.iter().map(|event| names[event.2]).collect();
                word.sort_unstable();
                group.add(word.join("\0").as_bytes(), 1)?;
                silent -= 1;
            }
            group.add(b"", silent)?;
        }
        Ok(())
    }
}
