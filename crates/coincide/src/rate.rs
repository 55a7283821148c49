//! `coincide rate`.

use std::io::Write;

use estimators::Unit;
use plots::charts::{self, Curve, Panel};
use records::Finding;
use records::questions::rate;
use tally::internal::Keep;

use crate::choice::choice;
use crate::failure::Failure;
use crate::input::Input;
use crate::picture::{Picture, first_dozen, mark};
use crate::report::{Bar, Report, subject};

/// Estimates how much is new at each step of a series, given ever more of its past.
#[derive(clap::Args)]
pub struct Rate {
    /// The unit of entropy.
    #[arg(long, default_value = "nats", value_parser = choice(Unit::ALL, Unit::name))]
    unit: Unit,
    #[command(flatten)]
    picture: Picture,
    #[command(flatten)]
    report: Report,
    #[command(flatten)]
    input: Input,
}

impl Rate {
    pub fn run(&self, out: &mut impl Write) -> Result<(), Failure> {
        let samples = self.input.keep(Keep::Series)?;
        let subjects: Vec<_> = samples
            .iter()
            .map(|sample| subject(sample, |series| Ok((&series.draws, series.step))))
            .collect();
        let findings = rate::ask(&subjects, self.unit, &Bar::new());
        self.picture.save(|| {
            let curve = |own: &&[Finding]| {
                let points =
                    own.iter().filter_map(|finding| finding.number("history").zip(mark(finding)));
                Curve {
                    name: own[0].doubts.sample.into(),
                    points: points.collect(),
                    observed: None,
                }
            };
            let each: Vec<_> =
                findings.chunk_by(|a, b| a.doubts.sample == b.doubts.sample).collect();
            let names = [
                "what is new at each step".into(),
                "history (steps)".into(),
                format!("conditional entropy ({})", self.unit),
            ];
            charts::curves(&[Panel {
                names,
                is_log: [false; 2],
                curves: first_dozen(&each).iter().map(curve).collect(),
            }])
        })?;
        self.report.write(out, &findings)
    }
}
