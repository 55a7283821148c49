//! The estimators, tested through their public interface.
#![cfg(test)]

mod agreement;
mod data;
mod inputs;
mod intervals;
mod oracle;
mod reference;
mod wild;
