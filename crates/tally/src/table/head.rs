//! The top of a table: its title, its header, and what its columns hold.

use super::delimiter::mode;
use super::header::{Start, find_start, is_number, numeric_columns};
use super::{Delimiter, Row, Splitter, is_comment, is_no_number, vocabulary};
use crate::names::listed;
use crate::source::Text;
use crate::{Cause, Error, Layout, Options, Separator};

pub struct Head {
    pub delimiter: Delimiter,
    pub header: Option<Row>,
    /// The name of each column, empty where it has none.
    pub names: Vec<String>,
    /// Whether each column holds numbers.
    pub is_numeric: Vec<bool>,
    /// The first rows of data.
    pub rows: Vec<Row>,
    /// The number of rows above the header or the data that are neither.
    pub titles: usize,
}

impl Head {
    pub fn new(text: &mut Text, options: &Options) -> Result<Self, Error> {
        let given = if text.is_workbook { Some(Separator::Tab) } else { options.delimiter };
        let mut lines = text.preview(options.skip)?;
        let by_name = !(options.columns.is_empty() && options.by.is_empty());
        let wants_columns = by_name || options.layout == Some(Layout::Spikes);
        // Excel's own note of the delimiter.
        let noted =
            lines.first().and_then(|line| line.1.trim_end_matches(' ').strip_prefix("sep="));
        let noted =
            noted.filter(|mark| mark.len() == 1).map(|mark| Delimiter::Byte(mark.as_bytes()[0]));
        lines.drain(..usize::from(noted.is_some()));
        let delimiter = given
            .map(Delimiter::from)
            .or(noted)
            .unwrap_or_else(|| Delimiter::detect(&lines, wants_columns));

        let (comment, mut rows) = split(&lines, delimiter)?;
        let (titles, header) = match find_start(&rows, delimiter, options, lines[0].1)? {
            Start::Header(index) => (index, Some(rows.remove(index))),
            // NumPy writes its header as a comment.
            Start::Data(index) => (
                index,
                comment.filter(|row| {
                    let has_names = wants_columns || row.cells().any(vocabulary::is_header);
                    options.header.is_none() && has_names && row.used() == rows[index].used()
                }),
            ),
        };
        rows.drain(..titles);
        let mut head = Self {
            delimiter,
            header,
            names: Vec::new(),
            is_numeric: numeric_columns(&rows),
            rows,
            titles,
        };
        head.name_columns()?;
        Ok(head)
    }

    fn name_columns(&mut self) -> Result<(), Error> {
        if self.rows.is_empty() {
            return Err(Cause::Empty.into());
        }
        let used = mode(self.rows.iter().map(Row::used)).0;
        self.names = self.header.iter().flat_map(Row::cells).map(String::from).collect();
        // R leaves the column of row names out of the header.
        let has_row_names = self.header.as_ref().is_some_and(|header| header.len() + 1 == used)
            && self
                .rows
                .iter()
                .all(|row| row.used() >= used - 1 && row.len() == self.rows[0].len())
            && (!self.is_numeric[0] || self.is_row_number(0));
        if has_row_names {
            self.names.insert(0, String::new());
        }
        let unnamed = if self.header.is_some() {
            used
        } else {
            self.rows
                .iter()
                .filter(|row| row.len() == self.rows[0].len())
                .map(Row::used)
                .max()
                .unwrap_or(0)
                .max(used)
        };
        // A column that has no name and no value in the first rows is a trailing separator.
        let width = self.names.len().max(unnamed);
        self.names.resize(width, String::new());
        self.is_numeric.resize(width, false);
        Ok(())
    }

    pub fn width(&self) -> usize {
        self.names.len()
    }

    /// The values in the first rows of a column.
    pub fn values(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.rows.iter().map(move |row| row.cell(column)).filter(|cell| !is_no_number(cell))
    }

    /// Whether a row that starts like a comment is one, and not data about the token `#`.
    pub fn is_remark(&self, row: &Row) -> bool {
        let has_numbers =
            (0..self.width()).any(|column| self.is_numeric[column] && is_number(row.cell(column)));
        !(row.used() == self.width()
            && self.width() > 1
            && has_numbers
            && !row.cell(0).contains(' '))
    }

    /// Whether the column counts the rows, from 0 or 1.
    pub fn is_row_number(&self, column: usize) -> bool {
        [0_u64, 1].into_iter().any(|first| {
            self.rows.iter().zip(first..).all(|(row, n)| row.cell(column).parse() == Ok(n))
        })
    }

    /// The name of a column, or its number if no name picks it out.
    pub fn label(&self, column: usize) -> String {
        let name = &self.names[column];
        let is_usable = !name.is_empty() && !name.contains(',') && !name.starts_with('-');
        if is_usable { name.clone() } else { (column + 1).to_string() }
    }

    pub fn labels(&self, columns: &[usize]) -> String {
        listed(columns.iter().map(|&column| self.label(column)), 5)
    }

    /// The columns that the user means by these names, numbers and ranges.
    pub fn select(&self, asked: &[String]) -> Result<Vec<usize>, Error> {
        let mut columns = Vec::new();
        for name in asked.iter().map(|name| name.trim()) {
            let matching = |same: &dyn Fn(&str) -> bool| {
                (0..self.width())
                    .filter(|&c| !name.is_empty() && same(&self.names[c]))
                    .collect::<Vec<_>>()
            };
            let mut named = matching(&|other| other == name);
            if named.is_empty() {
                named = matching(&|other| {
                    other.trim_start_matches('#').to_lowercase() == name.to_lowercase()
                });
            }
            let (first, last) = name.split_once('-').unwrap_or((name, name));
            match (&named[..], first.parse::<usize>(), last.parse::<usize>()) {
                (&[column], ..) => columns.push(column),
                ([], Ok(first @ 1..), Ok(last)) if first <= last && last <= self.width() => {
                    columns.extend(first - 1..last)
                }
                ([], ..) => return Err(self.unknown(name)),
                _ => {
                    return Err(Cause::Options(format!(
                        "several columns are named {name:?}: give a number"
                    ))
                    .into());
                }
            }
        }
        Ok(columns)
    }

    fn unknown(&self, name: &str) -> Error {
        let (line, present) = match &self.header {
            Some(header) => (
                header.line,
                format!(
                    "the columns are {}",
                    listed((0..self.width()).map(|c| self.label(c)), 100)
                ),
            ),
            None => {
                let first = &self.rows[0];
                let cells = listed((0..first.used()).map(|c| first.cell(c).into()), 100);
                (
                    first.line,
                    format!(
                        "there are {} with no header, and the first row is {cells}",
                        self.width()
                    ),
                )
            }
        };
        Cause::NotFound(format!("there is no column {name:?}; {present}")).on_line(line)
    }
}

/// The last of the leading comments as a row, and the rows that are not comments.
fn split(lines: &[(u64, &str)], delimiter: Delimiter) -> Result<(Option<Row>, Vec<Row>), Error> {
    let alone = |number: u64, line: &str| {
        let mut row = Row::default();
        row.split(line, delimiter);
        row.line = number;
        row
    };
    let length = mode(lines.iter().filter(|l| !is_comment(l.1)).map(|l| alone(l.0, l.1).len())).0;
    let leading = lines.iter().take_while(|(_, line)| {
        is_comment(line)
            || line.trim() == "#"
            || (length == 1 && line.starts_with('#') && line.contains(' '))
    });
    let (comments, body) = lines.split_at(leading.count());
    let (mut splitter, mut rows) = (Splitter::new(delimiter, length), Vec::new());
    for &(number, line) in body {
        rows.extend(splitter.feed(number, line)?.filter(|_| !is_comment(line)).cloned());
    }
    if rows.is_empty() {
        return Err(splitter.finish().err().unwrap_or(Cause::Empty.into()));
    }
    Ok((comments.last().map(|l| alone(l.0, l.1.trim_start_matches(['#', ' ']))), rows))
}
