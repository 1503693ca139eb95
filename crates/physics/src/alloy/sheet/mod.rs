//! A table with one alloy in each row: from CSV in any of its dialects, or from a workbook's sheet.

mod columns;
mod error;
mod heading;
mod record;
mod role;
mod row;
mod table;

pub use error::{MAX_COLUMNS, MAX_ROWS, SheetError};
pub use record::Record;
pub use role::ColumnNames;
pub use row::SheetRow;
pub use table::{Dialect, LARGEST_SHEET, Sheet, SheetOptions};
