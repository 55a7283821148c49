//! Runs every estimator on one small sample.

use estimators::{Alphabet, Error, Estimator, Fingerprint, Options};

fn main() -> Result<(), Error> {
    let sample = Fingerprint::from_samples("it was the best of times, it was the worst".chars())?;
    let options = Options::default().with_alphabet(Alphabet::new(128.0)?);
    for estimator in Estimator::ALL {
        let estimate = estimator.estimate_with(&sample, &options)?;
        let interval = estimate.interval(0.95)?;
        let (entropy, lower, upper) = (estimate.entropy(), interval.lower, interval.upper);
        println!("{estimator:>15}  {entropy:.3} nats, 95% in [{lower:.3}, {upper:.3}]");
    }
    Ok(())
}
