//! What each subcommand does.

use std::path::Path;

use super::arguments::{Arguments, Command, Data};
use super::output::Output;
use super::progress::Progress;
use super::{Failure, micrograph, report};
use crate::export::{Animation, ExportError, PictureFormat, Product, Watched, extension, json};
use crate::figure::{self, Content, ViewKind};
use crate::notation::Choice;
use crate::platform::{Interrupt, terminal};
use crate::settings::{Conflict, FlagError, Key, Settings};
use crate::solve::{Rival, Solution, Solver, Status, Unobserved, uncancelled};

pub(super) fn run(
    command: Command,
    base: &Settings,
    mut flags: Vec<(&'static Key, String)>,
) -> Result<(), Failure> {
    let view = match &command {
        Command::Study { name, .. } => Some(name.word()),
        Command::Figure { name, .. } => name.map(Choice::word),
        // A view from a settings file must not stand in the way of a command that draws none.
        Command::Solve { .. } | Command::Data { .. } | Command::Fit { .. }
            if base.view.kind.demand().is_some() =>
        {
            Some(ViewKind::Needle.word())
        }
        _ => None,
    };
    flags.extend(view.map(|view| (Key::named("view"), view.to_owned())));
    let settings = base.with_flags(&flags)?;
    match command {
        Command::Solve { json } => solve(&settings, json),
        Command::Study { json, out, .. } => {
            let is_json =
                json || out.as_deref().and_then(extension).is_some_and(|typed| typed == "json");
            let product = if is_json { Product::StudyJson } else { Product::Study };
            study(product, &settings, out.as_deref())
        }
        Command::Figure { out, format, animate, frames, caption, .. } => {
            let content =
                write(picture(&settings, &out, format, animate, frames)?, &settings, Some(&out))?;
            if caption {
                let text = figure::caption(&settings.view, &settings.parameters, &content);
                match out == Path::new("-") {
                    true => terminal::remark(text),
                    false => Output::Standard.write(text + "\n")?,
                }
            }
            judge_study(&content)?;
            micrograph::judge(&content)?;
            judge_needle(&content, settings.view.kind.shows_crystal())
        }
        Command::Data { name, out } => {
            let product = match name {
                Data::Profiles => Product::Profiles,
                Data::History => Product::History,
                Data::Mesh => Product::Mesh,
            };
            judge_needle(&write(product, &settings, out.as_deref())?, true)
        }
        Command::Inspect { file, json } => micrograph::inspect(&settings, file, json),
        Command::Fit { file, json, out } => {
            let is_given = |name| flags.iter().any(|(key, _)| key.name == name);
            micrograph::fit(
                micrograph::to_fit(settings, file, is_given("needle"))?,
                json,
                out.as_deref(),
            )
        }
        Command::Settings { out } => write(Product::Settings, &settings, out.as_deref()).map(drop),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::grammar(), "needles", &mut script);
            Output::Standard.write(script)
        }
    }
}

fn solve(settings: &Settings, as_json: bool) -> Result<(), Failure> {
    let parameters = &settings.parameters;
    let solved =
        Solver::default().solve(parameters, &mut Watched(&Progress::new(), parameters.level));
    let solution = uncancelled(solved).solution;
    let (rival, units) = (uncancelled(Rival::of(&solution, &mut Unobserved)), &settings.view.units);
    Output::Standard.write(if as_json {
        format!("{:#}\n", json::solution(&solution, rival, units))
    } else {
        report::summary(&solution, rival, units)
    })?;
    judge(&solution)
}

fn picture(
    settings: &Settings,
    out: &Path,
    format: Option<PictureFormat>,
    wanted: Option<Animation>,
    frames: u32,
) -> Result<Product, Failure> {
    let usual = (out == Path::new("-")).then_some(PictureFormat::Svg);
    let format = format.or(PictureFormat::of(out)).or(usual).ok_or_else(|| {
        Failure::BadInput(format!(
            "--out: {} must end in {}, or come with --format",
            out.display(),
            PictureFormat::words()
        ))
    })?;
    if wanted.is_some() && format != PictureFormat::Gif {
        return Err(Failure::BadInput("--animate: only a .gif can be animated".to_owned()));
    }
    let animation = wanted.unwrap_or(Animation::Replay);
    if format == PictureFormat::Gif {
        if !Animation::suits(settings.view.kind) {
            let message =
                "--out: only needle, pattern, matrix and profile can be animated as a GIF";
            return Err(Failure::BadInput(message.to_owned()));
        }
        if let Some(study) = animation.study() {
            let range = settings.sweep.resolve(study, &settings.parameters);
            range.map_err(|error| FlagError::from(Conflict::from(error)))?;
        }
    }
    Ok(format.product(animation, frames))
}

/// Makes a product and sends it to a file, or else to standard output.
fn write(product: Product, settings: &Settings, out: Option<&Path>) -> Result<Content, Failure> {
    let (output, mut content) = (Output::new(out, product)?, Content::default());
    product.warning(settings).into_iter().for_each(terminal::warn);
    output.write(product.make(settings, output.path(), &mut content, &Progress::new())?)?;
    Ok(content)
}

/// Like [`write`], but a signal keeps the points that are finished.
fn study(product: Product, settings: &Settings, out: Option<&Path>) -> Result<(), Failure> {
    let (output, mut content) = (Output::new(out, product)?, Content::default());
    let interrupt = Interrupt::catch().map_err(|error| Failure::Other(error.to_string()))?;
    let made = product.make(settings, output.path(), &mut content, &Progress::until(&interrupt));
    let (Err(ExportError::Cancelled), Some(code), Some(findings)) =
        (&made, interrupt.exit_code(), &content.findings)
    else {
        output.write(made?)?;
        return judge_study(&content);
    };
    let (count, size) = (findings.solutions().count(), findings.plan.cases().count());
    if count == 0 {
        return Err(Failure::Interrupted(code, format!("0 of {size} points were finished")));
    }
    let output = output.for_partial();
    output.write(product.tabulate(findings, &settings.view.units)?)?;
    findings.warning().into_iter().for_each(terminal::warn);
    Err(Failure::Interrupted(code, format!("kept {count} of {size} points, in {output}")))
}

fn judge_study(content: &Content) -> Result<(), Failure> {
    let Some(findings) = &content.findings else { return Ok(()) };
    findings.warning().into_iter().for_each(terminal::warn);
    findings.failure().map_or(Ok(()), |message| Err(Failure::Other(message)))
}

fn judge_needle(content: &Content, is_shown: bool) -> Result<(), Failure> {
    let solution = content.needle.as_ref().and_then(|needle| needle.solution);
    solution.filter(|_| is_shown).map_or(Ok(()), |solution| judge(&solution))
}

/// A stall is a failure. Any other caveat is a result, with a warning.
fn judge(solution: &Solution) -> Result<(), Failure> {
    match solution.caveat() {
        Some(caveat) if solution.status == Status::Stalled => return Err(Failure::Other(caveat)),
        Some(caveat) => terminal::warn(caveat),
        None => {}
    }
    Ok(())
}
