//! The lines of a settings or lesson file, once they are read, and what can be wrong with them.

use std::fmt;

use base::notation::{ValueError, nearest};

/// The version of the settings and lesson formats.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct FormatVersion(pub u32);

impl FormatVersion {
    /// This program writes it, and assumes it for a file that names none.
    pub const CURRENT: Self = Self(6);
}

/// What is wrong with a file, and where.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) struct InputError {
    pub file: Option<String>,
    pub line: Option<usize>,
    pub message: String,
}

impl InputError {
    pub fn new(message: impl fmt::Display) -> Self {
        Self { file: None, line: None, message: message.to_string() }
    }

    pub fn at(line: usize, message: impl fmt::Display) -> Self {
        Self { line: Some(line), ..Self::new(message) }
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
        f.write_str(&self.message)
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

#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub line: usize,
    /// The key as it was typed, and as it is compared.
    pub typed_key: String,
    pub key: String,
    pub value: String,
    /// The items, if the value is an array.
    pub items: Option<Vec<String>>,
}

/// The start of a name that is too long to repeat in a message.
pub(super) fn abridged(name: &str) -> String {
    let cut = name.char_indices().nth(60);
    cut.map_or_else(|| name.to_owned(), |(end, _)| format!("{}…", &name[..end]))
}

impl Entry {
    pub fn error(&self, message: impl fmt::Display) -> InputError {
        InputError::at(self.line, format_args!("{}: {message}", abridged(&self.typed_key)))
    }

    pub fn parse<T>(
        &self,
        parse: impl FnOnce(&str) -> Result<T, ValueError>,
    ) -> Result<T, InputError> {
        parse(&self.value).map_err(|error| self.error(error))
    }

    pub fn unknown<'a>(&self, known: impl IntoIterator<Item = &'a str>) -> InputError {
        let suggestion = nearest(&self.key, known).replace('-', "_");
        let message = format!(
            "“{}” is not a known key; the nearest is “{suggestion}”",
            abridged(&self.typed_key)
        );
        InputError::at(self.line, message)
    }
}
