//! The command `alloy`, and what an alloy's flags do for the other commands.

use super::Failure;
use super::output::{Output, wants_json};
use crate::alloy::Alloy;
use crate::export::ExportKind;
use crate::platform::terminal;
use crate::settings::{Key, Settings, keys};
use crate::subject::Need;
use crate::subject::alloy::{Lattice, alloy_readings, tables, twin_tables};
use std::path::Path;

type Flags = [(&'static Key, String)];

fn has(flags: &Flags, wanted: &[&Key]) -> bool {
    flags.iter().any(|(key, _)| key.is_among(wanted))
}

fn analyse(settings: &Settings) -> Result<Alloy, Failure> {
    let options = &settings.options.alloy;
    let alloy = options.lattice.analyse().map_err(|error| Failure::BadInput(error.to_string()))?;
    for (flag, wanted, count) in [
        ("twin", options.twin.unwrap_or(0) as usize, alloy.twins().len()),
        ("variant", options.variant as usize, alloy.variant_count()),
    ] {
        if wanted > count {
            return Err(Failure::BadInput(format!(
                "--{flag}: there is no {flag} {wanted}, since {} has {count}",
                options.lattice.name()
            )));
        }
    }
    Ok(alloy)
}

/// `base` with the flags. Those that name an alloy or a twin also set δ and θ, unless these are given too.
pub(super) fn with_flags(base: &Settings, flags: &Flags) -> Result<Settings, Failure> {
    let base = base.with(|draft| {
        if has(flags, &[&keys::ALLOY]) {
            draft.options.alloy = Default::default();
        }
    })?;
    let settings = base.with_flags(flags)?;
    if !has(flags, &[&keys::ALLOY, &keys::PARENT, &keys::CELL, &keys::STRETCH, &keys::TWIN]) {
        return Ok(settings);
    }
    let Lattice { parent, cell, stretch, .. } = settings.options.alloy.lattice;
    if parent.is_some() != cell.is_some() && stretch.is_none() && !has(flags, &[&keys::ALLOY]) {
        return Err(Failure::BadInput(
            "--parent and --cell go together, unless --alloy gives the other".to_owned(),
        ));
    }
    with_twin(settings, flags)
}

fn with_twin(mut settings: Settings, flags: &Flags) -> Result<Settings, Failure> {
    let alloy = analyse(&settings)?;
    alloy.warnings().iter().for_each(terminal::warn);
    if !settings.view.needs(Need::Alloy) {
        let mut draft = settings.draft();
        let remark = draft.options.alloy.give_twin(&alloy, &mut draft.inputs);
        remark.map_err(Failure::BadInput)?.iter().for_each(terminal::warn);
        settings = draft.finish().map_err(|conflict| Failure::BadInput(conflict.to_string()))?;
    }
    let given = Vec::from_iter(
        flags.iter().filter(|(key, _)| key.is_among(&[&keys::DELTA, &keys::THETA])).cloned(),
    );
    Ok(settings.with_flags(&given)?)
}

pub(super) fn run(
    settings: &Settings,
    as_json: bool,
    as_csv: bool,
    out: Option<&Path>,
) -> Result<(), Failure> {
    let (alloy, is_json) = (analyse(settings)?, wants_json(as_json, out));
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
