//! The contest as a page of Markdown.

use std::collections::BTreeSet;

use estimators::Estimator;

use super::contest::{Cell, Standing, standings};
use super::population::Population;

/// The error score of `auto` over that of the best of its `rivals`.
fn share(standings: &[Standing], rivals: impl Fn(Estimator) -> bool) -> Option<f64> {
    let auto = standings.iter().find(|s| s.estimator == Estimator::Auto)?;
    let best = standings.iter().find(|s| s.estimator != Estimator::Auto && rivals(s.estimator))?;
    Some(auto.overall.error / best.overall.error)
}

/// `auto` on the distributions that played no part in its design, by field and by N.
fn by_group(cells: &[Cell]) -> String {
    let fields: BTreeSet<_> =
        cells.iter().filter_map(|cell| cell.population.field.as_ref()).collect();
    if fields.is_empty() {
        return String::new();
    }
    let mut text = "\n\n## `auto` by field and by N\n\nFields and sizes are those of the new distributions, which played no part in \
        its design.\n\n| distributions | cells | error score | against the best other | mean coverage | tenth-percentile coverage | \
        half-width / RMSE | warned | missed with no warning |\n|---|--:|--:|--:|--:|--:|--:|--:|--:|".to_owned();
    let mut row = |name: &str, chosen: &dyn Fn(&Cell) -> bool| {
        let all = standings(cells, chosen);
        let Some(Standing { overall, low_coverage, scores, .. }) =
            all.iter().find(|s| s.estimator == Estimator::Auto)
        else {
            return;
        };
        let [mean, low, warned, missed] =
            [overall.coverage, *low_coverage, overall.warned, overall.unwarned_misses]
                .map(|x| 100.0 * x);
        let (cells, share) = (scores.len(), share(&all, |_| true).unwrap_or(1.0));
        text += &format!(
            "\n| {name} | {cells} | {:.2} | {share:.3} | {mean:.1}% | {low:.1}% | {:.2} | {warned:.1}% | {missed:.1}% |",
            overall.error, overall.width
        );
    };
    let is_new = |cell: &Cell| cell.population.field.is_some();
    row("all", &|_| true);
    row("all, from N = 10⁵", &|cell| cell.n >= 100_000);
    row("in view for the design", &|cell| !is_new(cell));
    row("new", &is_new);
    row("new, from N = 10⁵", &|cell| is_new(cell) && cell.n >= 100_000);
    for field in fields {
        row(field, &|cell| cell.population.field.as_ref() == Some(field));
    }
    for n in cells.iter().map(|cell| cell.n).collect::<BTreeSet<_>>() {
        row(&format!("N = {n}"), &|cell| is_new(cell) && cell.n == n);
    }
    text
}

pub fn page(
    name: &str,
    is_real: bool,
    populations: &[Population],
    cells: &[Cell],
    seed: u64,
) -> String {
    let (kind, flag) = if is_real { ("real", " entropy --data DIR") } else { ("synthetic", "") };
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
    let own_ground = standings(cells, |cell| cell.population.is_pitman_yor());
    if let Some(share) = share(&own_ground, |rival| rival == Estimator::Pym) {
        text += &format!(" On the DP and PYP draws it is {share:.2} of `pym`'s.");
    }
    if is_real {
        text += " A real distribution has no state rarer than one count, which counts against power \
                 laws: hence the [synthetic half](trial_synthetic.md).";
    }
    text += &by_group(cells);
    text += "\n\n| distribution | entropy | that share on it alone | with it left out | origin |\n|---|--:|--:|--:|---|\n";
    for population @ Population { name, entropy, origin, .. } in populations {
        let [alone, without] = [true, false].map(|is_it| {
            let chosen =
                standings(cells, |cell| std::ptr::eq(cell.population, population) == is_it);
            share(&chosen, |_| true).map_or("-".into(), |share| format!("{share:.2}"))
        });
        text += &format!("| `{name}` | {entropy:.2} | {alone} | {without} | {origin} |\n");
    }
    text
}
