//! The commands `alloy` and `front`, and what an alloy's flags do for the other commands.

use std::path::{Path, PathBuf};

use base::notation::{Choice, format};
use physics::alloy::{AlloyPreset, Phase, Structure};
use physics::solve::FrontStatus;

use super::arguments::Command;
use super::output::{Output, Progress, aligned, wants_json, warn_all};
use super::{Failure, UsageError};
use crate::export::{ExportKind, extension};
use crate::platform::{files, terminal};
use crate::settings::{Given, Key, Settings, keys};
use crate::subject::alloy::files::{is_cif_file, read_cif};
use crate::subject::alloy::front::views::spacing;
use crate::subject::alloy::front::{
    constants_in_words, front_readings, front_warnings, spacing_readings, spacing_warnings,
    tables as front_tables,
};
use crate::subject::alloy::{AlloyTable, Lattice, Measurements, library_report, report, tables};
use crate::subject::{Format, PinKind, Results, Scene, Table};

pub(super) type Flags = [(&'static Key, String)];

pub(super) fn has_flag(flags: &Flags, wanted: &[&Key]) -> bool {
    flags.iter().any(|(key, _)| key.is_among(wanted))
}

/// `base` with the flags. Those that name an alloy or a twin also set δ and θ, unless these are given too.
/// Also returns warnings.
pub(super) fn with_flags(
    base: &Settings,
    flags: &Flags,
) -> Result<(Settings, Vec<String>), Failure> {
    let (runs, flags): (Vec<_>, Vec<_>) =
        with_files_read(flags)?.into_iter().partition(|(key, _)| key.is(&keys::PINNED_RUNS));
    let flags = &flags;
    let settings = base.with_flags(flags)?;
    let Lattice { parent, cell, stretch, .. } = settings.options.alloy.lattice;
    let is_half_lattice = parent.is_some() != cell.is_some() && stretch.is_none();
    let gives_own_lattice =
        has_flag(flags, &[&keys::PARENT, &keys::CELL]) && !has_flag(flags, &[&keys::ALLOY]);
    if is_half_lattice && gives_own_lattice {
        return Err(UsageError::HalfLattice.into());
    }
    let given = Given(flags.iter().map(|(key, _)| *key).collect());
    let (mut settings, warning) = settings.with_twin(&given).map_err(Failure::Twin)?;
    // The runs come last, since they may take their δ from the twin.
    if !runs.is_empty() {
        settings = settings.with(|draft| draft.tray.unpin(PinKind::Run))?.with_flags(&runs)?;
    }
    Ok((settings, warning.into_iter().collect()))
}

/// A warning, if a table is given together with numbers of one alloy. The density serves the table too.
pub(super) fn unused_flags(command: &Command, settings: &Settings) -> Option<String> {
    let own = &settings.options.alloy;
    let measured = Measurements { density: None, ..own.load.measured };
    let has_alloy = own.lattice != Lattice::default() || measured != Measurements::default();
    (has_alloy && matches!(command, Command::Alloy { file: Some(_), .. })).then(|| {
        "Each row of the table has its own numbers, so the alloy of the flags is not used."
            .to_owned()
    })
}

/// The flags, with the numbers of each CIF file in place of its path. The martensite's file also names the alloy.
fn with_files_read(flags: &Flags) -> Result<Vec<(&'static Key, String)>, Failure> {
    let mut read = Vec::new();
    for (key, text) in flags {
        let phase =
            if key.is_among(&[&keys::PARENT]) { Phase::Austenite } else { Phase::Martensite };
        let file = if key.is_among(&[&keys::PARENT, &keys::CELL]) { cif_file(text) } else { None };
        let Some((path, named)) = file else {
            read.push((*key, text.clone()));
            continue;
        };
        let hint = format!("choose one, as in --{} \"{}#1\"", key.name, path.display());
        let found = read_cif(path, |text| Structure::of_phase(text, phase, named, &hint))
            .map_err(|error| Failure::Cif { flag: key.name, error: Box::new(error) })?;
        match found.cube {
            Some(edge) if phase == Phase::Austenite => {
                if edge.length != found.cell.values[0] {
                    let cell = found.cell.in_words().join(", ");
                    terminal::remark(format_args!(
                        "The cell {cell} is taken as a cube with a₀ = {edge} Å."
                    ));
                }
                read.push((*key, edge.to_string()));
            }
            _ => {
                if let Some(name) = found.name {
                    read.insert(0, (&keys::ALLOY_NAME as &Key, name));
                }
                read.push((*key, found.cell.to_string()));
            }
        }
    }
    Ok(read)
}

/// The file that a flag names, if it does, and the phase that follows a `#`.
fn cif_file(text: &str) -> Option<(&Path, Option<&str>)> {
    // A file that happens to be called “3.015” is not meant.
    let is_file = |text: &str| {
        is_cif_file(Path::new(text))
            || (text.contains(char::is_alphabetic) && files::is_regular(Path::new(text)))
    };
    if is_file(text) {
        return Some((Path::new(text), None));
    }
    let (path, named) = text.rsplit_once('#').filter(|(path, _)| is_file(path))?;
    Some((Path::new(path), Some(named)))
}

/// Writes a table of the alloy, or with no `table` prints a report.
pub(super) fn run(
    settings: &Settings,
    table: Option<Table>,
    out: Option<&Path>,
) -> Result<(), Failure> {
    let alloy = settings.options.alloy.analyse()?;
    match table {
        None => Output::Standard.write(report(&settings.options.alloy, &alloy)?),
        Some(table) => Output::export(ExportKind::Table(table), settings, out).map(drop),
    }
}

pub(super) fn search(query: &str) -> Result<(), Failure> {
    match &AlloyPreset::search(query)[..] {
        [] => Err(UsageError::NoSuchAlloy(query.to_owned()).into()),
        found => Output::Standard.write(library_report(found)),
    }
}

pub(super) fn run_on_table(
    settings: &Settings,
    file: PathBuf,
    as_json: bool,
    out: Option<&Path>,
) -> Result<(), Failure> {
    if is_cif_file(&file) {
        return Err(UsageError::CifAsTable(file).into());
    }
    let settings = settings.with(|draft| draft.options.alloy.table = Some(file))?;
    let kind =
        ExportKind::Table(if wants_json(as_json, out) { tables::MANY_JSON } else { tables::MANY });
    if let Some(table) = Output::export(kind, &settings, out)?.alloy_table() {
        tell_of_table(table);
    }
    Ok(())
}

/// Says which column was taken as what, and what is doubtful.
pub(super) fn tell_of_table(table: &AlloyTable) {
    terminal::remark(table.sheet.column_sentences().join("\n"));
    warn_all(&table.sheet.warnings);
    let flagged = table.findings.iter().filter(|row| !row.warning.is_empty()).count();
    if flagged > 0 {
        let [flagged, all] = [flagged, table.findings.len()].map(format::count);
        terminal::warn(format_args!(
            "{flagged} of {all} rows have something in the column “warning”."
        ));
    }
}

pub(super) fn run_front(
    settings: &Settings,
    as_json: bool,
    out: Option<&Path>,
) -> Result<(), Failure> {
    let alloy = settings.options.alloy.analyse()?;
    if alloy.twins().is_empty() {
        return Err(UsageError::NoTwins.into());
    }
    let table = match out.map(|out| extension(out).unwrap_or_default()).as_deref() {
        _ if as_json => Some(front_tables::JSON),
        Some("json") => Some(front_tables::JSON),
        Some("vtu") => Some(front_tables::MESH),
        Some(_) => Some(front_tables::CSV),
        None => None,
    };
    let results = match table {
        Some(table) => Output::export(ExportKind::Table(table), settings, out)?,
        None => {
            let results = Results::compute(
                &settings.wanted(spacing::VIEW.needs),
                Results::default(),
                &Progress::new(),
            )?;
            Output::Standard.write(front_report(settings, &results))?;
            results
        }
    };
    let warnings_of =
        if table == Some(front_tables::MESH) { front_warnings } else { spacing_warnings };
    judge_front(settings, &results, warnings_of)
}

fn front_report(settings: &Settings, results: &Results) -> String {
    let scene = settings.scene(results, Format::default());
    let mut rows = Vec::new();
    if let Some(front) = results.front.front() {
        rows.push(("Status", front.status.word().to_owned()));
        rows.extend(front_readings(front));
    }
    rows.extend(spacing_readings(&scene));
    format!(
        "{}\n{}{}\n",
        (spacing::VIEW.given)(&scene).join("; "),
        aligned(rows),
        constants_in_words(&scene)
    )
}

/// Fails if the front stalled. Any other status is a result, and its warnings are printed.
pub(super) fn judge_front(
    settings: &Settings,
    results: &Results,
    warnings_of: fn(&Scene<'_>) -> Vec<String>,
) -> Result<(), Failure> {
    let scene = settings.scene(results, Format::default());
    let warnings = warnings_of(&scene);
    if results.front.front().is_some_and(|front| front.status == FrontStatus::Stalled) {
        return Err(Failure::FrontStalled { warnings });
    }
    warn_all(&warnings);
    Ok(())
}
