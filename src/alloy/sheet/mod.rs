//! A table with one alloy in each row: from CSV in any of its dialects, or from a workbook's sheet.

mod columns;
mod error;
mod heading;
mod record;
mod role;
mod row;
mod table;

pub(crate) use error::{MAX_COLUMNS, MAX_ROWS, SheetError};
pub(crate) use record::Record;
pub(crate) use role::ColumnNames;
pub(crate) use row::SheetRow;
pub(crate) use table::{Dialect, LARGEST_SHEET, Sheet, SheetOptions};
