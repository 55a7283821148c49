//! Reading files one after another into named samples.

use std::fmt;
use std::io::Read;

use estimators::Fingerprint;
use foldhash::{HashMap, HashSet};

use crate::count::{Groups, Remarks, count_rows, count_words, describe_words};
use crate::plan::Plan;
use crate::source::{self, Text};
use crate::table::Head;
use crate::{Error, Layout, Options};

/// A named sample.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Sample {
    /// The file's name, or the sample's name within it. No two samples share one.
    pub name: String,
    /// The sample, unless it is empty.
    pub fingerprint: Result<Fingerprint, estimators::Error>,
    /// Doubts about the file that it came from.
    pub caveats: Vec<Caveat>,
}

/// A doubt about a file that was read.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Caveat {
    /// This many empty or `NA` cells were skipped.
    Skipped(u64),
    /// The last row of a histogram, with this count, seems to hold all higher counts too.
    OverflowRow(u64),
    /// The last row is named as a total, but is not the sum of the others and was counted.
    TotalKept,
    /// The first or last row equals the sum of the others, and was counted.
    LooksLikeTotal,
    /// Each row was taken for a state although the names in this column repeat.
    RepeatedNames(String),
}

impl Caveat {
    /// A stable name, for programs.
    pub fn code(&self) -> &'static str {
        match self {
            Self::Skipped(_) => "skipped_cells",
            Self::OverflowRow(_) => "overflow_row",
            Self::TotalKept => "total_kept",
            Self::LooksLikeTotal => "looks_like_total",
            Self::RepeatedNames(_) => "repeated_names",
        }
    }
}

impl fmt::Display for Caveat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Skipped(cells) => write!(f, "skipped {cells} empty or NA cell{} in the file", if *cells == 1 { "" } else { "s" }),
            Self::OverflowRow(count) => write!(
                f,
                "the last row (count {count}) looks like an overflow bin for all higher counts; it \
                 was taken at face value, so the commonest states may be undercounted"
            ),
            Self::TotalKept => f.write_str("the last row is named as a total but is not the sum of the others, so it was counted"),
            Self::LooksLikeTotal => f.write_str("the first or last row equals the sum of the others and was counted; remove it if it is a total"),
            Self::RepeatedNames(column) => write!(f, "each row was taken for a state although the names in column {column} repeat; --column sums them"),
        }
    }
}

/// Reads any number of files, then gives their samples.
pub struct Tally {
    options: Options,
    /// Each sample so far, with the name of its file.
    samples: Vec<(String, Sample)>,
    /// What is being counted. Under `pool` it lasts from file to file.
    groups: Groups,
}

impl Tally {
    /// Fails if the options contradict each other.
    pub fn new(options: Options) -> Result<Self, Error> {
        Ok(Self { options: options.resolved()?, samples: Vec::new(), groups: Groups::default() })
    }

    /// Reads one file, and says in one line how. `name` is for messages, for a sample that has no
    /// other name, and for recognising `.histo`.
    ///
    /// After an error a pooled sample may hold part of the file, so it is dropped.
    pub fn read(&mut self, name: &str, input: impl Read + Send) -> Result<String, Error> {
        let reading = self.count(name, input).map_err(|error| {
            self.groups = Groups::default();
            Error { file: Some(name.into()), ..error }
        })?;
        if !self.options.pool {
            self.close(name);
        }
        Ok(crate::printable(&format!("{name}: read as {reading}")))
    }

    fn count(&mut self, name: &str, input: impl Read + Send) -> Result<String, Error> {
        let options = &self.options;
        let mut text = source::open(Box::new(input), options.sheet.as_deref())?;
        let (mut parts, caveats) = if options.layout == Some(Layout::Words)
            && options.columns.is_empty()
            && options.by.is_empty()
        {
            let (n, group) = (options.ngram.unwrap_or(1), self.groups.find(""));
            count_words(&mut text, n, options.skip, &mut self.groups.all[group])?;
            (vec![describe_words(n)], Vec::new())
        } else {
            self.count_table(name, &mut text)?
        };
        parts.extend(text.forms);
        parts.extend(caveats.iter().map(Caveat::to_string));
        if self.groups.all.is_empty() {
            // Every row was skipped, which leaves one empty sample that says so.
            self.groups.find("");
        }
        self.groups.all.iter_mut().for_each(|group| group.caveats.extend_from_slice(&caveats));
        Ok(parts.join("; "))
    }

    fn count_table(
        &mut self,
        name: &str,
        text: &mut Text,
    ) -> Result<(Vec<String>, Vec<Caveat>), Error> {
        let head = Head::new(text, &self.options)?;
        let plan = Plan::new(name, &head, &self.options)?;
        let Remarks { missing, repeated_headers, has_total, mut caveats } =
            count_rows(text, &head, &plan, &self.options, &mut self.groups)?;
        caveats.extend((missing > 0).then_some(Caveat::Skipped(missing)));
        caveats.extend(plan.repeating.map(|column| Caveat::RepeatedNames(head.label(column))));
        let parts = [
            Some(plan.description),
            head.delimiter
                .describe()
                .filter(|_| !text.is_workbook)
                .map(|marks| format!("split at {marks}")),
            Some(
                head.header
                    .map_or("no header".into(), |header| format!("header on line {}", header.line)),
            ),
            (head.titles > 0).then(|| format!("title lines left out: {}", head.titles)),
            (repeated_headers > 0)
                .then(|| format!("repeated headers left out: {repeated_headers}")),
            has_total.then(|| "the Total row left out".into()),
        ];
        Ok((parts.into_iter().flatten().collect(), caveats))
    }

    fn close(&mut self, file: &str) {
        for mut group in std::mem::take(&mut self.groups).all {
            let name =
                if group.name.is_empty() { file.into() } else { std::mem::take(&mut group.name) };
            let caveats = std::mem::take(&mut group.caveats);
            self.samples.push((
                file.into(),
                Sample { name, caveats, fingerprint: group.into_fingerprint() },
            ));
        }
    }

    /// The samples in the order in which they were met. A name that occurs in several files gets
    /// its file's name in front, and one that still repeats gets a number.
    pub fn finish(mut self) -> Vec<Sample> {
        self.close("pooled");
        let mut homes = HashMap::<&str, Option<&str>>::default();
        for (file, sample) in &self.samples {
            homes.entry(&sample.name).or_insert(Some(file)).take_if(|home| home != file);
        }
        let shared: HashSet<String> =
            homes.into_iter().filter(|home| home.1.is_none()).map(|home| home.0.into()).collect();
        let mut uses = HashMap::<String, u64>::default();
        let samples = self.samples.into_iter().map(|(file, sample)| {
            let mut name = if shared.contains(&sample.name) {
                format!("{file}:{}", sample.name)
            } else {
                sample.name
            };
            while let count @ 2.. =
                *uses.entry(name.clone()).and_modify(|count| *count += 1).or_insert(1)
            {
                name = format!("{name} ({count})");
            }
            Sample { name, ..sample }
        });
        samples.collect()
    }
}
