//! The command `alloy`, and what an alloy's flags do for the other commands.

use super::Failure;
use super::output::{Output, wants_json};
use crate::alloy::Alloy;
use crate::export::ExportKind;
use crate::platform::terminal;
use crate::settings::{Key, Settings, TWIN_KEYS, keys};

use crate::subject::alloy::{Lattice, alloy_readings, tables, twin_tables};
use std::path::Path;

type Flags = [(&'static Key, String)];

fn has(flags: &Flags, wanted: &[&Key]) -> bool {
    flags.iter().any(|(key, _)| key.is_among(wanted))
}

/// `base` with the flags. Those that name an alloy or a twin also set δ and θ, unless these are given too.
pub(super) fn with_flags(base: &Settings, flags: &Flags) -> Result<Settings, Failure> {
    let base = base.with(|draft| {
        if has(flags, &[&keys::ALLOY]) {
            draft.options.alloy = Default::default();
        }
    })?;
    let settings = base.with_flags(flags)?;
    if !has(flags, &TWIN_KEYS) {
        return Ok(settings);
    }
    let Lattice { parent, cell, stretch, .. } = settings.options.alloy.lattice;
    if parent.is_some() != cell.is_some() && stretch.is_none() && !has(flags, &[&keys::ALLOY]) {
        return Err(Failure::BadInput(
            "--parent and --cell go together, unless --alloy gives the other".to_owned(),
        ));
    }
    let (settings, warning) =
        settings.with_twin(|key| has(flags, &[key])).map_err(Failure::BadInput)?;
    warning.iter().for_each(terminal::warn);
    Ok(settings)
}

pub(super) fn run(
    settings: &Settings,
    as_json: bool,
    as_csv: bool,
    out: Option<&Path>,
) -> Result<(), Failure> {
    let alloy = settings.options.alloy.analyse().map_err(Failure::BadInput)?;
    let is_json = wants_json(as_json, out);
    if !(is_json || as_csv || out.is_some()) {
        return Output::Standard.write(report(&alloy));
    }
    let table = if is_json { tables::TWINS_JSON } else { tables::TWINS };
    Output::export(ExportKind::Table(table), settings, out).map(drop)
}

fn report(alloy: &Alloy) -> String {
    let (readings, meaning) = alloy_readings(alloy, None);
    let mut lines =
        Vec::from_iter(readings.into_iter().map(|(name, value)| format!("{name:<22}{value}")));
    if let Some(edges) = alloy.edges {
        let vectors = <[[f64; 3]; 3]>::from(edges).map(|[u, v, w]| format!("[{u} {v} {w}]"));
        lines.push(format!("{:<22}{}", "a, b and c come from", vectors.join(", ")));
    }
    lines.push(meaning.to_owned());
    for table in twin_tables(alloy) {
        let width =
            |column: usize| table.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
        let padded = |(column, text): (usize, &String)| format!("{text:<0$}", width(column) + 2);
        let line = |row: &Vec<String>| row.iter().enumerate().map(padded).collect::<String>();
        lines.push(String::new());
        lines.extend(table.iter().map(|row| line(row).trim_end().to_owned()));
    }
    lines.join("\n") + "\n"
}
