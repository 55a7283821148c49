//! The sweep of Fig. 2: six estimators on samples from three Pitman-Yor distributions.

use estimators::{Alphabet, Estimate, Estimator, Fingerprint, Options, Tail};
use pyp_sampler::{Distribution, PitmanYor, Stream};

use crate::{Error, Progress};

pub const ESTIMATORS: [Estimator; 6] = {
    use Estimator::{Ansb, Apym, Long, Ml, Nsb, Pym};
    [Ml, Nsb, Ansb, Pym, Apym, Long]
};
pub const SIZES: [usize; 7] = [100, 200, 500, 1000, 2000, 5000, 10_000];
const REPEATS: u64 = 10;

/// A distribution drawn from PYP(d, α), and the estimates of its entropy.
pub struct Case {
    pub tail: Tail,
    pub d: f64,
    pub alpha: f64,
    pub distribution: Distribution,
    pub truth: f64,
    pub sizes: Vec<Size>,
}

/// The samples of one size.
pub struct Size {
    pub n: usize,
    estimates: Vec<Estimate>,
}

impl Size {
    /// One estimator's estimate for each sample.
    pub fn of(&self, estimator: Estimator) -> impl Iterator<Item = &Estimate> {
        self.estimates.iter().filter(move |estimate| estimate.estimator() == estimator)
    }

    /// The mean and standard deviation over the samples.
    pub fn summary(&self, estimator: Estimator) -> (f64, f64) {
        let mean = self.of(estimator).map(Estimate::entropy).sum::<f64>() / REPEATS as f64;
        let squares: f64 = self.of(estimator).map(|e| (e.entropy() - mean).powi(2)).sum();
        (mean, (squares / (REPEATS - 1) as f64).sqrt())
    }
}

pub fn sweep(seed: u64, progress: &Progress) -> Result<Vec<Case>, Error> {
    let processes =
        [(0, Tail::Short, 0.0, 400.0), (1, Tail::Mixed, 0.4, 100.0), (2, Tail::Long, 0.6, 0.0)];
    progress.map(&processes, |&(index, tail, d, alpha)| {
        let mut stream = Stream::new(seed, index);
        let distribution = typical(PitmanYor::new(d, alpha)?, &mut stream);
        let sizes = SIZES.iter().map(|&n| size(&distribution, n, &mut stream));
        let sizes = sizes.collect::<Result<_, _>>()?;
        Ok(Case { tail, d, alpha, truth: distribution.entropy(), distribution, sizes })
    })
}

/// The first draw whose entropy is near the mean. At α = 0 many draws are one state and little else.
pub fn typical(process: PitmanYor, stream: &mut Stream) -> Distribution {
    loop {
        let distribution = process.distribution(stream);
        if (distribution.entropy() - process.mean_entropy()).abs() <= 0.5 {
            return distribution;
        }
    }
}

fn size(distribution: &Distribution, n: usize, stream: &mut Stream) -> Result<Size, Error> {
    let (mut estimates, mut kept) = (Vec::new(), 0);
    while kept < REPEATS {
        let sample = Fingerprint::from_samples(distribution.draws(stream).take(n))?;
        // PYM is undefined on these, about once in 10⁴ samples at the smallest size.
        if sample.statistics().coincidences() < 2.0 {
            continue;
        }
        kept += 1;
        let alphabet = Alphabet::new(20.0 * sample.statistics().k1())?;
        for estimator in ESTIMATORS.into_iter().chain([Estimator::NsbInf]) {
            let known = (estimator == Estimator::Nsb).then_some(alphabet);
            estimates
                .push(estimator.estimate_with(&sample, &Options::default().with_alphabet(known))?);
        }
    }
    Ok(Size { n, estimates })
}
