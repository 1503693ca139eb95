//! The alloy in one row of a table.

use base::notation::dimension::{TEMPERATURE_DIFFERENCE, split_unit, unit_in};
use base::notation::{Choice, Limits, ValueError, format, parse_number};
use serde::{Deserialize, Serialize};

use super::columns::Columns;
use super::error::RowError;
use super::record::Record;
use super::role::{Role, TEMPERATURES};
use crate::alloy::quotation::{Name, Quotation, Quoted, Unit};
use crate::alloy::{CELSIUS, DENSITIES, Edge, LatentHeat, Temperatures, UnitCell};

const HYSTERESIS: Limits = Limits::new(-1000.0, 1000.0).measured_in(&TEMPERATURE_DIFFERENCE);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SheetRow {
    /// The row as the file has it. It may have fewer cells than the header.
    pub record: Record,
    /// The alloy's name from the column of names, or else the line of the file.
    pub name: String,
    pub lattice: Result<(Edge, UnitCell), RowError>,
    /// Sentences on what was assumed or left out.
    pub warnings: Vec<String>,
    /// The width of the thermal hysteresis, in kelvins.
    pub hysteresis: Option<f64>,
    pub temperatures: Temperatures<Option<f64>>,
    /// The latent heat, in J/cm³.
    pub latent_heat: Option<f64>,
    pub reference: String,
    pub has_decimal_commas: bool,
}

impl SheetRow {
    /// Reads one row. `density` serves if the row has none.
    pub(super) fn read(
        record: Record,
        width: usize,
        columns: &Columns,
        density: Option<f64>,
    ) -> Self {
        let mut row = Cells { cells: record.cells().collect(), columns, warnings: Vec::new() };
        let is_too_wide = row.cells.iter().skip(width).any(|cell| !cell.trim().is_empty());
        let lattice = if is_too_wide { Err(RowError::TooWide) } else { row.read_lattice() };
        let one_line = |text: &str| format!("{text:.200}").replace(char::is_control, " ");
        Self {
            name: row.text(Role::Name).map_or_else(|| format!("Line {}", record.line), one_line),
            reference: row.text(Role::Reference).map(one_line).unwrap_or_default(),
            hysteresis: row.read_quantity(Role::Hysteresis, |text| HYSTERESIS.parse(text)),
            temperatures: row.read_temperatures(),
            latent_heat: row.read_latent_heat(density),
            has_decimal_commas: row.has_decimal_commas(),
            lattice,
            warnings: row.warnings,
            record,
        }
    }
}

/// The cells of one row, by their roles.
struct Cells<'a> {
    cells: Vec<&'a str>,
    columns: &'a Columns,
    warnings: Vec<String>,
}

pub(super) fn is_blank(cell: &str) -> bool {
    const BLANKS: [&str; 10] = ["", "-", "–", "—", "na", "n/a", "#n/a", "nan", "null", "none"];
    BLANKS.iter().any(|blank| cell.trim().eq_ignore_ascii_case(blank))
}

/// “156(5) J/g” and “156 ± 5 J/g” as “156 J/g”.
fn without_uncertainty(cell: &str) -> String {
    let Some((value, rest)) = cell.split_once(['±', '(']) else { return cell.to_owned() };
    let (error, unit) = rest.split_once(')').unwrap_or(split_unit(rest));
    if parse_number(error).is_some() { format!("{value} {unit}") } else { cell.to_owned() }
}

impl<'a> Cells<'a> {
    /// The text of a role's cell, or `None` if the table has no such column, or the cell is blank.
    fn text(&self, role: Role) -> Option<&'a str> {
        let text = self.cells.get(self.columns.get(role)?.index)?.trim().trim_start_matches('\'');
        (!is_blank(text)).then_some(text)
    }

    fn has_decimal_commas(&self) -> bool {
        let has_comma = |role| self.text(role).is_some_and(|text| text.contains(','));
        has_comma(Role::Parent) || has_comma(Role::A)
    }

    fn unit(&self, role: Role) -> Option<Unit> {
        Unit::named(self.columns.get(role)?.unit?.symbol)
    }

    fn number(&self, role: Role, name: Name) -> Result<Option<Quoted>, RowError> {
        let Some(text) = self.text(role) else { return Ok(None) };
        match Quotation::read(text, "").map(|read| read.numbers).as_deref() {
            Ok(&[number]) => {
                let unit = number.unit.or(self.unit(role));
                Ok(Some(Quoted { name: Some(name), unit, ..number }))
            }
            _ => Err(RowError::NotOneNumber { role, text: text.to_owned() }),
        }
    }

    fn read_lattice(&mut self) -> Result<(Edge, UnitCell), RowError> {
        let parent = self.number(Role::Parent, Name::Place(0))?;
        let cell = match self.text(Role::Cell) {
            Some(text) => {
                UnitCell::parse_in(text, self.unit(Role::Cell)).map_err(RowError::WholeCell)?
            }
            None => self.read_cell_of_columns()?,
        };
        let parent = Edge::of(parent.as_slice()).ok_or(RowError::NoParent)?;
        Ok((parent, cell))
    }

    fn read_cell_of_columns(&mut self) -> Result<UnitCell, RowError> {
        let roles = [Role::A, Role::B, Role::C, Role::Alpha, Role::Beta, Role::Gamma];
        let mut wanted: Vec<_> = roles.into_iter().zip((0..).map(Name::Place)).collect();
        if self.text(Role::B).is_none() {
            wanted.push((Role::RatioOfB, Name::Ratio(1)));
        }
        if self.text(Role::C).is_none() {
            wanted.push((Role::Ratio, Name::Ratio(2)));
        }
        let mut numbers = Vec::new();
        let mut blanks = Vec::new();
        for (role, name) in wanted {
            match self.number(role, name)? {
                Some(number) => numbers.push(number),
                None if self.columns.get(role).is_some() => blanks.push(role.word()),
                None => {}
            }
        }
        if numbers.is_empty() {
            return Err(RowError::NoCell);
        }
        let cell =
            UnitCell::of(Quotation { numbers, ..Default::default() }).map_err(RowError::Columns)?;
        if !blanks.is_empty() {
            self.warnings.push(format!(
                "The row has no {}, so its cell is taken as {}.",
                blanks.join(" and no "),
                cell.in_words().join(", ")
            ));
        }
        Ok(cell)
    }

    /// A measured value, in the unit of its cell or else of its heading. The lattice does not need
    /// it, so a bad one only gets a warning.
    fn read_quantity<T>(
        &mut self,
        role: Role,
        parse: impl Fn(&str) -> Result<T, ValueError>,
    ) -> Option<T> {
        let mut text = without_uncertainty(self.text(role)?);
        // Where the comma is the decimal mark, it is the point that may set thousands apart.
        if self.has_decimal_commas() {
            let swapped = |letter| match letter {
                ',' => '.',
                '.' => ',',
                other => other,
            };
            text = text.chars().map(swapped).collect();
        }
        let of_other_cell = || {
            if !TEMPERATURES.contains(&role) {
                return None;
            }
            TEMPERATURES.iter().find_map(|&other| role.unit(unit_in(self.text(other)?)))
        };
        let unit =
            self.columns.get(role)?.unit.or(self.columns.shared_unit(role)).or_else(of_other_cell);
        if let Some(unit) = unit
            && unit_in(&text).is_empty()
        {
            text = format!("{text} {}", unit.symbol);
        }
        let warning = |error| format!("In the column {}, {error}.", role.word());
        self.or_warn(parse(&text).map_err(warning))
    }

    fn or_warn<T>(&mut self, result: Result<T, String>) -> Option<T> {
        match result {
            Ok(value) => Some(value),
            Err(warning) => {
                self.warnings.push(warning);
                None
            }
        }
    }

    /// The row's temperatures. If their order is impossible, all are left out.
    fn read_temperatures(&mut self) -> Temperatures<Option<f64>> {
        let read = TEMPERATURES.map(|role| self.read_quantity(role, |text| CELSIUS.parse(text)));
        let read = Temperatures::from(read);
        if let Err(error) = read.check() {
            self.warnings.push(format::sentence(&error));
            return Temperatures::default();
        }
        read
    }

    fn read_latent_heat(&mut self, usual_density: Option<f64>) -> Option<f64> {
        let heat = self.read_quantity(Role::Heat, LatentHeat::parse)?;
        let density = match (heat, self.text(Role::Density)) {
            (LatentHeat::PerMass(_), Some(_)) => {
                self.read_quantity(Role::Density, |text| DENSITIES.parse(text))
            }
            _ => usual_density,
        };
        self.or_warn(heat.per_volume(density).map_err(|error| format::sentence(&error)))
    }
}
