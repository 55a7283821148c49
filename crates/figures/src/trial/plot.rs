//! The pictures of the trials.

use plots::draw::{Axes, BLUE, Canvas, GREY, Label, ORANGE, Scale, Stroke, tint};

use super::contest::{self, Score, standings};
use super::score::{Cell, Data};

const ROW: f64 = 26.0;
const PERCENT: Scale = Scale::linear(-4.0, 104.0);

/// A row of dots for each estimator.
struct Strips<'a> {
    canvas: Canvas,
    names: Vec<&'a str>,
    width: f64,
    left: f64,
}

impl<'a> Strips<'a> {
    fn new(names: Vec<&'a str>, panels: usize, key: &str) -> Self {
        let height = ROW * names.len() as f64;
        let mut canvas = Canvas::new(1000.0, 110.0 + height);
        for (row, name) in names.iter().enumerate() {
            canvas.text((117.0, 34.0 + ROW * (row as f64 + 0.5)), name, Label::Right);
        }
        canvas.text((125.0, 94.0 + height), key, Label::Left);
        Self { canvas, names, width: 885.0 / panels as f64 - 35.0, left: 125.0 }
    }

    /// `values` gives the cells of a row, and their mean.
    fn panel(
        &mut self,
        x: Scale,
        names: [&str; 2],
        ideal: f64,
        values: impl Fn(usize) -> (Vec<f64>, f64),
    ) {
        let (rows, canvas) = (self.names.len() as f64, &mut self.canvas);
        let axes = Axes {
            origin: (self.left, 34.0),
            size: (self.width, ROW * rows),
            x,
            y: Scale::linear(0.0, rows),
        };
        axes.curve(canvas, [(ideal, 0.0), (ideal, rows)], Stroke::dashed(GREY, 1.0));
        for (row, &name) in self.names.iter().enumerate() {
            let (y, (cells, mean)) = (rows - 0.5 - row as f64, values(row));
            let colour = if name == "auto" { ORANGE } else { BLUE };
            for (index, value) in cells.into_iter().enumerate() {
                let jitter = 0.5 * ((0.618 * index as f64).fract() - 0.5);
                canvas.dot(axes.at((value, y + jitter)), 1.6, tint(colour, 0.45));
            }
            canvas.dot(axes.at((mean, y)), 5.0, colour);
        }
        axes.frame_without_y(canvas, names);
        self.left += self.width + 35.0;
    }
}

pub fn contest(cells: &[contest::Cell]) -> Canvas {
    let standings = standings(cells, |_| true);
    let key = "Small dots are cells, held within the frame; large dots are their mean, geometric in a and c; dashes mark the ideal.";
    let mut strips = Strips::new(standings.iter().map(|s| s.estimator.name()).collect(), 3, key);
    let mut panel = |x, names, ideal, value: fn(&Score) -> f64| {
        strips.panel(x, names, ideal, |row| {
            (standings[row].scores.iter().map(value).collect(), value(&standings[row].overall))
        });
    };
    panel(
        Scale::log(0.5, 1000.0),
        ["a) error score", "RMSE / noise with a known tail"],
        1.0,
        |s| s.error,
    );
    panel(PERCENT, ["b) coverage", "% of 95% intervals that hold the truth"], 95.0, |s| {
        100.0 * s.coverage
    });
    panel(Scale::linear(-0.1, 5.0), ["c) width", "half-width / RMSE"], 1.96, |s| s.width);
    strips.canvas
}

/// The coverage of these estimators under each design: on the real data, if there are any.
pub fn coverage(cells: &[Cell], names: Vec<&str>) -> Canvas {
    let is_real = cells.iter().any(|cell| cell.data != Data::Synthetic);
    let kind = if is_real { "real" } else { "synthetic" };
    let key = format!(
        "A small dot is one {kind} source at one size, a large dot is their mean, and the dashes mark 95%."
    );
    let mut strips = Strips::new(names.clone(), 4, &key);
    for (design, heading) in [
        ("shuffled", "independent draws"),
        ("stitched", "ordered: many runs"),
        ("excerpt", "ordered: one excerpt"),
        ("clusters", "clusters"),
    ] {
        let own =
            cells.iter().filter(|c| c.design == design && is_real == (c.data != Data::Synthetic));
        strips.panel(PERCENT, [heading, "% of intervals that hold"], 95.0, |row| {
            let all: Vec<f64> =
                own.clone().map(|cell| 100.0 * cell.of(names[row]).coverage()).collect();
            let mean = all.iter().sum::<f64>() / all.len().max(1) as f64;
            (all, mean)
        });
    }
    strips.canvas
}
