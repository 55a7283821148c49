//! The three mixtures of Pitman-Yor posteriors: over α, over d, and over both.

use std::array::from_fn;

use special_fns::kernel::{exp, ln};

use super::evidence::Discount;
use super::pitman_yor::{Model, Row};
use super::{first_guess, prior};
use crate::lanes::{LANES, Lanes, each};
use crate::quadrature::{Integral, Node, Peak, Variance, integrate};
use crate::{Error, Prior};

/// A row this far below the best in log weight needs no integral: its Gaussian fit will do.
const FAINT: f64 = 30.0;

/// ln α, kept where every formula is finite.
#[inline(always)]
pub fn bounded(ln_alpha: f64) -> f64 {
    ln_alpha.clamp(-200.0, 300.0)
}

/// The log of dd / d logit(d).
fn jacobian(discount: Discount) -> f64 {
    ln(discount.d * discount.complement)
}

/// The posterior along one row as a function of ln α, given the log prior as one of (α, ln α).
struct Along<'a, P> {
    model: &'a Model<'a>,
    row: Row,
    ln_prior: P,
}

impl<'a, P: Fn(f64, f64) -> f64> Along<'a, P> {
    fn new(model: &'a Model<'a>, row: Row, ln_prior: P) -> Self {
        Self { model, row, ln_prior }
    }

    #[inline(always)]
    fn node(&self, ln_alpha: f64) -> Node {
        let alpha = exp(bounded(ln_alpha));
        self.model.node(&self.row, alpha, (self.ln_prior)(alpha, bounded(ln_alpha)))
    }

    fn peak(&self, guess: Peak) -> Result<Peak, Error> {
        guess.climb(|t| {
            Ok(each(
                #[inline(always)]
                |i| [self.node(t[i]).ln_weight],
            )[0])
        })
    }

    fn integral(&self, peak: Peak) -> Result<Integral, Error> {
        integrate(peak, Variance::Finite, |t, _| {
            Ok(Node::each(
                #[inline(always)]
                |i| self.node(t[i]),
            ))
        })
    }
}

/// `nsb-inf` and `ansb`: over α at d = 0, under the NSB prior of an infinite alphabet.
pub fn short_tail(model: &Model) -> Result<Integral, Error> {
    let along = Along::new(
        model,
        model.rows([Discount::ZERO; LANES])[0],
        #[inline(always)]
        |alpha, _| prior::nsb(alpha, 0.0),
    );
    along.integral(along.peak(first_guess(model.statistics))?)
}

/// `long`: over d at α = 0, under a flat prior.
pub fn long_tail(model: &Model, variance: Variance) -> Result<Integral, Error> {
    let nodes = |logits: &Lanes| {
        let rows = model.rows(logits.map(Discount::from_logit));
        rows.map(|row| model.node(&row, 0.0, jacobian(row.discount)))
    };
    let peak = Peak::near(0.0, 1.0).climb(|logits| Ok(nodes(logits).map(|node| node.ln_weight)))?;
    integrate(peak, variance, |logits, _| Ok(nodes(logits)))
}

/// `pym` and `apym`: over d, and for each d over its own window in ln α.
pub fn mixed_tail(model: &Model, prior: Prior, variance: Variance) -> Result<Integral, Error> {
    let rows = |logits: &Lanes| {
        model.rows(logits.map(Discount::from_logit)).map(|row| {
            let offset = jacobian(row.discount);
            Along::new(
                model,
                row,
                #[inline(always)]
                move |alpha, ln_alpha| {
                    prior::pitman_yor(prior, alpha, row.tail) + ln_alpha + offset
                },
            )
        })
    };
    // Each row's search starts from the last row's peak.
    let mut guess = first_guess(model.statistics);
    let mut ridge = |along: &Along<_>| -> Result<Peak, Error> {
        let peak = along.peak(guess)?;
        guess = if peak.is_sharp() { peak } else { guess };
        Ok(peak)
    };

    let top = Peak::near(-1.0, 1.0).climb(|logits| {
        let (rows, mut areas) = (rows(logits), [0.0; LANES]);
        for (area, along) in areas.iter_mut().zip(&rows) {
            *area = ridge(along)?.ln_area();
        }
        Ok(areas)
    })?;
    integrate(top, variance, |logits, used| {
        let (rows, mut nodes) = (rows(logits), from_fn(|_| Node::default()));
        for (node, along) in nodes.iter_mut().zip(&rows).take(used) {
            let peak = ridge(along)?;
            // Towards d = 1 a row's share of the variance grows with the square of its entropy.
            let reach = peak.ln_area() + 2.0 * ln(1.0 + along.row.tail);
            *node = if reach < top.height - FAINT {
                Node { ln_weight: peak.ln_area(), ..along.node(peak.centre) }
            } else {
                along.integral(peak)?.total
            };
        }
        Ok(nodes)
    })
}
