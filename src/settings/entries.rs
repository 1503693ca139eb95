//! The lines of a settings or lesson file.
//!
//! The files are TOML as the program writes them. But people write `0,31`, `31%` and bare words,
//! which a TOML parser refuses, so lines are split here and only quoted text goes to one.

use std::fmt;

use crate::notation::{Limits, ValueError, fold, nearest};

/// The version of the settings and lesson formats that this program writes.
pub(super) const FORMAT_VERSION: u32 = 2;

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
    /// `[name]` or `[[name]]`, with its line number.
    Header(usize, String),
    Entry(Entry),
}

#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub line: usize,
    /// The key as it was typed, and as it is compared.
    pub typed_key: String,
    pub key: String,
    pub value: String,
}

impl Entry {
    pub fn error(&self, message: impl fmt::Display) -> InputError {
        InputError::at(self.line, format_args!("{}: {message}", self.typed_key))
    }

    pub fn parse<T>(
        &self,
        parse: impl FnOnce(&str) -> Result<T, ValueError>,
    ) -> Result<T, InputError> {
        parse(&self.value).map_err(|error| self.error(error))
    }

    pub fn unknown<'a>(&self, known: impl IntoIterator<Item = &'a str>) -> InputError {
        let suggestion = nearest(&self.key, known).replace('-', "_");
        let message =
            format!("“{}” is not a known key; the nearest is “{suggestion}”", self.typed_key);
        InputError::at(self.line, message)
    }
}

/// The headers and entries of `text`, without its format version, which is checked here.
pub(crate) fn read_lines(text: &str) -> Result<Vec<Line>, InputError> {
    let mut numbered = (1..).zip(text.lines());
    let mut lines = Vec::new();
    let mut first_error = None;
    while let Some((number, line)) = numbered.next() {
        match read_line(number, line.trim(), &mut numbered) {
            Ok(Some(Line::Entry(entry))) if entry.key == "format-version" => check_version(&entry)?,
            Ok(line) => lines.extend(line),
            // A newer format may have another syntax, and then that is the thing to report.
            Err(error) => _ = first_error.get_or_insert(error),
        }
    }
    first_error.map_or_else(|| refuse_repeats(&lines).map(|()| lines), Err)
}

/// The entries of a file in which headers mean nothing.
pub(crate) fn read_entries(text: &str) -> Result<Vec<Entry>, InputError> {
    let entries = read_lines(text)?.into_iter().filter_map(|line| match line {
        Line::Entry(entry) => Some(entry),
        Line::Header(..) => None,
    });
    Ok(entries.collect())
}

fn check_version(entry: &Entry) -> Result<(), InputError> {
    let version = Limits::whole(1, u32::MAX).parse(&entry.value).map_err(|_| {
        entry.error(format_args!("expected a version number; this program writes {FORMAT_VERSION}"))
    })?;
    if version > FORMAT_VERSION.into() {
        return Err(entry.error(format_args!(
            "format {version} is newer than this program, which reads up to {FORMAT_VERSION}; update needles"
        )));
    }
    Ok(())
}

fn refuse_repeats(lines: &[Line]) -> Result<(), InputError> {
    let mut seen = std::collections::HashMap::new();
    for line in lines {
        match line {
            Line::Header(_, name) if name == "step" => seen.clear(),
            Line::Header(..) => {}
            Line::Entry(entry) => {
                if let Some(earlier) =
                    seen.insert(&entry.key, entry).filter(|e| e.value != entry.value)
                {
                    return Err(
                        entry.error(format_args!("line {} gives another value", earlier.line))
                    );
                }
            }
        }
    }
    Ok(())
}

fn read_line<'a>(
    number: usize,
    line: &str,
    following: &mut impl Iterator<Item = (usize, &'a str)>,
) -> Result<Option<Line>, InputError> {
    let bare = before_comment(line);
    if bare.is_empty() {
        return Ok(None);
    }
    if bare.starts_with('[') && bare.ends_with(']') {
        return Ok(Some(Line::Header(number, fold(bare.trim_matches(['[', ']'])))));
    }
    let split = line.split_once('=').filter(|(key, _)| !key.contains('#') && key.len() < 100);
    let (key, value) =
        split.ok_or_else(|| InputError::at(number, "expected a line such as “delta = 0.1”"))?;
    let typed_key = key.trim().trim_matches(['"', '\'']).to_owned();
    let key = typed_key.split('.').map(fold).collect::<Vec<_>>().join(".");
    let entry = Entry { line: number, key, typed_key, value: String::new() };

    let mut value = value.trim().to_owned();
    if value.starts_with("\"\"\"") {
        let mut is_closed = value[3..].contains("\"\"\"");
        while !is_closed {
            let (_, more) =
                following.next().ok_or_else(|| entry.error("the \"\"\" is never closed"))?;
            is_closed = more.contains("\"\"\"");
            value.extend(["\n", more.trim()]);
        }
    }
    let value = unquote(&value).ok_or_else(|| entry.error("the quotes do not pair up"))?;
    Ok(Some(Line::Entry(Entry { value, ..entry })))
}

fn before_comment(text: &str) -> &str {
    text.split('#').next().unwrap_or_default().trim()
}

fn unquote(value: &str) -> Option<String> {
    const QUOTES: [char; 7] = ['"', '\'', '“', '”', '„', '‘', '’'];
    let Some(inside) = value.strip_prefix(QUOTES) else {
        return Some(before_comment(value).to_owned());
    };
    if let Ok(table) = format!("value = {value}").parse::<toml::Table>() {
        return table["value"].as_str().map(str::to_owned);
    }
    // A word processor's curly quotes, or a backslash that means itself.
    let mut closings = inside.match_indices(QUOTES);
    let (end, _) =
        closings.find(|(at, quote)| before_comment(&inside[at + quote.len()..]).is_empty())?;
    Some(inside[..end].trim_matches('"').to_owned())
}

/// `text` as a TOML string.
pub(crate) fn quote(text: &str) -> String {
    toml::Value::from(text).to_string()
}
