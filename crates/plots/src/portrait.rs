//! A picture of one sample: its ranks, the drift of its estimates with N, and its tail.

use estimators::internal::{Blocks, Design, Drift, Nested, along};
use estimators::{Estimator, Fingerprint, Interval, Options, Unit};

use crate::draw::{Axes, BLACK, BLUE, Canvas, GREEN, Label, ORANGE, Scale, Stroke, WHITE};
use crate::phase::{self, Slice};

const CURVES: [(Estimator, Stroke); 4] = [
    (Estimator::Auto, Stroke::solid(ORANGE, 2.2)),
    (Estimator::Pym, Stroke::solid(GREEN, 1.3)),
    (Estimator::NsbInf, Stroke::solid(BLUE, 1.3)),
    (Estimator::Ml, Stroke::solid(BLACK, 1.3)),
];
const SIDE: f64 = 290.0;

/// The panels of `coincide explain`.
pub struct Portrait<'a> {
    sample: &'a Fingerprint,
    pub nested: Nested,
    options: Options,
}

impl<'a> Portrait<'a> {
    pub fn new(sample: &'a Fingerprint, options: &Options) -> Self {
        Self { sample, nested: Nested::new(sample, options), options: *options }
    }

    pub fn draw(&self, title: &str, unit: Unit) -> Canvas {
        let blocks =
            if let Design::Dependent(blocks) = self.sample.design() { Some(blocks) } else { None };
        let mut canvas = Canvas::new(1150.0, if blocks.is_some() { 690.0 } else { 410.0 });
        blocks.inspect(|blocks| self.draw_blocks(&mut canvas, blocks, unit));
        canvas.text((66.0, 18.0), title, Label::Left);
        self.draw_ranks(&mut canvas, 66.0);
        self.draw_drift(&mut canvas, 456.0, unit);
        self.draw_phase(&mut canvas, 830.0);
        canvas
    }

    fn draw_ranks(&self, canvas: &mut Canvas, left: f64) {
        let (mut rank, mut steps) = (0.0, Vec::new());
        for &(count, states) in self.sample.pairs().iter().rev() {
            steps.extend([rank + 1.0, rank + states as f64].map(|rank| (rank, count as f64)));
            rank += states as f64;
        }
        let scale = |top: f64| Scale::log(0.7, (1.5 * top).max(10.0));
        let axes =
            Axes { origin: (left, 60.0), size: (SIDE, SIDE), x: scale(rank), y: scale(steps[0].1) };
        canvas.dot(axes.at(steps[0]), 2.5, BLACK);
        axes.curve(canvas, steps, Stroke::solid(BLACK, 1.6));
        axes.frame(canvas, ["a) rank and frequency", "rank", "count"]);
    }

    fn draw_drift(&self, canvas: &mut Canvas, left: f64, unit: Unit) {
        let drifts = CURVES.map(|(estimator, _)| self.nested.drift(estimator));
        let ends = |p: &Drift| {
            (p.n as f64, unit.convert(p.interval.lower), unit.convert(p.interval.upper))
        };
        let band: Vec<_> = drifts[0].iter().map(ends).collect();
        let point = |p: &Drift| (p.n as f64, unit.convert(p.entropy));
        let heights = drifts.iter().flatten().map(|p| point(p).1);
        let y = Scale::around(heights.chain(band.iter().flat_map(|b| [b.1, b.2])));
        let (smallest, n) = (self.nested.fewest_draws() as f64, self.sample.n() as f64);
        let x = Scale::log(0.8 * smallest.min(n / 10.0), 1.25 * n);
        // The room below the curves is for the legend.
        let y = Scale::linear(y.low - 0.3 * (y.high - y.low), y.high);
        let axes = Axes { origin: (left, 60.0), size: (SIDE, SIDE), x, y };
        axes.band(canvas, &band, ORANGE);
        for (drift, (_, stroke)) in drifts.iter().zip(CURVES).rev() {
            axes.curve(canvas, drift.iter().map(point), stroke);
            drift.iter().for_each(|p| canvas.dot(axes.at(point(p)), 2.2, stroke.colour));
        }
        let names = CURVES.map(|(e, stroke)| {
            (if e == Estimator::Auto { "auto, 95% band" } else { e.name() }, stroke)
        });
        canvas.legend(axes.inside(0.54, 0.21), names);
        if matches!(self.sample.design(), Design::Dependent(_)) {
            canvas.text(axes.inside(0.03, 0.96), "as if independent", Label::Left);
        }
        axes.frame(
            canvas,
            ["b) estimates on nested subsamples", "draws N", &format!("entropy ({unit})")],
        );
    }

    fn draw_blocks(&self, canvas: &mut Canvas, blocks: &Blocks, unit: Unit) {
        let (parts, is_series) = (along(blocks, &self.options), blocks.stretches.is_some());
        let whole = Estimator::Auto.estimate_with(self.sample, &self.options).ok();
        let whole = whole.and_then(|e| Some((e.entropy(), e.interval(0.95).ok()?)));
        let heights = |entropy, interval: Interval| {
            [interval.lower, entropy, interval.upper].map(|x| unit.convert(x))
        };
        let (mut end, mut points) = (if is_series { 0.0 } else { 0.5 }, Vec::new());
        let start = end;
        for (draws, estimate) in parts {
            let width = if is_series { draws as f64 } else { 1.0 };
            points.extend(estimate.map(|e| (end + 0.5 * width, heights(e.entropy, e.interval))));
            end += width;
        }
        let whole = whole.map(|(entropy, interval)| heights(entropy, interval));
        let y = Scale::around(
            points.iter().flat_map(|point| point.1).chain(whole.into_iter().flatten()),
        );
        let axes =
            Axes { origin: (66.0, 440.0), size: (830.0, 190.0), x: Scale::linear(start, end), y };
        if let Some([lower, middle, upper]) = whole {
            axes.band(canvas, &[(start, lower, upper), (end, lower, upper)], ORANGE);
            axes.curve(canvas, [(start, middle), (end, middle)], CURVES[0].1);
        }
        for (x, [lower, middle, upper]) in points {
            axes.curve(canvas, [(x, lower), (x, upper)], CURVES[3].1);
            canvas.dot(axes.at((x, middle)), 3.0, BLACK);
        }
        let [heading, x_name, part] = if is_series {
            ["d) the estimate along the series", "draws from the start", "each part alone,"]
        } else {
            ["d) the estimate in each cluster", "cluster", "each cluster alone,"]
        };
        canvas.legend((912.0, 452.0), [("all draws, 95% band", CURVES[0].1), (part, CURVES[3].1)]);
        canvas.text((942.0, 484.0), "as if independent", Label::Left);
        axes.frame(canvas, [heading, x_name, &format!("entropy ({unit})")]);
    }

    fn draw_phase(&self, canvas: &mut Canvas, left: f64) {
        let s = self.sample.statistics();
        let q1_ratio = (s.q1() / (s.coincidences() - s.k2()).max(1.0)).min(0.5);
        let slice = Slice { n: s.n(), q1_ratio, steps: 80 };
        let (cells, heading) = match slice.tails() {
            Ok(cells) => (cells, "c) its place on the phase diagram"),
            Err(_) => (Vec::new(), "c) no phase diagram at this N"),
        };
        let axes = phase::tails(canvas, (left, 60.0), SIDE, (&cells, slice.steps), heading);
        let place = axes.at((s.coincidences() / s.n(), s.k2() / s.k1()));
        canvas.dot(place, 6.5, WHITE);
        canvas.dot(place, 4.5, BLACK);
    }
}
