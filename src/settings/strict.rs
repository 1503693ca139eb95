//! The lines of valid TOML.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::entries::abridged;
use super::{Entry, InputError, InputFault, Line, spelled_out};

/// The tables whose name is part of their keys. Any other `[header]` only groups them.
const PREFIXES: [&str; 3] = ["pinned", "then", "glossary"];

/// The similarity to a prefix above which a header counts as a misspelling of it.
const NEAR_MISS: f64 = 0.86;

pub(super) type Lines = Vec<Result<Line, InputError>>;

/// The lines of `text`, or `None` if it is not TOML.
pub(super) fn read(text: &str) -> Option<Lines> {
    let root = DeTable::parse(text).ok()?;
    let mut reader = Reader::new(text, 1);
    let mut steps = Vec::new();
    for (key, value) in in_order(root.get_ref()) {
        let tables: Vec<_> = match value.get_ref() {
            DeValue::Array(items) => items.iter().collect(),
            _ => vec![value],
        };
        if spelled_out(key) == "step" && tables.iter().all(|table| table.get_ref().is_table()) {
            steps.extend(tables);
        } else {
            reader.add(&[], key, value);
        }
    }
    steps.sort_by_key(|step| step.span().start);
    for step in steps {
        reader.lines.push(Ok(Line::Step(reader.line_of(step))));
        reader.add_all(&[], step);
    }
    Some(reader.lines)
}

/// The lines of one value that starts on the line `first`, or `None` if it is not TOML.
pub(super) fn read_value(path: &[String], value: &str, first: usize) -> Option<Lines> {
    let (key, prefix) = path.split_last()?;
    let text = format!("value = {value}");
    let root = DeTable::parse(&text).ok()?;
    let mut reader = Reader::new(&text, first);
    reader.add(prefix, key, root.get_ref().values().next()?);
    Some(reader.lines)
}

/// The entry of a key, given by its parts as they were typed.
pub(super) fn entry(line: usize, path: &[String], value: String) -> Entry {
    let parts = path.iter().flat_map(|part| part.split('.'));
    let mut key: Vec<_> = parts.map(spelled_out).collect();
    key.dedup_by(|part, before| part == before && PREFIXES.contains(&part.as_str()));
    Entry { line, typed_key: path.join("."), key: key.join("."), value, items: None }
}

/// Whether the name of a `[header]` is part of its keys. A near miss of one that is would send
/// them to the wrong needle, and so is refused.
pub(super) fn is_prefix(name: &str, line: usize) -> Result<bool, InputError> {
    let spelled = spelled_out(name);
    if spelled == "theme" || spelled == "theta" {
        return Ok(false);
    }
    let is_near = |known: &&str| strsim::jaro_winkler(&spelled, known) > NEAR_MISS;
    let Some(nearest) = PREFIXES.into_iter().find(is_near) else { return Ok(false) };
    if nearest != spelled {
        let header = abridged(name);
        return Err(InputError::at(line, InputFault::MisspeltHeader { header, nearest }));
    }
    Ok(true)
}

type Value<'a> = Spanned<DeValue<'a>>;

fn in_order<'a, 'b>(table: &'a DeTable<'b>) -> Vec<(&'a str, &'a Value<'b>)> {
    let mut pairs: Vec<_> = table.iter().collect();
    pairs.sort_by_key(|(key, _)| key.span().start);
    pairs.into_iter().map(|(key, value)| (key.get_ref().as_ref(), value)).collect()
}

struct Reader<'a> {
    text: &'a str,
    first_line: usize,
    line_ends: Vec<usize>,
    lines: Lines,
}

impl<'a> Reader<'a> {
    fn new(text: &'a str, first_line: usize) -> Self {
        let line_ends = text.match_indices('\n').map(|(at, _)| at).collect();
        Self { text, first_line, line_ends, lines: Vec::new() }
    }

    /// The number of lines before the one on which `value` starts.
    fn lines_before(&self, value: &Value<'_>) -> usize {
        self.line_ends.partition_point(|&end| end < value.span().start)
    }

    fn line_of(&self, value: &Value<'_>) -> usize {
        self.first_line + self.lines_before(value)
    }

    fn has_header(&self, value: &Value<'_>) -> bool {
        let start = self.lines_before(value).checked_sub(1).map_or(0, |line| self.line_ends[line]);
        self.text[start..].trim_start().starts_with('[')
    }

    fn add_all(&mut self, prefix: &[String], table: &Value<'_>) {
        for (key, value) in table.get_ref().as_table().map(in_order).unwrap_or_default() {
            self.add(prefix, key, value);
        }
    }

    fn add(&mut self, prefix: &[String], key: &str, value: &Value<'_>) {
        let line = self.line_of(value);
        let path = [prefix, &[key.to_owned()]].concat();
        match value.get_ref() {
            DeValue::Table(_) if self.has_header(value) => match is_prefix(key, line) {
                Ok(true) => self.add_all(&path, value),
                Ok(false) => {
                    self.lines.push(Ok(Line::Group(line, key.to_owned())));
                    self.add_all(prefix, value);
                }
                Err(error) => self.lines.push(Err(error)),
            },
            DeValue::Table(_) => self.add_all(&path, value),
            DeValue::Array(items) if items.iter().any(|item| item.get_ref().is_table()) => {
                for item in items {
                    self.add(prefix, key, item);
                }
            }
            other => {
                let items = other
                    .as_array()
                    .map(|items| items.iter().map(|item| self.typed(item)).collect());
                self.lines.push(Ok(Line::Entry(Entry {
                    items,
                    ..entry(line, &path, self.typed(value))
                })));
            }
        }
    }

    /// The value as it would be typed into a field. Two numbers in an array are a range.
    fn typed(&self, value: &Value<'_>) -> String {
        let is_number = |item: &Value<'_>| item.get_ref().is_integer() || item.get_ref().is_float();
        match value.get_ref() {
            DeValue::String(text) => text.to_string(),
            DeValue::Integer(number) if number.radix() != 10 => {
                let digits = number.as_str();
                i128::from_str_radix(digits, number.radix())
                    .map_or(digits.to_owned(), |n| n.to_string())
            }
            DeValue::Array(items) => {
                let between =
                    if items.len() == 2 && items.iter().all(is_number) { " to " } else { "; " };
                items.iter().map(|item| self.typed(item)).collect::<Vec<_>>().join(between)
            }
            _ => self.text[value.span()].replace('_', ""),
        }
    }
}
