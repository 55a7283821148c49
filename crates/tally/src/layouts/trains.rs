//! Spike times into binary words. Spikes come in any order, so all are held until the end.

use super::clocks::{self, Event, NO_TIME, Piece};
use crate::cells::{Row, is_no_number};
use crate::keys::Dictionary;
use crate::plan::{Bins, Table};
use crate::scan::{self, Batch, Page, Remarks, Rule, Sink, Weight};
use crate::source::Text;
use crate::{Cause, Error};

/// Observes each spike as its unit, with the number of its bin in place of a weight.
struct Binning(Bins);

impl Rule for Binning {
    fn observe(&mut self, row: &Row, page: &mut Page) -> Result<(), Error> {
        let table = page.table;
        let column = table.values[0];
        let has_time = !is_no_number(row.cell(column));
        if !page.has_values(row, if has_time { &table.states } else { &[] }) {
            return Ok(());
        }
        let (sample, has_trials) = (page.sample(row), !table.cluster.is_empty());
        if !has_time {
            page.skip();
            if has_trials && self.0.count.is_some() {
                page.batch.add(sample, [""], Weight::of(NO_TIME.cast_unsigned()));
            }
            return Ok(());
        }
        let time = table.numbers.exact(row.cell(column));
        let bin = time.and_then(|time| {
            let since = self.0.start.map_or(Some(time), |start| time.minus(start));
            since.and_then(|since| since.floor_over(self.0.width)).ok_or(Cause::Overflow)
        });
        let bin = bin.map_err(|cause| cause.in_cell(row.line, column))?;
        let is_inside =
            (bin >= 0 || self.0.start.is_none()) && self.0.count.is_none_or(|count| bin < count);
        // A trial's other spikes show that it exists, and on which clock.
        if is_inside || has_trials {
            let unit = row.pick(&table.states).chain(table.states.is_empty().then_some("spike"));
            page.batch.add(sample, unit, Weight::of(bin.cast_unsigned()));
        }
        Ok(())
    }
}

#[derive(Default)]
struct Spikes {
    samples: Dictionary,
    /// The clusters, within the scope of their samples.
    trains: Dictionary,
    units: Dictionary,
    events: Vec<Event>,
}

pub fn scan(text: &mut Text, table: &Table, bins: Bins, sink: Sink) -> Result<Remarks, Error> {
    let mut spikes = Spikes::default();
    let mut remarks = scan::rows(text, table, || Binning(bins), &mut |batch| spikes.hold(batch))?;
    spikes.compact();
    let samples: Vec<u32> = spikes.trains.entries().map(|train| train.scope).collect();
    let (pieces, doubts) = clocks::pieces(&mut spikes.events, &samples, bins);
    remarks.caveats.extend(doubts);
    spikes.release(&pieces, bins.labels, sink)?;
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

    /// The words of each piece in order. The last `labels` cells of a train's name start each word.
    fn release(self, pieces: &[Piece], labels: usize, sink: Sink) -> Result<(), Error> {
        let [units, names] = [&self.units, &self.samples]
            .map(|all| Vec::from_iter(all.entries().map(|entry| entry.text())));
        let (mut batch, trains) = (Batch::default(), Vec::from_iter(self.trains.entries()));
        // A sample keeps its place even if none of its spikes has a time.
        names.iter().for_each(|&name| _ = batch.sample([name]));
        for Piece { train, events, bins } in pieces {
            let train = &trains[*train as usize];
            let cells: Vec<&str> = train.text().split('\0').collect();
            let (cluster, labels) = cells.split_at(cells.len().saturating_sub(labels));
            let enter = |batch: &mut Batch| {
                batch.enter_cluster(cluster.iter().copied());
                batch.sample([names[train.scope as usize]])
            };
            let silence = |batch: &mut Batch, sample, length: i128| {
                if let Ok(length @ 1..) = u64::try_from(length) {
                    batch.add(sample, labels.iter().copied().chain([""]), Weight::of(length));
                }
            };
            let (mut sample, mut next) = (enter(&mut batch), bins.start);
            let words = self.events[events.clone()].chunk_by(|a, b| a.1 == b.1);
            for spikes in words.filter(|spikes| bins.contains(&spikes[0].1.into())) {
                let bin = i128::from(spikes[0].1);
                silence(&mut batch, sample, bin - std::mem::replace(&mut next, bin + 1));
                // By name, so that a word is the same in every file that is pooled.
                let mut word: Vec<&str> = spikes.iter().map(|s| units[s.2 as usize]).collect();
                word.sort_unstable();
                batch.add(sample, labels.iter().copied().chain(word), Weight::of(1));
                if batch.is_full() {
                    sink(&std::mem::take(&mut batch))?;
                    sample = enter(&mut batch);
                }
            }
            silence(&mut batch, sample, bins.end - next);
        }
        sink(&batch)
    }
}
