//! What each subcommand does.

use std::io::{self, Write};
use std::path::Path;

use super::arguments::{Arguments, Command, Data};
use super::progress::Progress;
use super::{Failure, report};
use crate::export::{self, Animation, PictureFormat, Product, Watched, json};
use crate::figure::{self, Content, ViewKind};
use crate::notation::Choice;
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
        Command::Solve { .. } | Command::Data { .. } if base.view.kind.demand().is_some() => {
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
            write(product, &settings, out.as_deref()).map(drop)
        }
        Command::Figure { out, animate, frames, caption, .. } => {
            let content = write(picture(&settings, &out, animate, frames)?, &settings, Some(&out))?;
            if caption {
                print(figure::caption(&settings.view, &settings.parameters, &content) + "\n")?;
            }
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
        Command::Settings { out } => write(Product::Settings, &settings, out.as_deref()).map(drop),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::grammar(), "needles", &mut script);
            print(script)
        }
    }
}

fn solve(settings: &Settings, as_json: bool) -> Result<(), Failure> {
    let parameters = &settings.parameters;
    let solved =
        Solver::default().solve(parameters, &mut Watched(&Progress::new(), parameters.level));
    let solution = uncancelled(solved).solution;
    let (rival, units) = (uncancelled(Rival::of(&solution, &mut Unobserved)), &settings.view.units);
    print(if as_json {
        format!("{:#}\n", json::solution(&solution, rival, units))
    } else {
        report::summary(&solution, rival, units)
    })?;
    judge(&solution)
}

fn picture(
    settings: &Settings,
    out: &Path,
    wanted: Option<Animation>,
    frames: u32,
) -> Result<Product, Failure> {
    let format = PictureFormat::of(out).ok_or_else(|| {
        Failure::BadInput(format!(
            "--out: {} must end in {}",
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
    out.map(|path| check_extension(product, path)).transpose()?;
    out.map(export::check_destination).transpose()?;
    let mut content = Content::default();
    let bytes = product.make(settings, &mut content, &Progress::new())?;
    match out {
        Some(path) => export::save(path, &bytes)?,
        None => print(bytes)?,
    }
    Ok(content)
}

/// A file may have any name, except one that promises another of our formats.
fn check_extension(product: Product, out: &Path) -> Result<(), Failure> {
    const OURS: [&str; 8] = ["svg", "pdf", "png", "gif", "csv", "json", "vtu", "toml"];
    match extension(out) {
        Some(typed) if OURS.contains(&&*typed) && typed != product.extension() => {
            Err(Failure::BadInput(format!(
                "--out: this command writes .{}, not .{typed}",
                product.extension()
            )))
        }
        _ => Ok(()),
    }
}

fn extension(path: &Path) -> Option<String> {
    Some(path.extension()?.to_str()?.to_lowercase())
}

fn judge_needle(content: &Content, is_shown: bool) -> Result<(), Failure> {
    let solution = content.needle.as_ref().and_then(|needle| needle.solution);
    solution.filter(|_| is_shown).map_or(Ok(()), |solution| judge(&solution))
}

/// A stall is a failure. Any other caveat is a result, with a warning.
fn judge(solution: &Solution) -> Result<(), Failure> {
    match solution.caveat() {
        Some(caveat) if solution.status == Status::Stalled => return Err(Failure::Other(caveat)),
        Some(caveat) => _ = writeln!(io::stderr(), "warning: {caveat}"),
        None => {}
    }
    Ok(())
}

/// A reader that has seen enough and closed the pipe is no failure.
fn print(bytes: impl AsRef<[u8]>) -> Result<(), Failure> {
    let mut output = io::stdout().lock();
    match output.write_all(bytes.as_ref()).and_then(|()| output.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::Other(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}
