//! The command line.

mod alloy;
mod arguments;
mod commands;
mod failure;
mod front;
mod inspect;
mod micrograph;
mod output;
mod progress;
mod report;
mod trace;
mod transform;

use std::path::Path;

use arguments::Arguments;
pub(crate) use failure::Failure;

use crate::export;
use crate::figure::Theme;
use crate::lesson::{Lesson, is_lesson};
use crate::notation::{Limits, parse_number};
use crate::platform::terminal;
use crate::settings::{Conflict, InputError, Key, Settings, keys};
use crate::subject::transform::views::crystal;
use crate::subject::{KeyGroup, Need};

/// What the command line asks of the window.
pub(crate) struct WindowRequest {
    from_file: Option<Settings>,
    flags: Vec<(&'static Key, String)>,
    pub theme: Option<Theme>,
    pub lesson: Option<Lesson>,
    pub is_presenting: bool,
}

impl WindowRequest {
    /// Drops the remembered work that the flags replace.
    fn make_room(&self, remembered: &Settings) -> Result<Settings, Conflict> {
        remembered.with(|draft| {
            if self.flags.iter().any(|(key, _)| key.is_among(&[&keys::PICTURE])) {
                draft.options.micrograph = Default::default();
                draft.options.locks.unlock_axes();
            }
            // A new specimen or programme starts from its beginning.
            if self.flags.iter().any(|(key, _)| key.group == KeyGroup::Transform) {
                draft.options.experiment = Default::default();
                if !draft.view.needs(Need::Crystal) {
                    draft.show(crystal::VIEW);
                }
            }
        })
    }

    /// Whether it says what to show, so that a lesson that was left open should stay closed.
    pub fn has_settings(&self) -> bool {
        self.from_file.is_some() || !self.flags.is_empty()
    }

    /// The settings to open with.
    pub fn settings(&self, remembered: &Settings) -> Result<Settings, Failure> {
        Ok(match &self.from_file {
            Some(settings) => alloy::with_flags(settings, &self.flags)?,
            // The user cannot see what was remembered, so it gives way to the flags.
            None => {
                let remembered = self.make_room(remembered)?;
                alloy::with_flags(&remembered, &self.flags)
                    .or_else(|_| alloy::with_flags(&remembered.unrestricted()?, &self.flags))?
            }
        })
    }
}

/// Carries out a subcommand, or says which window to open.
pub(crate) fn run() -> Result<Option<WindowRequest>, Failure> {
    let (arguments, flags) = Arguments::from_environment();
    let from_file = arguments.settings.as_deref().map(settings).transpose()?;
    match arguments.command {
        Some(command) => {
            commands::run(command, &from_file.unwrap_or_default(), flags).map(|()| None)
        }
        None => Ok(Some(WindowRequest {
            from_file,
            flags,
            theme: arguments.window.theme,
            lesson: arguments.window.lesson.as_deref().map(lesson).transpose()?,
            is_presenting: arguments.window.present,
        })),
    }
}

fn settings(path: &Path) -> Result<Settings, InputError> {
    let mut opened = export::open(path)?;
    if is_lesson(&opened.text) {
        return Err(InputError::new("this is a lesson; open it with --lesson").in_file(path));
    }
    let settings = opened.settings(path);
    opened.warnings.iter().for_each(terminal::warn);
    settings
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
    let opened = export::open(name)?;
    opened.warnings.iter().for_each(terminal::warn);
    Ok(Lesson::from_toml(&opened.text).map_err(|error| error.in_file(name))?)
}
