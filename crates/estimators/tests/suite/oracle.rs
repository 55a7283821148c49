//! The posteriors by brute force: the textbook formulas on a dense, fixed grid.

use estimators::{Fingerprint, Prior};

fn psi(x: f64) -> f64 {
    special_fns::digamma(x).unwrap()
}

fn psi1(x: f64) -> f64 {
    special_fns::trigamma(x).unwrap()
}

fn rising(x: f64, n: f64) -> f64 {
    special_fns::ln_rising(x, n).unwrap()
}

/// A grid point. A state seen n times has weight n + `shift`, which is λ or −d.
pub struct Point {
    pub weight: f64,
    pub alpha: f64,
    pub shift: f64,
    pub unseen: f64,
}

fn terms(sample: &Fingerprint) -> impl Iterator<Item = (f64, f64)> {
    sample.pairs().iter().map(|&(m, f)| (m as f64, f as f64))
}

fn grid(from: f64, to: f64, step: f64) -> impl Iterator<Item = f64> {
    (0..((to - from) / step) as u32).map(move |i| from + step * f64::from(i))
}

/// Turns log weights into probabilities.
fn normalised(mut points: Vec<Point>) -> Vec<Point> {
    let top = points.iter().map(|p| p.weight).fold(f64::MIN, f64::max);
    points.retain(|p| p.weight > top - 40.0);
    let total: f64 = points.iter().map(|p| (p.weight - top).exp()).sum();
    points.iter_mut().for_each(|p| p.weight = (p.weight - top).exp() / total);
    points
}

pub fn nsb(sample: &Fingerprint, size: f64) -> Vec<Point> {
    let (n, k1) = (sample.statistics().n(), sample.statistics().k1());
    let point = |ln_alpha: f64| {
        let (alpha, lambda) = (ln_alpha.exp(), ln_alpha.exp() / size);
        let prior = size * psi1(alpha + 1.0) - psi1(lambda + 1.0);
        let evidence = terms(sample).map(|(m, f)| f * rising(lambda, m)).sum::<f64>();
        let weight = evidence - rising(alpha, n) + (prior * lambda).ln();
        Point { weight, alpha, shift: lambda, unseen: (size - k1) * lambda }
    };
    normalised(grid(-25.0, 25.0 + size.ln(), 0.01).map(point).collect())
}

pub fn pym(sample: &Fingerprint, prior: Prior) -> Vec<Point> {
    let (n, k1) = (sample.statistics().n(), sample.statistics().k1());
    let mut points = Vec::new();
    for d in grid(-22.0, 22.0, 0.1).map(|logit| 1.0 / (1.0 + (-logit).exp())) {
        let counts = terms(sample).map(|(m, f)| f * rising(1.0 - d, m - 1.0)).sum::<f64>();
        let tail = psi(1.0) - psi(1.0 - d);
        for alpha in grid(-20.0, 34.0, 0.08).map(f64::exp) {
            let gamma = tail / (psi(alpha + 1.0) - psi(1.0) + tail);
            let prior = if prior == Prior::Mild { -0.07 * gamma } else { -10.0 / (1.0 - gamma) };
            let product = (k1 - 1.0) * d.ln() + rising(alpha / d + 1.0, k1 - 1.0);
            let evidence = product - rising(alpha + 1.0, n - 1.0) + counts;
            let weight = evidence + prior + (alpha * d * (1.0 - d)).ln();
            points.push(Point { weight, alpha, shift: -d, unseen: alpha + k1 * d });
        }
    }
    normalised(points)
}

pub struct Summary {
    pub mean: f64,
    pub within: f64,
    pub between: f64,
}

pub fn summary(sample: &Fingerprint, points: &[Point]) -> Summary {
    let moments = |p: &Point| {
        let seen = terms(sample).map(|(m, f)| (f * (m + p.shift), m + p.shift + 1.0));
        let classes: Vec<_> = seen.chain([(p.unseen, 1.0 + p.shift)]).collect();
        let total = sample.statistics().n() + p.alpha;
        let g = classes.iter().map(|&(w, b)| w * psi(b)).sum::<f64>() / total;
        let spread: f64 =
            classes.iter().map(|&(w, b)| w * (b * psi1(b) + (psi(b) - g).powi(2))).sum();
        (p.weight, psi(total + 1.0) - g, spread / total / (total + 1.0) - psi1(total + 1.0))
    };
    let moments: Vec<_> = points.iter().map(moments).collect();
    let mean = moments.iter().map(|(w, mean, _)| w * mean).sum::<f64>();
    Summary {
        mean,
        within: moments.iter().map(|(w, _, variance)| w * variance).sum(),
        between: moments.iter().map(|(w, m, _)| w * (m - mean).powi(2)).sum(),
    }
}
