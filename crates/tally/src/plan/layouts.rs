//! The plan for each layout: which columns play which part.

use foldhash::HashSet;

use super::formats::named;
use super::{Plan, Request, Task};
use crate::table::{Delimiter, Exact, Row, is_missing, vocabulary};
use crate::{Cause, Choice, Decimal, Error, Layout, Orientation};

fn refuse(message: &str) -> Error {
    Cause::Options(message.into()).into()
}

pub fn orientations(with_layout: bool) -> Vec<Choice> {
    let choice = |way: &str, meaning| {
        Choice::new(&[("as", "table"), ("samples-in", way)][usize::from(!with_layout)..], meaning)
    };
    vec![choice("rows", "each row is a sample"), choice("columns", "each column is a sample")]
}

impl Request<'_> {
    pub fn plan(&self, layout: Layout) -> Result<Plan, Error> {
        match layout {
            Layout::Samples => self.samples(),
            Layout::Counts => self.counts(self.count_column()?),
            Layout::Fingerprint => self.fingerprint(),
            Layout::Table => self.matrix(),
            Layout::Words => self.words(),
            Layout::Spikes => self.spikes(),
        }
    }

    /// The columns asked for, or else all that are left.
    fn chosen(&self) -> Result<Vec<usize>, Error> {
        let rest = || self.free().filter(|&column| !self.is_row_name(column)).collect();
        let columns: Vec<usize> =
            if self.columns.is_empty() { rest() } else { self.columns.clone() };
        if columns.is_empty() {
            Err(refuse("no column is left to name the states"))
        } else {
            Ok(columns)
        }
    }

    pub fn samples(&self) -> Result<Plan, Error> {
        let (head, states) = (self.head, self.chosen()?);
        let is_whole = self.columns.is_empty() && states.len() == head.width();
        // Free text holds any number of commas and spaces. A raster has no such excuse.
        let is_free_text =
            is_whole && head.header.is_none() && !head.is_numeric.iter().all(|&is| is);
        let what = if is_whole { "the whole row".into() } else { head.labels(&states) };
        let task = if is_free_text && head.width() > 1 { Task::ObserveLine } else { Task::Observe };
        Ok(self.finish(
            task,
            states,
            Vec::new(),
            format!("samples, one observation a row, of {what}"),
        ))
    }

    /// The free columns of numbers that are not known to be something else.
    pub fn countable(&self) -> Vec<usize> {
        let head = self.head;
        let is_id =
            |column: usize| vocabulary::is_id(&head.names[column]) || self.is_row_name(column);
        self.free().filter(|&column| head.is_numeric[column] && !is_id(column)).collect()
    }

    /// The free columns that are headed as counts. Whole numbers win over proportions.
    pub fn headed_counts(&self) -> Vec<usize> {
        let mut columns = named(self.head, self.format.count);
        if columns.is_empty() {
            columns = self
                .free()
                .filter(|&column| vocabulary::is_count(&self.head.names[column]))
                .collect();
        }
        if columns.iter().any(|&column| self.is_whole(column)) {
            columns.retain(|&column| self.is_whole(column));
        }
        columns
    }

    pub fn is_whole(&self, column: usize) -> bool {
        let is_whole = |cell: &str| Exact::any(cell).is_none_or(|x| x.exponent >= 0);
        self.head.is_numeric[column] && self.head.values(column).all(is_whole)
    }

    pub fn count_column(&self) -> Result<usize, Error> {
        let mut columns = match &self.options.count_column {
            Some(name) => self.head.select(std::slice::from_ref(name))?,
            None => self.headed_counts(),
        };
        if columns.is_empty() {
            columns = self.countable();
        }
        match columns[..] {
            [column] => Ok(column),
            // Reading the last column reports what is wrong with it.
            [] if self.columns.iter().all(|&column| !self.head.is_numeric[column]) => {
                self.free().last().ok_or_else(|| refuse("no column is left to hold the counts"))
            }
            [] => Err(refuse(
                "--column names the states; name the column of counts with --count-column",
            )),
            _ if self.head.rows.len() == 1 && self.head.header.is_none() => {
                Err(refuse("for counts that stand in one row, use --as table --samples-in rows"))
            }
            _ => {
                let choice = |&column: &usize| {
                    Choice::new(
                        &[("count-column", &self.head.label(column))],
                        "it holds the counts",
                    )
                };
                let mut choices: Vec<_> = columns.iter().take(8).map(choice).collect();
                if self.options.count_column.is_some() {
                    choices.clear();
                }
                let hint = "more than one column could hold the counts (a matrix needs --as table)";
                Err(Cause::Ambiguous(hint.into(), choices).into())
            }
        }
    }

    /// The free columns that could name the states, likeliest first.
    pub fn name_columns(&self, count: usize) -> Vec<usize> {
        let head = self.head;
        let mut columns: Vec<_> = self.free().filter(|&column| column != count).collect();
        columns.retain(|&c| {
            !head.is_numeric[c]
                || vocabulary::is_id(&head.names[c])
                || self.is_row_name(c)
                || vocabulary::is_state(&head.names[c])
                || head.width() == 2 + self.by.len()
        });
        columns.sort_by_key(|&column| {
            (!vocabulary::is_state(&head.names[column]), head.is_numeric[column])
        });
        columns
    }

    /// Whether a name occurs twice within a sample, in the first rows.
    pub fn repeats(&self, column: usize) -> bool {
        let mut seen = HashSet::default();
        let key = |row: &'_ Row| {
            self.by.iter().chain([&column]).map(|&c| row.cell(c)).collect::<Vec<_>>().join("\0")
        };
        !self
            .head
            .rows
            .iter()
            .filter(|row| !is_missing(row.cell(column)))
            .all(|row| seen.insert(key(row)))
    }

    pub fn counts(&self, count: usize) -> Result<Plan, Error> {
        let (head, names) = (self.head, self.name_columns(count));
        let counts = format!("counts in column {}", head.label(count));
        let states = match (&self.columns[..], &names[..]) {
            ([], _) if !self.options.pool => {
                let plan = self.finish(
                    Task::List,
                    Vec::new(),
                    vec![count],
                    format!("{counts}, one state a row"),
                );
                let is_plain = self.format.name.is_empty();
                return Ok(Plan {
                    repeating: names.first().copied().filter(|&c| is_plain && self.repeats(c)),
                    ..plan
                });
            }
            ([], [name]) => vec![*name],
            ([], []) => {
                return Err(refuse("--pool merges state by state, and no column names the states"));
            }
            ([], _) => {
                let choices = names
                    .iter()
                    .take(8)
                    .map(|&c| Choice::new(&[("column", &head.label(c))], "it names the states"));
                return Err(Cause::Ambiguous(
                    "--pool needs the column that names the states".into(),
                    choices.collect(),
                )
                .into());
            }
            (columns, _) => columns.to_vec(),
        };
        let description = format!("{counts}, summed by {}", head.labels(&states));
        Ok(self.finish(Task::Sum, states, vec![count], description))
    }

    fn fingerprint(&self) -> Result<Plan, Error> {
        let head = self.head;
        if self.options.pool {
            return Err(refuse(
                "--pool merges state by state, and a fingerprint does not name its states",
            ));
        }
        let mut columns = self.chosen()?;
        let headed: Vec<usize> =
            self.format.needs.iter().filter_map(|list| named(head, list).pop()).collect();
        let extra: Vec<usize> = columns
            .iter()
            .copied()
            .filter(|c| if headed.is_empty() { !head.is_numeric[*c] } else { !headed.contains(c) })
            .collect();
        if let ([], true, Some(&column)) = (&self.columns[..], columns.len() > 2, extra.first()) {
            let by: Vec<_> = extra.iter().map(|&c| head.label(c)).collect();
            let pair: Vec<_> =
                columns.iter().filter(|c| !extra.contains(c)).map(|&c| head.label(c)).collect();
            let choices = vec![
                Choice::new(&[("by", &by.join(","))], "it names the samples"),
                Choice::new(&[("column", &pair.join(","))], "it can be ignored"),
            ];
            return Err(Cause::Ambiguous(
                format!("column {} is not part of a fingerprint", head.label(column)),
                choices,
            )
            .into());
        }
        if self.columns.is_empty() && headed.len() == 2 {
            columns = headed;
        } else if self.columns.is_empty() && head.delimiter == Delimiter::CountFirst {
            let choices = vec![
                Choice::new(
                    &[("column", "2,1")],
                    "uniq -c has counted how many states have each count",
                ),
                Choice::new(&[("column", "1,2")], "the count stands first"),
            ];
            return Err(
                Cause::Ambiguous("this looks like the output of uniq -c".into(), choices).into()
            );
        }
        let &[count, states] = &columns[..] else {
            let message = format!(
                "a fingerprint has two columns, count and states, and here are {}: pick them with --column",
                columns.len()
            );
            return Err(Cause::Shape(message).on_line(head.rows[0].line));
        };
        let description = format!(
            "column {} is a count, and column {} the number of states that have it",
            head.label(count),
            head.label(states)
        );
        Ok(self.finish(Task::Histogram, Vec::new(), columns, description))
    }

    fn matrix(&self) -> Result<Plan, Error> {
        let head = self.head;
        let unsure =
            || Cause::Ambiguous("a table can be read either way round".into(), orientations(false));
        let way = self.options.samples_in.or(self.format.samples_in).ok_or_else(unsure)?;
        let mut ignored = named(head, self.format.ignored);
        ignored.extend(named(head, self.format.by));
        // One bad cell must not turn a sample into a note, so a column with any count in it is read.
        let is_counts = |&column: &usize| {
            let name = &head.names[column];
            let is_label =
                vocabulary::is_id(name) || vocabulary::is_state(name) || self.is_row_name(column);
            let is_numbering = column == 0 && head.rows.len() > 3 && head.is_row_number(0);
            let has_counts = head.is_numeric[column]
                || head.values(column).next().is_none()
                || (column > 0 && head.values(column).any(|cell| cell.parse::<u64>().is_ok()));
            has_counts && !is_label && !is_numbering && !ignored.contains(&column)
        };
        let (mut values, others): (Vec<usize>, Vec<usize>) = self.free().partition(is_counts);
        let is_total = |&column: &usize| {
            vocabulary::may_be_total(&head.names[column]) && self.is_sum(column, &values)
        };
        let totals: Vec<usize> = values.iter().copied().filter(is_total).collect();
        values.retain(|column| !totals.contains(column));
        if values.is_empty() {
            return Err(Cause::Shape("no column of the table holds counts".into())
                .on_line(head.rows[0].line));
        }
        let mut ids = if self.columns.is_empty() {
            others.iter().copied().take(1).collect()
        } else {
            self.columns.clone()
        };
        if way == Orientation::Rows && !self.by.is_empty() {
            ids.retain(|_| !self.columns.is_empty());
        }
        if way == Orientation::Columns && self.options.pool && ids.is_empty() && !self.by.is_empty()
        {
            return Err(refuse("--pool merges state by state, and no column names the states"));
        }
        let mut description =
            format!("samples in {}, and counts in {} of the columns", way.name(), values.len());
        let skipped: Vec<usize> = others.into_iter().chain(totals).collect();
        if !skipped.is_empty() {
            description += &format!(" (not {})", head.labels(&skipped));
        }
        Ok(self.finish(Task::Matrix(way), ids, values, description))
    }

    /// Whether a column is the sum of the other `columns` in all of the first rows.
    fn is_sum(&self, total: usize, columns: &[usize]) -> bool {
        let numbers = self.finish(Task::List, Vec::new(), columns.to_vec(), String::new()).numbers;
        let count =
            |row: &Row, column: usize| u128::from(numbers.count(row.cell(column)).unwrap_or(0));
        self.head.rows.iter().all(|row| {
            columns.iter().map(|&c| count(row, c)).sum::<u128>() == 2 * count(row, total)
        })
    }

    fn words(&self) -> Result<Plan, Error> {
        let (columns, n) = (self.chosen()?, self.options.ngram.unwrap_or(1));
        let description =
            format!("{} in {}", crate::count::describe_words(n), self.head.labels(&columns));
        Ok(self.finish(Task::Words(n), columns, Vec::new(), description))
    }

    fn spikes(&self) -> Result<Plan, Error> {
        let head = self.head;
        let Some(bin) = &self.options.bin else {
            let choices = vec![Choice::new(&[("bin", "0.02")], "a bin is 20 ms wide")];
            return Err(Cause::Ambiguous(
                "spike times need the width of a time bin".into(),
                choices,
            )
            .into());
        };
        let width = Exact::parse(bin.trim(), Decimal::Point).filter(|width| width.digits > 0);
        let width = width
            .ok_or_else(|| refuse("--bin needs a positive number of seconds, such as 0.02"))?;
        let headed: Vec<usize> =
            self.format.needs.iter().filter_map(|list| named(head, list).pop()).collect();
        let columns = self.chosen()?;
        let is_time = |c: usize| {
            vocabulary::is_in(vocabulary::TIMES, &head.names[c])
                || (head.is_numeric[c] && !self.is_whole(c))
        };
        let (unit, time) = match (&columns[..], &headed[..]) {
            (&[unit, time], _) if !self.columns.is_empty() => (unit, time),
            (&[_, _], &[unit, time]) => (unit, time),
            (&[a, b], _) => {
                if !head.is_numeric[b] || (is_time(a) && !is_time(b)) {
                    (b, a)
                } else {
                    (a, b)
                }
            }
            _ => {
                return Err(refuse(
                    "give the two columns of spikes as --column UNIT,TIME, and any column of trials as --by",
                ));
            }
        };
        if head.is_numeric[unit] && !self.is_whole(unit) && self.columns.is_empty() {
            return Err(refuse("both columns hold times, but each row must be a unit and a time"));
        }
        let description = format!(
            "units in column {} and times in column {}, in bins of {bin}",
            head.label(unit),
            head.label(time)
        );
        Ok(self.finish(Task::Spikes(width), vec![unit], vec![time], description))
    }
}
