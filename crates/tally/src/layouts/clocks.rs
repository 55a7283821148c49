//! Where each train of spikes starts and ends. A file of spikes does not say, so each guess has its doubt.

use std::ops::Range;

use crate::caveat::doubt;
use crate::plan::Bins;
use crate::{Caveat, Choice};

/// (train, bin, unit). A train is one cluster of one sample.
pub type Event = (u32, i64, u32);

/// In place of a bin: the row only shows that its train exists.
pub const NO_TIME: i64 = i64::MIN;

/// A stretch of one train.
pub struct Piece {
    pub train: u32,
    /// Its events, of which some may lie outside its bins.
    pub events: Range<usize>,
    pub bins: Range<i128>,
}

/// From events that are sorted, and the sample of each train. It may put the events in another order.
pub fn pieces(events: &mut Vec<Event>, samples: &[u32], bins: Bins) -> (Vec<Piece>, Vec<Caveat>) {
    let has_trials = samples.len() > samples.iter().max().map_or(0, |&last| last as usize + 1);
    let mut in_time =
        Vec::from_iter(events.iter().copied().filter(|e| has_trials && e.1 != NO_TIME));
    in_time.sort_unstable_by_key(|&(train, bin, unit)| (samples[train as usize], bin, train, unit));
    let is_running = has_trials && share_a_clock(&in_time, samples);
    if is_running && bins.start.is_none() {
        *events = in_time;
        let text = "the trials or labels follow each other on one running clock, so the silence between two of them was split evenly; times from each trial's onset would be exact";
        let own = Choice::new(&[("start", "0")], "each has a clock of its own");
        return (on_one_clock(events, samples, bins), vec![doubt("running_clock", text, [own])]);
    }
    let pieces = on_own_clocks(events, bins);
    let text = "the trials or labels follow each other as on one running clock, but --start gave each a clock of its own";
    let doubts = [
        if is_running { Some(doubt("running_clock", text, [])) } else { late_start(events, bins) },
        uneven_ends(&pieces, bins).filter(|_| has_trials),
        silent_trials(events, &pieces).filter(|_| has_trials),
    ];
    (pieces, doubts.into_iter().flatten().collect())
}

/// Whether neighbours in time are of one train far more often than they would be on own clocks.
fn share_a_clock(in_time: &[Event], samples: &[u32]) -> bool {
    let (mut sizes, mut changes, mut expected, mut least) =
        (vec![0.0; samples.len()], 0.0, 0.0, 0.0);
    in_time.iter().for_each(|event| sizes[event.0 as usize] += 1.0);
    for own in in_time.chunk_by(|a, b| samples[a.0 as usize] == samples[b.0 as usize]) {
        let size = |event: &Event| sizes[event.0 as usize];
        changes += own.windows(2).filter(|pair| pair[0].0 != pair[1].0).count() as f64;
        expected += own.iter().map(|event| 1.0 - size(event) / own.len() as f64).sum::<f64>();
        least += own.iter().map(|event| 1.0 / size(event)).sum::<f64>() - 1.0;
    }
    expected - least > 8.0 && changes - least < 0.3 * (expected - least)
}

fn runs(events: &[Event]) -> impl Iterator<Item = (u32, Range<usize>, [i128; 2])> {
    let mut end = 0;
    events.chunk_by(|a, b| a.0 == b.0).map(move |run| {
        end += run.len();
        let first = run.iter().find(|event| event.1 != NO_TIME).map_or(0, |event| event.1);
        (run[0].0, end - run.len()..end, [first.into(), i128::from(run[run.len() - 1].1) + 1])
    })
}

/// From time zero or an earlier spike, to the stop or the last spike.
fn on_own_clocks(events: &[Event], Bins { start, count, .. }: Bins) -> Vec<Piece> {
    let piece = |(train, events, [first, end]): (u32, Range<usize>, [i128; 2])| {
        let first = if start.is_some() { 0 } else { first.min(0) };
        Piece { train, events, bins: first..count.map_or(end, i128::from) }
    };
    runs(events).map(piece).collect()
}

/// From a sample's first spike to the stop or its last one.
fn on_one_clock(events: &[Event], samples: &[u32], bins: Bins) -> Vec<Piece> {
    let piece = |(train, events, [first, end]): (_, _, [i128; 2])| Piece {
        train,
        events,
        bins: first..end,
    };
    let mut pieces: Vec<Piece> = runs(events).map(piece).collect();
    for own in pieces.chunk_by_mut(|a, b| samples[a.train as usize] == samples[b.train as usize]) {
        for next in 1..own.len() {
            let half = (own[next].bins.start - own[next - 1].bins.end).max(0) / 2;
            own[next - 1].bins.end += half;
            own[next].bins.start = own[next].bins.start.min(own[next - 1].bins.end);
        }
        if let Some(stop) = bins.count.map(i128::from) {
            own.iter_mut().for_each(|piece| piece.bins.end = piece.bins.end.min(stop));
            own[own.len() - 1].bins.end = stop;
        }
    }
    pieces
}

fn seconds(bin: f64, bins: Bins) -> String {
    format!("{:.11e}", bin * bins.seconds_each).parse::<f64>().unwrap_or(0.0).to_string()
}

/// Whether the silence before some train's first spike is far longer than any within it would be.
fn late_start(events: &[Event], bins: Bins) -> Option<Caveat> {
    let is_late = |(_, spikes, [first, end]): &(u32, Range<usize>, [i128; 2])| {
        let (first, last) = (*first as f64, *end as f64 - 1.0);
        first >= 100.0 && first > 0.2 * last && first > 20.0 * (last - first) / spikes.len() as f64
    };
    let late = runs(events).find(is_late).filter(|_| bins.start.is_none())?.2[0];
    let first = events.iter().map(|event| event.1).filter(|&bin| bin != NO_TIME).min()?;
    let text = format!(
        "the clock runs for {} s before the first spike, and all that was counted as silence",
        seconds(late as f64, bins)
    );
    let start =
        Choice::new(&[("start", &seconds(first as f64, bins))], "the recording starts there");
    Some(doubt("late_start", text, [start]))
}

/// Whether ending all trials together would add over a fiftieth to their bins.
fn uneven_ends(pieces: &[Piece], bins: Bins) -> Option<Caveat> {
    let ends = pieces.iter().map(|piece| piece.bins.end.max(0) as f64);
    let (last, sum) = ends.fold((0.0_f64, 0.0), |(last, sum), end| (last.max(end), sum + end));
    let start = bins.start.map_or(0.0, |start| start.as_float() / bins.width.as_float());
    let stop = Choice::new(&[("stop", &seconds(start + last, bins))], "all last equally long");
    let text =
        "each trial or label ends at its own last spike, which leaves out the silence after that";
    (1.02 * sum < last * pieces.len() as f64).then(|| doubt("uneven_ends", text, [stop]))
}

/// Where a twentieth of the trials have one spike, others will have none.
fn silent_trials(events: &[Event], pieces: &[Piece]) -> Option<Caveat> {
    let inside = |piece: &Piece| {
        events[piece.events.clone()]
            .iter()
            .filter(|event| piece.bins.contains(&event.1.into()))
            .count()
    };
    let with = |spikes: usize| pieces.iter().filter(|piece| inside(piece) == spikes).count();
    let text = "trials with no spike are not in the file, and there seem to be some; list each as a row with no time, and give --stop";
    (with(1) > 2 && 20 * with(1) >= pieces.len() && with(0) == 0)
        .then(|| doubt("silent_trials", text, []))
}
