//! FASTA and FASTQ, which `source` has made a table of `name`, `size` and the letters.

use super::format::{Format, PLAIN};
use crate::caveat::doubt;
use crate::options::Keep;
use crate::sniff::Frame;
use crate::source::Made;
use crate::{Choice, Layout};

pub const SEQUENCES: Format = Format {
    name: "sequences",
    needs: &["name", "size"],
    count: "size",
    frame: |_, made| Ok((made == Made::FromSequences).then_some(Frame::tabs(Ok(1), 2))),
    settle: |reading| {
        let (head, options) = (&reading.head, &mut reading.options);
        if options.columns.is_empty() && options.kmer.is_none() && !options.has_positions() {
            options.columns = vec!["sequence".into()];
            options.layout =
                options.layout.or((options.keep == Keep::Series).then_some(Layout::Letters));
        }
        options.layout =
            options.layout.or((options.ordered == Some(true)).then_some(Layout::Samples));
        // `jellyfish dump` gives each k-mer's count as its name.
        if head.is_whole(0) && !head.is_row_number(0) && options.count_column.is_none() {
            let counts =
                Choice::new(&[("count-column", "name")], "they are counts, as from jellyfish dump");
            reading.caveats.push(doubt(
                "unused_counts",
                "the records are named by numbers, which were not used",
                [counts],
            ));
        }
        Ok(())
    },
    ..PLAIN
};
