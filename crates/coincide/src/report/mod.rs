//! Estimates as records, and records as a table, CSV or JSON.

pub mod table;

use std::io::{self, Write};

use estimators::{Error, Estimator, Fingerprint, Options, Unit};
use serde::Serialize;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Format {
    Table,
    Csv,
    Json,
}

/// One estimator's result on one sample. The fields are a public format.
#[derive(Default, Serialize)]
pub struct Record<'a> {
    pub sample: &'a str,
    pub estimator: &'static str,
    pub entropy: Option<f64>,
    pub sd: Option<f64>,
    pub lower: Option<f64>,
    pub upper: Option<f64>,
    pub unit: &'static str,
    pub n: Option<u64>,
    pub k1: Option<u64>,
    pub k2: Option<u64>,
    pub q1: Option<f64>,
    /// Each as `code: explanation`.
    pub warnings: Vec<String>,
    pub error: Option<String>,
    #[serde(skip)]
    pub effective_states: Option<f64>,
}

impl<'a> Record<'a> {
    pub fn new(
        name: &'a str,
        sample: Result<&Fingerprint, &Error>,
        estimator: Estimator,
        options: &Options,
        unit: Unit,
    ) -> Self {
        let mut record = Self {
            sample: name,
            estimator: estimator.name(),
            unit: unit.name(),
            ..Self::default()
        };
        let filled =
            sample.map_err(Error::clone).and_then(|s| record.fill(s, estimator, options, unit));
        if let Err(Error::NoCoincidence { lower_bound, .. }) = filled {
            record.lower = Some(unit.convert(lower_bound));
        }
        record.error = filled.err().map(|error| error.to_string());
        record
    }

    /// Adds the doubts about the file to the warnings.
    pub fn with_caveats(mut self, caveats: &[tally::Caveat]) -> Self {
        self.warnings
            .extend(caveats.iter().map(|c| tally::printable(&format!("{}: {c}", c.code()))));
        self
    }

    fn fill(
        &mut self,
        sample: &Fingerprint,
        estimator: Estimator,
        options: &Options,
        unit: Unit,
    ) -> Result<(), Error> {
        [self.k1, self.k2] = [1, 2].map(|count| Some(sample.states_with_at_least(count)));
        (self.n, self.q1) = (Some(sample.n()), Some(sample.statistics().q1()));
        let estimate = estimator.estimate_with(sample, options)?;
        let interval = estimate.interval(0.95)?;
        [self.entropy, self.lower, self.upper] =
            [estimate.entropy(), interval.lower, interval.upper].map(|x| Some(unit.convert(x)));
        self.sd = estimate.sd().map(|sd| unit.convert(sd));
        self.effective_states = Some(estimate.entropy().exp());
        self.warnings = estimate.warnings().iter().map(|w| format!("{}: {w}", w.code())).collect();
        Ok(())
    }
}

pub fn write(out: &mut impl Write, records: &[Record], format: Format) -> io::Result<()> {
    match format {
        Format::Table => table::write(out, records, true),
        Format::Csv => write_csv(out, records),
        Format::Json => write_json(out, records),
    }
}

/// A JSON array with one item on each line.
pub fn write_json(out: &mut impl Write, items: &[impl Serialize]) -> io::Result<()> {
    write!(out, "[")?;
    for (index, item) in items.iter().enumerate() {
        writeln!(out, "{}", if index == 0 { "" } else { "," })?;
        let text = serde_json::to_string(item)?;
        // JSON allows the controls from U+007F to U+009F as they are, and terminals obey some.
        for part in text.split_inclusive(char::is_control) {
            match part.char_indices().next_back().filter(|(_, last)| last.is_control()) {
                Some((end, last)) => write!(out, "{}\\u{:04x}", &part[..end], u32::from(last))?,
                None => out.write_all(part.as_bytes())?,
            }
        }
    }
    writeln!(out, "\n]")
}

fn write_csv(out: &mut impl Write, records: &[Record]) -> io::Result<()> {
    let header = "sample,estimator,entropy,sd,lower,upper,unit,n,k1,k2,q1,warnings,error";
    writeln!(out, "{header}")?;
    let rows = records.iter().map(|r| {
        let numbers = [r.entropy, r.sd, r.lower, r.upper];
        let name = tally::escape_name(r.sample);
        (
            name,
            r.estimator,
            numbers,
            r.unit,
            [r.n, r.k1, r.k2],
            r.q1,
            r.warnings.join(" | "),
            &r.error,
        )
    });
    write_rows(out, rows)
}

/// CSV rows with no header.
pub fn write_rows(
    out: &mut impl Write,
    mut rows: impl Iterator<Item: Serialize>,
) -> io::Result<()> {
    let mut writer = csv::WriterBuilder::new().has_headers(false).from_writer(out);
    rows.try_for_each(|row| writer.serialize(row)).map_err(|error| match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    })?;
    writer.flush()
}
