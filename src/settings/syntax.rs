//! From the text of a settings or lesson file to its lines.
//!
//! Valid TOML is read as TOML means it. But people write `0,31`, `31%` and bare words, which a TOML
//! parser refuses, and so there is a lenient reader for the rest.

use std::collections::HashMap;

use base::notation::Limits;

use super::{Entry, FormatVersion, InputError, Line, lenient, strict};

/// The format version of `text`, and its other entries and its steps.
pub(crate) fn read_lines(text: &str) -> Result<(FormatVersion, Vec<Line>), InputError> {
    let lines = strict::read(text).unwrap_or_else(|| lenient::read(text));
    let is_version =
        |line: &Line| matches!(line, Line::Entry(entry) if entry.key == "format-version");
    // A newer format may have another syntax, and then that is the thing to report.
    let mut version = FormatVersion::CURRENT;
    for line in lines.iter().flatten().filter(|line| is_version(line)) {
        if let Line::Entry(entry) = line {
            version = read_version(entry)?;
        }
    }
    let mut lines = lines.into_iter().collect::<Result<Vec<_>, _>>()?;
    lines.retain(|line| !is_version(line));
    refuse_repeats(&lines).map(|()| (version, lines))
}

/// The same for a file that has no steps.
pub(crate) fn read_entries(text: &str) -> Result<(FormatVersion, Vec<Entry>), InputError> {
    let (version, lines) = read_lines(text)?;
    let entries = lines.into_iter().filter_map(|line| match line {
        Line::Entry(entry) => Some(entry),
        Line::Step(_) | Line::Group(..) => None,
    });
    Ok((version, entries.collect()))
}

/// The format version, those entries that can be read, and what is wrong with each of the other lines.
pub(crate) fn read_sound_entries(text: &str) -> (FormatVersion, Vec<Entry>, Vec<InputError>) {
    let mut version = FormatVersion::CURRENT;
    let (mut entries, mut faults) = (Vec::new(), Vec::new());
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
    let FormatVersion(current) = FormatVersion::CURRENT;
    let version = Limits::whole(1, u32::MAX).parse(&entry.value).map_err(|_| {
        entry.error(format_args!("expected a version number; this program writes {current}"))
    })?;
    if version > current.into() {
        return Err(entry.error(format_args!(
            "format {version} is newer than this program, which reads up to {current}; update needles"
        )));
    }
    Ok(FormatVersion(version as u32))
}

fn refuse_repeats(lines: &[Line]) -> Result<(), InputError> {
    let mut seen = HashMap::new();
    for line in lines {
        match line {
            Line::Step(_) => seen.clear(),
            Line::Group(..) => {}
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
