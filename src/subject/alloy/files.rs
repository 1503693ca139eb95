//! Reading the CIF files and the tables that users have their alloys in.

use std::io::Read;
use std::path::Path;

use base::notation::decode::{Decoded, decode};
use physics::alloy::{Edge, LARGEST_CIF, LARGEST_SHEET, Sheet, SheetOptions, Structure};

use super::{AlloyOptions, Lattice, workbook};
use crate::platform::files;

fn has_extension(path: &Path, wanted: &[&str]) -> bool {
    path.extension().is_some_and(|own| wanted.iter().any(|wanted| own.eq_ignore_ascii_case(wanted)))
}

pub(crate) fn is_cif_file(path: &Path) -> bool {
    has_extension(path, &["cif"])
}

/// An `.xls` counts too, so that the user hears how to convert it.
pub(crate) fn is_table_file(path: &Path) -> bool {
    has_extension(path, &["csv", "tsv", "xlsx", "xlsm", "xls", "ods"])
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
pub(crate) fn read_cif<T>(
    path: &Path,
    pick: impl Fn(&str) -> Result<T, String>,
) -> Result<T, String> {
    let found = text_of(&read_bytes(path, LARGEST_CIF)?).and_then(|decoded| pick(&decoded.text));
    found.map_err(|fault| format!("{} {fault}", path.display()))
}

pub(crate) fn read_table(path: &Path, options: &SheetOptions) -> Result<Sheet, String> {
    let bytes = read_bytes(path, LARGEST_SHEET)?;
    let sheet = if workbook::is_workbook(&bytes) {
        workbook::read(&bytes, options)
    } else if bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        Err("is a workbook of the old kind, or has a password; save it as .xlsx with no password"
            .to_owned())
    } else {
        text_of(&bytes).and_then(|Decoded { text, code_page }| {
            let mut sheet = Sheet::from_text(&text, options).map_err(|error| error.to_string())?;
            sheet.warnings.extend(
                code_page.map(|name| format!("The table is not UTF-8, and was read as {name}.")),
            );
            Ok(sheet)
        })
    };
    sheet.map_err(|fault| format!("{} {fault}", path.display()))
}

/// Whether the file can be read at all, and is within the limit.
pub(crate) fn check_table(path: &Path) -> Result<(), String> {
    read_bytes(path, LARGEST_SHEET).map(drop)
}

fn text_of(bytes: &[u8]) -> Result<Decoded, String> {
    let decoded = decode(bytes);
    if decoded.text.trim_end_matches('\0').contains('\0') {
        return Err(
            "has zero bytes in it, so it is not text in a known encoding; save it as UTF-8"
                .to_owned(),
        );
    }
    Ok(decoded)
}

impl AlloyOptions {
    /// Takes the phases of a CIF file. What is not given stays. Returns a sentence on each.
    pub fn take_phases(
        &mut self,
        parent: Option<Edge>,
        martensite: Option<&Structure>,
    ) -> Vec<String> {
        let old = self.lattice;
        let lattice = Lattice {
            parent: parent.or(old.parent),
            cell: martensite.map(|found| found.cell).or(old.cell),
            ..Lattice::of(old.preset)
        };
        let name =
            martensite.map_or(self.name.clone(), |found| found.name.clone().unwrap_or_default());
        self.choose(lattice, &name);
        let of_parent =
            parent.map(|edge| format!("The austenite is taken from the file: a₀ = {edge} Å."));
        let of_martensite = martensite.map(|found| {
            format!("The martensite is taken from the file: {}.", found.cell.in_words().join(", "))
        });
        of_parent.into_iter().chain(of_martensite).collect()
    }
}
