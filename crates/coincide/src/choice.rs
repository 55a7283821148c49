//! Flags whose values are names.

use clap::builder::{PossibleValuesParser, TypedValueParser};

/// A parser for one of `values`, which the help lists by their names.
pub fn choice<T>(
    values: &[T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> + use<T>
where
    T: Copy
        + Send
        + Sync
        + std::str::FromStr<Err: std::error::Error + Send + Sync + 'static>
        + 'static,
{
    PossibleValuesParser::new(values.iter().map(|&value| name(value))).try_map(|text| text.parse())
}
