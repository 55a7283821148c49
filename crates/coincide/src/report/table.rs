//! Records as a table for people.

use std::collections::HashMap;
use std::io::{self, Write};

use tally::printable;
use unicode_width::UnicodeWidthStr;

use super::Record;

/// Three or four significant digits.
pub fn rounded(x: f64) -> String {
    match x.abs() {
        0.0 => "0".into(),
        size if size == f64::INFINITY => "> 1e308".into(),
        size if !(1e-3..1e5).contains(&size) => format!("{x:.2e}"),
        size => format!("{x:.*}", (2.0 - size.log10().floor()).max(0.0) as usize),
    }
}

/// The entropy, sd and interval, to the second digit of the error bar.
pub fn numbers(record: &Record) -> [String; 3] {
    let width = record.lower.zip(record.upper).map(|(lower, upper)| 0.25 * (upper - lower));
    let error = record.sd.or(width).filter(|&error| error > 0.0).unwrap_or(0.01);
    let decimals = (1.0 - error.log10().floor()).clamp(1.0, 8.0) as usize;
    let show = |x: Option<f64>| x.map_or("-".into(), |x| format!("{x:.decimals$}"));
    let interval = match (record.lower, record.upper) {
        (None, _) => "-".into(),
        (lower, None) => format!("{} or more", show(lower)),
        (lower, upper) => format!("{} to {}", show(lower), show(upper)),
    };
    [show(record.entropy), show(record.sd), interval]
}

/// Warnings and errors are numbered and printed once, below the table.
pub fn write(out: &mut impl Write, records: &[Record], with_sample: bool) -> io::Result<()> {
    let entropy = format!("entropy ({})", records.first().map_or("nats", |record| record.unit));
    let header = [
        "sample",
        "estimator",
        &entropy,
        "sd",
        "95% interval",
        "effective states",
        "draws",
        "seen",
        "notes",
    ];
    let mut rows = vec![header.map(String::from).to_vec()];
    let (mut notes, mut numbering) = (Vec::new(), HashMap::new());
    for record in records {
        let warnings =
            record.warnings.iter().filter_map(|text| Some(("warning", text.split_once(": ")?.1)));
        let marks =
            warnings.chain(record.error.as_deref().map(|text| ("error", text))).map(|note| {
                let number = numbering.entry(note).or_insert_with(|| {
                    notes.push(note);
                    notes.len()
                });
                format!("[{number}]")
            });
        let mut row = vec![printable(record.sample), record.estimator.into()];
        row.extend(numbers(record));
        row.push(record.effective_states.map_or("-".into(), rounded));
        row.extend([record.n, record.k1].map(|n| n.map_or("-".into(), |n| n.to_string())));
        row.push(marks.collect());
        rows.push(row);
    }
    if notes.is_empty() {
        rows[0].pop();
    }
    if !with_sample {
        for row in &mut rows {
            row.drain(6..8);
            row[0].clear();
        }
    }
    write_aligned(out, &rows, |column| (2..if with_sample { 8 } else { 6 }).contains(&column))?;
    for (index, (kind, text)) in notes.iter().enumerate() {
        let gap = if index == 0 { "\n" } else { "" };
        writeln!(out, "{gap}[{}] {kind}: {}", index + 1, printable(text))?;
    }
    Ok(())
}

/// Writes as many columns as the first row has. Those of numbers are aligned right.
pub fn write_aligned(
    out: &mut impl Write,
    rows: &[Vec<String>],
    is_number: impl Fn(usize) -> bool,
) -> io::Result<()> {
    // One very long name does not pad every other row.
    let widest =
        |column: usize| rows.iter().map(|row| row[column].width().min(80)).max().unwrap_or(0);
    let widths: Vec<usize> = (0..rows.first().map_or(0, Vec::len)).map(widest).collect();
    for row in rows {
        let cells = row.iter().zip(&widths).enumerate().map(|(column, (cell, width))| {
            let gap = " ".repeat(width.saturating_sub(cell.width()));
            if is_number(column) { gap + cell } else { format!("{cell}{gap}") }
        });
        writeln!(out, "{}", cells.collect::<Vec<_>>().join("  ").trim_end())?;
    }
    Ok(())
}
