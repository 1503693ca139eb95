//! A table with one alloy in each row: from CSV in any of its dialects, or from a workbook's sheet.

mod columns;
mod error;
mod heading;
mod record;
mod role;
mod row;

use std::ops::RangeInclusive;

use base::notation::parse_number;
use columns::{ColumnUse, Columns};
pub use error::{MAX_COLUMNS, MAX_ROWS, SheetError};
use heading::Heading;
use record::CsvRecords;
pub use record::Record;
pub use role::ColumnNames;
use role::Role;
pub use row::SheetRow;
use row::is_blank;
use serde::{Deserialize, Serialize};

/// The size of the largest file that is read.
pub const MAX_SHEET_BYTES: u64 = 50 << 20;
/// The header is looked for among this many first rows.
const MAX_TITLE_ROWS: usize = 30;
/// The separator is chosen from so much of a file. With a wrong one, all of it can be one cell.
const SEPARATOR_SEARCH_BYTES: usize = 4 << 20;

/// The numbers that look like a monoclinic angle in degrees.
const LIKELY_ANGLES: RangeInclusive<f64> = 60.0..=135.0;

/// What the user has said about a table.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct SheetOptions {
    pub names: ColumnNames,
    /// The density in g/cm³, for the rows that have none.
    pub density: Option<f64>,
}

/// How a CSV file is written.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Dialect {
    pub separator: u8,
    pub has_decimal_commas: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Sheet {
    /// The headings, each with its column's unit if a row of its own gave that.
    pub header: Vec<String>,
    pub rows: Vec<SheetRow>,
    pub uses: Vec<ColumnUse>,
    pub dialect: Dialect,
    pub warnings: Vec<String>,
}

type Row = Result<Record, SheetError>;

impl Sheet {
    pub fn from_text(text: &str, options: &SheetOptions) -> Result<Self, SheetError> {
        let start = &text[..text.floor_char_boundary(SEPARATOR_SEARCH_BYTES)];
        let width = |separator: &u8| match find_header(CsvRecords::new(start, *separator), options)
        {
            // A separator that finds a header beats every other.
            Ok(_) => usize::MAX,
            // If none has a header, the widest row is most likely to be meant.
            Err(failed) => failed.width,
        };
        let separator = b",;\t|".iter().copied().rev().max_by_key(width).unwrap_or(b',');
        let mut sheet = Self::from_records(|| CsvRecords::new(text, separator), options)?;
        sheet.dialect.separator = separator;
        if text.matches('"').count() % 2 == 1 {
            let unclosed = "A quotation mark in the table is never closed, so some rows may have run together.";
            sheet.warnings.push(unclosed.to_owned());
        }
        Ok(sheet)
    }

    /// Reads a table. `records` gives all rows from the first, as often as it is called.
    pub fn from_records<R: Iterator<Item = Row>>(
        records: impl Fn() -> R,
        options: &SheetOptions,
    ) -> Result<Self, SheetError> {
        let skipped = find_header(records(), options).map_err(|failed| failed.error)?;
        let mut all = records().peekable();
        let titles: Vec<_> = all.by_ref().take(skipped).collect::<Result<_, _>>()?;
        let first = all.next().ok_or(SheetError::Empty)??;
        let mut header: Vec<_> = first.cells().map(String::from).collect();
        let mut columns = Columns::find(&header, &[], &options.names)?;
        let is_empty = |row: &Row| row.as_ref().is_ok_and(Record::is_blank);
        let mut blanks: Vec<_> =
            std::iter::from_fn(|| all.next_if(is_empty)).take(MAX_TITLE_ROWS).collect();
        let below = all
            .next_if(|row| row.as_ref().is_ok_and(|row| has_units(row, &columns)))
            .transpose()?;
        let units = match (&below, titles.iter().rfind(|title| !title.is_blank())) {
            (Some(row), _) => {
                row.cells().map(|unit| if is_blank(unit) { "" } else { unit.trim() }).collect()
            }
            (None, Some(above)) => units_in_title(above, &columns),
            (None, None) => Vec::new(),
        };
        columns = Columns::find(&header, &units, &options.names)?;
        let name = columns.get(Role::Name).map(|column| column.index);
        for (index, (heading, unit)) in header.iter_mut().zip(units).enumerate() {
            if !unit.is_empty() && Some(index) != name {
                *heading = format!("{heading} ({})", unit.trim_matches(['(', ')', '[', ']']));
            }
        }

        // Blank rows above a row of units are no alloys.
        if below.is_some() {
            blanks.clear();
        }
        let mut rows = Vec::new();
        for record in blanks.into_iter().chain(all) {
            if rows.len() == MAX_ROWS {
                return Err(SheetError::TooLarge);
            }
            let row = SheetRow::read(record?, header.len(), &columns, options.density);
            if row.lattice.is_err() && is_other_header(&row.record, &first, &columns) {
                return Err(SheetError::SecondHeader { line: row.record.line });
            }
            rows.push(row);
        }
        let mut warnings = Vec::new();
        let is_separator_line = |title: &Record| title.cells().any(|cell| cell.starts_with("sep="));
        if titles.iter().any(|title| !title.is_blank() && !is_separator_line(title)) {
            let line = first.line;
            warnings.push(format!(
                "The table's header is on line {line}, and of the lines above it only units are read."
            ));
        }
        if rows.is_empty() {
            warnings.push("The table has no rows under its header.".to_owned());
        }
        warnings.extend(possible_angle(&header, &rows, &columns));
        warnings.extend_from_slice(&columns.warnings);
        let uses = columns.uses(&header);
        let width = rows.iter().map(|row| row.record.width()).fold(header.len(), usize::max);
        header.resize(width, String::new());
        let has_decimal_commas = rows.iter().any(|row| row.has_decimal_commas);
        let dialect = Dialect { separator: b',', has_decimal_commas };
        Ok(Self { header, rows, uses, dialect, warnings })
    }

    /// One sentence for each column that is used, and one if no angle is.
    pub fn column_sentences(&self) -> Vec<String> {
        let mut sentences: Vec<_> = self.uses.iter().map(|column| format!("{column}.")).collect();
        if !self.uses.iter().any(|column| column.role.is_angle() || column.role == Role::Cell) {
            sentences.push("No column is an angle, so every angle is 90°.".to_owned());
        }
        sentences
    }
}

/// Why no row is a header, as the widest of them tells it.
struct NoHeader {
    width: usize,
    error: SheetError,
}

/// The number of rows above the header.
fn find_header(
    records: impl Iterator<Item = Row>,
    options: &SheetOptions,
) -> Result<usize, NoHeader> {
    let mut widest = NoHeader { width: 0, error: SheetError::Empty };
    for (skipped, record) in records.take(MAX_TITLE_ROWS).enumerate() {
        // A row that passes the limit is wider than any other, but a true header still beats it.
        let record = record.map_err(|error| NoHeader { width: usize::MAX - 1, error })?;
        let cells: Vec<_> = record.cells().map(String::from).collect();
        match Columns::find(&cells, &[], &options.names) {
            Err(error @ SheetError::Lacks(_)) => {
                let width = cells.iter().filter(|cell| !cell.trim().is_empty()).count();
                if width > widest.width {
                    widest = NoHeader { width, error };
                }
            }
            _ => return Ok(skipped),
        }
    }
    Err(widest)
}

/// Whether the row under the header gives units, and is no alloy.
fn has_units(record: &Record, columns: &Columns) -> bool {
    let cells: Vec<_> = record.cells().collect();
    let cell = |index: usize| cells.get(index).copied().filter(|cell| !is_blank(cell));
    let measured = columns.all().iter().filter(|column| !column.role.dimensions().is_empty());
    let filled: Vec<_> =
        measured.filter_map(|column| Some((column.role, cell(column.index)?))).collect();
    let is_number = |text: &str| {
        text.trim_start_matches([' ', '\'', '-', '−', '–', '+', '.'])
            .starts_with(|c: char| c.is_ascii_digit())
    };
    let name = columns.get(Role::Name).and_then(|column| cell(column.index));
    let is_alloys_name = name.is_some_and(|name| !name.to_lowercase().contains("unit"));
    !filled.iter().any(|(_, text)| is_number(text))
        && filled.iter().any(|(role, text)| !is_alloys_name || role.unit(text).is_some())
}

/// For each column, a unit that stands above its heading, as in “Temperatures (K)”.
fn units_in_title<'a>(title: &'a Record, columns: &Columns) -> Vec<&'a str> {
    let unit_of = |(index, cell): (usize, &'a str)| {
        let column =
            columns.all().iter().find(|column| column.index == index && column.unit.is_none())?;
        let last = cell.trim().trim_end_matches([')', ']']).rsplit(['(', '[']).next()?;
        column.role.unit(last).is_some().then_some(last)
    };
    title.cells().enumerate().map(|cell| unit_of(cell).unwrap_or_default()).collect()
}

/// Whether a row starts another table, whose columns or units may differ.
fn is_other_header(record: &Record, header: &Record, columns: &Columns) -> bool {
    let parent = columns.get(Role::Parent).and_then(|column| record.cells().nth(column.index));
    let has_parent = parent.is_some_and(|cell| {
        Heading::read(&format!("{cell:.200}"), "").names(Role::Parent).is_some()
    });
    has_parent && record.cells().zip(header.cells()).any(|(own, first)| own.trim() != first.trim())
}

/// A sentence, if the table has no angle and the column after its last edge looks like one.
fn possible_angle(header: &[String], rows: &[SheetRow], columns: &Columns) -> Option<String> {
    let index = columns.get(Role::C)?.index + 1;
    let is_in_the_way =
        columns.all().iter().any(|column| column.role.is_angle() || column.index == index);
    let value = rows.iter().find_map(|row| parse_number(row.record.cells().nth(index)?))?;
    if is_in_the_way || !LIKELY_ANGLES.contains(&value) {
        return None;
    }
    let heading = header.get(index)?.trim();
    let flag = Role::Beta.flag(heading);
    Some(format!(
        "“{heading:.60}” is not used, so every angle is taken as 90°. If it is β, give {flag}."
    ))
}
