//! Where a command's output and its progress go.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};
use std::{fmt, io};

use base::watch::Watch;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::{Failure, UsageError};
use crate::export::{ExportKind, extension, has_our_extension};
use crate::platform::{Interrupt, files, terminal};
use crate::settings::Settings;
use crate::subject::Results;

#[derive(Debug)]
pub(crate) enum Output {
    Standard,
    File(PathBuf),
}

/// Whether JSON is asked for, by its flag or by the name of the file.
pub(super) fn wants_json(flag: bool, out: Option<&Path>) -> bool {
    flag || out.and_then(extension).is_some_and(|typed| typed == "json")
}

pub(super) fn warn_all(warnings: impl IntoIterator<Item: fmt::Display>) {
    for warning in warnings {
        terminal::warn(warning);
    }
}

impl Output {
    /// Checks `--out` before any long work is done for it. `-` is standard output.
    pub fn new(out: Option<&Path>, kind: ExportKind) -> Result<Self, Failure> {
        let Some(path) = out.filter(|path| *path != Path::new("-")) else {
            return Ok(Self::Standard);
        };
        check_extension(kind, path)?;
        files::check_destination(path)?;
        Ok(Self::File(path.to_owned()))
    }

    /// Makes a file and sends it to `out`, or else to standard output. Returns what it was made from.
    pub fn export(
        kind: ExportKind,
        settings: &Settings,
        out: Option<&Path>,
    ) -> Result<Results, Failure> {
        let output = Self::new(out, kind)?;
        warn_all(kind.warning(settings));
        let (bytes, results) =
            kind.make(settings, output.path(), Results::default(), &Progress::new())?;
        output.write(bytes)?;
        Ok(results)
    }

    pub fn path(&self) -> Option<&Path> {
        if let Self::File(path) = self { Some(path) } else { None }
    }

    pub fn write(&self, bytes: impl AsRef<[u8]>) -> Result<(), Failure> {
        match self {
            Self::Standard => terminal::write_fully(io::stdout().lock(), bytes.as_ref())
                .map_err(Failure::StandardOutput),
            Self::File(path) => Ok(files::save(path, bytes.as_ref())?),
        }
    }

    /// The place for an unfinished file, which must not take that of a finished one.
    pub fn for_partial(self) -> Self {
        match self {
            Self::File(path) => Self::File(files::sparing(&path, "-partial")),
            Self::Standard => Self::Standard,
        }
    }
}

impl fmt::Display for Output {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Standard => f.write_str("standard output"),
            Self::File(path) => path.display().fmt(f),
        }
    }
}

/// Refuses a name that promises another of our formats, and warns of one of a foreign format.
fn check_extension(kind: ExportKind, out: &Path) -> Result<(), UsageError> {
    const NEUTRAL: [&str; 5] = ["txt", "dat", "out", "log", "tmp"];
    let written = kind.extension();
    match extension(out).filter(|typed| typed != written && !NEUTRAL.contains(&typed.as_str())) {
        Some(typed) if has_our_extension(out) => {
            return Err(UsageError::WrongExtension { written, typed });
        }
        Some(typed) if typed.contains(char::is_alphabetic) => terminal::warn(format_args!(
            "{} will hold {}, though its name ends in .{typed}.",
            out.display(),
            written.to_uppercase(),
        )),
        _ => {}
    }
    Ok(())
}

/// One line for each name, with the values in one column.
pub(super) fn aligned(lines: impl IntoIterator<Item = (&'static str, String)>) -> String {
    lines.into_iter().map(|(name, value)| format!("{name:<22}{value}\n")).collect()
}

/// How long the work runs before its bar shows.
const BAR_DELAY: Duration = Duration::from_millis(300);
const BAR_STEPS: u64 = 1000;
/// The longest time between two lines of progress in a log, in seconds.
const MAX_SILENCE: u64 = 600;

/// Progress on standard error, for work that takes long enough to notice.
pub(super) struct Progress<'a> {
    interrupt: Option<&'a Interrupt>,
    bar: ProgressBar,
    began: Instant,
    /// The second in which the next line goes to a log.
    next_logged: AtomicU64,
}

impl<'a> Progress<'a> {
    /// Progress that cancels the work when a signal comes.
    pub fn until(interrupt: &'a Interrupt) -> Self {
        Self { interrupt: Some(interrupt), ..Self::new() }
    }

    pub fn new() -> Self {
        let style = ProgressStyle::with_template("{bar:20} {elapsed:>3} {wide_msg}");
        let bar = ProgressBar::new(BAR_STEPS)
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        let bar = bar.with_finish(ProgressFinish::AndClear);
        Self { bar, interrupt: None, began: Instant::now(), next_logged: 1.into() }
    }
}

impl Watch for Progress<'_> {
    fn is_cancelled(&self) -> bool {
        self.interrupt.and_then(Interrupt::exit_code).is_some()
    }

    fn progress(&self, share: f32, activity: fmt::Arguments<'_>) {
        let elapsed = self.began.elapsed();
        if self.bar.is_hidden() {
            // With no terminal to draw on, each line comes after twice the time of the one before.
            let second = elapsed.as_secs();
            let advance = |next| (second >= next).then_some((2 * second).min(second + MAX_SILENCE));
            if self.next_logged.fetch_update(Ordering::Relaxed, Ordering::Relaxed, advance).is_ok()
            {
                terminal::remark(activity);
            }
        } else if elapsed > BAR_DELAY {
            self.bar.set_position((share * BAR_STEPS as f32) as u64);
            self.bar.set_message(activity.to_string());
        }
    }
}
