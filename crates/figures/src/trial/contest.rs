//! The cells of the contest, and their scores.

use estimators::{Alphabet, Estimator, Fingerprint, Options};
use pyp_sampler::Stream;

use super::population::Population;
use crate::{Error, Progress};

const SIZES: [usize; 5] = [100, 300, 1000, 3000, 10_000];
const SAMPLES: usize = 200;
/// For real distributions alone, each with its samples.
const LARGE: [(usize, usize); 2] = [(100_000, 60), (1_000_000, 30)];

pub struct Cell<'a> {
    pub population: &'a Population,
    pub n: usize,
    /// In the order of [`Estimator::ALL`].
    pub scores: Vec<Score>,
}

#[derive(Clone, Copy)]
pub struct Score {
    /// RMSE over the noise that would remain if the tail were known.
    pub error: f64,
    /// The share of 95% intervals that hold the truth.
    pub coverage: f64,
    /// Their mean half-width over the RMSE.
    pub width: f64,
    /// The shares of the samples that were warned of, and that missed with no warning.
    pub warned: f64,
    pub unwarned_misses: f64,
}

/// One estimator over many cells.
pub struct Standing {
    pub estimator: Estimator,
    /// Geometric means of error and width, and the mean coverage.
    pub overall: Score,
    /// The coverage of the tenth-percentile cell.
    pub low_coverage: f64,
    pub scores: Vec<Score>,
}

pub fn run<'a>(
    populations: &'a [Population],
    seed: u64,
    progress: &Progress,
) -> Result<Vec<Cell<'a>>, Error> {
    let all = populations.iter().flat_map(|population| SIZES.map(|n| (population, n, SAMPLES)));
    let real = populations.iter().filter(|population| population.total.is_finite());
    let all = all
        .chain(real.flat_map(|population| LARGE.map(|(n, samples)| (population, n, samples))))
        .zip(0..);
    let fits = |p: &Population, n: f64| n >= 3.0 * (0.5 * p.entropy).exp() && n <= p.total / 5.0;
    let tasks: Vec<_> = all.filter(|&((population, n, _), _)| fits(population, n as f64)).collect();
    let cells = progress.map(&tasks, |&((population, n, samples), index)| {
        let mut stream = Stream::new(seed, index);
        let samples = (0..samples).map(|_| population.sample(n, &mut stream));
        let mut samples = samples.collect::<Result<Vec<_>, _>>()?;
        samples.retain(|sample| sample.statistics().coincidences() >= 2.0);
        let scores = Estimator::ALL.iter().map(|&estimator| score(estimator, population, &samples));
        let scores = scores.collect::<Result<_, _>>()?;
        Ok((!samples.is_empty()).then_some(Cell { population, n, scores }))
    })?;
    Ok(cells.into_iter().flatten().collect())
}

fn score(
    estimator: Estimator,
    population: &Population,
    samples: &[Fingerprint],
) -> Result<Score, Error> {
    let truth = population.entropy;
    let (mut squares, mut noise, mut covered, mut widths) = (0.0, 0.0, 0.0, 0.0);
    let (mut warned, mut unwarned_misses) = (0.0, 0.0);
    for sample in samples {
        let guess = Alphabet::new(20.0 * sample.statistics().k1())?;
        let options =
            Options::default().with_alphabet((estimator == Estimator::Nsb).then_some(guess));
        let estimate = estimator.estimate_with(sample, &options)?;
        let interval = estimate.interval(0.95)?;
        squares += (estimate.entropy() - truth).powi(2);
        noise += population.variance.max(0.09) / sample.statistics().n();
        let (holds, is_warned) =
            ((interval.lower..=interval.upper).contains(&truth), !estimate.warnings().is_empty());
        covered += f64::from(holds);
        warned += f64::from(is_warned) / samples.len() as f64;
        unwarned_misses += f64::from(!holds && !is_warned) / samples.len() as f64;
        widths += 0.5 * (interval.upper - interval.lower);
    }
    // An estimator that is exactly right still needs a finite logarithm.
    let (count, squares) = (samples.len() as f64, squares.max(1e-12));
    let width = (widths / (squares * count).sqrt()).max(1e-6);
    Ok(Score {
        error: (squares / noise).sqrt(),
        coverage: covered / count,
        width,
        warned,
        unwarned_misses,
    })
}

/// Every estimator on the chosen cells, best first. Empty if no cell is chosen.
pub fn standings(cells: &[Cell], chosen: impl Fn(&Cell) -> bool) -> Vec<Standing> {
    let standing = |(index, &estimator): (usize, &Estimator)| {
        let cells = cells.iter().filter(|cell| chosen(cell));
        let scores: Vec<Score> = cells.map(|cell| cell.scores[index]).collect();
        let mean = |of: fn(&Score) -> f64| scores.iter().map(of).sum::<f64>() / scores.len() as f64;
        let mut coverages: Vec<f64> = scores.iter().map(|score| score.coverage).collect();
        coverages.sort_by(f64::total_cmp);
        let low_coverage = *coverages.get(coverages.len().saturating_sub(1) / 10)?;
        let (error, width) = (mean(|s| s.error.ln()).exp(), mean(|s| s.width.ln()).exp());
        let overall = Score {
            error,
            coverage: mean(|s| s.coverage),
            width,
            warned: mean(|s| s.warned),
            unwarned_misses: mean(|s| s.unwarned_misses),
        };
        Some(Standing { estimator, overall, low_coverage, scores })
    };
    let mut all: Vec<_> = Estimator::ALL.iter().enumerate().filter_map(standing).collect();
    all.sort_by(|a, b| a.overall.error.total_cmp(&b.overall.error));
    all
}
