//! `coincide explain`.

use std::io::Write;

use plots::Portrait;
use rayon::prelude::*;
use records::Explanation;
use records::output::{Failures, write_json};

use crate::estimate::Settings;
use crate::failure::{self, Failure};
use crate::input::Input;
use crate::picture::Picture;

/// Says what the estimate of each sample rests on.
#[derive(clap::Args)]
pub struct Explain {
    #[command(flatten)]
    settings: Settings,
    #[command(flatten)]
    picture: Picture,
    /// `text` is for people; `json` holds every digit.
    #[arg(long, default_value = "text")]
    format: Format,
    #[command(flatten)]
    input: Input,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    #[value(alias = "table")]
    Text,
    Json,
}

impl Explain {
    pub fn run(&self, out: &mut impl Write) -> Result<(), Failure> {
        let samples = self.input.read()?;
        let (options, unit) = (self.settings.options(), self.settings.unit);
        let explanations: Vec<_> = (samples.par_iter())
            .map(|sample| {
                Explanation::new(
                    &sample.name,
                    sample.summary.as_ref(),
                    &sample.caveats,
                    &options,
                    unit,
                )
            })
            .collect();
        self.picture.save_each(samples.len(), |index| {
            let (name, sample) = (&samples[index].name, samples[index].summary.as_ref().ok()?);
            Some((name, Portrait::new(sample, &options).draw(name, unit)))
        })?;
        match self.format {
            Format::Json => write_json(out, &explanations)?,
            Format::Text => {
                for (index, explanation) in explanations.iter().enumerate() {
                    write!(out, "{}", if index == 0 { "" } else { "\n" })?;
                    explanation.write_text(out)?;
                }
            }
        }
        let mut failures = Failures::default();
        explanations.iter().for_each(|e| failures.add(e.sample, e.error.as_deref()));
        failure::first_of(failures)
    }
}
