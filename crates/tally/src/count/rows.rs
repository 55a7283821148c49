//! Carrying out a plan, row by row.

use super::Groups;
use super::lines::count_lines;
use super::spikes::Spikes;
use super::totals::Totals;
use super::words::Window;
use crate::names::unescape_name;
use crate::plan::{Plan, Task, repeated_names};
use crate::source::Text;
use crate::table::{
    Delimiter, Head, Row, Splitter, is_comment, is_missing, is_no_number, vocabulary,
};
use crate::{Cause, Caveat, Choice, Error, Options, Orientation};

/// What the user should hear of a reading.
#[derive(Default)]
pub struct Remarks {
    pub missing: u64,
    pub repeated_headers: u64,
    pub has_total: bool,
    pub caveats: Vec<Caveat>,
}

struct Counter<'a> {
    head: &'a Head,
    plan: &'a Plan,
    options: &'a Options,
    groups: &'a mut Groups,
    remarks: Remarks,
    totals: Totals<'a>,
    /// A row that may be the total, held back until the next shows that it is not the last.
    total: Option<Row>,
    ends_in_sum: bool,
    /// The last two rows of a histogram.
    recent: [(u64, u64); 2],
    rows: u64,
    spikes: Spikes,
    /// The group of each column of a table.
    columns: Vec<usize>,
    /// Buffers for a row's sample and state.
    sample: String,
    state: String,
}

pub fn count_rows(
    text: &mut Text,
    head: &Head,
    plan: &Plan,
    options: &Options,
    groups: &mut Groups,
) -> Result<Remarks, Error> {
    let first_line = head.rows[0].line;
    if plan.task == Task::Observe && head.delimiter == Delimiter::None && plan.by.is_empty() {
        let group = groups.find("");
        let missing = count_lines(text, first_line, &mut groups.all[group])?;
        return Ok(Remarks { missing, ..Remarks::default() });
    }
    let (remarks, total, recent, rows, spikes, columns, sample, state) = Default::default();
    let (totals, ends_in_sum) = (Totals::new(head, plan), false);
    let mut counter = Counter {
        head,
        plan,
        options,
        groups,
        remarks,
        totals,
        total,
        ends_in_sum,
        recent,
        rows,
        spikes,
        columns,
        sample,
        state,
    };
    let mut splitter = Splitter::new(head.delimiter, head.rows[0].len());
    while let Some(block) = text.next()? {
        for (number, line) in block.lines().skip_while(|line| line.0 < first_line) {
            if let Some(row) = splitter.feed(number, line)?
                && !(is_comment(line) && head.is_remark(row))
            {
                counter.take(row)?;
            }
        }
    }
    splitter.finish()?;
    counter.finish()
}

/// Joins the cells into `key`, and says whether all have a value.
fn join(row: &Row, columns: impl IntoIterator<Item = usize>, key: &mut String) -> bool {
    key.clear();
    let mut is_complete = true;
    for column in columns {
        is_complete &= !is_missing(row.cell(column));
        key.push_str(row.cell(column));
        key.push('\0');
    }
    key.pop();
    is_complete
}

impl Counter<'_> {
    fn take(&mut self, row: &Row) -> Result<(), Error> {
        let head = self.head;
        if head.width() > 1
            && head.header.as_ref().is_some_and(|header| {
                row.cell(0) == header.cell(0) && row.cells().eq(header.cells())
            })
        {
            self.remarks.repeated_headers += 1;
            return Ok(());
        }
        if self.plan.values.iter().all(|&column| is_no_number(row.cell(column))) {
            return self.count(row);
        }
        if let Some(earlier) = self.total.take() {
            if self.rows > 1 && self.totals.is_named(&earlier) && self.totals.are_in(&earlier) {
                let message = format!(
                    "counts follow the total on line {}: remove them or the total",
                    earlier.line
                );
                return Err(Cause::Shape(message).on_line(row.line));
            }
            self.count(&earlier)?;
        }
        self.ends_in_sum = self.rows > 2 && self.totals.are_in(row) && self.totals.is_large();
        if self.totals.is_possible(row) {
            self.total = Some(row.clone());
            return Ok(());
        }
        self.count(row)
    }

    fn check_shape(&self, row: &Row) -> Result<(), Error> {
        let (plan, width) = (self.plan, self.head.width());
        let needed = || {
            [&plan.states, &plan.values, &plan.by]
                .into_iter()
                .flatten()
                .max()
                .map_or(0, |last| last + 1)
        };
        // Without a delimiter for it, an empty cell shifts all those after it.
        let is_short = row.len() < width
            && !plan.is_ragged
            && (self.head.delimiter == Delimiter::Spaces || row.len() < needed());
        if plan.task == Task::ObserveLine || !(is_short || row.used() > width) {
            return Ok(());
        }
        let message =
            format!("the table has {width} cells in a row, and this row has {}", row.len());
        Err(Cause::Shape(message).in_cell(row.line, row.len().min(width)))
    }

    /// The count in the `index`th column of values, unless it is missing.
    fn value(&mut self, row: &Row, index: usize) -> Result<Option<u64>, Error> {
        let column = self.plan.values[index];
        if is_no_number(row.cell(column)) {
            self.remarks.missing += u64::from(!(self.plan.is_ragged && column >= row.used()));
            return Ok(None);
        }
        let count = self
            .plan
            .numbers
            .count(row.cell(column))
            .map_err(|cause| self.or_header(cause, row).in_cell(row.line, column))?;
        self.totals.add(index, count);
        Ok(Some(count))
    }

    /// Text near the top may be the true header, below a title that was taken for part of the table.
    fn or_header(&self, cause: Cause, row: &Row) -> Cause {
        if !matches!(cause, Cause::NotNumber(_))
            || self.rows > 3
            || row.line == 1
            || self
                .head
                .names
                .iter()
                .any(|name| vocabulary::is_count(name) || vocabulary::is_state(name))
            || row.cells().any(|c| c.parse::<f64>().is_ok())
        {
            return cause;
        }
        let choice =
            Choice::new(&[("skip", &(row.line - 1).to_string())], "this line is the header");
        Cause::Ambiguous(cause.to_string(), vec![choice])
    }

    fn count(&mut self, row: &Row) -> Result<(), Error> {
        let plan = self.plan;
        let has_sample = join(row, plan.by.iter().copied(), &mut self.sample);
        let has_state = match plan.task {
            Task::ObserveLine => {
                join(row, 0..row.used().max(self.head.width().min(row.len())), &mut self.state)
            }
            _ => join(row, plan.states.iter().copied(), &mut self.state),
        };
        self.check_shape(row)?;
        self.rows += 1;
        let needs_state =
            matches!(plan.task, Task::Observe | Task::ObserveLine | Task::Sum | Task::Spikes(_));
        if !has_sample || (needs_state && !has_state) {
            self.remarks.missing += 1;
            // The row still belongs to a total, and a faulty count is still a fault.
            return if plan.task == Task::Sum && !is_no_number(row.cell(plan.values[0])) {
                self.value(row, 0).map(drop)
            } else {
                Ok(())
            };
        }
        if let Task::Matrix(way) = plan.task {
            return self.count_matrix_row(row, way, has_state);
        }
        let place = self.groups.find(&self.sample);
        let here =
            |cause: Cause| cause.in_cell(row.line, plan.values.first().copied().unwrap_or(0));
        match plan.task {
            Task::Sum | Task::List => {
                let Some(count) = self.value(row, 0)? else { return Ok(()) };
                let group = &mut self.groups.all[place];
                if plan.states.is_empty() || !has_state {
                    group.add_unnamed(count, 1).map_err(here)?;
                } else if !group.add(self.state.as_bytes(), count).map_err(here)?
                    && plan.task == Task::List
                {
                    return Err(repeated_names(self.head, plan.states[0]).on_line(row.line));
                }
            }
            Task::Histogram => {
                let (Some(count), Some(states)) = (self.value(row, 0)?, self.value(row, 1)?) else {
                    return Ok(());
                };
                self.groups.all[place].add_unnamed(count, states).map_err(here)?;
                self.recent = [self.recent[1], (count, states)];
            }
            Task::Words(n) => {
                let mut cells = plan
                    .states
                    .iter()
                    .map(|&column| row.cell(column))
                    .filter(|cell| !is_missing(cell));
                let mut window = Window::new(n);
                cells
                    .try_for_each(|cell| window.count(cell, &mut self.groups.all[place]))
                    .map_err(here)?;
                self.remarks.missing += u64::from(!has_state);
            }
            Task::Spikes(_) if is_no_number(row.cell(plan.values[0])) => self.remarks.missing += 1,
            Task::Spikes(width) => {
                let time = plan.numbers.exact(row.cell(plan.values[0])).map_err(here)?;
                self.spikes.add(
                    place,
                    time.floor_over(width).ok_or_else(|| here(Cause::Overflow))?,
                    &self.state,
                );
            }
            _ => drop(self.groups.all[place].add(self.state.as_bytes(), 1).map_err(here)?),
        }
        Ok(())
    }

    fn count_matrix_row(&mut self, row: &Row, way: Orientation, has_id: bool) -> Result<(), Error> {
        let (head, plan, pool) = (self.head, self.plan, self.options.pool);
        if plan.states.is_empty() || !has_id {
            self.state = self.rows.to_string();
        }
        let name = |column: usize| match head.names[column].as_str() {
            "" => std::borrow::Cow::from((column + 1).to_string()),
            name => name.into(),
        };
        let is_merged = pool || !plan.by.is_empty();
        if way == Orientation::Rows || pool {
            let place = if is_merged {
                self.groups.find(&self.sample)
            } else {
                self.groups.add(&self.state)
            };
            self.columns = vec![place; plan.values.len()];
        } else if is_merged {
            let keys =
                plan.values.iter().map(|&column| format!("{}\0{}", self.sample, name(column)));
            self.columns = keys.map(|key| self.groups.find(&key)).collect();
        } else if self.columns.is_empty() {
            self.columns =
                plan.values.iter().map(|&column| self.groups.add(&name(column))).collect();
        }
        for (index, &column) in plan.values.iter().enumerate() {
            let Some(count @ 1..) = self.value(row, index)? else { continue };
            let group = &mut self.groups.all[self.columns[index]];
            let added = match way {
                Orientation::Rows if is_merged => {
                    group.add(name(column).as_bytes(), count).map(drop)
                }
                Orientation::Columns if pool || !self.options.columns.is_empty() => {
                    group.add(self.state.as_bytes(), count).map(drop)
                }
                _ => group.add_unnamed(count, 1),
            };
            added.map_err(|cause| cause.in_cell(row.line, column))?;
        }
        Ok(())
    }

    fn finish(mut self) -> Result<Remarks, Error> {
        let plan = self.plan;
        let is_stored = plan.task == Task::Histogram
            && plan.by.len() == 1
            && self.head.names[plan.by[0]] == "sample";
        if let Some(row) = self.total.take() {
            self.remarks.has_total =
                self.totals.are_in(&row) && (self.rows > 1 || self.totals.is_named(&row));
            if !self.remarks.has_total {
                self.count(&row)?;
                self.remarks
                    .caveats
                    .extend(self.totals.is_named(&row).then_some(Caveat::TotalKept));
            }
        }
        let starts_with_sum = self.rows > 2
            && self.totals.is_possible(&self.head.rows[0])
            && self.totals.are_in_first_row();
        if starts_with_sum || (self.ends_in_sum && !self.remarks.has_total) {
            self.remarks.caveats.push(Caveat::LooksLikeTotal);
        }
        // Counters put all higher counts into the last row, which then stands out from its neighbour.
        let [(before, few), (count, states)] = self.recent;
        let stands_out = self.rows > 3 && count > before.max(9) && states / 3 > few && states >= 5;
        if plan.task == Task::Histogram
            && plan.by.is_empty()
            && (stands_out || (count == 10_001 && self.rows > 1))
        {
            self.remarks.caveats.push(Caveat::OverflowRow(count));
        }
        if is_stored {
            self.groups.all.iter_mut().for_each(|group| group.name = unescape_name(&group.name));
        }
        self.spikes.finish(self.groups)?;
        Ok(self.remarks)
    }
}
