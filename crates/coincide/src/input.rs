//! The options that say what to read, and the reading of the files.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use estimators::{Error, Fingerprint};
use tally::internal::{Keep, Named, Observed, Reader};
use tally::{Decimal, Layout, Orientation, Rank, Separator};

use crate::choice::choice;
use crate::failure::{Failure, tell};
use crate::watched::Watched;

const LAYOUT: &str = "Layouts and pooling";
const SPIKES: &str = "Spikes";
const SEQUENCES: &str = "Words and sequences";
const CHOICE: &str = "Leaving out and merging";
const FORM: &str = "The form of the file";

#[derive(clap::Args)]
#[command(next_help_heading = "Input")]
pub struct Input {
    /// The files to read, as they are. `-` or none is standard input.
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// What the rows are, if the file does not say.
    #[arg(long = "as", value_name = "LAYOUT", value_parser = choice(Layout::ALL, Layout::name))]
    layout: Option<Layout>,
    /// The columns that jointly name a state: names, numbers, or ranges such as 1-10.
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    column: Vec<String>,
    /// The column of counts, or those of a table.
    #[arg(long, value_name = "C")]
    count_column: Option<String>,
    /// Split each file into samples by these columns.
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    by: Vec<String>,
    /// The draws are a series, and neighbours may depend on each other. Words and spikes are.
    #[arg(long)]
    ordered: bool,
    /// Draws may depend within a plot, trial or patient that these columns name together.
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    cluster: Vec<String>,

    /// Which way round a table is.
    #[arg(long, value_name = "WAY", value_parser = choice(Orientation::ALL, Orientation::name), help_heading = LAYOUT)]
    samples_in: Option<Orientation>,
    /// Merge all samples and files, state by state.
    #[arg(long, help_heading = LAYOUT)]
    pool: bool,
    /// Pool the samples of a table, or several files, with each as a cluster.
    #[arg(long, help_heading = LAYOUT)]
    cluster_samples: bool,
    /// The draws are independent, in whatever order they stand.
    #[arg(long, conflicts_with = "ordered", help_heading = LAYOUT)]
    independent: bool,
    /// Count each state once for each value of this column, such as a cell's barcode.
    #[arg(long, value_name = "COLUMN", help_heading = LAYOUT)]
    distinct: Option<String>,

    /// Keep the rows with COLUMN=A,B or COLUMN!=A,B. Repeatable; * and ? are wildcards.
    #[arg(long = "where", value_name = "CONDITION", help_heading = CHOICE)]
    filters: Vec<String>,
    /// Leave out these columns, by name, number or wildcard.
    #[arg(long, value_name = "A,B", value_delimiter = ',', help_heading = CHOICE)]
    except: Vec<String>,
    /// Leave out these states, by name or wildcard.
    #[arg(long, value_name = "A,B", value_delimiter = ',', help_heading = CHOICE)]
    drop: Vec<String>,
    /// More marks for a missing value.
    #[arg(long, value_name = "A,B", value_delimiter = ',', help_heading = CHOICE)]
    missing: Vec<String>,
    /// Count this rank of a taxonomic profile or of lineages.
    #[arg(long, value_parser = choice(Rank::ALL, Rank::name), help_heading = CHOICE)]
    rank: Option<Rank>,
    /// Merge labels that differ only in case, spacing or underscores.
    #[arg(long, help_heading = CHOICE)]
    ignore_case: bool,

    /// The width of a time bin.
    #[arg(long, value_name = "SECONDS", help_heading = SPIKES)]
    bin: Option<String>,
    /// The ticks in a second, if the times are in ticks.
    #[arg(long, value_name = "HZ", help_heading = SPIKES)]
    sampling_rate: Option<String>,
    /// Where the first bin starts [default: 0].
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true, help_heading = SPIKES)]
    start: Option<String>,
    /// Where the bins stop [default: after the last spike].
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true, help_heading = SPIKES)]
    stop: Option<String>,

    /// Count runs of N words.
    #[arg(long, value_name = "N", help_heading = SEQUENCES)]
    ngram: Option<usize>,
    /// Count the k-mers of FASTA or FASTQ sequences.
    #[arg(long, value_name = "K", help_heading = SEQUENCES)]
    kmer: Option<usize>,
    /// A k-mer and its reverse complement are one state.
    #[arg(long, help_heading = SEQUENCES)]
    canonical: bool,
    /// Each column of a FASTA alignment is a sample. Gaps are skipped.
    #[arg(long, help_heading = SEQUENCES)]
    positions: bool,

    /// The sheet of a workbook, by name or number.
    #[arg(long, help_heading = FORM)]
    sheet: Option<String>,
    /// What separates the cells, if the wrong mark is recognised.
    #[arg(long, value_name = "MARK", value_parser = choice(Separator::ALL, Separator::name), help_heading = FORM)]
    delimiter: Option<Separator>,
    /// Leave out this many lines at the top.
    #[arg(long, value_name = "LINES", default_value_t = 0, hide_default_value = true, help_heading = FORM)]
    skip: u64,
    /// The first row names the columns.
    #[arg(long, help_heading = FORM)]
    header: bool,
    /// The first row is data.
    #[arg(long, conflicts_with = "header", help_heading = FORM)]
    no_header: bool,
    /// The decimal mark, where 1,000 or 1.000 could be read in two ways.
    #[arg(long, value_name = "MARK", value_parser = choice(Decimal::ALL, Decimal::name), help_heading = FORM)]
    decimal: Option<Decimal>,
    /// The encoding of the text, such as windows-1250.
    #[arg(long, value_name = "NAME", help_heading = FORM)]
    encoding: Option<String>,
    /// An empty label stands for the one above it.
    #[arg(long, help_heading = FORM)]
    fill_down: bool,
    /// Quotes and # are ordinary text.
    #[arg(long, help_heading = FORM)]
    literal: bool,
}

impl Input {
    /// The fingerprint of each sample.
    pub fn read(&self) -> Result<Vec<Named<Result<Fingerprint, Error>>>, Failure> {
        self.feed(Reader::counting(self.options())?)
    }

    /// Each sample with more than its counts.
    pub fn keep(&self, keep: Keep) -> Result<Vec<Named<Result<Observed, Error>>>, Failure> {
        self.feed(Reader::keeping(keep, self.options())?)
    }

    fn feed<S>(&self, mut reader: Reader<S>) -> Result<Vec<Named<S>>, Failure> {
        if self.files.is_empty() && io::stdin().is_terminal() {
            return Err(Failure::Usage("name a file to read, or `-` to type the data".into()));
        }
        let standard_input = self.files.is_empty().then_some(Path::new("-"));
        for path in tally::internal::files_to_read(&self.files)
            .iter()
            .map(PathBuf::as_path)
            .chain(standard_input)
        {
            let (input, size): (Box<dyn Read + Send>, _) = if path == Path::new("-") {
                (Box::new(io::stdin()), None)
            } else {
                let name = path.to_string_lossy();
                let file = File::open(path)
                    .map_err(|e| Failure::Input(format!("{}: {e}", tally::printable(&name))))?;
                let size =
                    file.metadata().ok().filter(|data| data.is_file()).map(|data| data.len());
                (Box::new(file), size)
            };
            let path = (path != Path::new("-")).then_some(path);
            tell(&reader.read_from(path, Watched::new(input, size))?);
        }
        Ok(reader.finish())
    }

    fn options(&self) -> tally::Options {
        let mut options = tally::Options::default();
        (options.layout, options.samples_in, options.decimal) =
            (self.layout, self.samples_in, self.decimal);
        (options.columns, options.by) = (self.column.clone(), self.by.clone());
        (options.count_column, options.sheet) = (self.count_column.clone(), self.sheet.clone());
        (options.pool, options.ngram, options.bin) = (self.pool, self.ngram, self.bin.clone());
        (options.delimiter, options.skip) = (self.delimiter, self.skip);
        options.ordered = (self.ordered || self.independent).then_some(self.ordered);
        (options.cluster, options.cluster_samples) = (self.cluster.clone(), self.cluster_samples);
        (options.filters, options.except) = (self.filters.clone(), self.except.clone());
        (options.drop, options.missing) = (self.drop.clone(), self.missing.clone());
        (options.fill_down, options.ignore_case, options.literal) =
            (self.fill_down, self.ignore_case, self.literal);
        (options.encoding, options.distinct) = (self.encoding.clone(), self.distinct.clone());
        (options.start, options.stop) = (self.start.clone(), self.stop.clone());
        (options.sampling_rate, options.rank) = (self.sampling_rate.clone(), self.rank);
        (options.kmer, options.canonical, options.positions) =
            (self.kmer, self.canonical, self.positions);
        options.header = (self.header || self.no_header).then_some(self.header);
        options
    }
}
