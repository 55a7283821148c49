//! The trial, and the targets that `auto` has to keep in its committed results.
#![cfg(test)]

use std::fs;

use figures::{Error, Progress, trial};

fn number_after(page: &str, words: &str) -> f64 {
    page.split_once(words).unwrap().1.split(' ').next().unwrap().parse().unwrap()
}

#[test]
fn auto_keeps_its_targets() {
    let real = include_str!("../../../results/trial_real.md");
    let synthetic = include_str!("../../../results/trial_synthetic.md");
    for (page, [share, coverage, low]) in
        [(real, [0.70, 93.0, 80.0]), (synthetic, [0.65, 88.0, 60.0])]
    {
        let row = page.lines().find(|line| line.starts_with("| `auto`")).unwrap();
        let cells: Vec<f64> =
            row.split(['|', '%']).filter_map(|cell| cell.trim().parse().ok()).collect();
        assert!(number_after(page, "`auto` is ") <= share);
        assert!(cells[1] >= coverage && cells[2] >= low && cells[3] <= 2.4, "{row}");
    }
    let large = real.lines().find(|line| line.starts_with("| all, from N")).unwrap();
    let cells: Vec<f64> =
        large.split(['|', '%']).filter_map(|cell| cell.trim().parse().ok()).collect();
    assert!(cells[6] <= 25.0 && cells[7] <= 4.0, "{large}");
    assert!(number_after(synthetic, "PYP draws it is ") <= 1.25);
}

#[test]
fn a_population_gets_the_cells_that_its_size_allows() {
    let folder = tempfile::tempdir().unwrap();
    let run = || trial(Some(folder.path()), 1, &Progress::hidden());
    assert!(matches!(run(), Err(Error::Population(..))));
    fs::write(folder.path().join("flat.csv"), "count,states\n1,2000\n").unwrap();
    let output = run().unwrap();
    // 100 is below 3 exp(S / 2), and 1000 is above a fifth of the total.
    assert!(output.csv().lines().skip(1).all(|row| row.starts_with("flat,300,")));
    let ml = output.csv().lines().find_map(|row| row.strip_prefix("flat,300,ml,")).unwrap();
    let score: f64 = ml.split(',').next().unwrap().parse().unwrap();
    // The plug-in estimate is low by ln(2000 / 300) + 0.10, and the noise is at its floor.
    assert!((score - 2.0 / (0.09_f64 / 300.0).sqrt()).abs() < 1.0, "{score}");

    fs::write(folder.path().join("bad.csv"), "count,states\n1.5,3\n").unwrap();
    assert!(matches!(run(), Err(Error::Population(..))));
}
