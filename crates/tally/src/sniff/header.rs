//! Telling titles and the header from the data.

use super::types::{mode, numeric_columns};
use crate::cells::{Delimiter, Row, is_no_number, is_number, vocabulary};
use crate::{Cause, Choice, Error, Layout, Options};

/// The most rows that may stand above the data, comments aside.
const MAX_TITLE: usize = 20;

/// Where the table starts among the first rows.
pub enum Start {
    Header(usize),
    Data(usize),
}

struct Top<'a> {
    rows: &'a [Row<'a>],
    /// The usual number of cells in a row, and the columns of numbers.
    width: usize,
    numeric: Vec<usize>,
    /// Whether the spaces in a title would have split it into cells.
    is_spaced: bool,
}

/// `first_line` is the text of the first row.
pub fn find_start(
    rows: &[Row],
    delimiter: Delimiter,
    options: &Options,
    first_line: &str,
) -> Result<Start, Error> {
    if let Some(has_header) = options.header {
        return Ok(if has_header { Start::Header(0) } else { Start::Data(0) });
    }
    let is_unique = !rows[1..].iter().any(|row| row.cells().eq(rows[0].cells()));
    // R heads a nameless vector with a quoted x.
    if is_unique && first_line == "\"x\"" {
        return Ok(Start::Header(0));
    }
    // pandas heads nameless columns with their numbers.
    let is_numbered =
        rows[0].used() > 2 && rows[0].cells().zip(0_u64..).all(|(c, n)| c.parse() == Ok(n));
    match judge(rows, delimiter, options) {
        Start::Data(0)
            if options.skip == 0
                && options.layout != Some(Layout::Samples)
                && may_be_title(rows) =>
        {
            let title = Choice::new(&[("skip", &rows[0].line.to_string())], "it is a title");
            let choices = vec![title, Choice::new(&[("no-header", "")], "it is data")];
            Err(Cause::Ambiguous("the first row may be a title".into(), choices).into())
        }
        Start::Data(0) if is_unique && is_numbered && matches!(delimiter, Delimiter::Byte(_)) => {
            let choices = [("header", "it numbers the columns"), ("no-header", "it is data")];
            let choices = choices.map(|(flag, meaning)| Choice::new(&[(flag, "")], meaning));
            Err(Cause::Ambiguous("the first row may be a header".into(), choices.into()).into())
        }
        start => Ok(start),
    }
}

/// Whether a first row that passes for a name and a count is unlike the others, and reads as a title.
fn may_be_title(rows: &[Row]) -> bool {
    let reads_so = |row: &Row| row.used() == 2 && vocabulary::starts_title(row.cell(0));
    let number = |row: &Row| row.cell(1).parse::<u64>().ok();
    let [first, below @ ..] = rows else { return false };
    let is_dated = first.used() == 2
        && first.cell(0).starts_with(char::is_uppercase)
        && number(first).is_some_and(|n| (1900..2100).contains(&n))
        && below.iter().filter_map(number).max().is_some_and(|largest| largest < 500);
    (reads_so(first) && number(first).is_some() && !below.iter().any(reads_so)) || is_dated
}

fn judge(rows: &[Row], delimiter: Delimiter, options: &Options) -> Start {
    let mut numeric: Vec<_> =
        numeric_columns(rows).into_iter().enumerate().filter(|c| c.1).map(|c| c.0).collect();
    // The names beside such counts may be numbers by chance.
    numeric.retain(|&column| delimiter != Delimiter::CountFirst || column == 0);
    let is_spaced = !matches!(delimiter, Delimiter::Byte(_) | Delimiter::Bare(_) | Delimiter::None);
    let top = Top { rows, width: mode(rows.iter().map(Row::used)).0, numeric, is_spaced };
    let first_data = rows.iter().take(MAX_TITLE).position(|row| top.is_data(row));
    let first_data = first_data.filter(|_| !top.numeric.is_empty());
    // A title such as "Survey, 2020" passes for data, so the search goes a little beyond it.
    let mut candidates = rows.iter().take(first_data.map_or(MAX_TITLE, |first| first + 3));
    if let Some(index) = candidates.position(|row| top.is_named(row, options)) {
        return Start::Header(index);
    }
    // Labels may look like numbers, so in a sample one exception makes the column text.
    let is_regular =
        |first: usize| rows[first..].iter().all(|r| top.is_data(r) || r.used() != top.width);
    match first_data {
        Some(first) if options.layout != Some(Layout::Samples) || is_regular(first) => {
            top.above_numbers(first)
        }
        _ => top.above_labels(),
    }
}

impl Top<'_> {
    /// One cell in a table of several columns.
    fn is_narrow(&self, row: &Row) -> bool {
        self.width > 1 && row.cells().filter(|cell| !cell.is_empty()).count() == 1
    }

    /// Wide enough for a header, which may leave out the name of the first column.
    fn is_full(&self, row: &Row) -> bool {
        let is_padded_title =
            self.is_narrow(row) && !row.cell(0).is_empty() && row.len() >= self.width;
        row.used() + 1 >= self.width && !is_padded_title
    }

    fn is_data(&self, row: &Row) -> bool {
        let cells =
            self.numeric.iter().map(|&column| row.cell(column)).filter(|cell| !is_no_number(cell));
        let numbers = cells.clone().filter(|cell| is_number(cell)).count();
        let (texts, corner) = (cells.count() - numbers, row.cell(0));
        // One faulty cell among many numbers is an error to report, not a header.
        let is_label = !corner.is_empty() && !vocabulary::is_header(corner);
        let has_one_fault =
            texts == 1 && numbers > 2 && is_label && is_number(corner) == self.numeric.contains(&0);
        row.cells().all(|cell| cell.is_empty() || is_number(cell))
            || (!self.is_narrow(row) && (texts == 0 || has_one_fault))
    }

    /// Whether the row holds a column name that the user gave, or heads numbers as counts.
    fn is_named(&self, row: &Row, options: &Options) -> bool {
        // People give --except the name of a state, too.
        let has_fraction = row.cells().any(|cell| cell.contains('.') && is_number(cell));
        let asked = options
            .columns
            .iter()
            .chain(&options.by)
            .chain(&options.cluster)
            .chain(&options.count_column)
            .chain(&options.distinct)
            .chain(options.except.iter().filter(|_| !has_fraction))
            .map(String::as_str);
        let asked = asked
            .chain(options.filters.iter().filter_map(|filter| filter.split(['!', '=']).next()));
        let mut names = asked.filter(|name| !name.chars().all(|c| c.is_ascii_digit() || c == '-'));
        let is_asked = names
            .any(|name| row.cells().any(|cell| cell.to_lowercase() == name.trim().to_lowercase()));
        let heads_counts = options.layout != Some(Layout::Samples)
            && self.numeric.iter().any(|&column| vocabulary::is_count(row.cell(column)));
        let fits = if self.is_spaced { row.used() <= self.width } else { true };
        self.is_full(row) && fits && (is_asked || heads_counts)
    }

    /// The start of a table with a column of numbers, whose first row that looks like data is known.
    fn above_numbers(&self, first: usize) -> Start {
        let rows = self.rows;
        if self.is_numeric_header(first)
            && rows[..first].iter().all(|r| !self.is_full(r) || self.is_narrow(r))
        {
            return Start::Header(first);
        }
        // Of two full rows above the data, the upper is the header and the lower a faulty row to
        // report, unless something marks the upper as a title.
        let follows_title = |&index: &usize| {
            let Some(above) = index.checked_sub(1).map(|above| &rows[above]) else { return true };
            let has_names = |row: &Row| row.cells().any(vocabulary::is_sure_header);
            let is_phrase = self.is_spaced || (self.width == 1 && above.cell(0).contains(' '));
            above.line + 1 < rows[index].line
                || above.used() != rows[index].used()
                || !self.is_full(above)
                || (!has_names(above) && (is_phrase || has_names(&rows[index])))
        };
        let header =
            (0..first).rev().take_while(|&index| self.is_full(&rows[index])).find(follows_title);
        let is_sentence = |&index: &usize| self.is_spaced && rows[index].used() > self.width;
        header.filter(|index| !is_sentence(index)).map_or(Start::Data(first), Start::Header)
    }

    /// Whether a row that could be data is a header of numbers, such as years or unit numbers.
    fn is_numeric_header(&self, index: usize) -> bool {
        let below = &self.rows[index + 1..];
        // R leaves out the corner above its row names.
        if self.rows[index].len() + 1 == self.width && !self.numeric.contains(&0) {
            return self.rows[index].cells().all(is_number) && self.width > 2 && !below.is_empty();
        }
        let margin =
            below.first().map_or(0, |row| row.cells().take_while(|cell| cell.is_empty()).count());
        let corner = self.rows[index].cell(margin);
        let numbers: Option<Vec<u32>> =
            self.rows[index].cells().skip(margin + 1).map(|c| c.parse().ok()).collect();
        let Some(numbers) = numbers.filter(|numbers| !numbers.is_empty()) else { return false };
        let is_several = numbers.len() > 1;
        if let Ok(start @ 0..=1) = corner.parse::<u32>() {
            let is_raster = below.len() > 3
                && below.iter().flat_map(Row::cells).all(|c| matches!(c, "0" | "1"));
            return is_several
                && is_raster
                && numbers.iter().zip(start + 1..).all(|(&n, next)| n == next);
        }
        let is_years =
            numbers.is_sorted_by(u32::lt) && numbers.iter().all(|n| (1900..2100).contains(n));
        let is_header = match corner {
            // pandas heads a nameless series with 0.
            "" => is_several || numbers[0] == 0 || self.numeric.contains(&0),
            _ if is_several => {
                !is_number(corner) && (is_years || vocabulary::is_sure_header(corner))
            }
            _ => is_years && vocabulary::is_in("species taxon otu", corner),
        };
        is_header
            && below.iter().all(|row| !row.cell(margin).is_empty() && row.cell(margin) != corner)
    }

    /// The start of a table that holds only labels.
    fn above_labels(&self) -> Start {
        let is_title = |row: &&Row| {
            self.is_narrow(row)
                || row.used() != self.width
                || (self.width == 1 && row.cell(0).contains(' '))
        };
        let titles = self.rows.iter().take(MAX_TITLE).take_while(is_title).count();
        [titles, 0]
            .into_iter()
            .find(|&index| self.names_labels(index))
            .map_or(Start::Data(0), Start::Header)
    }

    /// Whether a row of labels names the columns: none of its cells recurs, and either one is a
    /// usual name or the columns repeat themselves too much for that to be chance.
    fn names_labels(&self, index: usize) -> bool {
        let [row, below @ ..] = &self.rows[index..] else { return false };
        let mut chance = 1.0;
        for (column, name) in row.cells().enumerate().take(100) {
            let mut values: Vec<&str> = below.iter().map(|row| row.cell(column)).collect();
            if values.contains(&name) {
                return false;
            }
            values.sort_unstable();
            let lone = values.chunk_by(|a, b| a == b).filter(|run| run.len() == 1).count();
            chance *= (lone + 1) as f64 / (below.len() + 1) as f64;
        }
        let is_named = row.cells().any(vocabulary::is_sure_header) || row.cell(0).is_empty();
        row.used() >= self.width && (is_named || (self.width > 1 && chance < 1e-3))
    }
}
