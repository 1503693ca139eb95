//! Reading the CIF files and the tables that users have their alloys in.

use std::io::Read;
use std::path::Path;

use super::{AlloyOptions, Lattice};
use crate::alloy::{LARGEST_CIF, LARGEST_SHEET, Structure};
use crate::notation::decode::{decode, guessed_encoding};
use crate::platform::files;

fn has_extension(path: &Path, wanted: &[&str]) -> bool {
    path.extension().is_some_and(|own| wanted.iter().any(|wanted| own.eq_ignore_ascii_case(wanted)))
}

pub(crate) fn is_cif_file(path: &Path) -> bool {
    has_extension(path, &["cif"])
}

/// Workbooks count too, so that the user hears how to convert one.
pub(crate) fn is_table_file(path: &Path) -> bool {
    has_extension(path, &["csv", "tsv", "xlsx", "xls", "ods"])
}

fn read_bytes(path: &Path, limit: u64) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    let read = files::open(path).and_then(|(file, _)| file.take(limit + 1).read_to_end(&mut bytes));
    match read.map_err(|error| format!("{} cannot be read: {error}", path.display()))? as u64
        > limit
    {
        true => Err(format!("{} is larger than the limit of {} MB", path.display(), limit >> 20)),
        false => Ok(bytes),
    }
}

/// What `pick` finds in the text of a CIF file.
pub(crate) fn read_cif<T>(path: &Path, pick: fn(&str) -> Result<T, String>) -> Result<T, String> {
    pick(&decode(&read_bytes(path, LARGEST_CIF)?))
        .map_err(|fault| format!("{} {fault}", path.display()))
}

/// The text of a table, and a warning if its encoding had to be guessed.
pub(crate) fn read_table(path: &Path) -> Result<(String, Option<String>), String> {
    let (bytes, name) = (read_bytes(path, LARGEST_SHEET)?, path.display());
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        return Err(format!(
            "{name} is a workbook; in your spreadsheet program, choose Save As and the type “CSV UTF-8”"
        ));
    }
    let warning = guessed_encoding(&bytes)
        .map(|guess| format!("{name} is not UTF-8, and was read as {guess}."));
    Ok((decode(&bytes), warning))
}

impl AlloyOptions {
    /// Takes a cubic cell for the austenite, and any other for the martensite. Returns a sentence on that.
    pub fn take_structure(&mut self, structure: &Structure) -> String {
        let Lattice { mut parent, mut cell, .. } = self.lattice;
        let mut name = self.name.clone();
        let taken = if let Some(edge) = structure.cube() {
            parent = Some(edge);
            format!("The cell is cubic, so it is taken as the austenite, with a₀ = {edge} Å.")
        } else {
            (cell, name) = (Some(structure.cell), structure.name.clone().unwrap_or_default());
            format!(
                "The cell is taken as the martensite: {}.",
                structure.cell.in_words().join(", ")
            )
        };
        self.load(Lattice { parent, cell, ..Lattice::of(self.lattice.preset) }, &name);
        taken
    }
}
