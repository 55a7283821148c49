//! From lines to rows of cells under a header.

mod delimiter;
mod head;
mod header;
mod number;
mod row;
pub mod vocabulary;

pub use delimiter::Delimiter;
pub use head::Head;
pub use number::{Exact, Numbers};
pub use row::{Row, Splitter, canonical, is_comment, is_missing, is_no_number, trim};
