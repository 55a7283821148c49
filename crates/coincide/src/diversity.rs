//! `coincide diversity`.

use std::io::Write;

use estimators::{At, Fingerprint, HillMethod};
use plots::charts::{self, Curve, Panel};
use plots::draw::Canvas;
use records::Subject;
use records::questions::diversity::{self, Depth};

use crate::choice::choice;
use crate::failure::Failure;
use crate::input::Input;
use crate::picture::{Picture, first_dozen, mark};
use crate::report::{Bar, Report, subject};

/// Gives Hill numbers, the effective numbers of states: of the population, or at a common depth.
#[derive(clap::Args)]
pub struct Diversity {
    /// Any orders from 0 up. 0 is richness, 1 is exp of the entropy, 2 is inverse Simpson.
    #[arg(long, value_name = "Q,Q", value_delimiter = ',', default_value = "0,1,2", value_parser = order, allow_negative_numbers = true)]
    order: Vec<f64>,
    /// The depths: draws such as 5000, `smallest`, or a coverage such as 95%.
    #[arg(long, value_name = "DEPTH", value_delimiter = ',', value_parser = depth)]
    at: Vec<Depth>,
    /// The estimators to run, separated by commas.
    #[arg(long, short, value_name = "NAMES", value_delimiter = ',', default_value = "auto")]
    #[arg(value_parser = choice(HillMethod::ALL, HillMethod::name), ignore_case = true)]
    estimator: Vec<HillMethod>,
    #[command(flatten)]
    picture: Picture,
    #[command(flatten)]
    report: Report,
    #[command(flatten)]
    input: Input,
}

fn order(text: &str) -> Result<f64, &'static str> {
    text.trim()
        .parse()
        .ok()
        .filter(|order: &f64| order.is_finite() && *order >= 0.0)
        .map(f64::abs)
        .ok_or("an order is a number from 0 up")
}

/// `10,000` would be two depths, of which the second is the only sign.
fn depth(text: &str) -> Result<Depth, String> {
    if text.starts_with('0') && text.len() == 3 && !text.contains(['.', '%']) {
        return Err("write the number with no comma, as commas part several depths".into());
    }
    text.parse()
}

impl Diversity {
    pub fn run(&self, out: &mut impl Write) -> Result<(), Failure> {
        let samples = self.input.read()?;
        let subjects: Vec<_> = samples.iter().map(|sample| subject(sample, Ok)).collect();
        let question = diversity::Diversity {
            methods: self.estimator.clone(),
            orders: self.order.clone(),
            depths: self.at.clone(),
        };
        let findings = question.ask(&subjects, &Bar::new());
        let depth = findings
            .iter()
            .find_map(|finding| finding.number("draws"))
            .map(|draws| At::Draws(draws as u64));
        let depth = self.at.first().map(|&first| {
            if let (Depth::Smallest, Some(at)) = (first, depth) { Depth::At(at) } else { first }
        });
        self.picture.save(|| self.draw(first_dozen(&subjects), depth))?;
        self.report.write(out, &findings)
    }

    /// The profile at the first depth, then the accumulation curve of each of the first orders.
    fn draw(&self, subjects: &[Subject<&Fingerprint>], depth: Option<Depth>) -> Canvas {
        let curve = |subject: &Subject<&Fingerprint>, orders, depths, x: &str| {
            let question =
                diversity::Diversity { methods: self.estimator[..1].into(), orders, depths };
            let findings = question.ask(std::slice::from_ref(subject), &());
            let hills = findings.iter().filter(|finding| finding.quantity == "hill");
            let observed =
                subject.data.as_ref().ok().filter(|_| x == "draws").map(|sample| sample.n() as f64);
            Curve {
                name: subject.name.into(),
                points: hills.filter_map(|f| f.number(x).zip(mark(f))).collect(),
                observed,
            }
        };
        let highest = self.order.iter().copied().fold(3.0, f64::max);
        let orders = || (0..=24).map(|step| highest * f64::from(step) / 24.0).collect();
        let place = match depth {
            Some(Depth::At(At::Draws(draws))) => format!("at {draws} draws"),
            Some(Depth::At(At::Coverage(share))) => {
                format!("at {}% coverage", (1e6 * share).round() / 1e4)
            }
            _ => "of the population".into(),
        };
        let mut panels = vec![Panel {
            names: [format!("profile {place}"), "order".into(), "Hill number".into()],
            is_log: [false, true],
            curves: subjects
                .iter()
                .map(|subject| curve(subject, orders(), Vec::from_iter(depth), "order"))
                .collect(),
        }];
        let asked = if let Some(Depth::At(At::Draws(draws))) = depth { draws as f64 } else { 0.0 };
        let depths = |subject: &Subject<&Fingerprint>| {
            let n = subject.data.as_ref().map_or(1, |sample| sample.n());
            let end = asked.max(10.0 * n as f64);
            let mut all: Vec<u64> = (0..=40)
                .map(|step| end.powf(f64::from(step) / 40.0).round() as u64)
                .chain([n])
                .collect();
            all.sort_unstable();
            all.dedup();
            all.into_iter().map(|draws| Depth::At(At::Draws(draws))).collect()
        };
        panels.extend(self.order.iter().take(3).map(|&order| {
            Panel {
                names: [
                    format!("accumulation, order {order}"),
                    "draws".into(),
                    "Hill number".into(),
                ],
                is_log: [true, false],
                curves: subjects
                    .iter()
                    .map(|subject| curve(subject, vec![order], depths(subject), "draws"))
                    .collect(),
            }
        }));
        charts::curves(&panels)
    }
}
