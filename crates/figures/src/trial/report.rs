//! The contest as a page of Markdown.

use estimators::Estimator;

use super::contest::{Cell, Standing, standings};
use super::population::Population;

/// The error score of `auto` over that of the best of its `rivals`.
fn share(standings: &[Standing], rivals: impl Fn(Estimator) -> bool) -> Option<f64> {
    let auto = standings.iter().find(|s| s.estimator == Estimator::Auto)?;
    let best = standings.iter().find(|s| s.estimator != Estimator::Auto && rivals(s.estimator))?;
    Some(auto.overall.error / best.overall.error)
}

pub fn page(
    name: &str,
    is_real: bool,
    populations: &[Population],
    cells: &[Cell],
    seed: u64,
) -> String {
    let (kind, flag) = if is_real { ("real", " --populations DIR") } else { ("synthetic", "") };
    let mut text = format!(
        "# Trial on {kind} distributions\n\n`cargo xtask trial{flag}` generates this page: {} cells, \
         seed {seed}. [The method](../docs/auto.md#the-trial) defines the columns, and \
         [{name}.csv]({name}.csv) holds each cell.\n\n![The scores]({name}.png)\n\n\
         | estimator | error score | mean coverage | tenth-percentile coverage | half-width / RMSE |\n\
         |---|--:|--:|--:|--:|\n",
        cells.len()
    );
    let all = standings(cells, |_| true);
    for Standing { estimator, overall, low_coverage, .. } in &all {
        let [mean, low] = [overall.coverage, *low_coverage].map(|x| 100.0 * x);
        text += &format!(
            "| `{estimator}` | {:.2} | {mean:.1}% | {low:.1}% | {:.2} |\n",
            overall.error, overall.width
        );
    }
    if let Some(share) = share(&all, |_| true) {
        text +=
            &format!("\nThe error score of `auto` is {share:.3} of the best other estimator's.");
    }
    let own_ground = standings(cells, Population::is_pitman_yor);
    if let Some(share) = share(&own_ground, |rival| rival == Estimator::Pym) {
        text += &format!(" On the DP and PYP draws it is {share:.2} of `pym`'s.");
    }
    if is_real {
        text += " A real distribution has no state rarer than one count, which counts against power \
                 laws: hence the [synthetic half](trial_synthetic.md).";
    }
    text += "\n\n| distribution | entropy | that share on it alone | with it left out | origin |\n|---|--:|--:|--:|---|\n";
    for population @ Population { name, entropy, origin, .. } in populations {
        let [alone, without] = [true, false].map(|is_it| {
            let chosen = standings(cells, |other| std::ptr::eq(other, population) == is_it);
            share(&chosen, |_| true).map_or("-".into(), |share| format!("{share:.2}"))
        });
        text += &format!("| `{name}` | {entropy:.2} | {alone} | {without} | {origin} |\n");
    }
    text
}
