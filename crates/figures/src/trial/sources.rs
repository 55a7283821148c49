//! Real data in a folder, with the credit that its `sources.csv` gives.

use std::error::Error as AnyError;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::Error;

/// One file's name without its endings, its credit and its text.
pub struct Source {
    pub name: String,
    pub origin: String,
    pub text: String,
    /// Its field of study.
    pub field: String,
}

impl Source {
    /// The rows of whole numbers, with no header.
    pub fn numbers<const C: usize>(&self) -> impl Iterator<Item = [u64; C]> {
        let row = |line: &str| {
            let cells = line.split(',').map(|cell| cell.trim().parse().ok());
            cells.collect::<Option<Vec<u64>>>()?.try_into().ok()
        };
        self.text.lines().filter_map(row)
    }
}

/// Every file that `sources.csv` lists, by name.
pub fn read(folder: &Path) -> Result<Vec<Source>, Error> {
    let index = folder.join("sources.csv");
    let all = || -> Result<Vec<Source>, Box<dyn AnyError>> {
        let mut sources = Vec::new();
        for row in csv::Reader::from_path(&index)?.deserialize() {
            let row: std::collections::HashMap<String, String> = row?;
            let cell =
                |name: &str| row.get(name).map_or(String::new(), |cell| cell.replace('|', "/"));
            let (file, mut text) = (cell("file"), String::new());
            let mut input = File::open(folder.join(&file)).map_err(|e| format!("{file}: {e}"))?;
            if file.ends_with(".gz") {
                flate2::read::MultiGzDecoder::new(input).read_to_string(&mut text)?;
            } else {
                input.read_to_string(&mut text)?;
            }
            // The name goes into CSV and Markdown.
            let name = file
                .split('.')
                .next()
                .unwrap_or_default()
                .replace(|c: char| !c.is_alphanumeric(), "_");
            let origin = format!("{}. Licence: {}", cell("credit"), cell("licence"));
            sources.push(Source { name, origin, text, field: cell("field") });
        }
        sources.sort_by(|a, b| a.name.cmp(&b.name));
        Ok(sources)
    };
    all().map_err(|cause| Error::Population(index.clone(), cause.to_string()))
}
