//! Why a table cannot be read.

use base::notation::format;

pub const MAX_ROWS: usize = 100_000;
pub const MAX_COLUMNS: usize = 500;

/// Each is the end of a sentence about the file.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum SheetError {
    #[error("is empty")]
    Empty,
    #[error("passes the limit of {} rows and {MAX_COLUMNS} columns", format::count(MAX_ROWS))]
    TooLarge,
    /// The row that was tried as the header is not one.
    #[error(
        "has no column {0}; you can name the columns, as in --columns \"parent = a_B2; a = a_M\""
    )]
    Lacks(String),
    #[error("{0}")]
    Unclear(String),
}
