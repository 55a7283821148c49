//! The figures' tables against the reference points and the committed results.
#![cfg(test)]

use std::fs;
use std::path::Path;

use figures::{Error, Figure, Output, Progress};

fn reproduce(figure: Figure, seed: u64) -> Output {
    figure.reproduce(seed, &Progress::hidden()).unwrap()
}

#[test]
fn the_grids_hold_every_reference_point() {
    let [fig3, fig4] = [Figure::Fig3, Figure::Fig4].map(|figure| reproduce(figure, 1));
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let reference = fs::read_to_string(root.join("../estimators/tests/data/phase.csv")).unwrap();
    assert_eq!(reference.lines().count(), 16);
    for point in reference.lines().skip(1).map(|line| line.split(',').collect::<Vec<_>>()) {
        let place = format!("{},{},", point[0], point[1]);
        let [tail, corrections] = [&fig3, &fig4]
            .map(|output| output.csv().lines().find_map(|row| row.strip_prefix(&place)).unwrap());
        assert!(tail.starts_with(point[2]), "{point:?}: {tail}");
        for (ours, expected) in corrections.split(',').zip(&point[4..]) {
            let ratio = ours.parse::<f64>().unwrap() / expected.parse::<f64>().unwrap();
            assert!((ratio - 1.0).abs() <= 1e-5, "{point:?}: {corrections}");
        }
    }
    let unreachable = fig3.csv().matches("false").count() as f64;
    assert!((0.2..0.3).contains(&(unreachable / fig3.csv().lines().count() as f64)));
}

#[test]
fn threads_do_not_change_the_numbers() {
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| reproduce(Figure::Fig2, 4))
    });
    assert_eq!(one.csv(), three.csv());
    assert_eq!(one.csv().lines().count(), 1 + 3 * 7 * 6);
}

#[test]
fn a_check_fails_on_other_numbers_and_on_missing_rows() {
    let (output, folder) = (reproduce(Figure::Fig2, 1), tempfile::tempdir().unwrap());
    assert!(matches!(output.check(folder.path()), Err(Error::File(..))));
    output.write(folder.path()).unwrap();
    assert!(fs::read(folder.path().join("fig2.png")).unwrap().starts_with(b"\x89PNG"));
    output.check(folder.path()).unwrap();
    assert!(matches!(reproduce(Figure::Fig2, 2).check(folder.path()), Err(Error::Stale(_, 2))));

    let first_rows: Vec<_> = output.csv().lines().take(5).collect();
    fs::write(folder.path().join("fig2.csv"), first_rows.join("\n")).unwrap();
    assert!(matches!(output.check(folder.path()), Err(Error::Stale(_, 6))));
}
