//! Reads a small OTU table and prints the size of each sample.

use tally::{Error, Options, Tally};

fn main() -> Result<(), Error> {
    let table = "#OTU ID\tgut\tskin\nOTU_1\t12.0\t0.0\nOTU_2\t3.0\t7.0\n";
    let mut tally = Tally::new(Options::default())?;
    println!("{}", tally.read("table.tsv", table.as_bytes())?);
    for sample in tally.finish() {
        println!("{}: {} reads", sample.name, sample.fingerprint.map_or(0, |f| f.n()));
    }
    Ok(())
}
