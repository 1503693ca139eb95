//! The rows of a table as text, before they have any meaning, and reading them from CSV.

use csv_core::ReadFieldResult;
use serde::{Deserialize, Serialize};

use super::error::{MAX_COLUMNS, SheetError};

/// The mark after each cell of a [`Record`]. No cell can hold it, since a file that has one is no
/// text.
const BETWEEN_CELLS: char = '\0';

/// One row. Its cells share one string, since a table may have 50 million of them.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Record {
    /// The line on which it starts, from 1.
    pub line: usize,
    text: String,
    width: usize,
}

impl Record {
    pub fn at(line: usize) -> Self {
        Self { line, ..Self::default() }
    }

    pub fn push(&mut self, cell: &str) -> Result<(), SheetError> {
        if self.width == MAX_COLUMNS {
            return Err(SheetError::TooLarge);
        }
        self.text.extend(cell.split(BETWEEN_CELLS));
        self.text.push(BETWEEN_CELLS);
        self.width += 1;
        Ok(())
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        self.text.split_terminator(BETWEEN_CELLS)
    }

    pub fn is_blank(&self) -> bool {
        self.cells().all(|cell| cell.trim().is_empty())
    }
}

/// The bytes for one cell. A longer cell gets more.
const FIRST_CELL_ROOM: usize = 256;

/// The rows of a CSV file. It reads cell by cell, so that a row that is too wide costs nothing.
pub(super) struct CsvRecords<'a> {
    reader: csv_core::Reader,
    rest: &'a [u8],
    line: usize,
    cell: Vec<u8>,
}

impl<'a> CsvRecords<'a> {
    pub fn new(text: &'a str, separator: u8) -> Self {
        let reader = csv_core::ReaderBuilder::new().delimiter(separator).build();
        Self { reader, rest: text.as_bytes(), line: 1, cell: vec![0; FIRST_CELL_ROOM] }
    }

    fn advance(&mut self, count: usize) {
        let (read, rest) = self.rest.split_at(count);
        self.line += read.iter().filter(|&&byte| byte == b'\n').count();
        self.rest = rest;
    }
}

impl Iterator for CsvRecords<'_> {
    type Item = Result<Record, SheetError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.advance(self.rest.iter().take_while(|&&byte| byte == b'\n').count());
        let mut record = Record::at(self.line);
        let mut length = 0;
        loop {
            let (result, read, written) =
                self.reader.read_field(self.rest, &mut self.cell[length..]);
            self.advance(read);
            length += written;
            match result {
                ReadFieldResult::InputEmpty => {}
                ReadFieldResult::OutputFull => self.cell.resize(2 * self.cell.len(), 0),
                ReadFieldResult::End => return None,
                ReadFieldResult::Field { record_end } => {
                    let pushed = record.push(&String::from_utf8_lossy(&self.cell[..length]));
                    length = 0;
                    if pushed.is_err() || record_end {
                        record.text.shrink_to_fit();
                        return Some(pushed.map(|()| record));
                    }
                }
            }
        }
    }
}
