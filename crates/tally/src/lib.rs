//! Reads users' files and streams into named fingerprints.

use std::io::{BufRead, BufReader, Read};

use estimators::Fingerprint;
use foldhash::HashMap;
use unicode_segmentation::UnicodeSegmentation;

/// What the rows of a file are.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// One observation a row.
    Samples,
    /// One state a row, with its count last.
    Counts,
    /// Rows of a count and the number of states that have it.
    Fingerprint,
    /// Running text.
    Words,
}

/// Why a file cannot be read.
#[derive(Debug, thiserror::Error)]
#[error("{file}, line {line}: {cause}")]
pub struct Error {
    file: String,
    line: usize,
    cause: String,
}

/// A named sample.
#[non_exhaustive]
pub struct Sample {
    /// The file's name, or the value of the column that splits it.
    pub name: String,
    /// The sample, or why there is none.
    pub fingerprint: Result<Fingerprint, estimators::Error>,
}

/// Reads one file, split into samples by the column named `by`.
pub fn read(
    file: &str,
    input: impl Read,
    layout: Layout,
    by: Option<&str>,
) -> Result<Vec<Sample>, Error> {
    let mut groups =
        std::collections::BTreeMap::<String, (HashMap<String, u64>, Vec<(u64, u64)>)>::new();
    let mut by_index = None;
    for (index, text) in BufReader::new(input).lines().enumerate() {
        let fail = |cause: String| Error { file: file.into(), line: index + 1, cause };
        let text = text.map_err(|error| fail(error.to_string()))?.trim().to_owned();
        let mut cells: Vec<&str> = text.split([',', '\t', ' ']).filter(|c| !c.is_empty()).collect();
        if let (Some(by), 0) = (by, index) {
            let found = cells.iter().position(|cell| *cell == by);
            by_index = Some(found.ok_or_else(|| fail(format!("no column is named {by:?}")))?);
            continue;
        }
        if cells.len() <= by_index.unwrap_or(0) {
            continue;
        }
        let name = by_index.map_or(file, |column| cells.remove(column));
        let (states, pairs) = groups.entry(name.into()).or_default();
        let count = |cell: &str| cell.parse().map_err(|_| fail(format!("{cell:?} is not a count")));
        match (layout, &cells[..]) {
            (Layout::Samples, _) => *states.entry(cells.join(",")).or_default() += 1,
            (Layout::Words, _) => {
                text.unicode_words()
                    .for_each(|w| *states.entry(w.to_lowercase()).or_default() += 1);
            }
            (Layout::Counts, [.., last]) => pairs.push((count(last)?, 1)),
            (Layout::Fingerprint, [m, f]) => pairs.push((count(m)?, count(f)?)),
            _ => return Err(fail("the row has the wrong number of cells".into())),
        }
    }
    if groups.is_empty() {
        return Err(Error { file: file.into(), line: 1, cause: "the file is empty".into() });
    }
    let samples = groups.into_iter().map(|(name, (states, pairs))| {
        let counts = states.into_values().map(|count| (count, 1));
        Sample { name, fingerprint: Fingerprint::from_pairs(counts.chain(pairs)) }
    });
    Ok(samples.collect())
}
