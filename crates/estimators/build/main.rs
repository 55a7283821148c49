//! Tabulates the tails of `auto`, so that no program has to at start-up.

#[path = "../src/entropy/auto/model.rs"]
mod model;
mod tails;

use model::{BLOCK, Block, CLASSES};

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed=build");
    let mut tails = tails::all();
    tails.sort_by(|a, b| a.1.rho().total_cmp(&b.1.rho()));
    let blocks: Vec<Block> = tails.chunks(BLOCK).map(block).collect();
    let folder = std::path::PathBuf::from(std::env::var_os("OUT_DIR").unwrap_or_default());
    std::fs::write(folder.join("steep.rs"), format!("{:?}", block(&tails::steep())))?;
    let recipes = tails.iter().flat_map(|tail| tail.1.recipe.0).flat_map(f64::to_le_bytes);
    std::fs::write(folder.join("recipes"), recipes.collect::<Vec<_>>())?;
    std::fs::write(folder.join("tails.rs"), format!("&{blocks:?}"))
}

/// Spare places get no weight.
fn block(tails: &[(f64, tails::Yield)]) -> Block {
    let ln_shares = [[0.0; BLOCK]; CLASSES.len()];
    let mut block = Block { ln_prior: [f32::MIN; BLOCK], ln_shares, rho: [0.0; BLOCK] };
    for (i, (prior, sums)) in tails.iter().enumerate() {
        let total: f64 = sums.states.iter().sum();
        for (row, states) in block.ln_shares.iter_mut().zip(sums.states) {
            row[i] = (states / total).ln() as f32;
        }
        (block.rho[i], block.ln_prior[i]) = (sums.rho(), prior.ln() as f32);
    }
    block
}
