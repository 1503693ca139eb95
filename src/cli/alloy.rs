//! The command `alloy`, and what an alloy's flags do for the other commands.

use std::path::{Path, PathBuf};

use super::Failure;
use super::output::{Output, wants_json};
use crate::alloy::{AlloyPreset, Structure};
use crate::export::ExportKind;
use crate::notation::format;
use crate::platform::{files, terminal};
use crate::settings::{Given, Key, Settings, keys};
use crate::subject::Table;
use crate::subject::alloy::files::{is_cif_file, read_cif};
use crate::subject::alloy::{Lattice, library_report, report, tables};

type Flags = [(&'static Key, String)];

fn has(flags: &Flags, wanted: &[&Key]) -> bool {
    flags.iter().any(|(key, _)| key.is_among(wanted))
}

/// `base` with the flags. Those that name an alloy or a twin also set δ and θ, unless these are given too.
pub(super) fn with_flags(base: &Settings, flags: &Flags) -> Result<Settings, Failure> {
    let flags = &with_files_read(flags)?;
    let settings = base.with_flags(flags)?;
    let Lattice { parent, cell, stretch, .. } = settings.options.alloy.lattice;
    if parent.is_some() != cell.is_some()
        && stretch.is_none()
        && has(flags, &[&keys::PARENT, &keys::CELL])
        && !has(flags, &[&keys::ALLOY])
    {
        return Err(Failure::BadInput(
            "--parent and --cell go together, unless --alloy gives the other".to_owned(),
        ));
    }
    let given = Given(flags.iter().map(|(key, _)| *key).collect());
    let (settings, warning) = settings.with_twin(&given).map_err(Failure::BadInput)?;
    warning.iter().for_each(terminal::warn);
    Ok(settings)
}

/// The flags, with the numbers of each CIF file in place of its path. The martensite's file also names the alloy.
fn with_files_read(flags: &Flags) -> Result<Vec<(&'static Key, String)>, Failure> {
    let mut read = Vec::new();
    for (key, text) in flags {
        let (path, refuse) =
            (Path::new(text), |why| Failure::BadInput(format!("--{}: {why}", key.name)));
        // A file that happens to be called “3.015” is not meant.
        let is_file =
            is_cif_file(path) || (text.contains(char::is_alphabetic) && files::is_regular(path));
        if is_file && key.is_among(&[&keys::PARENT]) {
            read.push((*key, read_cif(path, Structure::parent_in).map_err(refuse)?.to_string()));
        } else if is_file && key.is_among(&[&keys::CELL]) {
            let Structure { name, cell } =
                read_cif(path, Structure::martensite_in).map_err(refuse)?;
            read.splice(..0, name.map(|name| (&keys::ALLOY_NAME as &Key, name)));
            read.push((*key, cell.to_string()));
        } else {
            read.push((*key, text.clone()));
        }
    }
    Ok(read)
}

/// With no `table`, it prints a report.
pub(super) fn run(
    settings: &Settings,
    table: Option<Table>,
    out: Option<&Path>,
) -> Result<(), Failure> {
    let alloy = settings.options.alloy.analyse().map_err(Failure::BadInput)?;
    match table {
        None => Output::Standard.write(
            report(&settings.options.alloy, &alloy)
                .map_err(|error| Failure::BadInput(error.to_string()))?,
        ),
        Some(table) => Output::export(ExportKind::Table(table), settings, out).map(drop),
    }
}

pub(super) fn search(query: &str) -> Result<(), Failure> {
    match &AlloyPreset::search(query)[..] {
        [] => Err(Failure::BadInput(format!(
            "--search: no alloy of the library has all the elements of “{query:.40}”"
        ))),
        found => Output::Standard.write(library_report(found)),
    }
}

pub(super) fn table(
    settings: &Settings,
    file: PathBuf,
    as_json: bool,
    out: Option<&Path>,
) -> Result<(), Failure> {
    if is_cif_file(&file) {
        return Err(Failure::BadInput(format!(
            "{} is a CIF file; give it to --cell or --parent",
            file.display()
        )));
    }
    let own = &settings.options.alloy;
    if own.lattice != Lattice::default() || own.load.measured != Default::default() {
        terminal::warn(
            "Each row of the table has its own numbers, so the alloy of the flags is not used.",
        );
    }
    let settings = settings.with(|draft| draft.options.alloy.table = Some(file))?;
    let kind =
        ExportKind::Table(if wants_json(as_json, out) { tables::MANY_JSON } else { tables::MANY });
    if let Some(table) = Output::export(kind, &settings, out)?.alloy_table() {
        table.sheet.warnings.iter().for_each(terminal::warn);
        let flagged = table.findings.iter().filter(|row| !row.warning.is_empty()).count();
        if flagged > 0 {
            let [flagged, all] = [flagged, table.findings.len()].map(format::count);
            terminal::warn(format_args!(
                "{flagged} of {all} rows have something in the column “warning”."
            ));
        }
    }
    Ok(())
}
