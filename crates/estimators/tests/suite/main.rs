//! The estimators, tested through their public interface.
#![cfg(test)]

mod agreement;
mod auto;
mod classical;
mod data;
mod dependence;
mod diversity;
mod information;
mod inputs;
mod intervals;
mod oracle;
mod rate;
mod reference;
mod warnings;
mod wild;
