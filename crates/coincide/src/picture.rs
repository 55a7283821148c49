//! `--plot`.

use std::path::{Path, PathBuf};

use clap::builder::{PathBufValueParser, TypedValueParser};
use plots::charts::Mark;
use plots::draw::{Canvas, PALETTE};
use records::Finding;

use crate::failure::{Failure, tell};

#[derive(clap::Args)]
pub struct Picture {
    /// Draw the result into this .png or .svg file. Several pictures get numbered files.
    #[arg(long, value_name = "FILE", value_parser = PathBufValueParser::new().try_map(checked))]
    plot: Option<PathBuf>,
}

fn ends_in(path: &Path, ending: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(ending))
}

/// This also keeps `--plot data.csv` from overwriting the data.
fn checked(path: PathBuf) -> Result<PathBuf, &'static str> {
    Some(path)
        .filter(|path| ends_in(path, "png") || ends_in(path, "svg"))
        .ok_or("--plot needs a file name that ends in .png or .svg")
}

/// A record's numbers, unless it has none.
pub fn mark(finding: &Finding) -> Option<Mark> {
    let numbers = finding.numbers;
    Some(Mark {
        value: numbers.value?,
        lower: numbers.lower?,
        upper: numbers.upper.unwrap_or(f64::INFINITY),
    })
}

/// As many as have a colour, with a note if there are more.
pub fn first_dozen<T>(all: &[T]) -> &[T] {
    if all.len() > PALETTE.len() {
        tell(&format!("note: the plot shows the first {} of {} curves", PALETTE.len(), all.len()));
    }
    &all[..all.len().min(PALETTE.len())]
}

impl Picture {
    /// Draws only if a plot is wanted.
    pub fn save(&self, draw: impl Fn() -> Canvas) -> Result<(), Failure> {
        self.save_each(1, |_| Some(("", draw())))
    }

    /// `draw` gives the name and the picture of each sample that has one.
    pub fn save_each<'a>(
        &self,
        count: usize,
        draw: impl Fn(usize) -> Option<(&'a str, Canvas)>,
    ) -> Result<(), Failure> {
        let Some(plot) = &self.plot else { return Ok(()) };
        for (index, (name, canvas)) in (0..count).filter_map(|index| Some((index, draw(index)?))) {
            let mut file = plot.file_stem().unwrap_or_default().to_owned();
            file.push(if count == 1 { ".".into() } else { format!("-{}.", index + 1) });
            file.push(plot.extension().unwrap_or_default());
            let path = plot.with_file_name(file);
            let failed =
                |e: &dyn std::error::Error| Failure::Input(format!("{}: {e}", path.display()));
            let bytes = if ends_in(plot, "svg") {
                canvas.svg().map(String::into_bytes)
            } else {
                canvas.png()
            };
            std::fs::write(&path, bytes.map_err(|e| failed(&e))?).map_err(|e| failed(&e))?;
            tell(&format!(
                "{name}{}plotted in {}",
                if name.is_empty() { "" } else { ": " },
                path.display()
            ));
            if let Some(text) = canvas.lacks_letters().filter(|_| ends_in(plot, "png")) {
                tell(&format!(
                    "note: the built-in font lacks some letters of \"{text}\"; an .svg file will show them"
                ));
            }
        }
        Ok(())
    }
}
