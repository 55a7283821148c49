//! Splitting a line into cells.
//!
//! The `csv` crate is not used here: after a stray quote it takes the rest of the file for one
//! cell without a word, and it cannot split at runs of spaces.

use std::borrow::Cow;

use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::Delimiter;
use crate::source::MAX_LINE;
use crate::{Cause, Error};

/// A quoted cell that runs over more lines than this is taken to be a stray quote.
const MAX_LINES_IN_CELL: u64 = 1000;

/// Whether a cell stands for no value.
#[inline]
pub fn is_missing(cell: &str) -> bool {
    matches!(cell, "" | "NA" | "N/A" | "n/a" | "#N/A" | "NaN")
}

/// Among numbers a dash too stands for none, as in field sheets and Excel's accounting format.
#[inline]
pub fn is_no_number(cell: &str) -> bool {
    is_missing(cell) || matches!(cell, "-" | "–" | "—")
}

/// Whether a line is a comment, as opposed to a hashtag or a header such as `#OTU ID`.
#[inline]
pub fn is_comment(line: &str) -> bool {
    matches!(line.as_bytes(), [b'#', b' ' | b'#', _, ..])
}

/// Removes padding, and the byte-order marks that joined files hold.
#[inline]
pub fn trim(cell: &str) -> &str {
    let is_tight = |end: Option<&u8>| end.is_none_or(u8::is_ascii_graphic);
    if is_tight(cell.as_bytes().first()) && is_tight(cell.as_bytes().last()) {
        return cell;
    }
    cell.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}')
}

/// One spelling for text that looks the same: accents composed, and no-break spaces as spaces.
#[inline]
pub fn canonical(cell: &str) -> Cow<'_, str> {
    if cell.is_ascii() || (is_nfc(cell) && !cell.contains('\u{a0}')) {
        return cell.into();
    }
    cell.nfc().map(|c| if c == '\u{a0}' { ' ' } else { c }).collect()
}

/// Cells without their quotes and padding.
#[derive(Clone, Default)]
pub struct Row {
    pub line: u64,
    text: String,
    ends: Vec<usize>,
}

impl Row {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// The number of cells up to the last one that is not empty.
    pub fn used(&self) -> usize {
        if self.text.is_empty() {
            0
        } else {
            self.ends.partition_point(|&end| end < self.text.len()) + 1
        }
    }

    /// The cell, which is empty beyond the end of the row.
    pub fn cell(&self, column: usize) -> &str {
        let start = || column.checked_sub(1).map_or(0, |before| self.ends[before]);
        self.ends.get(column).map_or("", |&end| &self.text[start()..end])
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> + Clone {
        (0..self.used()).map(|column| self.cell(column))
    }

    fn push(&mut self, cell: &str) {
        self.text.push_str(&canonical(trim(cell)));
        self.ends.push(self.text.len());
    }

    /// Splits `line`. Returns the first column whose opening quote is not closed, which is then
    /// kept as plain text.
    pub fn split(&mut self, line: &str, delimiter: Delimiter) -> Option<usize> {
        self.text.clear();
        self.ends.clear();
        let halves = match delimiter {
            Delimiter::CountFirst => trim(line).split_once([' ', '\t']),
            Delimiter::CountLast => trim(line).rsplit_once([' ', '\t']),
            Delimiter::Spaces => {
                return self.split_at(trim(line), true, |b| b == b' ' || b == b'\t');
            }
            Delimiter::Byte(byte) => return self.split_at(line, false, |b| b == byte),
            Delimiter::None => return self.split_at(line, false, |_| false),
        };
        match halves {
            Some((first, second)) => [first, second].into_iter().for_each(|cell| self.push(cell)),
            // `uniq -c` counts blank lines too.
            None if delimiter == Delimiter::CountFirst => {
                [line, ""].into_iter().for_each(|cell| self.push(cell))
            }
            None => self.push(line),
        }
        None
    }

    fn split_at(
        &mut self,
        mut rest: &str,
        in_runs: bool,
        is_delimiter: impl Fn(u8) -> bool,
    ) -> Option<usize> {
        let next = |text: &str| text.bytes().position(&is_delimiter).unwrap_or(text.len());
        let mut unclosed = None;
        loop {
            let mut end = next(rest);
            if let Some(inside) = rest[..end].trim_start_matches(' ').strip_prefix('"') {
                let inside = &rest[end - inside.len()..];
                match closing_quote(inside).map(|close| inside.split_at(close)) {
                    Some((cell, after)) if trim(&after[1..1 + next(&after[1..])]).is_empty() => {
                        end = rest.len() - after.len() + 1 + next(&after[1..]);
                        self.push(&cell.replace("\"\"", "\""));
                    }
                    closed => {
                        unclosed = unclosed.or(closed.is_none().then_some(self.len()));
                        self.push(&rest[..end]);
                    }
                }
            } else {
                self.push(&rest[..end]);
            }
            let Some(after) = rest.get(end + 1..) else { return unclosed };
            rest = if in_runs { after.trim_start_matches([' ', '\t']) } else { after };
        }
    }
}

/// The first quote that is not doubled.
fn closing_quote(text: &str) -> Option<usize> {
    let mut quotes = memchr::memchr_iter(b'"', text.as_bytes());
    while let Some(at) = quotes.next() {
        if text.as_bytes().get(at + 1) != Some(&b'"') {
            return Some(at);
        }
        quotes.next();
    }
    None
}

/// Turns lines into rows. A quoted cell may run over several lines.
pub struct Splitter {
    delimiter: Delimiter,
    width: usize,
    row: Row,
    /// The lines so far of an unfinished row, and the column that is open.
    pending: Option<(String, usize)>,
}

impl Splitter {
    pub fn new(delimiter: Delimiter, width: usize) -> Self {
        Self { delimiter, width, row: Row::default(), pending: None }
    }

    /// The row that this line completes, unless it is blank.
    pub fn feed(&mut self, number: u64, line: &str) -> Result<Option<&Row>, Error> {
        if let Some((text, column)) = &mut self.pending {
            text.extend(["\n", line]);
            if number - self.row.line > MAX_LINES_IN_CELL || text.len() > MAX_LINE {
                return self.finish().map(|()| None);
            }
            if !line.contains('"') {
                return Ok(None);
            }
            let open = self.row.split(text, self.delimiter);
            if open != Some(*column)
                && !self.row.cell(*column).contains('\n')
                && self.row.cell(*column).starts_with('"')
            {
                return self.finish().map(|()| None);
            }
            *column = open.unwrap_or(*column);
            self.pending.take_if(|_| open.is_none());
        } else {
            self.row.line = number;
            // Tab-separated files often hold bare quotes, so a row that is whole with one is kept.
            let open = self.row.split(line, self.delimiter).filter(|&column| {
                let is_whole = self.delimiter == Delimiter::Byte(b'\t')
                    && self.row.len() == self.width
                    && column + 1 < self.width;
                matches!(self.delimiter, Delimiter::Byte(_)) && !is_whole && !is_comment(line)
            });
            self.pending = open.map(|column| (line.into(), column));
        }
        Ok((self.pending.is_none() && self.row.used() > 0).then_some(&self.row))
    }

    /// Fails if a quote is still open.
    pub fn finish(&self) -> Result<(), Error> {
        let unclosed = || Cause::Shape("the quote that opens here is never closed".into());
        self.pending.as_ref().map_or(Ok(()), |open| Err(unclosed().in_cell(self.row.line, open.1)))
    }
}
