//! Telling a row of totals from a state.

use crate::plan::{Plan, Task};
use crate::table::{Head, Row, vocabulary};

/// The sums so far of the columns of values.
pub struct Totals<'a> {
    head: &'a Head,
    plan: &'a Plan,
    sums: Vec<u128>,
}

impl<'a> Totals<'a> {
    pub fn new(head: &'a Head, plan: &'a Plan) -> Self {
        Self { head, plan, sums: vec![0; plan.values.len()] }
    }

    /// Adds to the `index`th column of values.
    pub fn add(&mut self, index: usize, count: u64) {
        self.sums[index] += u128::from(count);
    }

    /// Whether the row is called `Total` or the like.
    pub fn is_named(&self, row: &Row) -> bool {
        // Here the labels are units or stored samples, whose names may be anything else.
        let is_strict = matches!(self.plan.task, Task::Spikes(_))
            || (self.plan.task == Task::Histogram && !self.plan.by.is_empty());
        let suits = if is_strict { vocabulary::is_total } else { vocabulary::may_be_total };
        row.cells().take(8).any(suits)
    }

    /// Whether the row's label would suit a total. Spreadsheets often leave it blank.
    pub fn is_possible(&self, row: &Row) -> bool {
        let is_blank = row.cell(0).is_empty() && !self.head.rows[0].cell(0).is_empty();
        is_blank || self.is_named(row)
    }

    /// Whether the row, not yet added, holds the sums.
    pub fn are_in(&self, row: &Row) -> bool {
        let is_sum = |index: usize| self.is_part(row, index, 1);
        match self.plan.task {
            Task::Histogram => {
                is_sum(1) && (is_sum(0) || vocabulary::is_total(row.cell(self.plan.values[0])))
            }
            // No unit is called that.
            Task::Spikes(_) => self.is_named(row),
            _ => (0..self.sums.len()).all(is_sum) && self.sums.iter().any(|&sum| sum > 0),
        }
    }

    /// Whether the first row, which was added, equals all the others together.
    pub fn are_in_first_row(&self) -> bool {
        (0..self.sums.len()).all(|index| self.is_part(&self.head.rows[0], index, 2))
    }

    /// Whether the sums are too large for a state to equal them often by chance.
    pub fn is_large(&self) -> bool {
        !matches!(self.plan.task, Task::Histogram) && self.sums.iter().sum::<u128>() >= 50
    }

    fn is_part(&self, row: &Row, index: usize, parts: u128) -> bool {
        let count = self.plan.numbers.count(row.cell(self.plan.values[index]));
        count.is_ok_and(|count| parts * u128::from(count) == self.sums[index])
    }
}
