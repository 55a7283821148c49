//! A finished figure: writing it, and checking a stored copy.

use std::fs;
use std::path::Path;

use crate::Error;
use plots::draw::Canvas;

/// Stored numbers may differ by this much, relatively, as math libraries round differently.
const STALE: f64 = 1e-6;

/// A picture, the table behind it, and a report on what it shows.
pub struct Output {
    name: &'static str,
    csv: String,
    canvas: Option<Canvas>,
    report: String,
}

impl Output {
    pub(crate) fn new<const C: usize>(
        name: &'static str,
        header: [&str; C],
        rows: impl Iterator<Item = [String; C]>,
        canvas: impl Into<Option<Canvas>>,
        report: String,
    ) -> Result<Self, Error> {
        let mut table = csv::Writer::from_writer(Vec::new());
        for row in std::iter::once(header.map(String::from)).chain(rows) {
            table.write_record(row).map_err(Error::render)?;
        }
        let bytes = table.into_inner().map_err(Error::render)?;
        Ok(Self {
            name,
            csv: String::from_utf8(bytes).map_err(Error::render)?,
            canvas: canvas.into(),
            report,
        })
    }

    pub(crate) fn with_picture(self, canvas: Canvas) -> Self {
        Self { canvas: Some(canvas), ..self }
    }

    /// The numbers behind the picture.
    pub fn csv(&self) -> &str {
        &self.csv
    }

    /// What the numbers show, as a section of Markdown.
    pub fn report(&self) -> &str {
        &self.report
    }

    /// Writes the PNG and the CSV into `directory`, which is created if need be.
    pub fn write(&self, directory: &Path) -> Result<(), Error> {
        fs::create_dir_all(directory).map_err(|cause| Error::File(directory.into(), cause))?;
        let png = self.canvas.as_ref().map(Canvas::png).transpose()?;
        for (extension, bytes) in [("csv", Some(self.csv.as_bytes())), ("png", png.as_deref())] {
            let Some(bytes) = bytes else { continue };
            let path = directory.join(self.name).with_extension(extension);
            fs::write(&path, bytes).map_err(|cause| Error::File(path, cause))?;
        }
        Ok(())
    }

    /// Fails unless `directory` holds the PNG, and a CSV with these numbers.
    pub fn check(&self, directory: &Path) -> Result<(), Error> {
        let [png, path] = ["png", "csv"].map(|end| directory.join(self.name).with_extension(end));
        if self.canvas.is_some() {
            fs::metadata(&png).map_err(|cause| Error::File(png, cause))?;
        }
        let stored = fs::read_to_string(&path).map_err(|cause| Error::File(path.clone(), cause))?;
        let (old, new): (Vec<_>, Vec<_>) = (stored.lines().collect(), self.csv.lines().collect());
        let agreeing = old.iter().zip(&new).take_while(|(old, new)| same_row(old, new)).count();
        if agreeing < old.len().max(new.len()) {
            return Err(Error::Stale(path, agreeing + 1));
        }
        Ok(())
    }
}

fn same_row(old: &str, new: &str) -> bool {
    let same = |(old, new): (&str, &str)| match (old.parse::<f64>(), new.parse::<f64>()) {
        (Ok(old), Ok(new)) => (old - new).abs() <= STALE * new.abs(),
        _ => old == new,
    };
    old.split(',').count() == new.split(',').count() && old.split(',').zip(new.split(',')).all(same)
}

/// Eight significant digits.
pub fn number(x: f64) -> String {
    let decimals = (7.0 - x.abs().log10().floor()).clamp(0.0, 15.0);
    format!("{x:.*}", decimals as usize)
}
