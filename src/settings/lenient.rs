//! The lines of a file that is nearly TOML. Each value that is valid is still read as TOML.

use super::strict::{self, Lines};
use super::{InputError, Line, spelled_out};

/// The most lines that an array or an inline table may run over.
const LONGEST_VALUE: usize = 60;

pub(super) fn read(text: &str) -> Lines {
    let source: Vec<_> = text.lines().map(str::trim).collect();
    let (mut lines, mut prefix, mut next) = (Lines::new(), Vec::new(), 0);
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

/// Sets the prefix of the keys that follow.
fn header(name: &str, line: usize, prefix: &mut Vec<String>) -> Result<Option<Line>, InputError> {
    prefix.clear();
    if spelled_out(name) == "step" {
        return Ok(Some(Line::Step(line)));
    }
    let mut group = None;
    for part in parts(name).filter(|part| spelled_out(part) != "step") {
        match strict::is_prefix(&part, line)? {
            true => prefix.push(part),
            false => group = Some(Line::Group(line, part)),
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
    let split = source[0].split_once('=').filter(|(key, _)| !key.contains('#') && key.len() < 100);
    let (key, value) =
        split.ok_or_else(|| InputError::at(line, "expected a line such as “delta = 0.1”"))?;
    let (path, value) = (Vec::from_iter(prefix.iter().cloned().chain(parts(key))), value.trim());
    let over = |further: usize| [&[value], &source[1..=further]].concat().join("\n");
    let as_toml = |further| Some((strict::read_value(&path, &over(further), line)?, further));
    let refuse = |fault| strict::entry(line, &path, String::new()).error(fault);

    let (further, text) = match ["\"\"\"", "'''"].into_iter().find(|fence| value.starts_with(fence))
    {
        Some(fence) => {
            let mut rest = [&value[3..]].into_iter().chain(source[1..].iter().copied());
            let further = rest.position(|text| text.contains(fence));
            let further = further.ok_or_else(|| refuse(format!("the {fence} is never closed")))?;
            (further, over(further))
        }
        None => (0, value.to_owned()),
    };
    let longest =
        if value.starts_with(['[', '{']) { LONGEST_VALUE.min(source.len() - 1) } else { further };
    if let Some(read) = (further..=longest).find_map(as_toml) {
        return Ok(read);
    }
    let value = unquote(&text).ok_or_else(|| refuse("the quotes do not pair up".to_owned()))?;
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
