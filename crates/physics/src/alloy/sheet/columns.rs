//! Which column of a table holds what, and in which unit.

use base::notation::Choice;
use base::notation::dimension::{HEAT_PER_MASS, TypedUnit};
use serde::{Deserialize, Serialize};

use super::error::{MissingColumn, QuotedColumn, SheetError};
use super::heading::Heading;
use super::role::{ColumnNames, Role, TEMPERATURES};

/// What one column was taken as.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ColumnUse {
    pub heading: String,
    pub role: Role,
    /// The unit of a bare number in the column, if its numbers have one.
    pub unit: Option<String>,
    /// Whether the heading names no unit, so that the usual one is taken.
    pub is_assumed: bool,
}

impl std::fmt::Display for ColumnUse {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "“{:.40}” is {}", self.heading, self.role.label())?;
        match self.unit.as_deref() {
            Some("°") => f.write_str(" in degrees"),
            Some(unit) if self.is_assumed => write!(f, " in {unit} (assumed)"),
            Some(unit) => write!(f, " in {unit}"),
            None => Ok(()),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Column {
    pub role: Role,
    pub index: usize,
    pub unit: Option<&'static TypedUnit>,
}

pub(super) struct Columns {
    taken: Vec<Column>,
    /// Sentences on columns that are left out, or were chosen among several.
    pub warnings: Vec<String>,
}

/// A row that may be the header, while its columns are being given their roles.
struct Header<'a> {
    texts: &'a [String],
    headings: Vec<Heading>,
    /// The roles that are decided, each with its column. A role has no column if the user has said
    /// so.
    roles: Vec<(Role, Option<usize>)>,
    warnings: Vec<String>,
}

/// How well a heading suits a role. The least is the best, and earlier fields count for more.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Fit {
    has_bad_unit: bool,
    rank: usize,
    is_per_mass: bool,
}

impl Columns {
    /// Gives each column of a header its role. `units` are the cells of a row of units, if there is
    /// one.
    pub fn find(texts: &[String], units: &[&str], names: &ColumnNames) -> Result<Self, SheetError> {
        let heading = |(index, text): (usize, &String)| {
            Heading::read(&format!("{text:.200}"), units.get(index).unwrap_or(&""))
        };
        let headings = texts.iter().enumerate().map(heading).collect();
        let mut header = Header { texts, headings, roles: Vec::new(), warnings: Vec::new() };
        for (role, wanted) in &names.0 {
            header.roles.push((*role, header.find_heading(wanted)?));
        }
        let doubts: Vec<_> = Role::ALL.iter().map(|&role| header.recognise(role)).collect();
        if header.index(Role::Parent).is_none() {
            return Err(SheetError::Lacks(MissingColumn::Parent));
        }
        if header.index(Role::A).or(header.index(Role::Cell)).is_none() {
            return Err(SheetError::Lacks(MissingColumn::Martensite));
        }
        doubts.into_iter().collect::<Result<(), _>>()?;
        header.check_unused()?;
        let taken = header.take_columns()?;
        Ok(Self { taken, warnings: header.warnings })
    }

    pub fn all(&self) -> &[Column] {
        &self.taken
    }

    pub fn get(&self, role: Role) -> Option<Column> {
        self.taken.iter().copied().find(|column| column.role == role)
    }

    /// The unit that a role takes from its group. The martensite's edges share the first unit that
    /// one of them names, and so do the temperatures.
    pub fn shared_unit(&self, role: Role) -> Option<&'static TypedUnit> {
        let groups = [&[Role::A, Role::B, Role::C][..], &TEMPERATURES];
        let group = groups.into_iter().find(|group| group.contains(&role))?;
        group.iter().find_map(|&other| self.get(other)?.unit)
    }

    /// What each column was taken as, in the order of the table.
    pub fn uses(&self, header: &[String]) -> Vec<ColumnUse> {
        let mut taken = self.taken.clone();
        taken.sort_by_key(|column| column.index);
        let use_of = |Column { role, index, unit }| {
            let shared = self.shared_unit(role).map(|unit| unit.symbol);
            let usual = shared.or(role.dimensions().first().map(|own| own.symbol));
            ColumnUse {
                heading: header[index].trim().replace(char::is_control, " "),
                role,
                unit: unit.map(|unit| unit.symbol).or(usual).map(String::from),
                is_assumed: unit.is_none() && usual.is_some(),
            }
        };
        taken.into_iter().map(use_of).collect()
    }
}

impl Header<'_> {
    fn index(&self, role: Role) -> Option<usize> {
        let &(_, index) = self.roles.iter().find(|(own, _)| *own == role)?;
        index
    }

    fn is_decided(&self, role: Role) -> bool {
        self.roles.iter().any(|(own, _)| *own == role)
    }

    fn unused(&self) -> impl Iterator<Item = usize> {
        (0..self.texts.len()).filter(|&index| self.roles.iter().all(|(_, own)| *own != Some(index)))
    }

    fn quoted(&self, index: usize) -> QuotedColumn {
        QuotedColumn { index, heading: format!("{:.60}", self.texts[index].trim()) }
    }

    fn find_heading(&self, wanted: &str) -> Result<Option<usize>, SheetError> {
        let exact = self.texts.iter().position(|text| text.trim() == wanted);
        let in_any_case = |text: &String| text.trim().to_lowercase() == wanted.to_lowercase();
        match exact.or(self.texts.iter().position(in_any_case)) {
            None if !wanted.eq_ignore_ascii_case("none") => {
                Err(SheetError::Lacks(MissingColumn::Named(wanted.to_owned())))
            }
            index => Ok(index),
        }
    }

    /// Gives a role the column that names it best. It fails if the lattice could be read in two ways.
    fn recognise(&mut self, role: Role) -> Result<(), SheetError> {
        if self.is_decided(role) {
            return Ok(());
        }
        // A column of boron or carbon is no edge, unless the table writes a in capitals too.
        let has_capitals = self.index(Role::A).is_some_and(|index| self.texts[index].trim() == "A");
        let ranked = |index: usize| {
            let heading = &self.headings[index];
            if heading.is_element && !has_capitals {
                return None;
            }
            // A heat per volume needs no density.
            let unit = heading.unit(role);
            let is_per_mass =
                matches!(unit, Ok(Some(unit)) if HEAT_PER_MASS.unit(unit.symbol).is_some());
            let fit =
                Fit { has_bad_unit: unit.is_err(), rank: heading.names(role)?.rank, is_per_mass };
            Some((fit, index))
        };
        let mut fitting: Vec<_> = self.unused().filter_map(ranked).collect();
        fitting.sort_unstable();
        self.roles.extend(fitting.first().map(|&(_, index)| (role, Some(index))));
        let [(fit, first), (next_fit, second), ..] = fitting[..] else { return Ok(()) };
        if fit != next_fit || matches!(role, Role::Name | Role::Reference) {
            return Ok(());
        }
        let [first, second] = [first, second].map(|index| self.quoted(index));
        if role.is_of_lattice() {
            return Err(SheetError::TwoColumns { first, second, role });
        }
        let label = role.label();
        self.warnings.push(format!(
            "The table has both {first} and {second} for {label}, and the first is used."
        ));
        Ok(())
    }

    /// Names each column that may hold what no other does. A missing edge or angle would make every
    /// result wrong, so then the table is refused.
    fn check_unused(&mut self) -> Result<(), SheetError> {
        let has_angle = Role::ALL.iter().any(|&role| role.is_angle() && self.is_decided(role));
        let is_open = |role: &&Role| match role {
            _ if self.is_decided(**role) => false,
            _ if role.is_of_lattice() && self.index(Role::Cell).is_some() => false,
            Role::B | Role::RatioOfB => {
                !self.is_decided(Role::B) && !self.is_decided(Role::RatioOfB)
            }
            Role::C | Role::Ratio => !self.is_decided(Role::C) && !self.is_decided(Role::Ratio),
            _ => true,
        };
        let mut warnings = Vec::new();
        let is_uncertainty = |&index: &usize| {
            let words = ["err", "error", "σ", "sd", "std", "esd", "uncertainty"];
            self.headings[index].has_word(&words) || self.texts[index].contains('±')
        };
        if let Some(index) = self.unused().find(is_uncertainty) {
            let column = self.quoted(index);
            warnings.push(format!("Columns such as {column} are not used. Give an uncertainty in its number's cell, as in 2.889(3)."));
        }
        for index in self.unused().filter(|index| !is_uncertainty(index)) {
            let column = self.quoted(index);
            if self.headings[index].has_word(&["unit", "units"]) {
                warnings.push(format!(
                    "{column} is not used. Give a unit in its heading or in its number's cell."
                ));
            }
            let mut open = Role::ALL.iter().filter(is_open);
            let Some(&role) = open.find(|&&role| self.headings[index].resembles(role)) else {
                continue;
            };
            let is_further_angle = role.is_angle() && has_angle;
            if role.is_of_lattice() && !is_further_angle {
                return Err(SheetError::DoubtfulColumn { column, role });
            }
            let flag = role.flag(&column.heading);
            warnings.push(format!("{column} is not used. If it is {}, give {flag}.", role.label()));
        }
        self.warnings.extend(warnings);
        Ok(())
    }

    /// The columns that have a role, with their units. A column in an unknown unit is left out. If
    /// the lattice needs it, the table is refused.
    fn take_columns(&mut self) -> Result<Vec<Column>, SheetError> {
        let mut taken = Vec::new();
        for &(role, index) in &self.roles {
            let Some(index) = index else { continue };
            match self.headings[index].unit(role) {
                Ok(unit) => taken.push(Column { role, index, unit }),
                Err(fault) if role.is_of_lattice() => {
                    return Err(SheetError::Unit { column: self.quoted(index), role, fault });
                }
                Err(fault) => self.warnings.push(format!(
                    "{} has {fault}, so it is not used. The known units are {}.",
                    self.quoted(index),
                    role.unit_symbols()
                )),
            }
        }
        Ok(taken)
    }
}
