//! Getting the text out of a settings file, a lesson or an exported figure.

use std::path::Path;

use base::notation::decode::decode;

use super::extension;
use crate::enclosure::{FileKind, OpenError, carried_picture, enclosed_text, read_file};
use crate::lesson::Lesson;
use crate::platform::{LocalFiles, files};
use crate::settings::{Carrier, InputError, Settings, read_lines};

/// The text that a file holds or carries.
#[derive(Debug)]
pub(crate) struct Opened {
    pub text: String,
    pub carrier: Carrier,
    /// What may not be as its writer meant it.
    pub warnings: Vec<String>,
}

impl Opened {
    /// The settings in the text of the file at `path`. If their picture is gone, a figure's copy stands in.
    /// It adds any warnings about them.
    pub fn settings(&mut self, path: &Path) -> Result<Settings, InputError> {
        let (read, warning) = Settings::read(&self.text).map_err(|error| error.in_file(path))?;
        self.warnings.extend(warning);
        Ok(located(read, path))
    }

    /// The same for the lesson, the talk or the composed figure in that file.
    pub fn lesson(&self, path: &Path) -> Result<Lesson, InputError> {
        let mut lesson = Lesson::from_toml(&self.text).map_err(|error| error.in_file(path))?;
        for step in &mut lesson.steps {
            step.state.settings = located(step.scene().clone(), path);
            step.then = located(step.then.clone(), path);
        }
        Ok(lesson)
    }
}

/// Settings from the file at `path`, with the files that they name as seen from here.
fn located(settings: Settings, path: &Path) -> Settings {
    let settings = settings.anchored_in(path.parent().unwrap_or(path));
    with_stand_in(settings, path).anchored_in(Path::new(""))
}

fn with_stand_in(settings: Settings, path: &Path) -> Settings {
    let wanted = settings.options.micrograph.clone();
    // Another picture of the same name may lie beside the figure.
    let is_there = |picture: &Path| {
        let found = || micrograph::read(&LocalFiles, picture, wanted.picture().page);
        files::exists(picture)
            && wanted.id.is_none_or(|id| found().is_ok_and(|found| found.id == Some(id)))
    };
    let stand_in = |picture: &Path| {
        (carried_picture(path).is_some() && !is_there(picture)).then(|| path.to_owned())
    };
    settings.with_picture_at(stand_in)
}

pub(crate) fn open(path: &Path) -> Result<Opened, InputError> {
    let refuse = |error: OpenError| InputError::new(error.into()).in_file(path);
    let (kind, bytes) = read_file(path).map_err(refuse)?;
    let is_named_as_text =
        extension(path).is_none_or(|typed| ["toml", "txt"].contains(&typed.as_str()));
    if bytes.is_empty() && !is_named_as_text {
        return Err(refuse(OpenError::Empty));
    }
    let text = enclosed_text(kind, &bytes).map_err(refuse)?;
    let name = path.display();
    let is_empty = read_lines(&text).is_ok_and(|(_, lines)| lines.is_empty());
    let code_page = if kind == FileKind::Text { decode(&bytes).code_page } else { None };
    let mut warnings = Vec::new();
    if is_empty {
        warnings.push(format!("{name} sets nothing, so every setting has its default."));
    }
    if let Some(guess) = code_page {
        warnings.push(format!("{name} is not UTF-8, and was read as {guess}. If any text looks wrong, save it as UTF-8."));
    }
    let carrier = if kind == FileKind::Text { Carrier::File } else { Carrier::Figure };
    Ok(Opened { text, carrier, warnings })
}
