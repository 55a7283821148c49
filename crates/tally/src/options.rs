//! What the caller says about a file. Whatever is left out is recognised from the file.

use estimators::named_enum;

use crate::{Cause, Error};

named_enum! {
    /// What the rows of a file are.
    Layout {
        /// One observation a row.
        Samples = "samples",
        /// One state a row with its count, or counts to be summed by state.
        Counts = "counts",
        /// A count, and the number of states that have it.
        Fingerprint = "fingerprint",
        /// A matrix of counts that holds many samples.
        Table = "table",
        /// Running text.
        Words = "words",
        /// A unit, and a time at which it fired.
        Spikes = "spikes",
        /// The letters of running text, with one space between words.
        Letters = "letters",
    }
}

named_enum! {
    /// Where a table has its samples.
    Orientation {
        /// Each row is a sample.
        Rows = "rows",
        /// Each column is a sample.
        Columns = "columns",
    }
}

named_enum! {
    /// The decimal mark. The other mark then groups thousands.
    Decimal {
        /// `1,234.0`
        Point = "point",
        /// `1.234,0`
        Comma = "comma",
    }
}

named_enum! {
    /// What separates the cells of a row.
    Separator {
        /// `,`
        Comma = "comma",
        /// A tab.
        Tab = "tab",
        /// `;`
        Semicolon = "semicolon",
        /// `|`
        Pipe = "pipe",
        /// Any run of spaces and tabs.
        Space = "space",
        /// Nothing: each line is one cell.
        None = "none",
    }
}

named_enum! {
    /// A level of a taxonomy.
    Rank {
        /// Also called superkingdom.
        Domain = "domain",
        /// Many lineages start here.
        Kingdom = "kingdom",
        /// `p__`
        Phylum = "phylum",
        /// `c__`
        Class = "class",
        /// `o__`
        Order = "order",
        /// `f__`
        Family = "family",
        /// `g__`
        Genus = "genus",
        /// `s__`
        Species = "species",
    }
}

/// What a question needs of the observations.
#[derive(Debug, Clone, Default, PartialEq)]
pub enum Keep {
    /// How many states have each count.
    #[default]
    Counts,
    /// The names of the states, where the file has any.
    Names,
    /// Every draw, in order.
    Series,
    /// These columns of each row, each perhaps with a lag. With none, the file is a contingency table.
    /// The flag says that more lags will be tried.
    Variables(Vec<String>, bool),
}

/// How to read. A column is given by name, by number from 1, or as a range such as `1-10`.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Options {
    /// What the rows are.
    pub layout: Option<Layout>,
    /// The columns that jointly name a state. For a fingerprint, those of count and states; for
    /// spikes, those of unit and time.
    pub columns: Vec<String>,
    /// The column of counts. For a table, its columns of counts, separated by commas.
    pub count_column: Option<String>,
    /// The columns that split a file into samples.
    pub by: Vec<String>,
    /// Which way round a table is.
    pub samples_in: Option<Orientation>,
    /// Merge samples and files state by state. Groups made by `by` stay apart.
    pub pool: bool,
    /// The number of consecutive words that make a state.
    pub ngram: Option<usize>,
    /// The width of a time bin, as a decimal number so that bin edges are exact.
    pub bin: Option<String>,
    /// The sheet of a workbook, by name or by number from 1.
    pub sheet: Option<String>,
    /// What separates the cells.
    pub delimiter: Option<Separator>,
    /// The number of lines to leave out at the top.
    pub skip: u64,
    /// Whether the first row names the columns.
    pub header: Option<bool>,
    /// The decimal mark.
    pub decimal: Option<Decimal>,
    /// Whether the draws are a series. Words and spikes are unless this says otherwise. Other
    /// observations are taken as independent, with a warning if they look like a series.
    pub ordered: Option<bool>,
    /// The columns that name a cluster: draws may depend within one, and not between them.
    pub cluster: Vec<String>,
    /// Merge samples and files as `pool` does, and take each for a cluster.
    pub cluster_samples: bool,
    /// Conditions that a row must meet, each as `COLUMN=A,B` or `COLUMN!=A,B`. In the values, `*`
    /// stands for any text and `?` for any one character.
    pub filters: Vec<String>,
    /// Columns to leave out, which may hold wildcards.
    pub except: Vec<String>,
    /// States to leave out, which may hold wildcards.
    pub drop: Vec<String>,
    /// More marks for a missing value.
    pub missing: Vec<String>,
    /// An empty label stands for the one above it.
    pub fill_down: bool,
    /// Labels that differ only in case, spacing or underscores are the same.
    pub ignore_case: bool,
    /// Quotes and `#` are ordinary text.
    pub literal: bool,
    /// The encoding of the text, such as `windows-1250`.
    pub encoding: Option<String>,
    /// Count each state once for each value of this column that it occurs with.
    pub distinct: Option<String>,
    /// The rank of a taxonomic profile or lineage that is counted.
    pub rank: Option<Rank>,
    /// The ticks in a second, if spike times are in ticks. A decimal number, as are the next two.
    pub sampling_rate: Option<String>,
    /// The second at which the first bin starts.
    pub start: Option<String>,
    /// The second by which the last bin ends.
    pub stop: Option<String>,
    /// The length of the k-mers of FASTA or FASTQ sequences that are counted.
    pub kmer: Option<usize>,
    /// A k-mer and its reverse complement are one state.
    pub canonical: bool,
    /// Each column of an alignment is a sample.
    pub positions: bool,
    /// Read the top of the file alone, to see whether these options would do.
    pub(crate) is_trial: bool,
    pub(crate) keep: Keep,
    /// The bytes to read at a time, for tests. Not a stable interface.
    #[doc(hidden)]
    pub block_size: Option<usize>,
}

impl Options {
    pub(crate) fn has_clusters(&self) -> bool {
        self.cluster_samples || !self.cluster.is_empty()
    }

    /// Whether any of these needs the lines split into cells.
    pub(crate) fn names_columns(&self) -> bool {
        [&self.columns, &self.by, &self.cluster, &self.filters, &self.except]
            .iter()
            .any(|list| !list.is_empty())
            || self.distinct.is_some()
    }

    /// The flag, if any, for which states must be told apart by name.
    pub(crate) fn matching(&self) -> Option<&'static str> {
        let flags = [
            (self.cluster_samples, "--cluster-samples"),
            (self.pool, "--pool"),
            (self.has_clusters(), "--cluster"),
            (!self.drop.is_empty(), "--drop"),
            (self.ignore_case, "--ignore-case"),
            (self.rank.is_some(), "--rank"),
        ];
        flags.into_iter().find(|flag| flag.0).map(|flag| flag.1)
    }

    /// Whether an alignment is read with a column for each position.
    pub(crate) fn has_positions(&self) -> bool {
        self.positions || matches!(self.keep, Keep::Variables(..))
    }

    /// These options with the layout that they imply, unless they contradict each other.
    pub(crate) fn resolved(mut self) -> Result<Self, Error> {
        let is_table = self.samples_in.is_some() || self.layout == Some(Layout::Table);
        let specific = [
            ("--samples-in", self.samples_in.is_some(), Layout::Table),
            ("--count-column", self.count_column.is_some() && !is_table, Layout::Counts),
            ("--distinct", self.distinct.is_some(), Layout::Samples),
            ("--sampling-rate", self.sampling_rate.is_some(), Layout::Spikes),
            ("--start", self.start.is_some(), Layout::Spikes),
            ("--stop", self.stop.is_some(), Layout::Spikes),
            ("--ngram", self.ngram.is_some(), Layout::Words),
            ("--bin", self.bin.is_some(), Layout::Spikes),
        ];
        for (flag, _, needed) in specific.into_iter().filter(|option| option.1) {
            let layout = *self.layout.get_or_insert(needed);
            if layout != needed {
                let message =
                    format!("{flag} goes with --as {}, not {}", needed.name(), layout.name());
                return Err(Cause::Options(message).into());
            }
        }
        let reads_sequences = self.kmer.is_some() || self.positions;
        let faults = [
            (
                self.ordered == Some(false) && self.has_clusters(),
                "--independent says that there are no clusters",
            ),
            (
                self.cluster_samples && !self.cluster.is_empty(),
                "give either --cluster or --cluster-samples",
            ),
            (self.ngram.is_some_and(|n| !(1..=100).contains(&n)), "--ngram must be from 1 to 100"),
            (self.kmer.is_some_and(|k| !(1..=256).contains(&k)), "--kmer must be from 1 to 256"),
            (
                self.keep == Keep::Series && self.ordered == Some(false),
                "independent draws have no rate but their entropy",
            ),
            (
                matches!(self.keep, Keep::Variables(..)) && self.distinct.is_some(),
                "--distinct does not go with variables, whose rows all count; keep one row for each with --where",
            ),
            (
                matches!(self.keep, Keep::Variables(..))
                    && (self.kmer.is_some()
                        || self.layout.is_some_and(|l| {
                            matches!(l, Layout::Words | Layout::Letters | Layout::Fingerprint)
                        })),
                "variables are columns, a table's rows and columns, or spikes; for what a word or letter says of the next, use rate",
            ),
            (self.canonical && self.kmer.is_none(), "--canonical goes with --kmer"),
            (self.kmer.is_some() && self.positions, "give either --kmer or --positions"),
            (
                reads_sequences
                    && !(self.layout.is_none_or(|layout| layout == Layout::Samples)
                        && self.columns.is_empty()
                        && self.by.is_empty()
                        && self.cluster.is_empty()
                        && self.distinct.is_none()),
                "--kmer and --positions say what is counted, and take no other layout or columns",
            ),
        ];
        if let Some((_, message)) = faults.into_iter().find(|fault| fault.0) {
            return Err(Cause::Options(message.into()).into());
        }
        self.pool |= self.cluster_samples;
        self.ordered = self.ordered.or((self.keep == Keep::Series).then_some(true));
        Ok(self)
    }
}
