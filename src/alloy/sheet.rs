//! A spreadsheet with one alloy in each row, as CSV in any of its dialects.

use serde::{Deserialize, Serialize};

use super::columns::{ColumnNames, Columns, Role};
use super::quotation::{Name, Quotation, Quoted};
use super::{CELSIUS, DENSITIES, Edge, LatentHeat, Temperatures, UnitCell};
use crate::notation::{Choice, ValueError, format, parse_number};

/// In bytes.
pub(crate) const LARGEST_SHEET: u64 = 50 << 20;
const MOST_ROWS: usize = 100_000;
const MOST_COLUMNS: usize = 500;
/// The header is looked for among this many first rows.
const MOST_TITLE_ROWS: usize = 30;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Sheet {
    pub header: Vec<String>,
    pub rows: Vec<SheetRow>,
    pub warnings: Vec<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct SheetRow {
    /// As the file has them. There may be fewer than the header has.
    pub cells: Vec<String>,
    /// From the column of names, or else the line of the file.
    pub name: String,
    /// Or a sentence on why the row has none.
    pub lattice: Result<(Edge, UnitCell), String>,
    /// Sentences on what was assumed or left out.
    pub warnings: Vec<String>,
    /// In kelvins.
    pub hysteresis: Option<f64>,
    pub temperatures: Temperatures<Option<f64>>,
    /// In J/cm³.
    pub latent_heat: Option<f64>,
    pub reference: String,
}

/// Each with the line on which it starts.
fn records(text: &str, delimiter: u8) -> impl Iterator<Item = (u64, Vec<String>)> {
    let reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    // Text that is in memory, in rows of any length, cannot fail to be read.
    reader.into_records().flatten().map(|record| {
        let cells = record.iter().take(MOST_COLUMNS + 1).map(String::from);
        (record.position().map_or(0, csv::Position::line), cells.collect())
    })
}

impl Sheet {
    /// An error is the end of a sentence about the file.
    pub fn read(text: &str, names: &ColumnNames) -> Result<Self, String> {
        let (delimiter, skipped, columns) = find_header(text, names)?;
        let mut all = records(text, delimiter);
        let titles = Vec::from_iter(all.by_ref().take(skipped));
        let (line, mut header) = all.next().unwrap_or_default();
        let rows = all
            .take(MOST_ROWS + 1)
            .map(|(line, cells)| SheetRow::read(line, cells, header.len(), &columns));
        let rows = Vec::from_iter(rows);
        let width = rows.iter().map(|row| row.cells.len()).fold(header.len(), usize::max);
        if rows.len() > MOST_ROWS || width > MOST_COLUMNS {
            return Err(format!(
                "passes the limit of {} rows and {MOST_COLUMNS} columns",
                format::count(MOST_ROWS)
            ));
        }
        header.resize(width, String::new());
        let has_words = |(_, cells): &(u64, Vec<String>)| {
            !cells.concat().trim().is_empty() && !cells[0].starts_with("sep=")
        };
        let warnings = [
            titles.iter().any(has_words).then(|| format!("The table's header is on line {line}, and the lines above it are left out.")),
            (text.matches('"').count() % 2 == 1).then(|| "A quotation mark in the table is never closed, so some rows may have run together.".to_owned()),
            rows.is_empty().then(|| "The table has no rows under its header.".to_owned()),
        ];
        Ok(Self {
            header,
            rows,
            warnings: warnings.into_iter().flatten().chain(columns.doubts).collect(),
        })
    }
}

/// The delimiter, the number of rows above the header, and what the header says.
fn find_header(text: &str, names: &ColumnNames) -> Result<(u8, usize, Columns), String> {
    // If no row will do, the widest one is most likely to be meant.
    let mut widest = (0, "is empty".to_owned());
    for delimiter in *b",;\t|" {
        for (skipped, (_, cells)) in records(text, delimiter).take(MOST_TITLE_ROWS).enumerate() {
            match Columns::find(&cells, names) {
                Ok(columns) => return Ok((delimiter, skipped, columns)),
                Err(why) if cells.len() > widest.0 => {
                    widest = (
                        cells.len(),
                        format!(
                            "{why}; you can name the columns, as in --columns \"parent = a_B2; a = a_M\""
                        ),
                    );
                }
                Err(_) => {}
            }
        }
    }
    Err(widest.1)
}

/// The cells of one row, by their roles.
struct Cells<'a>(&'a [String], &'a Columns);

impl Cells<'_> {
    /// `None` if the sheet has no such column, or the cell is blank.
    fn text(&self, role: Role) -> Option<&str> {
        let text = self.0.get(self.1.get(role)?.0)?.trim().trim_start_matches('\'');
        Some(text).filter(|text| {
            !["", "-", "–", "—", "na", "n/a", "#n/a", "nan", "null", "none"]
                .contains(&&*text.to_lowercase())
        })
    }

    fn number(&self, role: Role, name: Name) -> Result<Option<Quoted>, String> {
        let Some(text) = self.text(role) else { return Ok(None) };
        let unit = self.1.get(role).and_then(|(_, unit)| unit);
        match Quotation::read(text, "").map(|read| read.numbers).as_deref() {
            Ok(&[number]) => {
                Ok(Some(Quoted { name: Some(name), unit: number.unit.or(unit), ..number }))
            }
            _ => Err(format!("The {} is “{text:.30}”, which is not one number.", role.word())),
        }
    }

    fn lattice(&self, warnings: &mut Vec<String>) -> Result<(Edge, UnitCell), String> {
        let parent = self.number(Role::Parent, Name::Place(0))?;
        let places = [Role::A, Role::B, Role::C, Role::Alpha, Role::Beta, Role::Gamma]
            .into_iter()
            .zip((0..).map(Name::Place));
        let ratio = self.text(Role::C).is_none().then_some((Role::Ratio, Name::Ratio(2)));
        let (mut numbers, mut blanks) = (Vec::new(), Vec::new());
        for (role, name) in places.chain(ratio) {
            let number = self.number(role, name)?;
            blanks.extend((number.is_none() && self.1.get(role).is_some()).then(|| role.word()));
            numbers.extend(number);
        }
        let cell = match self.text(Role::Cell) {
            Some(text) => UnitCell::parse(text).map_err(|error| format!("The cell {error}."))?,
            None if numbers.is_empty() => {
                return Err("The row has no lattice parameters.".to_owned());
            }
            None => UnitCell::of(Quotation { numbers, ..Default::default() })
                .map_err(|fault| format!("The row {fault}."))?,
        };
        if self.text(Role::Cell).is_none() && !blanks.is_empty() {
            warnings.push(format!(
                "The row has no {}, so its cell is taken as {}.",
                blanks.join(" and no "),
                cell.in_words().join(", ")
            ));
        }
        Ok((
            Edge::of(parent.as_slice()).ok_or("The row has no positive edge for the austenite.")?,
            cell,
        ))
    }

    /// A measured value that the analysis does not need. A bad one only gets a warning.
    fn measured(&self, role: Role, warnings: &mut Vec<String>) -> Option<f64> {
        let text = self.text(role)?;
        let value = parse_number(text.trim_end_matches(['K', 'C', '°', ' ']))
            .filter(|value| value.abs() < 1e6);
        warnings.extend(
            value
                .is_none()
                .then(|| format!("The {} is “{text:.30}”, which is not a number.", role.word())),
        );
        value
    }

    /// The same for a value that has a unit, in its cell or in its heading.
    fn quantity<T>(
        &self,
        role: Role,
        parse: impl Fn(&str) -> Result<T, ValueError>,
        warnings: &mut Vec<String>,
    ) -> Option<T> {
        let text = self.text(role)?;
        let unit = if parse_number(text).is_some() { self.1.unit_of_measurement(role) } else { "" };
        parse(&format!("{text} {unit}"))
            .inspect_err(|error| warnings.push(format!("In the column {}, {error}.", role.word())))
            .ok()
    }

    /// Temperatures in an impossible order are left out.
    fn temperatures(&self, warnings: &mut Vec<String>) -> Temperatures<Option<f64>> {
        let read = Temperatures::from(
            [Role::Ms, Role::Mf, Role::As, Role::Af]
                .map(|role| self.quantity(role, |text| CELSIUS.parse(text), warnings)),
        );
        read.check()
            .map(|()| read)
            .inspect_err(|error| warnings.push(format::sentence(error)))
            .unwrap_or_default()
    }

    fn latent_heat(&self, warnings: &mut Vec<String>) -> Option<f64> {
        let heat = self.quantity(Role::Heat, LatentHeat::parse, warnings)?;
        let density = matches!(heat, LatentHeat::PerMass(_))
            .then(|| self.quantity(Role::Density, |text| DENSITIES.parse(text), warnings));
        heat.per_volume(density.flatten())
            .inspect_err(|error| warnings.push(format::sentence(error)))
            .ok()
    }
}

impl SheetRow {
    fn read(line: u64, cells: Vec<String>, width: usize, columns: &Columns) -> Self {
        let (row, mut warnings) = (Cells(&cells, columns), Vec::new());
        let lattice = match cells.iter().skip(width).any(|cell| !cell.trim().is_empty()) {
            true => {
                Err("The row has more cells than the header, so its columns cannot be trusted."
                    .to_owned())
            }
            false => row.lattice(&mut warnings),
        };
        let one_line = |text: &str| {
            text.chars().take(200).map(|c| if c.is_control() { ' ' } else { c }).collect()
        };
        let name = row.text(Role::Name).map_or_else(|| format!("Line {line}"), one_line);
        let (hysteresis, reference) = (
            row.measured(Role::Hysteresis, &mut warnings),
            row.text(Role::Reference).map(one_line),
        );
        Self {
            temperatures: row.temperatures(&mut warnings),
            latent_heat: row.latent_heat(&mut warnings),
            name,
            lattice,
            warnings,
            hysteresis,
            reference: reference.unwrap_or_default(),
            cells,
        }
    }
}
