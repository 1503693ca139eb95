//! Why a table, or one of its rows, cannot be read.

use std::fmt;

use base::notation::{Choice, ValueError, format};
use serde::{Deserialize, Serialize};

use super::role::Role;
use crate::alloy::cell::CellError;

pub const MAX_ROWS: usize = 100_000;
pub const MAX_COLUMNS: usize = 500;

/// Why a table cannot be read. Each message is the end of a sentence about the file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
pub enum SheetError {
    #[error("is empty")]
    Empty,
    #[error("passes the limit of {} rows and {MAX_COLUMNS} columns", format::count(MAX_ROWS))]
    TooLarge,
    /// The row that was tried as the header is not one.
    #[error(
        "has no column {0}; you can name the columns, as in --columns \"parent = a_B2; a = a_M\""
    )]
    Lacks(MissingColumn),
    #[error("has both {first} and {second} for {}; rename one, or choose with --columns", role.label())]
    TwoColumns { first: QuotedColumn, second: QuotedColumn, role: Role },
    #[error("has {column}, which may be {}; if it is, give {}, and if not, {}", role.label(), role.flag(&column.heading), role.flag("none"))]
    DoubtfulColumn { column: QuotedColumn, role: Role },
    #[error("gives {column} {fault}; expected one of {}; if it is not {}, give {}", role.unit_symbols(), role.label(), role.flag("none"))]
    Unit { column: QuotedColumn, role: Role, fault: UnitError },
    #[error(
        "has a second header on line {line}, which differs from the first; give each table a file of its own"
    )]
    SecondHeader { line: usize },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
pub enum MissingColumn {
    #[error("for the austenite's edge, such as “a0”")]
    Parent,
    #[error("for the martensite's edge “a”")]
    Martensite,
    #[error("“{0}”")]
    Named(String),
}

/// What a heading has in place of one known unit.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
pub enum UnitError {
    #[error("both {0} and {1} as its unit")]
    Both(String, String),
    #[error("the unknown unit “{0:.30}”")]
    Unknown(String),
}

/// A column, as a message names it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct QuotedColumn {
    pub index: usize,
    pub heading: String,
}

impl fmt::Display for QuotedColumn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "“{}” (column {})", self.heading.replace(char::is_control, " "), self.index + 1)
    }
}

/// Why a row has no lattice. Each is a whole sentence.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
pub enum RowError {
    #[error("The row has more cells than the header, so its columns cannot be trusted.")]
    TooWide,
    #[error("The {} is “{text:.30}”, which is not one number.", role.word())]
    NotOneNumber { role: Role, text: String },
    #[error("The row has no positive edge for the austenite.")]
    NoParent,
    #[error("The row has no lattice parameters.")]
    NoCell,
    #[error("The cell {0}.")]
    WholeCell(ValueError),
    #[error("The row {0}.")]
    Columns(CellError),
}
