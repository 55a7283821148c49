//! A value with its error bar, and numbers for people.

use estimators::{Interval, Unit};

use crate::fields::Cell;

#[derive(Clone, Copy, Default)]
pub struct Numbers {
    pub value: Option<f64>,
    pub sd: Option<f64>,
    pub lower: Option<f64>,
    pub upper: Option<f64>,
}

impl Numbers {
    /// From nats.
    pub fn new(value: f64, sd: Option<f64>, interval: Option<Interval>, unit: Unit) -> Self {
        let all = [Some(value), sd, interval.map(|i| i.lower), interval.map(|i| i.upper)];
        let [value, sd, lower, upper] = all.map(|x| x.map(|x| unit.convert(x)));
        Self { value, sd, lower, upper }
    }

    /// The value, sd and interval, to the second digit of the error bar.
    pub fn texts(&self) -> [String; 3] {
        let width = self.lower.zip(self.upper).map(|(lower, upper)| 0.25 * (upper - lower));
        let gap = self.value.zip(self.lower).map(|(value, lower)| 0.5 * (value - lower));
        let error = self.sd.or(width).or(gap).filter(|&error| error > 0.0).unwrap_or(0.01);
        let decimals = (1.0 - error.log10().floor()).clamp(f64::from(error < 30.0), 8.0) as usize;
        let show = |x: Option<f64>| x.map_or("-".into(), |x| format!("{x:.decimals$}"));
        let interval = match (self.lower, self.upper) {
            (None, _) => "-".into(),
            (lower, None) => format!("{} or more", show(lower)),
            (lower, upper) => format!("{} to {}", show(lower), show(upper)),
        };
        [show(self.value), show(self.sd), interval]
    }

    pub fn cells(&self, heading: String) -> [Cell; 3] {
        let [value, sd, interval] = self.texts();
        [
            Cell::number(heading, value),
            Cell::number("sd", sd),
            Cell::number("95% interval", interval),
        ]
    }
}

/// Three or four significant digits.
pub fn rounded(x: f64) -> String {
    match x.abs() {
        0.0 => "0".into(),
        size if size == f64::INFINITY => "> 1e308".into(),
        size if !(1e-3..1e5).contains(&size) => format!("{x:.2e}"),
        size => format!("{x:.*}", (2.0 - size.log10().floor()).max(0.0) as usize),
    }
}

/// A dash for what is missing.
pub fn or_dash(value: Option<impl ToString>) -> String {
    value.map_or("-".into(), |value| value.to_string())
}

/// Empty unless it differs from the draws by more than it can be known.
pub fn effective_draws(effective: Option<f64>, draws: Option<u64>) -> Cell {
    let shown = effective.zip(draws).filter(|&(effective, draws)| effective < 0.9 * draws as f64);
    Cell::number("effective draws", shown.map_or(String::new(), |shown| shown.0.to_string()))
}
