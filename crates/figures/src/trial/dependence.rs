//! `auto` on series and on clusters, beside its reading of the same draws as independent.

use std::path::Path;

use estimators::{Estimator, Fingerprint, Warning};
use pyp_sampler::Stream;

use super::laws::below;
use super::score::{self, Cell, Claim, Data, INTERVALS};
use super::series::{self, Series};
use super::tables::{Table, entropy_of, synthetic_plots};
use super::{plot, sources};
use crate::{Error, Output, Progress};

/// Each design, the draws, and the mean length of a run.
const DESIGNS: [(&str, usize, f64); 8] = [
    ("stitched", 3000, 30.0),
    ("stitched", 10_000, 300.0),
    ("stitched", 30_000, 300.0),
    ("excerpt", 1000, f64::INFINITY),
    ("excerpt", 3000, f64::INFINITY),
    ("excerpt", 10_000, f64::INFINITY),
    ("excerpt", 30_000, f64::INFINITY),
    ("shuffled", 3000, 1.0),
];

/// The estimators in common use, which take all draws as independent.
const USUAL: [Estimator; 6] = [
    Estimator::Pym,
    Estimator::NsbInf,
    Estimator::ChaoWangJost,
    Estimator::ChaoShen,
    Estimator::MillerMadow,
    Estimator::Ml,
];

pub fn run(
    data: Option<&Path>,
    seed: u64,
    samples: usize,
    progress: &Progress,
) -> Result<Output, Error> {
    let mut all: Vec<_> =
        series::synthetic(seed).into_iter().map(|s| (Data::Synthetic, s)).collect();
    let mut tables = synthetic_plots(seed);
    if let Some(data) = data {
        for (index, source) in sources::read(&data.join("sequences"))?.iter().enumerate() {
            let draws = source.numbers().map(|[state]| state);
            all.push((Data::real(index), Series::new(&source.name, &source.origin, draws)));
        }
        tables.extend(real_plots(data)?);
    }
    let tasks: Vec<_> =
        all.iter().flat_map(|series| DESIGNS.map(|d| (series, d))).zip(0..).collect();
    let mut cells = progress.map(&tasks, |&(((data, series), (design, n, run)), index)| {
        let (mut cell, stream) =
            (Cell::new(design, *data, &series.name, n), &mut Stream::new(seed, index));
        let truth = entropy_of(series.draws.iter().map(|&state| (state, 1)));
        let most = series.draws.len() / if run.is_finite() { 4 } else { 10 };
        for _ in (0..samples).filter(|_| n <= most && n as f64 >= 3.0 * (0.5 * truth).exp()) {
            let draws = if run.is_finite() {
                series.stitched(n, run, stream)
            } else {
                series.excerpt(n, stream)
            };
            judge(&mut cell, &Fingerprint::from_series(draws)?, truth)?;
        }
        Ok(cell)
    })?;
    let tasks: Vec<_> =
        tables.iter().flat_map(|table| [8, 20].map(|n| (table, n))).zip(1000..).collect();
    cells.extend(progress.map(&tasks, |&((table, plots), index)| {
        let (mut cell, stream) =
            (Cell::new("clusters", table.data, &table.name, plots), &mut Stream::new(seed, index));
        let truth = entropy_of(table.cells.iter().map(|&[x, _, count]| (x, count)));
        let mut sorted = table.cells.clone();
        sorted.sort_by_key(|cell| cell[1]);
        let all: Vec<_> = sorted.chunk_by(|a, b| a[1] == b[1]).collect();
        for _ in 0..samples {
            let chosen = (0..plots).map(|plot| (plot, all[below(all.len(), stream)]));
            let counts =
                chosen.flat_map(|(plot, cells)| cells.iter().map(move |c| (plot, c[0], c[2])));
            judge(&mut cell, &Fingerprint::from_clusters(counts)?, truth)?;
        }
        Ok(cell)
    })?);
    cells.retain(|cell| !cell.scores.is_empty());

    let headings = format!(
        "{INTERVALS} | warned of dependence | missed with no warning | coverage if taken as \
         independent | RMSE against that | half-width against that"
    );
    let results = score::table(
        &cells,
        &["stitched", "excerpt", "clusters", "shuffled"],
        &headings,
        |cells| {
            let mut row = cells.intervals().to_vec();
            row.extend([
                cells.percent(|c| c.ours().flagged()),
                cells.percent(|c| c.ours().unwarned_misses()),
                cells.percent(|c| c.of("independent").coverage()),
                cells.ratio(|c| c.ours().rmse() / c.of("independent").rmse()),
                cells.ratio(|c| c.ours().half_width() / c.of("independent").half_width()),
            ]);
            row
        },
    );
    let series = all.iter().map(|(data, s)| (s.name.as_str(), *data, s.origin.as_str()));
    let sources = series.chain(tables.iter().map(|t| (t.name.as_str(), t.data, t.origin.as_str())));
    let title = ("trial_dependence", "Trial on dependent draws", "../docs/dependence.md#the-trial");
    let names = ["auto"].into_iter().chain(USUAL.map(Estimator::name)).collect();
    let results = format!("![The coverage of each estimator](trial_dependence.png)\n\n{results}");
    Ok(score::page(title, seed, &cells, &results, sources)?
        .with_picture(plot::coverage(&cells, names)))
}

fn judge(cell: &mut Cell, sample: &Fingerprint, truth: f64) -> Result<(), Error> {
    if sample.statistics().coincidences() < 2.0 {
        return Ok(());
    }
    let independent = Fingerprint::from_pairs(sample.pairs().iter().copied())?;
    let ours = [("auto", Estimator::Auto, sample), ("independent", Estimator::Auto, &independent)];
    for (method, estimator, sample) in
        ours.into_iter().chain(USUAL.map(|e| (e.name(), e, &independent)))
    {
        let estimate = estimator.estimate(sample)?;
        let (interval, warnings) = (estimate.interval(0.95)?, estimate.warnings());
        let is_new = |w: &Warning| {
            matches!(w, Warning::ShortSeries | Warning::FewClusters | Warning::SortedByState)
        };
        let claim = Claim {
            value: estimate.entropy(),
            lower: interval.lower,
            upper: interval.upper,
            is_warned: !warnings.is_empty(),
            is_flagged: warnings.iter().any(is_new),
        };
        cell.add(method, claim, truth);
    }
    Ok(())
}

/// The joint tables whose y is a plot, and the forest's.
fn real_plots(data: &Path) -> Result<Vec<Table>, Error> {
    let mut sources = sources::read(&data.join("joint"))?;
    sources.retain(|source| source.name.ends_with("_plot") || source.name.ends_with("_sample"));
    let mut tables: Vec<_> = (sources.iter().enumerate())
        .map(|(index, s)| Table {
            name: s.name.clone(),
            origin: s.origin.clone(),
            data: Data::real(index),
            cells: s.numbers().collect(),
        })
        .collect();
    let path = data.join("files/vegan_bci.csv");
    let text = std::fs::read_to_string(&path).map_err(|cause| Error::File(path, cause))?;
    let plots = text.lines().skip(1).zip(0..).flat_map(|(line, y)| {
        line.split(',')
            .skip(1)
            .zip(0..)
            .filter_map(move |(cell, x)| Some([x, y, cell.parse().ok()?]))
    });
    let origin =
        "Condit et al. 2002, Science 295:666; Hubbell, Condit and Foster. Licence: GPL-2 (vegan)";
    let data = Data::real(tables.len());
    tables.push(Table {
        name: "vegan_bci".into(),
        origin: origin.into(),
        data,
        cells: plots.collect(),
    });
    Ok(tables)
}
