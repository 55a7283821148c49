//! Counting a file of one observation a line, on several threads.

use std::sync::Mutex;

use estimators::internal::Counter;
use rayon::prelude::*;

use super::Group;
use super::states::{Packed, States, packed};
use crate::Error;
use crate::source::{Block, Text};
use crate::table::{Delimiter, Row, is_comment, is_missing, trim};

/// Each thread keeps a table of its own, and one reader cannot feed more than a few.
const MAX_THREADS: usize = 4;

#[derive(Default)]
struct Share {
    short: Counter<Packed>,
    long: States,
    draws: u64,
    missing: u64,
}

/// Counts the lines from `first_line` on, and returns how many stood for no value.
pub fn count_lines(text: &mut Text, first_line: u64, group: &mut Group) -> Result<u64, Error> {
    let mut first = Share::default();
    // A small file is done before a thread could start.
    let mut is_done = false;
    for _ in 0..4 {
        let block = text.next()?;
        is_done = block.is_none();
        block.inspect(|block| first.count(block, first_line));
    }
    let mut shares = vec![first];
    if !is_done {
        shares.resize_with(rayon::current_num_threads().min(MAX_THREADS), Share::default);
        // The reader is given up at its first error, so that is the one reported.
        let reader = Mutex::new(Some(text));
        let next = || {
            let Ok(mut reader) = reader.lock() else { return Ok(None) };
            let block = reader.as_mut().map_or(Ok(None), |text| text.next());
            reader.take_if(|_| block.is_err());
            block
        };
        shares.par_iter_mut().try_for_each(|share| {
            while let Some(block) = next()? {
                share.count(&block, first_line);
            }
            Ok::<(), Error>(())
        })?;
    }
    let missing = shares.iter().map(|share| share.missing).sum();
    let mut short = Counter::default();
    for (index, share) in shares.into_iter().enumerate() {
        short = if index == 0 { share.short } else { short.with(share.short.entries()) };
        group.merge(share.long, share.draws)?;
    }
    let mut states = States::default();
    states.add_packed(short.entries());
    group.merge(states, 0)?;
    Ok(missing)
}

impl Share {
    fn count(&mut self, block: &Block, first_line: u64) {
        let (mut row, is_ascii) = (Row::default(), block.text.is_ascii());
        let short = block.lines().skip_while(|line| line.0 < first_line).filter_map(|(_, line)| {
            let mut cell = trim(line);
            if cell.is_empty() || is_comment(cell) {
                return None;
            }
            if cell.starts_with('"') || !(is_ascii || cell.is_ascii()) {
                row.split(cell, Delimiter::None);
                cell = row.cell(0);
            }
            if is_missing(cell) {
                self.missing += 1;
                return None;
            }
            self.draws += 1;
            let key = packed(cell.as_bytes());
            if key.is_none() {
                self.long.add(cell.as_bytes(), 1);
            }
            Some((key?, 1))
        });
        self.short = std::mem::take(&mut self.short).with(short);
    }
}
