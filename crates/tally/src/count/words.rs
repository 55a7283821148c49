//! Words and n-grams of running text.

use std::collections::VecDeque;

use caseless::Caseless;
use unicode_normalization::UnicodeNormalization;
use unicode_segmentation::UnicodeSegmentation;

use super::Group;
use crate::source::Text;
use crate::{Cause, Error};

pub fn describe_words(n: usize) -> String {
    if n == 1 { "words, case-folded".into() } else { format!("runs of {n} words, case-folded") }
}

/// The last few words, each ended by a zero byte.
pub struct Window {
    n: usize,
    text: String,
    lengths: VecDeque<usize>,
}

impl Window {
    pub fn new(n: usize) -> Self {
        Self { n, text: String::new(), lengths: VecDeque::new() }
    }

    /// Counts each run of n words that ends in `text`.
    pub fn count(&mut self, text: &str, group: &mut Group) -> Result<(), Cause> {
        for word in text.split_ascii_whitespace().flat_map(str::unicode_words) {
            let start = self.text.len();
            if word.is_ascii() {
                self.text.push_str(word);
                self.text[start..].make_ascii_lowercase();
            } else {
                let folded = word.nfd().default_case_fold().nfc();
                self.text.extend(folded.map(|c| if c == '’' { '\'' } else { c }));
            }
            self.text.push('\0');
            self.lengths.push_back(self.text.len() - start);
            if self.lengths.len() == self.n {
                group.add(self.text.as_bytes(), 1)?;
                self.text.drain(..self.lengths.pop_front().unwrap_or(0));
            }
        }
        Ok(())
    }
}

/// Counts a whole file as one text.
pub fn count_words(text: &mut Text, n: usize, skip: u64, group: &mut Group) -> Result<(), Error> {
    text.is_prose = true;
    let (mut window, mut is_empty) = (Window::new(n), true);
    while let Some(block) = text.next()? {
        for (_, line) in block.lines().filter(|line| line.0 > skip) {
            is_empty &= line.trim().is_empty();
            window.count(line, group)?;
        }
    }
    if is_empty { Err(Cause::Empty.into()) } else { Ok(()) }
}
