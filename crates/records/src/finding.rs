//! The one record of every question beyond the entropy.

use estimators::{Answer, Unit};

use crate::fields::{Cell, Doubts, Record, Value};
use crate::numbers::{Numbers, or_dash, rounded};

/// A sample as a question gets it.
pub struct Subject<'a, T> {
    pub name: &'a str,
    /// Or why there is none.
    pub data: Result<T, String>,
    pub caveats: &'a [tally::Caveat],
}

/// What a value is measured in.
#[derive(Clone, Copy)]
pub enum Measure {
    Information(Unit),
    /// With the seconds in a step.
    PerSecond(Unit, f64),
    States,
    Share,
}

/// One of a question's own fields.
#[derive(Clone)]
pub enum Own {
    /// Users' text.
    Name(Option<String>),
    /// A number that says which answer this is.
    Key(Option<f64>),
    Count(Option<u64>),
    Probability(Option<f64>),
}

pub struct Finding<'a> {
    pub quantity: &'static str,
    pub estimator: &'static str,
    pub unit: &'static str,
    pub numbers: Numbers,
    pub n: Option<u64>,
    pub doubts: Doubts<'a>,
    own: Vec<(&'static str, Own)>,
}

impl Measure {
    fn name(self) -> &'static str {
        match self {
            Self::Information(unit) => unit.name(),
            Self::PerSecond(Unit::Bits, _) => "bits/s",
            Self::PerSecond(..) => "nats/s",
            Self::States => "states",
            Self::Share => "share",
        }
    }

    fn of(self, value: f64) -> f64 {
        match self {
            Self::Information(unit) => unit.convert(value),
            Self::PerSecond(unit, step) => unit.convert(value) / step,
            Self::States | Self::Share => value,
        }
    }
}

impl<'a> Finding<'a> {
    pub fn new<T>(
        subject: &Subject<'a, T>,
        (quantity, estimator, measure): (&'static str, &'static str, Measure),
        n: Option<u64>,
        answer: Result<&Answer, &String>,
    ) -> Self {
        let mut doubts =
            Doubts { sample: subject.name, warnings: Vec::new(), error: answer.err().cloned() };
        let numbers = answer.map_or(Numbers::default(), |answer| {
            doubts.warn(&answer.warnings);
            let all = [Some(answer.value), answer.sd, Some(answer.lower), answer.upper];
            let [value, sd, lower, upper] = all.map(|x| x.map(|x| measure.of(x)));
            Numbers { value, sd, lower, upper }
        });
        doubts.add_caveats(subject.caveats);
        Self { quantity, estimator, unit: measure.name(), numbers, n, doubts, own: Vec::new() }
    }

    /// Adds a field, or replaces it. All records of a question get the same fields in one order.
    pub fn with(mut self, name: &'static str, value: Own) -> Self {
        self.set(name, value);
        self
    }

    pub fn set(&mut self, name: &'static str, value: Own) {
        match self.own.iter_mut().find(|own| own.0 == name) {
            Some(own) => own.1 = value,
            None => self.own.push((name, value)),
        }
    }

    pub fn name(&self, field: &str) -> Option<&str> {
        self.own.iter().find_map(|own| match own {
            (name, Own::Name(text)) if *name == field => text.as_deref(),
            _ => None,
        })
    }

    pub fn number(&self, field: &str) -> Option<f64> {
        match self.own.iter().find(|own| own.0 == field)?.1 {
            Own::Key(number) | Own::Probability(number) => number,
            Own::Count(count) => count.map(|count| count as f64),
            Own::Name(_) => None,
        }
    }

    pub fn has_warning(&self, code: &str) -> bool {
        self.doubts.warnings.iter().any(|warning| warning.split(':').next() == Some(code))
    }
}

impl Record for &Finding<'_> {
    fn fields(&self) -> Vec<(&'static str, Value<'_>)> {
        let shared = [
            ("sample", Value::Name(self.doubts.sample)),
            ("quantity", self.quantity.into()),
            ("estimator", self.estimator.into()),
            ("unit", self.unit.into()),
            ("value", self.numbers.value.into()),
            ("sd", self.numbers.sd.into()),
            ("lower", self.numbers.lower.into()),
            ("upper", self.numbers.upper.into()),
            ("n", self.n.into()),
            ("warnings", Value::List(&self.doubts.warnings)),
            ("error", self.doubts.error.as_deref().map(Value::Name).into()),
        ];
        let own = self.own.iter().map(|(name, own)| match own {
            Own::Name(text) => (*name, text.as_deref().map(Value::Name).into()),
            Own::Key(number) | Own::Probability(number) => (*name, (*number).into()),
            Own::Count(count) => (*name, (*count).into()),
        });
        shared.into_iter().chain(own).collect()
    }

    fn cells(&self) -> Vec<Cell> {
        let text = |value: Option<String>| value.unwrap_or_default();
        let (mut names, mut keys, mut rest) = (Vec::new(), Vec::new(), Vec::new());
        for &(heading, ref own) in &self.own {
            match *own {
                Own::Name(ref name) => {
                    names.push(Cell::text(heading, name.as_deref().unwrap_or_default()))
                }
                Own::Key(key) => {
                    keys.push(Cell::number(heading, text(key.map(|key| key.to_string()))))
                }
                Own::Count(count) if matches!(heading, "history" | "draws") => {
                    keys.push(Cell::number(heading, text(count.map(|count| count.to_string()))));
                }
                Own::Count(count) => {
                    let shown = count.filter(|&count| {
                        heading != "effective_draws"
                            || 10.0 * (count as f64) < 9.0 * self.n.unwrap_or(0) as f64
                    });
                    rest.push(Cell::number(
                        heading.replace('_', " "),
                        text(shown.map(|count| count.to_string())),
                    ));
                }
                Own::Probability(p) => {
                    let shown = p.map(|p| if p < 1e-6 { "< 1e-6".into() } else { rounded(p) });
                    rest.push(Cell::number(heading.replace('_', " "), text(shown)));
                }
            }
        }
        let mut cells = vec![Cell::text("sample", self.doubts.sample)];
        cells.extend(names);
        cells.push(Cell::text("quantity", self.quantity));
        cells.extend(keys);
        cells.push(Cell::text("estimator", self.estimator));
        cells.extend(self.numbers.cells("value".into()));
        cells.extend([Cell::text("unit", self.unit), Cell::number("n", or_dash(self.n))]);
        cells.extend(rest);
        cells
    }

    fn doubts(&self) -> &Doubts<'_> {
        &self.doubts
    }
}
