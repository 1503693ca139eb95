//! The command line.

mod alloy;
mod arguments;
mod commands;
mod compose;
mod failure;
mod micrograph;
mod output;
mod transform;

use std::path::{Path, PathBuf};

use arguments::Arguments;
use base::notation::{nearest, parse_number};
use clap::CommandFactory;
pub(crate) use failure::Failure;
use failure::{Kept, UsageError};
use figure::Theme;
use output::warn_all;

use crate::export;
use crate::lesson::{Lesson, LessonName, is_lesson};
use crate::platform::files;
use crate::settings::{Carrier, Conflict, InputError, InputFault, Key, Settings, keys};
use crate::subject::transform::views::crystal;
use crate::subject::{KeyGroup, Need};

/// What the command line asks of the window.
pub(crate) struct WindowRequest {
    pub from_file: Option<(Settings, Carrier)>,
    /// Any other file to open, such as a micrograph.
    pub file: Option<PathBuf>,
    flags: Vec<(&'static Key, String)>,
    pub theme: Option<Theme>,
    pub lesson: Option<Lesson>,
    pub is_presenting: bool,
}

impl WindowRequest {
    /// The remembered settings, without the work that the flags replace.
    fn without_replaced_work(&self, remembered: &Settings) -> Result<Settings, Conflict> {
        remembered.with(|draft| {
            if alloy::has_flag(&self.flags, &[&keys::PICTURE]) {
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
        self.from_file.is_some() || self.file.is_some() || !self.flags.is_empty()
    }

    /// The settings to open with. The `remembered` ones have taken in those of the file.
    pub fn settings(&self, remembered: &Settings) -> Result<Settings, Failure> {
        let (settings, warnings) = match &self.from_file {
            Some(_) => alloy::with_flags(remembered, &self.flags)?,
            // The user cannot see what was remembered, so it gives way to the flags.
            None => {
                let remembered = self.without_replaced_work(remembered)?;
                alloy::with_flags(&remembered, &self.flags)
                    .or_else(|_| alloy::with_flags(&remembered.unrestricted()?, &self.flags))?
            }
        };
        warn_all(&warnings);
        Ok(settings)
    }
}

/// Carries out a subcommand, or says which window to open.
pub(crate) fn run() -> Result<Option<WindowRequest>, Failure> {
    let (arguments, flags) = Arguments::from_environment();
    let Arguments { command, settings: mut settings_file, window } = arguments;
    let mut file = window.file.map(existing).transpose()?;
    if command.is_some() && file.is_some() {
        return Err(UsageError::FileBeforeCommand.into());
    }
    // Flags can then override what the file holds.
    if settings_file.is_none() && file.as_deref().is_some_and(has_settings) {
        settings_file = file.take();
    }
    let mut warnings = Vec::new();
    let from_file = settings_file.map(|path| read_settings(&path, &mut warnings)).transpose()?;
    if let Some(command) = command {
        let base = from_file.map(|(settings, _)| settings).unwrap_or_default();
        commands::run(command, &base, flags, warnings)?;
        return Ok(None);
    }
    warn_all(&warnings);
    Ok(Some(WindowRequest {
        from_file,
        file,
        flags,
        theme: window.theme,
        lesson: window.lesson.as_deref().map(lesson).transpose()?,
        is_presenting: window.present,
    }))
}

/// `path`, if there is such a file. A word that is no file may be a command that was mistyped.
fn existing(path: PathBuf) -> Result<PathBuf, UsageError> {
    if files::exists(&path) {
        return Ok(path);
    }
    if path.extension().is_some() {
        return Err(UsageError::NoFile(path));
    }
    let word = path.display().to_string();
    let grammar = Arguments::command();
    let nearest = nearest(&word, grammar.get_subcommands().map(clap::Command::get_name)).to_owned();
    Err(UsageError::UnknownWord { word, nearest })
}

fn has_settings(path: &Path) -> bool {
    export::open(path)
        .is_ok_and(|opened| !is_lesson(&opened.text) && Settings::from_toml(&opened.text).is_ok())
}

fn read_settings(
    path: &Path,
    warnings: &mut Vec<String>,
) -> Result<(Settings, Carrier), InputError> {
    let mut opened = export::open(path)?;
    if is_lesson(&opened.text) {
        return Err(InputError::new(InputFault::IsLesson).in_file(path));
    }
    let settings = opened.settings(path).inspect_err(|_| warn_all(&opened.warnings))?;
    warnings.append(&mut opened.warnings);
    Ok((settings, opened.carrier))
}

/// The lesson in a file, or else a built-in one. A number never means a file.
fn lesson(name: &Path) -> Result<Lesson, Failure> {
    let text = name.to_string_lossy();
    let is_bare_word = name.extension().is_none() && name.components().count() == 1;
    if parse_number(&text).is_some() || (is_bare_word && !name.is_file()) {
        return Ok(LessonName::parse(&text).map_err(UsageError::NoLesson)?.lesson().clone());
    }
    let opened = export::open(name)?;
    warn_all(&opened.warnings);
    Ok(opened.lesson(name)?)
}
