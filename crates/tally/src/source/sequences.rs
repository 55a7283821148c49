//! FASTA and FASTQ as a table, with a row for each record.

use std::io::Write;

use super::bytes::{Bytes, as_cell, generated};
use crate::options::Keep;
use crate::{Cause, Layout, Options};

/// For k-mers, a longer sequence is cut into overlapping rows, so that threads can share it.
const PIECE: usize = 1 << 16;

/// `FASTA` or `FASTQ`, if the text starts so.
pub fn kind(start: &str) -> Option<&'static str> {
    let mut lines = start.lines();
    let (first, second, third) = (lines.next()?, lines.next()?.trim_end(), lines.next());
    let is_sequence = !second.is_empty()
        && second.bytes().all(|b| b.is_ascii_alphabetic() || b"-.*?".contains(&b));
    match first.chars().next()? {
        '>' if is_sequence => Some("FASTA"),
        '@' if is_sequence && third.map_or(second.len() > 100, |line| line.starts_with('+')) => {
            Some("FASTQ")
        }
        _ => None,
    }
}

/// The columns are `name`, `size` and then `sequence`, or else one for each position.
pub fn as_tsv<'a>(input: Bytes<'a>, options: &Options) -> Result<Bytes<'a>, Cause> {
    let damaged = |error: needletail::errors::ParseError| {
        Cause::Unreadable(format!("the sequences are damaged or cut off: {error}"))
    };
    let mut records = needletail::parse_fastx_reader(input).map_err(damaged)?;
    let (overlap, has_positions, mut width) =
        (options.kmer.map(|k| k - 1), options.has_positions(), None);
    let is_spelt = options.keep == Keep::Series
        && overlap.is_none()
        && options.layout.is_none_or(|layout| layout == Layout::Letters);
    Ok(generated(move |out| {
        while out.len() < PIECE {
            let Some(record) = records.next().transpose().map_err(damaged)? else {
                return Ok(false);
            };
            let (name, line) = (String::from_utf8_lossy(record.id()), record.start_line_number());
            let mut letters = record.seq().to_ascii_uppercase();
            letters.retain(|&letter| letter != b' ');
            if !letters
                .iter()
                .fold(true, |all, letter| all & (letter.is_ascii_graphic() && *letter != b'"'))
            {
                return Err(Cause::Unreadable(format!(
                    "the record on line {line} holds more than letters"
                )));
            }
            if width.is_none() {
                let positions = (1..=letters.len()).map(|position| position.to_string());
                let names = if has_positions {
                    positions.collect::<Vec<_>>().join("\t")
                } else {
                    "sequence".into()
                };
                writeln!(out, "name\tsize\t{names}").map_err(Cause::Io)?;
            }
            if *width.get_or_insert(letters.len()) != letters.len() && has_positions {
                let message = format!(
                    "this is no alignment: the record on line {line} has {} positions, and the first has {}",
                    letters.len(),
                    width.unwrap_or(0)
                );
                return Err(Cause::Shape(message));
            }
            let size = name
                .split_once(";size=")
                .and_then(|(_, rest)| rest.split([';', ' ']).next())
                .unwrap_or("1");
            let start = format!(
                "{}\t{}",
                if overlap.is_some() { "-".into() } else { as_cell(name.trim_start_matches('#')) },
                as_cell(size)
            );
            if has_positions {
                out.extend(start.bytes());
                // A gap is a missing value.
                letters.iter().for_each(|&letter| {
                    out.extend([b'\t', letter].iter().filter(|b| !b"-.".contains(b)))
                });
                out.push(b'\n');
                continue;
            }
            if is_spelt {
                // No history reaches across a gap or an unknown letter.
                let bases = letters.iter().filter(|letter| b"ACGTUN-.".contains(letter)).count();
                let is_nucleic = 10 * bases >= 9 * letters.len();
                let is_known = |c: &u8| {
                    if is_nucleic {
                        b"ACGTU".contains(c)
                    } else {
                        c.is_ascii_alphabetic() && *c != b'X'
                    }
                };
                for run in letters.split(|c| !is_known(c)).filter(|run| !run.is_empty()) {
                    out.extend([start.as_bytes(), b"\t", run, b"\n"].concat());
                }
                continue;
            }
            let step = if overlap.is_some() { PIECE } else { usize::MAX };
            for first in (0..letters.len().max(1)).step_by(step) {
                let end = first
                    .saturating_add(step)
                    .saturating_add(overlap.unwrap_or(0))
                    .min(letters.len());
                [start.as_bytes(), b"\t", &letters[first..end], b"\n"]
                    .iter()
                    .for_each(|part| out.extend_from_slice(part));
            }
        }
        Ok(true)
    }))
}
