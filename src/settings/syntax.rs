//! From the text of a settings or lesson file to its lines.
//!
//! Valid TOML is read as TOML means it. But people write `0,31`, `31%` and bare words, which a TOML
//! parser refuses, and so there is a lenient reader for the rest.

use std::collections::HashMap;

use super::entries::FORMAT_VERSION;
use super::{Entry, InputError, Line, lenient, strict};
use crate::notation::Limits;

/// The steps and entries of `text`, without its format version, which is checked here.
pub(crate) fn read_lines(text: &str) -> Result<Vec<Line>, InputError> {
    let lines = strict::read(text).unwrap_or_else(|| lenient::read(text));
    let is_version =
        |line: &Line| matches!(line, Line::Entry(entry) if entry.key == "format-version");
    // A newer format may have another syntax, and then that is the thing to report.
    for line in lines.iter().flatten().filter(|line| is_version(line)) {
        if let Line::Entry(entry) = line {
            check_version(entry)?;
        }
    }
    let mut lines = lines.into_iter().collect::<Result<Vec<_>, _>>()?;
    lines.retain(|line| !is_version(line));
    refuse_repeats(&lines).map(|()| lines)
}

/// The entries of a file that has no steps.
pub(crate) fn read_entries(text: &str) -> Result<Vec<Entry>, InputError> {
    let entries = read_lines(text)?.into_iter().filter_map(|line| match line {
        Line::Entry(entry) => Some(entry),
        Line::Step(_) | Line::Group(..) => None,
    });
    Ok(entries.collect())
}

/// Those entries that can be read, and what is wrong with each of the other lines.
pub(crate) fn read_sound_entries(text: &str) -> (Vec<Entry>, Vec<InputError>) {
    let (mut entries, mut faults) = (Vec::new(), Vec::new());
    for line in strict::read(text).unwrap_or_else(|| lenient::read(text)) {
        match line {
            Ok(Line::Entry(entry)) if entry.key == "format-version" => {
                faults.extend(check_version(&entry).err())
            }
            Ok(Line::Entry(entry)) => entries.push(entry),
            Ok(Line::Step(_) | Line::Group(..)) => {}
            Err(fault) => faults.push(fault),
        }
    }
    (entries, faults)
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
