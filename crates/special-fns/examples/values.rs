//! Prints the four functions at a few arguments.

use special_fns::{Error, digamma, lgamma, ln_rising, trigamma};

fn main() -> Result<(), Error> {
    println!("{:>8} {:>14} {:>14} {:>14} {:>14}", "x", "ln Γ", "ψ", "ψ₁", "ln (x)₃");
    for x in [1e-6, 0.5, 2.0, 1e18] {
        let (a, b, c, d) = (lgamma(x)?, digamma(x)?, trigamma(x)?, ln_rising(x, 3.0)?);
        println!("{x:>8.0e} {a:>14.6e} {b:>14.6e} {c:>14.6e} {d:>14.6e}");
    }
    Ok(())
}
