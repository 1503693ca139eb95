//! The lines of a file that is nearly TOML. Each value that is valid is still read as TOML.

use super::strict::{self, Lines};
use super::{EntryFault, InputError, InputFault, Line, spelled_out};

/// The most lines that an array or an inline table may run over.
const MAX_VALUE_LINES: usize = 60;

/// A longer text before `=` is prose, and no key.
const MAX_KEY_BYTES: usize = 99;

pub(super) fn read(text: &str) -> Lines {
    let source: Vec<_> = text.lines().map(str::trim).collect();
    let mut lines = Lines::new();
    let mut prefix = Vec::new();
    let mut next = 0;
    while let Some(line) = source.get(next) {
        next += 1;
        let bare = before_comment(line);
        if bare.starts_with('[') && bare.ends_with(']') {
            lines.extend(header(bare.trim_matches(['[', ']']), next, &mut prefix).transpose());
        } else if !bare.is_empty() {
            match assignment(&source[next - 1..], next, &prefix) {
                Ok((read, further)) => {
                    lines.extend(read);
                    next += further;
                }
                Err(error) => lines.push(Err(error)),
            }
        }
    }
    lines
}

/// Reads a `[header]`, and sets the prefix of the keys that follow.
fn header(name: &str, line: usize, prefix: &mut Vec<String>) -> Result<Option<Line>, InputError> {
    prefix.clear();
    if spelled_out(name) == "step" {
        return Ok(Some(Line::Step(line)));
    }
    let mut group = None;
    for part in parts(name).filter(|part| spelled_out(part) != "step") {
        if strict::is_prefix(&part, line)? {
            prefix.push(part);
        } else {
            group = Some(Line::Group(line, part));
        }
    }
    Ok(group)
}

fn parts(name: &str) -> impl Iterator<Item = String> {
    name.split('.').map(|part| part.trim().trim_matches(['"', '\'']).to_owned())
}

/// Reads the assignment that starts `source`. Also returns how many further lines it takes.
fn assignment(
    source: &[&str],
    line: usize,
    prefix: &[String],
) -> Result<(Lines, usize), InputError> {
    let not_an_assignment = || InputError::at(line, InputFault::NotAnAssignment);
    let (key, value) = source[0].split_once('=').ok_or_else(not_an_assignment)?;
    if key.contains('#') || key.len() > MAX_KEY_BYTES {
        return Err(not_an_assignment());
    }
    let path: Vec<_> = prefix.iter().cloned().chain(parts(key)).collect();
    let value = value.trim();
    let value_with = |further: usize| [&[value], &source[1..=further]].concat().join("\n");
    let refuse = |fault| strict::entry(line, &path, String::new()).error(fault);

    // Text between triple quotes runs to the line that closes them.
    let mut further = 0;
    if let Some(fence) = ["\"\"\"", "'''"].into_iter().find(|fence| value.starts_with(fence)) {
        let mut rest = [&value[fence.len()..]].into_iter().chain(source[1..].iter().copied());
        let closing = rest.position(|text| text.contains(fence));
        further = closing.ok_or_else(|| refuse(EntryFault::Unclosed(fence)))?;
    }
    let longest =
        if value.starts_with(['[', '{']) { MAX_VALUE_LINES.min(source.len() - 1) } else { further };
    for count in further..=longest {
        if let Some(lines) = strict::read_value(&path, &value_with(count), line) {
            return Ok((lines, count));
        }
    }
    let value = unquote(&value_with(further)).ok_or_else(|| refuse(EntryFault::UnpairedQuotes))?;
    Ok((vec![Ok(Line::Entry(strict::entry(line, &path, value)))], further))
}

fn before_comment(text: &str) -> &str {
    text.split('#').next().unwrap_or_default().trim()
}

/// A bare value, one in a word processor's curly quotes, or one with a backslash that means itself.
fn unquote(value: &str) -> Option<String> {
    const QUOTES: [char; 7] = ['"', '\'', '“', '”', '„', '‘', '’'];
    let Some(inside) = value.strip_prefix(QUOTES) else {
        return Some(before_comment(value).to_owned());
    };
    let mut closings = inside.match_indices(QUOTES);
    let (end, _) =
        closings.find(|(at, quote)| before_comment(&inside[at + quote.len()..]).is_empty())?;
    Some(inside[..end].trim_matches('"').to_owned())
}
