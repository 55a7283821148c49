//! `coincide compare`.

use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use estimators::internal::{Draws, GAP, Side, numbering};
use plots::charts;
use plots::draw::Canvas;
use records::Finding;
use records::questions::compare::{self, Compared, distances};
use tally::internal::{Keep, of_matched};
use tally::{escape_name, printable};

use crate::failure::{Failure, tell};
use crate::input::Input;
use crate::picture::{Picture, mark};
use crate::report::{Bar, Methods, Report, subject};

/// With more pairs than this, the plot is the matrix.
const LISTED: usize = 28;

/// Compares samples of any depths: the difference of their entropies, and their divergence.
#[derive(clap::Args)]
pub struct Compare {
    /// Hold every sample against this one, in place of all pairs.
    #[arg(long, value_name = "NAME")]
    with: Option<String>,
    /// Write the square root of the divergence as a square TSV: into this file, or with none in
    /// place of the records.
    #[arg(long, value_name = "FILE", num_args = 0..=1, default_missing_value = "-", conflicts_with = "with")]
    matrix: Option<PathBuf>,
    #[command(flatten)]
    methods: Methods,
    #[command(flatten)]
    picture: Picture,
    #[command(flatten)]
    report: Report,
    #[command(flatten)]
    input: Input,
}

impl Compare {
    pub fn run(&self, out: &mut impl Write) -> Result<(), Failure> {
        self.methods.check()?;
        self.check_matrix()?;
        let mut samples = self.input.keep(Keep::Names)?;
        let states = samples.iter().flat_map(|sample| &sample.summary).map(|own| &own.names[..]);
        if let Some(doubt) = of_matched(states) {
            for sample in &mut samples {
                sample.caveats.retain(|caveat| caveat.code() != doubt.code());
                sample.caveats.push(doubt.clone());
            }
        }
        let names: Vec<&str> = samples.iter().map(|sample| sample.name.as_str()).collect();
        if names.len() < 2 {
            return Err(Failure::Usage(
                "there is only one sample: give more files, or split this one with --by".into(),
            ));
        }
        let mut number = numbering();
        let subjects = samples.iter().map(|sample| {
            subject(sample, |observed| {
                let compared = if observed.nameless.is_empty() {
                    let shared: Vec<u32> = observed.names.iter().map(&mut number).collect();
                    let states = observed
                        .draws
                        .states
                        .iter()
                        .map(|&state| shared.get(state as usize).copied().unwrap_or(GAP));
                    Side::new(Draws { states: states.collect(), rows: observed.draws.rows.clone() })
                        .map(Compared::Named)
                } else {
                    observed.fingerprint().map(Compared::Nameless)
                };
                compared.map_err(|error| error.to_string())
            })
        });
        let question = compare::Compare {
            methods: self.methods.estimator.clone(),
            options: self.methods.settings.options(),
            unit: self.methods.settings.unit,
            with: self.with.as_deref().map(|name| place(name, &names)).transpose()?,
        };
        let findings = question.ask(&subjects.collect::<Vec<_>>(), &Bar::new());
        self.picture.save(|| self.draw(&names, &findings))?;
        let Some(path) = &self.matrix else { return self.report.write(out, &findings) };
        let text = distances(&names, &findings)
            .map(|matrix| tsv(&names, &matrix))
            .map_err(|error| Failure::Input(printable(&error)));
        if path != Path::new("-") {
            let written = text.and_then(|text| {
                std::fs::write(path, text)
                    .map_err(|e| Failure::Input(format!("{}: {e}", path.display())))
            });
            return self.report.write(out, &findings).and(written);
        }
        // The matrix has no room for warnings.
        let mut warnings: Vec<_> = findings
            .iter()
            .filter(|f| f.quantity == compare::DIVERGENCE)
            .flat_map(|f| &f.doubts.warnings)
            .collect();
        warnings.sort_unstable();
        for same in warnings.chunk_by(|a, b| a == b) {
            tell(&format!("warning, for {} of the pairs: {}", same.len(), same[0]));
        }
        Ok(out.write_all(text?.as_bytes())?)
    }

    /// Keeps `--matrix a.csv b.csv` from overwriting the data.
    fn check_matrix(&self) -> Result<(), Failure> {
        let Some(path) = &self.matrix else { return Ok(()) };
        if self.methods.estimator.len() > 1 {
            return Err(Failure::Usage("--matrix takes one estimator".into()));
        }
        let mut top = String::new();
        let Some(file) = path.is_file().then(|| std::fs::File::open(path).ok()).flatten() else {
            return Ok(());
        };
        let is_text = file.take(1 << 24).read_to_string(&mut top).is_ok();
        let mut rows = top.lines().map(|row| row.split('\t').take(2).collect::<Vec<_>>());
        match (rows.next().as_deref(), rows.next().as_deref()) {
            (None, _) if is_text => Ok(()),
            (Some(["", name]), Some([same, "0"])) if name == same => Ok(()),
            _ => Err(Failure::Usage(format!(
                "--matrix would overwrite {}, which is no matrix; if that is an input, put --matrix last",
                printable(&path.to_string_lossy())
            ))),
        }
    }

    fn draw(&self, names: &[&str], findings: &[Finding]) -> Canvas {
        let (unit, pairs) = (self.methods.settings.unit, names.len() * (names.len() - 1) / 2);
        if let Some(matrix) =
            distances(names, findings).ok().filter(|_| self.matrix.is_some() || pairs > LISTED)
        {
            let cells = matrix.iter().enumerate().flat_map(|(a, row)| {
                row.iter().take(a + 1).enumerate().map(move |(b, &x)| (a, b, x))
            });
            return charts::matrix(
                names,
                &cells.collect::<Vec<_>>(),
                "Jensen–Shannon distance",
                &format!("√divergence (√{unit})"),
            );
        }
        let row = |finding: &Finding| {
            let method = if self.methods.estimator.len() > 1 {
                format!(", {}", finding.estimator)
            } else {
                String::new()
            };
            Some((
                format!("{} − {}{method}", finding.doubts.sample, finding.name("other")?),
                mark(finding)?,
            ))
        };
        let rows: Vec<_> = findings
            .iter()
            .filter(|finding| finding.quantity == "difference")
            .filter_map(row)
            .collect();
        charts::list(&rows, "differences in entropy", &format!("difference ({unit})"))
    }
}

/// The sample of this name, or else the only one whose name ends so.
fn place(name: &str, names: &[&str]) -> Result<usize, Failure> {
    let ends_so = |other: &str| {
        other.strip_suffix(name).is_some_and(|start| start.ends_with(['/', '\\', ':']))
    };
    let like: Vec<usize> = (0..names.len()).filter(|&index| ends_so(names[index])).collect();
    names
        .iter()
        .position(|&other| other == name)
        .or(like.first().copied().filter(|_| like.len() == 1))
        .ok_or_else(|| {
            let more = if names.len() > 10 { ", …" } else { "" };
            Failure::Usage(printable(&format!(
                "no sample is named {name:?}; they are {}{more}",
                names[..names.len().min(10)].join(", ")
            )))
        })
}

fn tsv(names: &[&str], matrix: &[Vec<f64>]) -> String {
    let names: Vec<String> = names.iter().map(|name| printable(&escape_name(name))).collect();
    let row = |(name, row): (&String, &Vec<f64>)| {
        row.iter().fold(name.clone(), |text, x| format!("{text}\t{x}")) + "\n"
    };
    format!("\t{}\n{}", names.join("\t"), names.iter().zip(matrix).map(row).collect::<String>())
}
