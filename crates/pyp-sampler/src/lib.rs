//! Random distributions from the Pitman-Yor process (PYP) and the Dirichlet process (DP), with
//! their entropy and exact draws from them.
//!
//! ```
//! use pyp_sampler::{PitmanYor, Stream};
//!
//! let mut stream = Stream::new(7, 0);
//! let distribution = PitmanYor::new(0.4, 100.0)?.distribution(&mut stream);
//! let sample: Vec<u64> = distribution.draws(&mut stream).take(1000).collect();
//! assert_eq!(sample.len(), 1000);
//! assert!((5.0..8.0).contains(&distribution.entropy()));
//! # Ok::<(), pyp_sampler::Error>(())
//! ```

mod distribution;
mod draws;
mod process;
mod stream;

pub use distribution::Distribution;
pub use draws::Draws;
pub use process::{Error, PitmanYor};
pub use stream::Stream;
