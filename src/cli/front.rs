//! The command `front`.

use std::path::Path;

use base::notation::Choice;
use physics::solve::FrontStatus;

use super::output::Output;
use super::progress::Progress;
use super::report::aligned;
use super::{Failure, UsageError};
use crate::export::{ExportKind, extension};
use crate::platform::terminal;
use crate::settings::Settings;
use crate::subject::alloy::front::views::spacing;
use crate::subject::alloy::front::{
    constants_in_words, front_readings, front_warnings, spacing_readings, tables,
};
use crate::subject::{Format, Results};

pub(super) fn run(settings: &Settings, as_json: bool, out: Option<&Path>) -> Result<(), Failure> {
    let alloy = settings.options.alloy.analyse().map_err(Failure::bad_input)?;
    if alloy.twins().is_empty() {
        return Err(UsageError::NoTwins.into());
    }
    let table = match out.map(|out| extension(out).unwrap_or_default()).as_deref() {
        _ if as_json => Some(tables::JSON),
        Some("json") => Some(tables::JSON),
        Some("vtu") => Some(tables::MESH),
        Some(_) => Some(tables::CSV),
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
            Output::Standard.write(report(settings, &results)).map(|()| results)?
        }
    };
    judge(settings, &results, table != Some(tables::MESH))
}

fn report(settings: &Settings, results: &Results) -> String {
    let (scene, front) = (settings.scene(results, Format::default()), results.front.front());
    let status = front.map(|front| ("Status", front.status.word().to_owned()));
    let rows = status
        .into_iter()
        .chain(front.into_iter().flat_map(front_readings))
        .chain(spacing_readings(&scene));
    format!(
        "{}\n{}{}\n",
        (spacing::VIEW.given)(&scene).join("; "),
        aligned(rows),
        constants_in_words(&scene)
    )
}

/// A stall is a failure. Any other status is a result, with a warning.
pub(super) fn judge(
    settings: &Settings,
    results: &Results,
    with_spacing: bool,
) -> Result<(), Failure> {
    let warnings = front_warnings(&settings.scene(results, Format::default()), with_spacing);
    if results.front.front().is_some_and(|front| front.status == FrontStatus::Stalled) {
        return Err(Failure::Other(warnings.join(" ")));
    }
    warnings.iter().for_each(terminal::warn);
    Ok(())
}
