//! Words and n-grams of running text.

use std::collections::VecDeque;

use super::request::Request;
use crate::cells::{Row, each_word, is_missing};
use crate::plan::{Plan, Scan, Task};
use crate::scan::{Batch, Page, Remarks, Rule, Sink, Weight, in_order};
use crate::source::{Block, Text};
use crate::{Cause, Error, Layout, Options};

fn describe(n: usize) -> String {
    match n {
        0 => "letters, case-folded".into(),
        1 => "words, case-folded".into(),
        n => format!("runs of {n} words, case-folded"),
    }
}

/// The words in a state, or 0 for letters.
fn length(options: &Options) -> usize {
    options.ngram.unwrap_or(usize::from(options.layout != Some(Layout::Letters)))
}

/// The plan for a whole file as one text, if that is asked for.
pub fn plan_prose(options: &Options) -> Option<Plan> {
    let n = length(options);
    (matches!(options.layout, Some(Layout::Words | Layout::Letters)) && !options.names_columns())
        .then(|| Plan::new(Scan::Prose { n, skip: options.skip }, describe(n)))
}

/// The plan for the words within each row.
pub fn plan(request: &Request) -> Result<Plan, Error> {
    let (columns, n) = (request.chosen()?, length(request.options));
    let how = format!("{} in {}", describe(n), request.head.labels(&columns));
    Ok(request.plan(Task::Words(n), request.table(columns, Vec::new()), "", how))
}

/// The last few words, each ended by a zero byte.
pub struct Window {
    n: usize,
    text: String,
    lengths: VecDeque<usize>,
    /// Whether a space comes before the next word's letters.
    has_begun: bool,
    /// Whether the end of each row is observed, as a state with no draws.
    marks_ends: bool,
}

impl Window {
    pub fn new(n: usize, marks_ends: bool) -> Self {
        Self { n, text: String::new(), lengths: VecDeque::new(), has_begun: true, marks_ends }
    }

    /// Observes each run of n words that ends among the first `most` words of `text`.
    fn slide(&mut self, text: &str, mut most: usize, sample: u32, batch: &mut Batch) {
        each_word(
            text,
            #[inline(always)]
            |text, from, to| {
                if self.n == 1 {
                    batch.observe_within(sample, [(text, from, to)].into_iter());
                } else if self.n == 0 {
                    self.spell(&text[from..to], sample, batch);
                } else {
                    self.push(&text[from..to], sample, batch);
                }
                most -= 1;
                most > 0
            },
        );
    }

    fn spell(&mut self, word: &str, sample: u32, batch: &mut Batch) {
        let space = std::mem::replace(&mut self.has_begun, true).then_some(" ");
        let letters = word.split_inclusive(|_| true);
        space.into_iter().chain(letters).for_each(|letter| batch.observe(sample, [letter]));
    }

    fn push(&mut self, word: &str, sample: u32, batch: &mut Batch) {
        self.text.push_str(word);
        self.lengths.push_back(word.len() + 1);
        let is_full = self.lengths.len() == self.n;
        if is_full {
            batch.observe(sample, [self.text.as_str()]);
        }
        self.text.push('\0');
        if is_full {
            self.text.drain(..self.lengths.pop_front().unwrap_or(0));
        }
    }
}

impl Rule for Window {
    fn observe(&mut self, row: &Row, page: &mut Page) -> Result<(), Error> {
        if !page.has_values(row, &[]) {
            return Ok(());
        }
        let (sample, cells) = (page.sample(row), row.pick(&page.table.states));
        *self = Self { has_begun: false, ..Self::new(self.n, self.marks_ends) };
        for cell in cells.clone().filter(|cell| !is_missing(cell)) {
            self.slide(cell, usize::MAX, sample, &mut page.batch);
        }
        if self.marks_ends {
            page.batch.add(sample, [""], Weight::of(0));
        }
        if cells.clone().any(is_missing) {
            page.skip();
        }
        Ok(())
    }
}

/// Each block gives the runs that lie within it. Those that span two are added between them.
pub fn scan_prose(text: &mut Text, n: usize, skip: u64, sink: Sink) -> Result<Remarks, Error> {
    text.is_prose = true;
    let scan = |block: &Block, window: &mut Window, most: usize| {
        let mut batch = Batch::for_text(&block.text);
        window.slide(block.starting_at(skip.saturating_add(1)).1, most, batch.whole(), &mut batch);
        batch.prepared()
    };
    let prepare = |block: &Block| {
        let mut window = Window::new(n, false);
        (scan(block, &mut window, usize::MAX), window)
    };
    let (mut window, mut is_empty) = (Window::new(n, false), true);
    in_order(text, prepare, |block, (batch, last)| {
        is_empty = is_empty && block.starting_at(skip.saturating_add(1)).1.trim_start().is_empty();
        if n > 1 {
            sink(&scan(block, &mut window, n - 1))?;
        }
        if last.lengths.len() + 1 == n {
            window = last;
        }
        sink(&batch)
    })?;
    if is_empty { Err(Cause::Empty.into()) } else { Ok(Remarks::default()) }
}
