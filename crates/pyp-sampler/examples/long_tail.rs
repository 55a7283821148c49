//! Shows how little of a long-tailed distribution a sample covers.

use std::collections::HashSet;

use pyp_sampler::{Error, PitmanYor, Stream};

fn main() -> Result<(), Error> {
    let mut stream = Stream::new(1, 0);
    let distribution = PitmanYor::new(0.9, 10.0)?.distribution(&mut stream);
    let seen: HashSet<u64> = distribution.draws(&mut stream).take(10_000).collect();
    println!("entropy {:.3} nats", distribution.entropy());
    println!("largest weights {:.4?}", &distribution.weights()[..3]);
    println!("{} distinct states in 10000 draws", seen.len());
    Ok(())
}
