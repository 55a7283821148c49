//! The distribution of the entropy, and intervals from it.

use crate::Error;
use crate::numerics::component::Component;
use crate::numerics::quadrature::Integral;

/// A range that holds the entropy with a given probability.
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
    /// The largest entropy that an interval may reach.
    pub(crate) ceiling: f64,
    /// Whether the upper end is at least a normal distribution's. A central interval alone never
    /// reaches ln 𝒜, the true entropy of a fair die.
    pub(crate) is_generous: bool,
}

/// An error to add to a distribution: a shift, and noise whose variance is itself uncertain.
#[derive(Debug, Clone, PartialEq)]
pub struct Widening {
    pub shift: f64,
    /// (probability, variance).
    pub variances: Vec<(f64, f64)>,
    pub third: f64,
}

impl Widening {
    pub fn variance(&self) -> f64 {
        self.variances.iter().map(|(weight, variance)| weight * variance).sum()
    }
}

impl Spread {
    pub(crate) fn widen(&mut self, by: &Widening) {
        let widened = by.variances.iter().flat_map(|&(weight, variance)| {
            self.parts.iter().map(move |part| Component {
                weight: part.weight * weight,
                mean: part.mean + by.shift,
                variance: part.variance + variance,
                third: part.third + by.third,
            })
        });
        self.parts = widened.collect();
    }

    /// The mixture in which `other` has this share.
    pub(crate) fn mixed(self, share: f64, other: Self) -> Self {
        let weighted =
            |by: f64| move |part: Component| Component { weight: by * part.weight, ..part };
        let (kept, others) = (1.0 - share, other.parts.into_iter().map(weighted(share)));
        Self {
            parts: self.parts.into_iter().map(weighted(kept)).chain(others).collect(),
            downward: self
                .downward
                .map(|(variance, third)| (variance * kept.powi(2), third * kept.powi(3))),
            ..self
        }
    }

    pub(crate) fn normal(mean: f64, variance: f64) -> Self {
        Self::mixture(vec![Component { weight: 1.0, mean, variance, third: 0.0 }])
    }

    /// From parts in order of their means. Neighbours much closer than their width become one.
    pub(crate) fn mixture(mut parts: Vec<Component>) -> Self {
        parts.dedup_by(|next, kept| {
            let is_close = (next.mean - kept.mean).powi(2) <= 0.25 * next.variance;
            *kept = if is_close { kept.merged(*next) } else { *kept };
            is_close
        });
        Self { parts, downward: None, ceiling: f64::INFINITY, is_generous: false }
    }

    /// The interval of probability `level`.
    pub fn interval(&self, level: f64) -> Result<Interval, Error> {
        if !(level > 0.0 && level <= 0.999_999) {
            return Err(Error::InvalidLevel(level));
        }
        let [lower, mut upper] = [-0.5, 0.5].map(|side| self.quantile(0.5 + side * level));
        if self.is_generous {
            let z = std::f64::consts::SQRT_2 * statrs::function::erf::erf_inv(level);
            upper = upper.max(self.mean() + z * self.variance().sqrt());
        }
        // An estimate that was pulled down to the ceiling takes its lower end along.
        let lower = (lower - (self.mean() - self.ceiling).max(0.0)).min(self.ceiling).max(0.0);
        Ok(Interval { lower, upper: upper.min(self.ceiling).max(lower) })
    }

    /// Little-endian floats, four for the whole and four for each part. Python's pickles hold
    /// these bytes, so their layout must not change.
    pub fn to_bytes(&self) -> Vec<u8> {
        let (variance, third) = self.downward.unwrap_or_default();
        let parts = self.parts.iter().flat_map(|c| [c.weight, c.mean, c.variance, c.third]);
        let whole = [self.ceiling, self.is_generous.into(), variance, third];
        whole.into_iter().chain(parts).flat_map(f64::to_le_bytes).collect()
    }

    /// The reverse of [`to_bytes`](Self::to_bytes).
    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let numbers: Vec<f64> =
            bytes.as_chunks().0.iter().map(|&b| f64::from_le_bytes(b)).collect();
        let (&[ceiling, generous, variance, third], parts) = numbers.as_chunks().0.split_first()?;
        let parts = parts.iter().map(|&[weight, mean, variance, third]| Component {
            weight,
            mean,
            variance,
            third,
        });
        let downward = (variance > 0.0).then_some((variance, third));
        Some(Self { parts: parts.collect(), downward, ceiling, is_generous: generous > 0.0 })
    }

    fn mean(&self) -> f64 {
        // About one part's mean, as weights that sum to nearly one would shift a narrow spread.
        let origin = self.parts.get(self.parts.len() / 2).map_or(0.0, |part| part.mean);
        origin + self.parts.iter().map(|c| c.weight * (c.mean - origin)).sum::<f64>()
    }

    pub(crate) fn variance(&self) -> f64 {
        let mean = self.mean();
        self.parts.iter().map(|c| c.weight * (c.variance + (c.mean - mean).powi(2))).sum()
    }

    /// One component for each node of an integral.
    ///
    /// Where a node is narrower than the gap to the next, the distribution would be a staircase.
    /// The node is then widened, and weight diffuses back from its neighbours to keep the variance.
    pub(crate) fn along(
        Integral { nodes, shares, .. }: &Integral,
        downward: Option<(f64, f64)>,
    ) -> Self {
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
        Self { parts, downward, ceiling: f64::INFINITY, is_generous: false }
    }

    /// The value with probability `p` below it.
    pub(crate) fn quantile(&self, p: f64) -> f64 {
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
