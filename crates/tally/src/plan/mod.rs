//! Deciding how to read a table, from the options and its first rows.

mod formats;
mod guess;
mod layouts;

use formats::{Format, PLAIN, named};
pub use guess::repeated_names;

use crate::table::{Delimiter, Exact, Head, Numbers};
use crate::{Decimal, Error, Layout, Options, Orientation};

/// What to do with each row. Columns count from 0.
pub struct Plan {
    pub task: Task,
    /// The columns that name a state.
    pub states: Vec<usize>,
    /// The columns of numbers to read.
    pub values: Vec<usize>,
    /// The columns that name a sample.
    pub by: Vec<usize>,
    pub numbers: Numbers,
    pub is_ragged: bool,
    /// The reading, in words.
    pub description: String,
    /// A column whose names repeat although each row is taken for a state of its own.
    pub repeating: Option<usize>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Task {
    /// Each row is a draw of the state that its `states` name.
    Observe,
    /// Each row is a draw of the state that all its cells name, however many they are.
    ObserveLine,
    /// Each row adds its count to the state that it names.
    Sum,
    /// Each row is a state. If there are `states`, the reading was a guess that they do not repeat.
    List,
    Histogram,
    Matrix(Orientation),
    Words(usize),
    Spikes(Exact),
}

/// What a layout's plan is made from.
struct Request<'a> {
    head: &'a Head,
    options: &'a Options,
    format: &'static Format,
    /// The columns given by `--column` and `--by`.
    columns: Vec<usize>,
    by: Vec<usize>,
}

impl Plan {
    pub fn new(file: &str, head: &Head, options: &Options) -> Result<Self, Error> {
        let columns = head.select(&options.columns)?;
        let format = formats::recognise(file, head, options.layout)
            // Naming one column of spike times asks for that column, not for binning.
            .filter(|format| {
                format.layout != Layout::Spikes || options.layout.is_some() || columns.len() != 1
            });
        let mut by = head.select(&options.by)?;
        let known = format.unwrap_or(&PLAIN);
        if by.is_empty() && !options.pool {
            by = named(head, known.by)
                .into_iter()
                .filter(|&column| head.values(column).next().is_some())
                .collect();
        }
        for level in named(head, known.level) {
            by.retain(|&column| column != level);
            by.insert(0, level);
        }
        let request = Request { head, options, format: known, columns, by };
        let layout = options.layout.or(format.map(|format| format.layout));
        let mut plan = match layout {
            Some(layout) => request.plan(layout)?,
            None => request.guess()?,
        };
        if !plan.by.is_empty() {
            plan.description += &format!(", split by {}", head.labels(&plan.by));
        }
        let kind = match (format, plan.task) {
            (Some(format), _) => Some(format.name),
            (_, Task::Histogram) => Some("a fingerprint"),
            (_, Task::Matrix(_)) => Some("a table"),
            (_, Task::Spikes(_)) => Some("spike times"),
            _ => None,
        };
        if let Some(kind) = kind {
            plan.description = format!("{kind}: {}", plan.description);
        }
        Ok(plan)
    }
}

impl Request<'_> {
    /// The columns that hold something and have no role yet.
    fn free(&self) -> impl Iterator<Item = usize> + Clone {
        let is_taken = |column: &usize| self.by.contains(column) || self.columns.contains(column);
        let is_blank = |&column: &usize| {
            self.head.names[column].is_empty()
                && self.head.rows.iter().all(|row| row.cell(column).is_empty())
        };
        (0..self.head.width()).filter(move |column| !is_taken(column) && !is_blank(column))
    }

    /// Whether the column holds the row names that R and pandas write under an empty header.
    fn is_row_name(&self, column: usize) -> bool {
        let head = self.head;
        head.header.is_some()
            && head.width() > 1
            && head.names[..=column].iter().all(String::is_empty)
    }

    fn finish(
        &self,
        task: Task,
        states: Vec<usize>,
        values: Vec<usize>,
        description: String,
    ) -> Plan {
        let cells =
            self.head.rows.iter().flat_map(|row| values.iter().map(|&column| row.cell(column)));
        let hint = (self.head.delimiter == Delimiter::Byte(b';')).then_some(Decimal::Comma);
        let numbers = Numbers::learn(cells, self.options.decimal, hint);
        let (by, is_ragged) = (self.by.clone(), self.format.is_ragged);
        Plan { task, states, values, by, numbers, is_ragged, description, repeating: None }
    }
}
