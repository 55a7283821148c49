//! The distribution of the entropy, and intervals from it.

use special_fns::kernel::Logarithm;
use statrs::function::erf::erfc;
use statrs::function::gamma::checked_gamma_lr;

use crate::quadrature::Integral;

/// An interval that leaves equal probability on each side.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Interval {
    /// The lower end, in nats.
    pub lower: f64,
    /// The upper end, in nats.
    pub upper: f64,
}

/// A mixture of shifted gamma distributions.
#[derive(Debug, Clone, PartialEq)]
pub struct Spread {
    parts: Vec<Component>,
    /// The variance and third moment of a term that all parts hold and that is skewed downwards.
    downward: Option<(f64, f64)>,
}

/// A shifted gamma distribution with these three moments, and its weight.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Component {
    pub weight: f64,
    pub mean: f64,
    pub variance: f64,
    pub third: f64,
}

impl Spread {
    pub fn normal(mean: f64, variance: f64) -> Self {
        Self::mixture(vec![Component { weight: 1.0, mean, variance, third: 0.0 }])
    }

    pub fn mixture(parts: Vec<Component>) -> Self {
        Self { parts, downward: None }
    }

    fn mean(&self) -> f64 {
        // About one part's mean, as weights that sum to nearly one would shift a narrow spread.
        let origin = self.parts.get(self.parts.len() / 2).map_or(0.0, |part| part.mean);
        origin + self.parts.iter().map(|c| c.weight * (c.mean - origin)).sum::<f64>()
    }

    pub fn variance(&self) -> f64 {
        let mean = self.mean();
        self.parts.iter().map(|c| c.weight * (c.variance + (c.mean - mean).powi(2))).sum()
    }

    /// One component for each node of an integral.
    ///
    /// Where a node is narrower than the gap to the next, the distribution would be a staircase.
    /// The node is then widened, and weight diffuses back from its neighbours to keep the variance.
    pub fn along(Integral { nodes, shares, .. }: &Integral, downward: Option<(f64, f64)>) -> Self {
        const BLUR: f64 = 0.2;
        let mut parts: Vec<Component> = (nodes.iter().zip(shares))
            .map(|(n, &weight)| Component {
                weight,
                mean: n.mean,
                variance: n.variance(),
                third: n.third,
            })
            .collect();
        for i in 1..nodes.len() - 1 {
            let gap =
                ((nodes[i + 1].mean - nodes[i].mean) * (nodes[i].mean - nodes[i - 1].mean)).abs();
            let added = BLUR * gap - parts[i].variance;
            if added > 0.0 {
                let moved = 0.5 * shares[i] * added / gap;
                parts[i].variance += added;
                parts[i].weight += 2.0 * moved;
                parts[i - 1].weight -= moved;
                parts[i + 1].weight -= moved;
            }
        }
        parts.retain(|part| part.weight.abs() > 1e-10);
        Self { parts, downward }
    }

    /// The value with probability `p` below it.
    pub fn quantile(&self, p: f64) -> f64 {
        let mean = self.mean();
        let sd = self.variance().max(0.0).sqrt();
        // By Cantelli's inequality the quantile is within these, whatever the shape.
        let reach = sd * (1.0 / p.min(1.0 - p)).sqrt();
        let (mut low, mut high) = (mean - reach, mean + reach);
        // The log odds are nearly linear in x, so secant steps need few rounds.
        let log_odds = |p: f64| (p.max(1e-300) / (1.0 - p).max(1e-300)).ln();
        let (target, mut slope) = (log_odds(p), 2.0 / sd);
        let (mut x, mut last) = (mean + 0.53 * target * sd, None);
        for round in 0..300 {
            let excess =
                log_odds(self.parts.iter().map(|c| c.weight * c.cdf(x, self.downward)).sum())
                    - target;
            if excess < 0.0 {
                low = x
            } else {
                high = x
            }
            if let Some((before, earlier)) = last.replace((x, excess)) {
                slope = (excess - earlier) / (x - before);
            }
            let next = x - excess / slope;
            let is_inside = low < next && next < high;
            if excess.abs() < 1e-3 {
                return if is_inside { next } else { x };
            }
            x = if is_inside && round % 6 != 5 { next } else { 0.5 * (low + high) };
            if x <= low || x >= high {
                break;
            }
        }
        x
    }
}

impl Component {
    fn cdf(&self, x: f64, downward: Option<(f64, f64)>) -> f64 {
        if let Some(down) = downward {
            let up = (self.variance - down.0, self.third - down.1);
            if up.0 > 0.05 * self.variance && up.1 > 0.0 {
                return two_sided_cdf(x - self.mean, down, up);
            }
        }
        let sd = self.variance.sqrt();
        if self.variance * sd == 0.0 {
            return f64::from(x >= self.mean);
        }
        let (z, skew) = ((x - self.mean) / sd, self.third / (self.variance * sd));
        // In units of its mean, the gamma variate is 1 + t.
        let t = 0.5 * skew * z;
        if t <= -1.0 {
            return f64::from(skew < 0.0);
        }
        if skew.abs() < 1.0 {
            // Wilson and Hilferty: the cube root of a gamma variate is nearly normal.
            let root = (1.0 + t).cbrt();
            let normal = 3.0 * z / (root * root + root + 1.0) + skew / 6.0;
            return normal_cdf(normal);
        }
        let shape = 4.0 / (skew * skew);
        let below = checked_gamma_lr(shape, shape * (1.0 + t)).unwrap_or(1.0);
        if skew > 0.0 { below } else { 1.0 - below }
    }
}

fn normal_cdf(z: f64) -> f64 {
    0.5 * erfc(-z * std::f64::consts::FRAC_1_SQRT_2)
}

/// The distribution of the sum of two centred gamma variates of opposite skew, each given by its
/// variance and third moment. This is Barndorff-Nielsen's saddlepoint approximation.
fn two_sided_cdf(x: f64, down: (f64, f64), up: (f64, f64)) -> f64 {
    let terms = [down, up].map(|(variance, third)| (variance, 0.5 * third / variance));
    let [(v1, s1), (v2, s2)] = terms;
    // The formula is 0 / 0 at the mean.
    let x = x.abs().max(1e-4 * (v1 + v2).sqrt()).copysign(x);
    // The saddlepoint t solves x = Σ v t / (1 − s t), a quadratic.
    let (a, b) = (x * s1 * s2 + v1 * s2 + v2 * s1, x * (s1 + s2) + v1 + v2);
    let t = 2.0 * x / (b + (b * b - 4.0 * a * x).sqrt());
    let (mut deviance, mut curvature) = (0.0, 0.0);
    for (variance, scale) in terms {
        let excess = scale * t / (1.0 - scale * t);
        deviance -= 2.0 * variance / (scale * scale) * Logarithm::of_one_plus(excess).shortfall;
        curvature += variance * (1.0 + excess).powi(2);
    }
    let root = deviance.sqrt().copysign(x);
    normal_cdf(root + (t * curvature.sqrt() / root).ln() / root)
}
