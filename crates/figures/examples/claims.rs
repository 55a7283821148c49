//! Prints what Fig. 2 shows for a seed of our choice.

use figures::{Error, Figure, Progress};

fn main() -> Result<(), Error> {
    print!("{}", Figure::Fig2.reproduce(7, &Progress::hidden())?.report());
    Ok(())
}
