//! Spike times into binary words. Spikes come in any order, so all are held until the end.

use crate::caveat::doubt;
use crate::cells::{Row, is_no_number};
use crate::keys::Dictionary;
use crate::plan::{Bins, Table};
use crate::scan::{self, Batch, Page, Remarks, Rule, Sink, Weight};
use crate::source::Text;
use crate::{Cause, Caveat, Choice, Error};

/// Observes each spike as its unit, with the number of its bin in place of a weight.
struct Binning(Bins);

impl Rule for Binning {
    fn observe(&mut self, row: &Row, page: &mut Page) -> Result<(), Error> {
        let table = page.table;
        if !page.has_values(row, &table.states) {
            return Ok(());
        }
        let (sample, column) = (page.sample(row), table.values[0]);
        if is_no_number(row.cell(column)) {
            page.skip();
            return Ok(());
        }
        let time = table.numbers.exact(row.cell(column));
        let bin = time.and_then(|time| {
            let since = self.0.start.map_or(Some(time), |start| time.minus(start));
            since.and_then(|since| since.floor_over(self.0.width)).ok_or(Cause::Overflow)
        });
        let bin = bin.map_err(|cause| cause.in_cell(row.line, column))?;
        if (bin >= 0 || self.0.start.is_none()) && self.0.count.is_none_or(|count| bin < count) {
            let unit = row.pick(&table.states).chain(table.states.is_empty().then_some("spike"));
            page.batch.add(sample, unit, Weight::of(bin.cast_unsigned()));
        }
        Ok(())
    }
}

#[derive(Default)]
struct Spikes {
    samples: Dictionary,
    /// The clusters, within the scope of their samples. Each has a clock of its own.
    trains: Dictionary,
    units: Dictionary,
    /// (train, bin, unit).
    events: Vec<(u32, i64, u32)>,
}

pub fn scan(text: &mut Text, table: &Table, bins: Bins, sink: Sink) -> Result<Remarks, Error> {
    let mut spikes = Spikes::default();
    let mut remarks = scan::rows(text, table, || Binning(bins), &mut |batch| spikes.hold(batch))?;
    spikes.compact();
    remarks.caveats.extend(spikes.late_start(bins));
    spikes.release(bins, sink)?;
    Ok(remarks)
}

impl Spikes {
    fn hold(&mut self, batch: &Batch) -> Result<(), Error> {
        let (samples, mut units) = (self.samples.merge(batch.samples()), Vec::new());
        self.units.add_all(batch.states(), |_| 0, |_| 0, &mut units)?;
        if self.events.len() + units.len() > self.events.capacity() {
            self.compact();
            self.events.reserve(self.events.len());
        }
        let clusters: Vec<&str> = batch.clusters().entries().map(|entry| entry.text()).collect();
        let places = batch.owners().iter().zip(batch.memberships());
        for (((&owner, cluster), bin), unit) in places.zip(batch.weights()).zip(units) {
            let train =
                self.trains.number(samples[owner as usize], cluster.map(|c| clusters[c as usize]));
            self.events.push((train, bin.draws.cast_signed(), unit));
        }
        Ok(())
    }

    fn compact(&mut self) {
        self.events.sort_unstable();
        self.events.dedup();
    }

    /// Whether the silence before some train's first spike is far longer than any within it would be.
    fn late_start(&self, bins: Bins) -> Option<Caveat> {
        let is_late = |train: &&[(u32, i64, u32)]| {
            let (first, last) = (train[0].1 as f64, train[train.len() - 1].1 as f64);
            first >= 100.0
                && first > 0.2 * last
                && first > 20.0 * (last - first) / train.len() as f64
        };
        let late = self
            .events
            .chunk_by(|a, b| a.0 == b.0)
            .find(is_late)
            .filter(|_| bins.start.is_none())?;
        let second = |bin: i64| {
            format!("{:.11e}", bin as f64 * bins.seconds_each)
                .parse::<f64>()
                .unwrap_or(0.0)
                .to_string()
        };
        let first = second(self.events.iter().map(|event| event.1).min()?);
        let text = format!(
            "the clock runs for {} s before the first spike, and all that was counted as silence",
            second(late[0].1)
        );
        Some(doubt(
            "late_start",
            text,
            [Choice::new(&[("start", &first)], "the recording starts there")],
        ))
    }

    /// Each train's words in order, from time zero or an earlier spike to its last spike.
    fn release(self, Bins { count, labels, .. }: Bins, sink: Sink) -> Result<(), Error> {
        let units: Vec<&str> = self.units.entries().map(|entry| entry.text()).collect();
        let mut bins = self.events.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)).peekable();
        let (mut batch, names) =
            (Batch::default(), Vec::from_iter(self.samples.entries().map(|e| e.text())));
        // A sample keeps its place even if none of its spikes has a time.
        names.iter().for_each(|&name| _ = batch.sample([name]));
        for (train, number) in self.trains.entries().zip(0..) {
            let cells: Vec<&str> = train.text().split('\0').collect();
            let (cluster, labels) = cells.split_at(cells.len().saturating_sub(labels));
            let silence = || labels.iter().copied().chain([""]);
            let enter = |batch: &mut Batch| {
                batch.enter_cluster(cluster.iter().copied());
                batch.sample([names[train.scope as usize]])
            };
            let (mut sample, mut next) = (enter(&mut batch), None);
            while let Some(spikes) = bins.next_if(|spikes| spikes[0].0 == number) {
                let bin = i128::from(spikes[0].1);
                let silent = bin - next.replace(bin + 1).unwrap_or(bin.min(0));
                if let Ok(silent @ 1..) = u64::try_from(silent) {
                    batch.add(sample, silence(), Weight::of(silent));
                }
                // By name, so that a word is the same in every file that is pooled.
                let mut word: Vec<&str> = spikes.iter().map(|s| units[s.2 as usize]).collect();
                word.sort_unstable();
                batch.add(sample, labels.iter().copied().chain(word), Weight::of(1));
                if batch.is_full() {
                    sink(&std::mem::take(&mut batch))?;
                    sample = enter(&mut batch);
                }
            }
            if let Some(Ok(silent @ 1..)) =
                count.map(|count| u64::try_from(i128::from(count) - next.unwrap_or(0)))
            {
                batch.add(sample, silence(), Weight::of(silent));
            }
        }
        sink(&batch)
    }
}
