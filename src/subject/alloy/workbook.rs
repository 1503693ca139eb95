//! The sheets of an `.xlsx` or `.ods` file, as rows of text.

use std::error::Error;
use std::io::{BufRead, BufReader, Cursor};

use base::notation::listed;
use calamine::{Data, Ods, Reader, Xlsx};
use physics::alloy::{
    MAX_COLUMNS, MAX_ROWS, MAX_SHEET_BYTES, Record, Sheet, SheetError, SheetOptions,
};
use quick_xml::events::Event;

use super::files::Fault;

/// The most bytes that a workbook may unpack to. A workbook is a packed archive, so its own size
/// says little about the memory it needs.
pub(super) const MAX_UNPACKED_BYTES: u128 = 200 << 20;

/// The most cells of an `.ods` file. calamine holds every cell in memory at once, even an empty one.
pub(super) const MAX_ODS_CELLS: usize = 5_000_000;

/// The last row that is read. A few rows of titles may stand above the largest table.
const LAST_ROW: usize = MAX_ROWS + 100;

type Bytes<'a> = Cursor<&'a [u8]>;

enum Workbook<'a> {
    Xlsx(Box<Xlsx<Bytes<'a>>>),
    Ods(Box<Ods<Bytes<'a>>>),
}

pub(super) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

/// The first sheet that is a table of alloys.
pub(super) fn read(bytes: &[u8], options: &SheetOptions) -> Result<Sheet, Fault> {
    let mut workbook = Workbook::open(bytes)?;
    let names = workbook.sheet_names();
    let mut first_error = None;
    for name in &names {
        let records = workbook.records(name)?;
        match Sheet::from_records(|| records.iter().cloned().map(Ok), options) {
            Ok(mut sheet) => {
                sheet.warnings.extend(unread_sheets(name, &names));
                return Ok(sheet);
            }
            Err(SheetError::Empty) => {}
            Err(error @ SheetError::Lacks(_)) => first_error = first_error.or(Some(error)),
            Err(error) => return Err(error.into()),
        }
    }
    Err(first_error.unwrap_or(SheetError::Empty).into())
}

/// A sentence, if there are other sheets than the one that is `read`.
fn unread_sheets(read: &str, all: &[String]) -> Option<String> {
    let others = all.iter().filter(|name| *name != read).take(10);
    let others: Vec<_> = others.map(|name| format!("“{name:.40}”")).collect();
    let list = listed(others.iter().map(String::as_str));
    (!others.is_empty()).then(|| format!("Only the sheet “{read:.40}” is read, and not {list}."))
}

fn damaged(error: impl std::fmt::Display) -> Fault {
    Fault::DamagedWorkbook(error.to_string())
}

impl<'a> Workbook<'a> {
    fn open(bytes: &'a [u8]) -> Result<Self, Fault> {
        let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let mut unpacked = 0;
        for index in 0..archive.len() {
            unpacked += u128::from(archive.by_index_raw(index).map_err(damaged)?.size());
        }
        if unpacked > MAX_UNPACKED_BYTES {
            return Err(Fault::TooLargeUnpacked);
        }
        let Ok(content) = archive.by_name("content.xml") else {
            return Ok(Self::Xlsx(Xlsx::new(Cursor::new(bytes)).map_err(damaged)?.into()));
        };
        if spanned_cells(BufReader::new(content)).map_err(damaged)? > MAX_ODS_CELLS {
            return Err(Fault::TooManyCells);
        }
        Ok(Self::Ods(Ods::new(Cursor::new(bytes)).map_err(damaged)?.into()))
    }

    /// The names of the sheets, without those that are only a chart.
    fn sheet_names(&self) -> Vec<String> {
        let sheets = match self {
            Self::Xlsx(book) => book.sheets_metadata(),
            Self::Ods(book) => book.sheets_metadata(),
        };
        let tables = sheets.iter().filter(|sheet| sheet.typ == calamine::SheetType::WorkSheet);
        tables.map(|sheet| sheet.name.clone()).collect()
    }

    fn records(&mut self, name: &str) -> Result<Vec<Record>, Fault> {
        let mut rows = Rows::default();
        match self {
            // Cell by cell, since a whole range would hold every empty cell too.
            Self::Xlsx(book) => {
                let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
                while let Some(cell) = cells.next_cell().map_err(damaged)? {
                    let (row, column) = cell.get_position();
                    let value = Data::from(cell.get_value().clone());
                    rows.add(row as usize, column as usize, &value)?;
                }
            }
            Self::Ods(book) => {
                let range = book.worksheet_range(name).map_err(damaged)?;
                let (top, left) = range.start().unwrap_or_default();
                for (row, column, value) in range.used_cells() {
                    rows.add(top as usize + row, left as usize + column, value)?;
                }
            }
        }
        Ok(rows.records)
    }
}

/// The cells of an `.ods` file from each sheet's corner to its last value, the empty ones included.
fn spanned_cells(content: impl BufRead) -> Result<usize, Box<dyn Error>> {
    let mut reader = quick_xml::Reader::from_reader(content);
    let mut buffer = Vec::new();
    let mut of_earlier_sheets = 0_usize;
    let mut of_sheet = 0_usize;
    let mut rows = 0_usize;
    let mut columns = 0_usize;
    let mut width = 0;
    loop {
        buffer.clear();
        let tag = match reader.read_event_into(&mut buffer)? {
            Event::Start(tag) | Event::Empty(tag) => tag,
            Event::Eof => return Ok(of_earlier_sheets.saturating_add(of_sheet)),
            _ => continue,
        };
        let repeats = |name| -> Result<usize, Box<dyn Error>> {
            Ok(tag.try_get_attribute(name)?.map_or(Ok(1), |count| count.value.parse())?)
        };
        match tag.name().0 {
            "table:table" => {
                of_earlier_sheets = of_earlier_sheets.saturating_add(of_sheet);
                of_sheet = 0;
                rows = 0;
                width = 0;
            }
            "table:table-row" => {
                rows = rows.saturating_add(repeats("table:number-rows-repeated")?);
                columns = 0;
            }
            "table:table-cell" | "table:covered-table-cell" => {
                columns = columns.saturating_add(repeats("table:number-columns-repeated")?);
                if tag.try_get_attribute("office:value-type")?.is_some() {
                    width = width.max(columns);
                    of_sheet = rows.saturating_mul(width);
                }
            }
            _ => {}
        }
    }
}

/// The rows that have anything in them.
#[derive(Default)]
struct Rows {
    records: Vec<Record>,
    /// The length of all their text, in bytes. One long text may stand in every cell, and is stored
    /// only once in the file.
    length: u64,
}

impl Rows {
    /// Adds one cell. Cells must come row by row, from the left.
    fn add(&mut self, row: usize, column: usize, value: &Data) -> Result<(), Fault> {
        let text = match value {
            Data::Empty => return Ok(()),
            // A spreadsheet turns some numbers into dates, whose serial number must not pass for them.
            Data::DateTime(date) => {
                let (year, month, day, ..) = date.to_ymd_hms_milli();
                format!("{year}-{month:02}-{day:02}")
            }
            other => other.to_string(),
        };
        self.length += text.len() as u64;
        if self.length > MAX_SHEET_BYTES {
            return Err(Fault::TooMuchText);
        }
        if row > LAST_ROW || column >= MAX_COLUMNS {
            return Err(SheetError::TooLarge.into());
        }
        let mut record =
            self.records.pop_if(|last| last.line == row + 1).unwrap_or(Record::at(row + 1));
        if record.width() > column || self.records.len() > LAST_ROW {
            return Err(Fault::CellsOutOfOrder);
        }
        while record.width() < column {
            record.push("")?;
        }
        record.push(&text)?;
        self.records.push(record);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stray_value_widens_an_ods_sheet_and_empty_cells_after_the_last_do_not() {
        let sheet = |stray| {
            format!(
                r#"<table:table><table:table-row table:number-rows-repeated="9"><table:table-cell office:value-type="float"/>
                <table:table-cell table:number-columns-repeated="98"/><table:table-cell {stray}/></table:table-row>
                <table:table-row table:number-rows-repeated="1000000"><table:table-cell/></table:table-row></table:table>"#
            )
        };
        let both = sheet("") + &sheet(r#"office:value-type="string""#);
        assert_eq!(spanned_cells(both.as_bytes()).unwrap(), 9 + 900);
    }
}
