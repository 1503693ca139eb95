//! The command line.

mod arguments;
mod commands;
mod progress;
mod report;

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use arguments::{Arguments, WindowArguments};

use crate::export::{self, ExportError, Memory, Recalled};
use crate::lesson::{Lesson, is_lesson};
use crate::notation::{Limits, parse_number};
use crate::settings::{FlagError, InputError, Key, Settings};

#[derive(Debug, thiserror::Error)]
pub(crate) enum Failure {
    #[error("{0}")]
    BadInput(String),
    #[error("{0}")]
    Other(String),
}

impl Failure {
    /// Prints the message, and gives the exit code that goes with it.
    pub fn report(&self) -> ExitCode {
        writeln!(io::stderr(), "error: {self}").ok();
        ExitCode::from(if matches!(self, Self::BadInput(_)) { 2 } else { 1 })
    }
}

impl From<InputError> for Failure {
    fn from(error: InputError) -> Self {
        Self::BadInput(error.to_string())
    }
}

impl From<FlagError> for Failure {
    fn from(error: FlagError) -> Self {
        Self::BadInput(error.to_string())
    }
}

impl From<ExportError> for Failure {
    fn from(error: ExportError) -> Self {
        match error {
            ExportError::TooLarge(_) => Self::BadInput(error.to_string()),
            _ => Self::Other(error.to_string()),
        }
    }
}

/// What the command line asks of the window.
pub(crate) struct WindowRequest {
    /// What the window remembers, with the flags applied.
    pub recalled: Recalled,
    pub lesson: Option<Lesson>,
    pub is_presenting: bool,
}

/// Carries out a subcommand, or says which window to open.
pub(crate) fn run() -> Result<Option<WindowRequest>, Failure> {
    let (arguments, flags) = Arguments::from_environment();
    let from_file = arguments.settings.as_deref().map(settings).transpose()?;
    match arguments.command {
        Some(command) => {
            commands::run(command, &from_file.unwrap_or_default(), flags).map(|()| None)
        }
        None => window(arguments.window, from_file, &flags).map(Some),
    }
}

fn window(
    arguments: WindowArguments,
    from_file: Option<Settings>,
    flags: &[(&'static Key, String)],
) -> Result<WindowRequest, Failure> {
    let lesson = arguments.lesson.as_deref().map(lesson).transpose()?;
    let mut recalled = Memory::usual_path().map(Memory::recall).unwrap_or_default();
    if let Some(notice) = &recalled.notice {
        writeln!(io::stderr(), "warning: {notice}").ok();
    }
    let memory = &mut recalled.memory;
    memory.settings = match from_file {
        Some(settings) => settings.with_flags(flags)?,
        // The user cannot see what was remembered, so it gives way to the flags.
        None => (memory.settings.with_flags(flags))
            .or_else(|_| memory.settings.undemanding().with_flags(flags))?,
    };
    memory.theme = arguments.theme.or(memory.theme);
    Ok(WindowRequest { recalled, lesson, is_presenting: arguments.present })
}

fn settings(path: &Path) -> Result<Settings, InputError> {
    let text = export::open(path)?;
    let read = match is_lesson(&text) {
        true => Err(InputError::new("this is a lesson; open it with --lesson")),
        false => Settings::from_toml(&text),
    };
    read.map_err(|error| error.in_file(path))
}

/// A built-in lesson by its number, or the lesson in a file.
fn lesson(name: &Path) -> Result<Lesson, Failure> {
    let built_in = Lesson::built_in();
    if let Some(text) = name.to_str().filter(|text| parse_number(text).is_some()) {
        let number = Limits::whole(1, built_in.len() as u32).parse(text);
        let number =
            number.map_err(|error| Failure::BadInput(format!("--lesson: {error}, or a file")))?;
        return Ok(built_in[number as usize - 1].clone());
    }
    Ok(Lesson::from_toml(&export::open(name)?).map_err(|error| error.in_file(name))?)
}
