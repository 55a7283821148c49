//! The options that say what to read.

use std::fs::File;
use std::io::Read;
use std::path::PathBuf;

use tally::{Layout, Sample};

use crate::failure::Failure;

#[derive(clap::Args)]
pub struct Input {
    /// The files to read; `-` is standard input.
    #[arg(value_name = "FILE", default_value = "-")]
    files: Vec<PathBuf>,
    /// What the rows are.
    #[arg(long = "as", value_parser = ["samples", "counts", "fingerprint", "words"])]
    layout: String,
    /// Split each file into samples by this column.
    #[arg(long, value_name = "COLUMN")]
    by: Option<String>,
}

impl Input {
    pub fn read(&self) -> Result<Vec<Sample>, Failure> {
        let layout = match self.layout.as_str() {
            "samples" => Layout::Samples,
            "counts" => Layout::Counts,
            "fingerprint" => Layout::Fingerprint,
            _ => Layout::Words,
        };
        let mut samples = Vec::new();
        for path in &self.files {
            let name = path.to_string_lossy();
            let input: Box<dyn Read> = match &*name {
                "-" => Box::new(std::io::stdin()),
                _ => {
                    Box::new(File::open(path).map_err(|e| Failure::Input(format!("{name}: {e}")))?)
                }
            };
            let read = tally::read(&name, input, layout, self.by.as_deref());
            samples.extend(read.map_err(|error| Failure::Input(error.to_string()))?);
        }
        Ok(samples)
    }
}
