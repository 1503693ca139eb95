//! What each subcommand does.

use std::path::Path;

use base::notation::Choice;
use base::watch::uncancelled;
use clap::CommandFactory;
use physics::solve::{Rival, Solution, Solver, Status};

use super::arguments::{Arguments, Command, Data};
use super::output::{Output, Progress, wants_json, warn_all};
use super::{Failure, Kept, UsageError, alloy, compose, micrograph, transform};
use crate::export::{self, ExportKind, PictureFormat};
use crate::platform::{Interrupt, terminal};
use crate::settings::{Conflict, Key, Settings, keys};
use crate::subject::alloy::front::views::{close_up, spacing};
use crate::subject::alloy::front::{front_warnings, spacing_warnings};
use crate::subject::alloy::tables as alloy_tables;
use crate::subject::alloy::views::twins;
use crate::subject::micrograph::views as picture_views;
use crate::subject::needle::tables::{self, json};
use crate::subject::needle::{ForkRequest, fork_reading, fork_verdict, parameter_line, readings};
use crate::subject::transform::views::crystal;
use crate::subject::transform::{pin_warnings, run_warnings};
use crate::subject::{Animation, Format, Need, Request, Results, Scene, Subject, View, json_bytes};

pub(super) fn run(
    command: Command,
    base: &Settings,
    mut flags: Vec<(&'static Key, String)>,
    file_warnings: Vec<String>,
) -> Result<(), Failure> {
    if let Command::Compose { files, out, format, caption } = &command {
        let kind = picture_format(out, *format)?.kind(Animation::Replay, 0);
        return compose::run(files, &flags, kind, out, *caption);
    }
    if let Some(view) = view_of(&command, base) {
        flags.push((&keys::VIEW, view.to_owned()));
    }
    let (settings, of_flags) = alloy::with_flags(base, &flags)?;
    let unused = transform::unused_flags(&settings, &flags)
        .into_iter()
        .chain(alloy::unused_flags(&command, &settings));
    let settings = settings
        .with_doubts(file_warnings.into_iter().chain(of_flags).chain(unused))
        .with_own_doubts();
    warn_all(&settings.options.doubts);
    match command {
        Command::Solve { json } => solve(&settings, json),
        Command::Study { json, out, .. } => {
            let table =
                if wants_json(json, out.as_deref()) { tables::STUDY_JSON } else { tables::STUDY };
            run_study(ExportKind::Table(table), &settings, out.as_deref())
        }
        Command::Figure { out, format, animate, frames, caption, .. } => {
            let kind = figure_kind(&settings, &out, format, animate, frames)?;
            let is_run = matches!(kind, ExportKind::Gif(Animation::Run, _));
            let settings = if is_run { transform::with_a_run(settings)? } else { settings };
            let results = Output::export(kind, &settings, Some(&out))?;
            if caption {
                let text = export::caption(&settings, &results);
                if out == Path::new("-") {
                    terminal::remark(text);
                } else {
                    Output::Standard.write(text + "\n")?;
                }
            }
            judge_view(&settings, &results)
        }
        Command::Compose { .. } => unreachable!("it has its own settings, and has been run"),
        Command::Data { name, out } => {
            let table = match name {
                Data::Profiles => tables::PROFILES,
                Data::History => tables::HISTORY,
                Data::Mesh => tables::MESH,
                Data::Curves => return write_curves(settings, out.as_deref()),
            };
            judge_needle(&Output::export(ExportKind::Table(table), &settings, out.as_deref())?)
        }
        Command::Transform { json, threads, frames, out } => {
            transform::run(settings, json, threads, frames, out.as_deref())
        }
        Command::Alloy { search: Some(query), .. } => alloy::search(&query),
        Command::Alloy { file: Some(file), json, out, .. } => {
            alloy::run_on_table(&settings, file, json, out.as_deref())
        }
        Command::Alloy { json, csv, solutions, out, .. } => {
            let table = if solutions {
                Some(alloy_tables::SOLUTIONS)
            } else if wants_json(json, out.as_deref()) {
                Some(alloy_tables::TWINS_JSON)
            } else if csv || out.is_some() {
                Some(alloy_tables::TWINS)
            } else {
                None
            };
            alloy::run(&settings, table, out.as_deref())
        }
        Command::Front { json, out } => alloy::run_front(&settings, json, out.as_deref()),
        Command::Inspect { files, json } => micrograph::inspect(&settings, &files, json),
        Command::Trace { file, json, profiles, out } => {
            micrograph::trace(settings, file, json, profiles, out.as_deref())
        }
        Command::Fit { file, json, out } => {
            let kind =
                alloy::has_flag(&flags, &[&keys::NEEDLE]).then_some(settings.parameters.needle);
            micrograph::fit(
                micrograph::settings_for_fit(settings, file, kind)?,
                json,
                out.as_deref(),
            )
        }
        Command::Settings { out } => {
            Output::export(ExportKind::Settings, &settings, out.as_deref()).map(drop)
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "needles", &mut script);
            Output::Standard.write(script)
        }
    }
}

/// The name of the view that a command needs, if that of the settings will not do.
fn view_of(command: &Command, base: &Settings) -> Option<&'static str> {
    match command {
        Command::Study { name, .. } => Some(name.word()),
        Command::Figure { name, .. } => name.map(Choice::word),
        Command::Alloy { .. } => Some(twins::VIEW.name),
        Command::Front { .. } => Some(close_up::VIEW.name),
        Command::Transform { .. } => Some(crystal::VIEW.name),
        Command::Trace { .. } => Some(picture_views::trace::VIEW.name),
        Command::Fit { .. } => Some(picture_views::overlay::VIEW.name),
        Command::Data { name: Data::Curves, .. } => None,
        // A view from a settings file must not stand in the way of a command that draws none.
        Command::Solve { .. } | Command::Data { .. }
            if base.view.restriction.is_some() || base.view.subject() != Subject::Needle =>
        {
            Some(View::default().name)
        }
        Command::Solve { .. }
        | Command::Data { .. }
        | Command::Compose { .. }
        | Command::Inspect { .. }
        | Command::Settings { .. }
        | Command::Completions { .. } => None,
    }
}

/// Writes what **Export data…** first offers for the view.
fn write_curves(settings: Settings, out: Option<&Path>) -> Result<(), Failure> {
    let view = settings.view;
    let Some(&table) = view.tables.iter().find(|table| table.extension == "csv") else {
        return Err(UsageError::NoCurves { view: view.name }.into());
    };
    let settings =
        if view.needs(Need::Crystal) { transform::with_a_run(settings)? } else { settings };
    judge_view(&settings, &Output::export(ExportKind::Table(table), &settings, out)?)
}

/// Prints the warnings of whatever was computed for a view, and fails if any of it failed.
pub(super) fn judge_view(settings: &Settings, results: &Results) -> Result<(), Failure> {
    judge_study(results)?;
    if let Some(shown) = &results.transform.snapshot {
        if let Some(message) = shown.failure.clone() {
            return Err(Failure::RunEndedEarly { message });
        }
        warn_all(run_warnings(shown.lag, shown.plate, &shown.request.setup));
        warn_all(pin_warnings(&settings.scene(results, Format::default())));
    }
    if let Some(log) = &results.transform.log {
        warn_all(log.warnings());
    }
    if settings.options.alloy.table.is_some()
        && let Some(table) = results.alloy_table()
    {
        alloy::tell_of_table(table);
    }
    micrograph::judge(results)?;
    let warnings_of =
        if settings.view == spacing::VIEW { spacing_warnings } else { front_warnings };
    alloy::judge_front(settings, results, warnings_of)?;
    if settings.view.shows_crystal() { judge_needle(results) } else { Ok(()) }
}

fn solve(settings: &Settings, as_json: bool) -> Result<(), Failure> {
    let parameters = &settings.parameters;
    let solved = Solver::default().solve(parameters, &Progress::new());
    let solution = uncancelled(solved).solution;
    let rival = uncancelled(Rival::of(&solution, &()));
    let units = &settings.options.units;
    let forks =
        ForkRequest::new(parameters, units).map(|request| request.answer(None, &())).transpose()?;
    let fork_limit = forks.and_then(|trials| trials.greatest_twin_energy(units));
    // The alloy's analysis is all that it needs.
    let results = Results::compute(&settings.wanted(&[]), Results::default(), &())?;
    let scene = settings.scene(&results, Format::default());
    Output::Standard.write(if as_json {
        json_bytes(json::solution(&scene, &solution, rival, fork_limit))?
    } else {
        summary(&scene, &solution, rival, fork_limit).into_bytes()
    })?;
    judge(&solution)
}

fn picture_format(out: &Path, given: Option<PictureFormat>) -> Result<PictureFormat, UsageError> {
    let usual = (out == Path::new("-")).then_some(PictureFormat::Svg);
    given
        .or(PictureFormat::of(out))
        .or(usual)
        .ok_or_else(|| UsageError::UnknownFormat(out.to_owned()))
}

/// The kind of file that the arguments of `figure` ask for.
fn figure_kind(
    settings: &Settings,
    out: &Path,
    format: Option<PictureFormat>,
    wanted: Option<Animation>,
    frames: u32,
) -> Result<ExportKind, Failure> {
    let format = picture_format(out, format)?;
    if wanted.is_some() && format != PictureFormat::Gif {
        return Err(UsageError::NotGif.into());
    }
    let possible = Animation::of(settings.view);
    let animation = wanted.or(possible.first().copied()).unwrap_or(Animation::Replay);
    if format == PictureFormat::Gif {
        if possible.is_empty() {
            let views = View::ALL.iter().filter(|view| !Animation::of(**view).is_empty());
            let animated = views.map(|view| view.name).collect();
            return Err(UsageError::StillView { animated }.into());
        } else if !possible.contains(&animation) {
            let possible = possible.iter().map(|animation| animation.word()).collect();
            return Err(UsageError::WrongAnimation { view: settings.view.name, possible }.into());
        }
        if let Some(study) = animation.study() {
            let range = settings.options.needle.sweep.resolve(study, &settings.parameters);
            range.map_err(Conflict::from)?;
        }
    }
    Ok(format.kind(animation, frames))
}

/// Like [`Output::export`], but a signal keeps the points that are finished.
fn run_study(kind: ExportKind, settings: &Settings, out: Option<&Path>) -> Result<(), Failure> {
    let output = Output::new(out, kind)?;
    let interrupt = Interrupt::catch().map_err(Failure::CatchSignals)?;
    let results =
        kind.compute(settings, output.path(), Results::default(), &Progress::until(&interrupt))?;
    let unfinished = results.needle.findings.as_ref().filter(|findings| !findings.is_complete());
    let Some((findings, code)) = unfinished.zip(interrupt.exit_code()) else {
        output.write(kind.write(settings, output.path(), &results, &())?)?;
        return judge_study(&results);
    };
    let count = findings.solutions().count();
    let total = findings.plan.cases().count();
    if count == 0 {
        return Err(Failure::Interrupted { code, kept: Kept::NoPoints { total } });
    }
    let output = output.for_partial();
    output.write(kind.write(settings, output.path(), &results, &())?)?;
    warn_all(findings.warning());
    Err(Failure::Interrupted { code, kept: Kept::Points { count, total, output } })
}

fn judge_study(results: &Results) -> Result<(), Failure> {
    let Some(findings) = &results.needle.findings else { return Ok(()) };
    warn_all(findings.warning());
    findings.failure().map_or(Ok(()), |error| Err(error.into()))
}

fn judge_needle(results: &Results) -> Result<(), Failure> {
    let solution = results.needle.optimum.as_ref().and_then(|needle| needle.solution);
    solution.map_or(Ok(()), |solution| judge(&solution))
}

/// Fails if the optimiser stalled. Any other caveat is printed as a warning.
fn judge(solution: &Solution) -> Result<(), Failure> {
    let Some(caveat) = solution.caveat() else { return Ok(()) };
    if solution.status == Status::Stalled {
        return Err(Failure::NeedleStalled(Box::new(*solution)));
    }
    terminal::warn(caveat);
    Ok(())
}

/// The report of `solve`. `fork_limit` is the twin-boundary energy below which a fork pays.
fn summary(
    scene: &Scene<'_>,
    solution: &Solution,
    rival: Option<Rival>,
    fork_limit: Option<f64>,
) -> String {
    let units = &scene.options.units;
    let status = solution.status.word();
    let aside =
        if solution.is_converged() { "" } else { " (the numbers are those of the last iterate)" };
    let mut lines = vec![parameter_line(&solution.parameters, units)];
    lines.extend(View::default().origin(scene));
    lines.push(format!("{:<22}{status}{aside}", "Status"));
    if solution.parameters.needle != solution.needle {
        lines.push(format!("{:<22}{}", "Needle", solution.needle.word()));
    }
    let mut readings = readings(solution, units);
    if fork_limit.is_some() {
        let last_elastic = readings.iter().rposition(|reading| reading.rests_on_constants);
        readings.insert(last_elastic.map_or(0, |last| last + 1), fork_reading(fork_limit));
    }
    for reading in readings {
        let name = format!("{} {}", reading.name, reading.symbol);
        let error = reading.error.map_or_else(String::new, |error| format!("  {error}"));
        let is_example = reading.rests_on_constants && scene.options.has_example_needle();
        let example = if is_example { "  (example)" } else { "" };
        lines.push(format!("{name:<22}{}{error}{example}", reading.value));
    }
    lines.extend(fork_limit.and_then(|limit| fork_verdict(limit, units)));
    lines.extend(
        rival.map(|rival| format!("{} Try --needle {}.", rival.sentence(), rival.needle.word())),
    );
    lines.join("\n") + "\n"
}
