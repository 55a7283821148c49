//! Properties that hold for any input.

use estimators::Fingerprint;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use crate::read::samples;

const FLAGS: &[&str] = &[
    "",
    "--as samples",
    "--as counts",
    "--as fingerprint",
    "--as words --by 1",
    "--ngram 2",
    "--bin 0.1",
    "--samples-in rows --pool",
    "--samples-in columns --by 1",
    "--column 2 --by 1",
    "--header --pool",
];
const PIECES: &[&str] = &[
    "\n", "\n", "\r", ",", ",", ";", "\t", " ", "\"", "#", "0", "1", "12", "1e19", ".", "-", "a",
    "é", "NA", "Total", "count", "states", "sample", "\u{feff}", "\u{a0}",
];

proptest! {
    #![proptest_config(Config { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_text_gives_distinct_samples_or_a_printable_error(flags in select(FLAGS), pieces in vec(select(PIECES), 0..40)) {
        match samples(flags, pieces.concat().as_bytes()) {
            Ok(samples) => {
                let names: std::collections::HashSet<_> = samples.iter().map(|sample| &sample.name).collect();
                prop_assert!(!samples.is_empty() && names.len() == samples.len());
            }
            Err(error) => prop_assert!(error.file.is_some() && !error.summary().contains(char::is_control)),
        }
    }

    #[test]
    fn a_list_of_counts_reads_the_same_in_every_form(
        rows in vec(("[a-zé]{2,5}( [a-z]{2}|, b|;c|\\|d|\"e)?", 1..3000_u64), 2..12),
        delimiter in select(&[",", ";", "\t", "|", "   "][..]),
        (end, trailing) in (select(&["\n", "\r\n", "\r", "\n\n"][..]), any::<bool>()),
        top in select(&["", "# a comment, with a comma", "A title"][..]),
        header in select(&[None, Some(["Species", "COUNT"]), Some(["tree", "found"])][..]),
        (fraction, always_quote) in (select(&["", ".0", ",0", "e0"][..]), any::<bool>()),
    ) {
        let line = |cells: [&str; 2]| {
            let cells = cells.map(|cell| match always_quote || cell.contains([&delimiter[..1], "\""].map(|s| s.chars().next().unwrap())) {
                true => format!("\"{}\"", cell.replace('"', "\"\"")),
                false => cell.to_owned(),
            });
            cells.join(delimiter) + if trailing { delimiter } else { "" }
        };
        let body = rows.iter().zip('a'..).map(|((name, count), unique)| line([&format!("{unique}q{name}"), &format!("{count}{fraction}")]));
        let text = [top.to_owned()].into_iter().chain(header.map(line)).chain(body).collect::<Vec<_>>().join(end);
        let read = samples("", text.as_bytes()).map_err(|error| TestCaseError::fail(format!("{text:?}: {error}")))?;
        prop_assert_eq!(&read[0].fingerprint, &Fingerprint::from_counts(rows.iter().map(|row| row.1)), "{:?}", text);
    }

    #[test]
    fn any_name_survives_the_stored_format(name in "(?s).{1,6}|[-='# \\\\u{}0-9\",;\n\t]{1,8}") {
        let cell = tally::escape_name(&name).replace('"', "\"\"");
        let read = samples("", format!("sample,count,states\n\"{cell}\",2,3\n").as_bytes())?;
        prop_assert_eq!(&read[0].name, &name);
    }
}
