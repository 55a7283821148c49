//! The readers, tested through their public interface.
#![cfg(test)]

mod faults;
mod forms;
mod layouts;
mod read;
mod wild;
