//! From the text of a settings or lesson file to its lines, and what can be wrong with them.
//!
//! Valid TOML is read as TOML means it. But people write `0,31`, `31%` and bare words, which a TOML
//! parser refuses, and so there is a lenient reader for the rest.

use std::collections::HashMap;
use std::fmt;

use base::notation::{Limits, ValueError, nearest};

use super::{Conflict, lenient, strict};
use crate::enclosure::OpenError;

/// The version of the settings and lesson formats.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct FormatVersion(pub u32);

impl FormatVersion {
    /// The version that this program writes, and assumes for a file that names none.
    pub const CURRENT: Self = Self(6);
}

/// What is wrong with a file, and where.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) struct InputError {
    pub file: Option<String>,
    pub line: Option<usize>,
    pub fault: Box<InputFault>,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum InputFault {
    /// The file cannot be opened. Holds the message of the [`OpenError`], which itself can be
    /// neither cloned nor compared.
    #[error("{0}")]
    Unopened(String),
    #[error("expected a line such as “delta = 0.1”")]
    NotAnAssignment,
    #[error("“{key}” is not a known key; the nearest is “{nearest}”")]
    UnknownKey { key: String, nearest: String },
    #[error("“{header}” is not a known header; the nearest is “{nearest}”")]
    MisspeltHeader { header: String, nearest: &'static str },
    #[error("{key}: {fault}")]
    Entry { key: String, fault: EntryFault },
    #[error(transparent)]
    Conflict(Conflict),
    #[error("this is a lesson; open it with --lesson")]
    IsLesson,
    #[error("this is not a lesson: it has no [[step]]")]
    NoSteps,
    #[error("a lesson has at most {limit} steps")]
    TooManySteps { limit: usize },
    #[error("“{0}” is not a known header; expected [[step]]")]
    HeaderInLesson(String),
}

/// What is wrong with the value of one key.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum EntryFault {
    #[error(transparent)]
    Value(ValueError),
    #[error("the {0} is never closed")]
    Unclosed(&'static str),
    #[error("the quotes do not pair up")]
    UnpairedQuotes,
    #[error("line {line} gives another value")]
    Repeated { line: usize },
    #[error("expected a version number; this program writes {}", FormatVersion::CURRENT.0)]
    NotAVersion,
    #[error("format {version} is newer than this program, which reads up to {}; update needles", FormatVersion::CURRENT.0)]
    NewerFormat { version: u32 },
    #[error("it must come after a lesson")]
    NoLessonBefore,
    #[error("this step has no choices")]
    NoChoices,
}

impl From<OpenError> for InputFault {
    fn from(error: OpenError) -> Self {
        Self::Unopened(error.to_string())
    }
}

impl InputError {
    pub fn new(fault: InputFault) -> Self {
        Self { file: None, line: None, fault: Box::new(fault) }
    }

    pub fn at(line: usize, fault: InputFault) -> Self {
        Self { line: Some(line), ..Self::new(fault) }
    }

    pub fn in_file(self, file: &std::path::Path) -> Self {
        Self { file: Some(file.display().to_string()), ..self }
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.file, self.line) {
            (Some(file), Some(line)) => write!(f, "{file}, line {line}: ")?,
            (Some(file), None) => write!(f, "{file}: ")?,
            (None, Some(line)) => write!(f, "line {line}: ")?,
            (None, None) => {}
        }
        write!(f, "{}", self.fault)
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Line {
    /// The start of a lesson's step, with its line number.
    Step(usize),
    /// A `[header]` that only groups keys, with its line number.
    Group(usize, String),
    Entry(Entry),
}

impl Line {
    pub fn into_entry(self) -> Option<Entry> {
        if let Self::Entry(entry) = self { Some(entry) } else { None }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub line: usize,
    /// The key as it was typed.
    pub typed_key: String,
    /// The key as it is compared.
    pub key: String,
    pub value: String,
    /// The items, if the value is an array.
    pub items: Option<Vec<String>>,
}

/// The start of a name that is too long to repeat in a message.
pub(super) fn abridged(name: &str) -> String {
    const MAX_LENGTH: usize = 60;
    let cut = name.char_indices().nth(MAX_LENGTH);
    cut.map_or_else(|| name.to_owned(), |(end, _)| format!("{}…", &name[..end]))
}

impl Entry {
    pub fn error(&self, fault: EntryFault) -> InputError {
        InputError::at(self.line, InputFault::Entry { key: abridged(&self.typed_key), fault })
    }

    pub fn parse<T>(
        &self,
        parse: impl FnOnce(&str) -> Result<T, ValueError>,
    ) -> Result<T, InputError> {
        parse(&self.value).map_err(|error| self.error(EntryFault::Value(error)))
    }

    pub fn unknown<'a>(&self, known: impl IntoIterator<Item = &'a str>) -> InputError {
        let key = abridged(&self.typed_key);
        let nearest = nearest(&self.key, known).replace('-', "_");
        InputError::at(self.line, InputFault::UnknownKey { key, nearest })
    }
}

/// The format version of `text`, and its other entries and its steps.
pub(crate) fn read_lines(text: &str) -> Result<(FormatVersion, Vec<Line>), InputError> {
    let lines = strict::read(text).unwrap_or_else(|| lenient::read(text));
    // A newer format may have another syntax, and then that is the thing to report.
    let mut version = FormatVersion::CURRENT;
    let mut others = Vec::new();
    for line in lines {
        match line {
            Ok(Line::Entry(entry)) if entry.key == "format-version" => {
                version = read_version(&entry)?;
            }
            other => others.push(other),
        }
    }
    let lines = others.into_iter().collect::<Result<Vec<_>, _>>()?;
    refuse_repeats(&lines)?;
    Ok((version, lines))
}

/// The format version, those entries that can be read, and what is wrong with each of the other lines.
pub(crate) fn read_sound_entries(text: &str) -> (FormatVersion, Vec<Entry>, Vec<InputError>) {
    let mut version = FormatVersion::CURRENT;
    let mut entries = Vec::new();
    let mut faults = Vec::new();
    for line in strict::read(text).unwrap_or_else(|| lenient::read(text)) {
        match line {
            Ok(Line::Entry(entry)) if entry.key == "format-version" => match read_version(&entry) {
                Ok(read) => version = read,
                Err(fault) => faults.push(fault),
            },
            Ok(Line::Entry(entry)) => entries.push(entry),
            Ok(Line::Step(_) | Line::Group(..)) => {}
            Err(fault) => faults.push(fault),
        }
    }
    (version, entries, faults)
}

fn read_version(entry: &Entry) -> Result<FormatVersion, InputError> {
    let Ok(number) = Limits::whole(1, u32::MAX).parse(&entry.value) else {
        return Err(entry.error(EntryFault::NotAVersion));
    };
    let version = number as u32;
    if version > FormatVersion::CURRENT.0 {
        return Err(entry.error(EntryFault::NewerFormat { version }));
    }
    Ok(FormatVersion(version))
}

fn refuse_repeats(lines: &[Line]) -> Result<(), InputError> {
    let mut seen = HashMap::new();
    for line in lines {
        match line {
            Line::Step(_) => seen.clear(),
            Line::Group(..) => {}
            Line::Entry(entry) => {
                if let Some(earlier) = seen.insert(&entry.key, entry)
                    && earlier.value != entry.value
                {
                    return Err(entry.error(EntryFault::Repeated { line: earlier.line }));
                }
            }
        }
    }
    Ok(())
}
