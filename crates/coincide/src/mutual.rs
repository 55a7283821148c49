//! `coincide mutual`.

use std::collections::HashMap;
use std::io::Write;

use plots::charts::{self, Curve, Panel};
use plots::draw::Canvas;
use rayon::prelude::*;
use records::Finding;
use records::questions::mutual::{self, Pairing, Variables};
use tally::internal::{Keep, Observed};

use crate::failure::Failure;
use crate::input::Input;
use crate::picture::{Picture, first_dozen, mark};
use crate::report::{Bar, Methods, Report, subject};

/// Measures what one variable says of another, and tests whether they are independent.
///
/// A variable is one or more columns. `a@-1` is column a one row earlier. For spikes it is `word`, a
/// unit, or a column of labels. With no --x and --y, the file is a contingency table.
#[derive(clap::Args)]
pub struct Mutual {
    /// The columns of the first variable: names, numbers, ranges or wildcards.
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    x: Vec<String>,
    /// The columns of the second.
    #[arg(long, value_name = "C,D", value_delimiter = ',')]
    y: Vec<String>,
    /// Columns that are known already: measure what x adds to them.
    #[arg(long, value_name = "E", value_delimiter = ',')]
    given: Vec<String>,
    /// Take the columns of --x one at a time, and rank them. With no --x, take all.
    #[arg(long, requires = "y")]
    each: bool,
    /// Take every pair of the columns of --x, or of all columns or positions.
    #[arg(long, conflicts_with_all = ["each", "y"])]
    pairs: bool,
    /// Take x earlier by each of these numbers of rows, such as 0..20.
    #[arg(long, value_name = "FROM..TO", value_parser = lags, allow_hyphen_values = true, conflicts_with = "pairs")]
    lags: Option<(i32, i32)>,
    #[command(flatten)]
    methods: Methods,
    #[command(flatten)]
    picture: Picture,
    #[command(flatten)]
    report: Report,
    #[command(flatten)]
    input: Input,
}

fn lags(text: &str) -> Result<(i32, i32), &'static str> {
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    let ends =
        first.trim().parse::<i32>().ok().zip(last.trim_start_matches('=').trim().parse().ok());
    ends.filter(|&(first, last)| first <= last && first.abs_diff(last) <= 100_000)
        .ok_or("give a range such as 0..20, of at most 100,000 lags")
}

impl Mutual {
    pub fn run(&self, out: &mut impl Write) -> Result<(), Failure> {
        self.methods.check()?;
        let pairing = if self.pairs {
            Pairing::Pairs
        } else if self.each {
            Pairing::Each
        } else {
            Pairing::Joint
        };
        let x = if self.x.is_empty() && pairing != Pairing::Joint {
            vec!["*".into()]
        } else {
            self.x.clone()
        };
        if pairing == Pairing::Joint
            && (x.is_empty() != self.y.is_empty() || (x.is_empty() && !self.given.is_empty()))
        {
            return Err(Failure::Usage(
                "give both --x and --y, or for a contingency table no variable at all".into(),
            ));
        }
        let samples = self
            .input
            .keep(Keep::Variables([&x[..], &self.y, &self.given].concat(), self.lags.is_some()))?;
        let variables = |observed: &Observed| {
            let all = observed.variables().map_err(|name| {
                format!("there is no column {name:?}, and no unit of that name fires here")
            })?;
            let (mut all, sizes) = (
                all.into_iter(),
                if x.is_empty() { [1, 1, 0] } else { [x.len(), self.y.len(), self.given.len()] },
            );
            let [x, y, given] = sizes.map(|size| all.by_ref().take(size).flatten().collect());
            Ok(Variables { x, y, given, rows: observed.draws.rows.clone() })
        };
        let question = mutual::Mutual {
            methods: self.methods.estimator.clone(),
            options: self.methods.settings.options(),
            unit: self.methods.settings.unit,
            pairing,
            lags: self.lags.iter().flat_map(|&(first, last)| first..=last).map(i64::from).collect(),
            has_test: true,
        };
        let bar = Bar::new();
        let ask = |sample| {
            let subject = subject(sample, variables);
            let names =
                subject.data.iter().flat_map(|all| &all.x).map(|x| x.label()).collect::<Vec<_>>();
            (question.ask(&subject, &bar), names)
        };
        let (findings, names): (Vec<_>, Vec<_>) = samples.par_iter().map(ask).unzip();
        drop(bar);
        let axis = format!("information ({})", question.unit);
        if self.pairs {
            let draw = |index: usize| {
                Some((
                    samples[index].name.as_str(),
                    matrix(&findings[index], &names[index], &axis)?,
                ))
            };
            self.picture.save_each(samples.len(), draw)?;
        }
        let findings: Vec<_> = findings.into_iter().flatten().collect();
        if !self.pairs {
            self.picture.save(|| self.draw(&findings, samples.len(), &axis))?;
        }
        self.report.write(out, &findings)
    }

    fn draw(&self, findings: &[Finding], samples: usize, axis: &str) -> Canvas {
        let label = |finding: &Finding| {
            let parts = [
                (samples > 1).then_some(finding.doubts.sample),
                finding.name("x"),
                (self.methods.estimator.len() > 1).then_some(finding.estimator),
            ];
            parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
        };
        let shown: Vec<_> =
            findings.iter().filter(|finding| finding.quantity == "information").collect();
        let [y, given] =
            ["y", "given"].map(|field| shown.iter().find_map(|finding| finding.name(field)));
        let given = given.map_or(String::new(), |given| format!(", given {given}"));
        let heading = format!("information about {}{given}", y.unwrap_or("y"));
        if self.lags.is_none() {
            let rows: Vec<_> =
                shown.iter().filter_map(|finding| Some((label(finding), mark(finding)?))).collect();
            return charts::list(&rows, &heading, axis);
        }
        let curve = |own: &&[&Finding]| {
            let points = own.iter().filter_map(|finding| finding.number("lag").zip(mark(finding)));
            Curve { name: label(own[0]), points: points.collect(), observed: None }
        };
        let scans: Vec<_> = shown.chunk_by(|a, b| label(a) == label(b)).collect();
        let names = [heading, "lag: steps by which x is earlier".into(), axis.into()];
        charts::curves(&[Panel {
            names,
            is_log: [false; 2],
            curves: first_dozen(&scans).iter().map(curve).collect(),
        }])
    }
}

/// That of the first estimator.
fn matrix(findings: &[Finding], names: &[String], axis: &str) -> Option<Canvas> {
    let (first, names) = (findings.first()?, Vec::from_iter(names.iter().map(String::as_str)));
    let places: HashMap<&str, usize> = names.iter().copied().zip(0..).collect();
    let cell = |finding: &Finding| {
        Some((
            *places.get(finding.name("x")?)?,
            *places.get(finding.name("y")?)?,
            finding.numbers.value?,
        ))
    };
    let cells: Vec<_> = findings
        .iter()
        .filter(|finding| finding.estimator == first.estimator)
        .filter_map(cell)
        .collect();
    Some(charts::matrix(&names, &cells, first.doubts.sample, axis))
}
