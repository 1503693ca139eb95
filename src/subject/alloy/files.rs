//! Reading the CIF files and the tables that users have their alloys in.

use std::io::Read;
use std::path::{Path, PathBuf};

use base::notation::decode::{Decoded, decode};
use base::notation::format;
use physics::alloy::{
    CifError, Edge, MAX_CIF_BYTES, MAX_SHEET_BYTES, Sheet, SheetError, SheetOptions, Structure,
};
use serde::{Deserialize, Serialize};

use super::workbook::{self, MAX_ODS_CELLS, MAX_UNPACKED_BYTES};
use super::{AlloyOptions, Lattice};
use crate::platform::files;

#[derive(Clone, Debug, Serialize, Deserialize, thiserror::Error)]
#[error("{} {fault}", path.display())]
pub(crate) struct AlloyFileError {
    path: PathBuf,
    fault: Fault,
}

/// What is wrong with a file. Each message is the end of a sentence about the file.
#[derive(Clone, Debug, Serialize, Deserialize, thiserror::Error)]
pub(super) enum Fault {
    /// The system's own message on why the file cannot be read.
    #[error("cannot be read: {0}")]
    Unreadable(String),
    #[error("is larger than the limit of {} MB", limit >> 20)]
    TooLarge { limit: u64 },
    #[error("has zero bytes in it, so it is not text in a known encoding; save it as UTF-8")]
    NotText,
    #[error("is a workbook of the old kind, or has a password; save it as .xlsx with no password")]
    OldWorkbook,
    /// The message of the library that reads workbooks.
    #[error("cannot be read as a workbook: {0}")]
    DamagedWorkbook(String),
    #[error("cannot be read as a workbook: unpacked, it passes the limit of {} MB; save it as CSV", MAX_UNPACKED_BYTES >> 20)]
    TooLargeUnpacked,
    #[error(
        "cannot be read as a workbook: it passes the limit of {} cells; save it as XLSX or CSV",
        format::count(MAX_ODS_CELLS)
    )]
    TooManyCells,
    #[error("passes the limit of {} MB of text", MAX_SHEET_BYTES >> 20)]
    TooMuchText,
    #[error("has its cells out of order; save it again")]
    CellsOutOfOrder,
    #[error(transparent)]
    Sheet(#[from] SheetError),
    #[error(transparent)]
    Cif(#[from] CifError),
}

/// The first bytes of an `.xls` file, and of any workbook that has a password.
const OLD_WORKBOOK_START: &[u8] = b"\xd0\xcf\x11\xe0";

fn has_extension(path: &Path, wanted: &[&str]) -> bool {
    path.extension().is_some_and(|own| wanted.iter().any(|wanted| own.eq_ignore_ascii_case(wanted)))
}

pub(crate) fn is_cif_file(path: &Path) -> bool {
    has_extension(path, &["cif"])
}

/// Whether the name is that of a table. An `.xls` counts too, so that the user hears how to convert it.
pub(crate) fn is_table_file(path: &Path) -> bool {
    has_extension(path, &["csv", "tsv", "xlsx", "xlsm", "xls", "ods"])
}

/// What `parse` makes of a file that has at most `limit` bytes.
fn read<T>(
    path: &Path,
    limit: u64,
    parse: impl FnOnce(&[u8]) -> Result<T, Fault>,
) -> Result<T, AlloyFileError> {
    let mut bytes = Vec::new();
    let length = files::open(path).and_then(|(file, stated)| {
        bytes.reserve(stated.min(limit) as usize + 1);
        file.take(limit + 1).read_to_end(&mut bytes)
    });
    let parsed = match length {
        Err(error) => Err(Fault::Unreadable(error.to_string())),
        Ok(length) if length as u64 > limit => Err(Fault::TooLarge { limit }),
        Ok(_) => parse(&bytes),
    };
    parsed.map_err(|fault| AlloyFileError { path: path.to_owned(), fault })
}

/// What `pick` finds in the text of a CIF file.
pub(crate) fn read_cif<T>(
    path: &Path,
    pick: impl Fn(&str) -> Result<T, CifError>,
) -> Result<T, AlloyFileError> {
    read(path, MAX_CIF_BYTES, |bytes| Ok(pick(&text_of(bytes)?.text)?))
}

pub(crate) fn read_table(path: &Path, options: &SheetOptions) -> Result<Sheet, AlloyFileError> {
    read(path, MAX_SHEET_BYTES, |bytes| {
        if workbook::is_workbook(bytes) {
            return workbook::read(bytes, options);
        }
        if bytes.starts_with(OLD_WORKBOOK_START) {
            return Err(Fault::OldWorkbook);
        }
        let Decoded { text, code_page } = text_of(bytes)?;
        let mut sheet = Sheet::from_text(&text, options)?;
        if let Some(name) = code_page {
            sheet.warnings.push(format!("The table is not UTF-8, and was read as {name}."));
        }
        Ok(sheet)
    })
}

/// Whether the file can be read at all, and is within the limit.
pub(crate) fn check_table(path: &Path) -> Result<(), AlloyFileError> {
    read(path, MAX_SHEET_BYTES, |_| Ok(()))
}

fn text_of(bytes: &[u8]) -> Result<Decoded, Fault> {
    let decoded = decode(bytes);
    let has_zeros = decoded.text.trim_end_matches('\0').contains('\0');
    if has_zeros { Err(Fault::NotText) } else { Ok(decoded) }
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
        let mut sentences = Vec::new();
        if let Some(edge) = parent {
            sentences.push(format!("The austenite is taken from the file: a₀ = {edge} Å."));
        }
        if let Some(found) = martensite {
            let cell = found.cell.in_words().join(", ");
            sentences.push(format!("The martensite is taken from the file: {cell}."));
        }
        sentences
    }
}
