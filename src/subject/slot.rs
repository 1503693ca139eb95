//! The kinds of value that a key can hold, and how each is read and written.

use base::notation::{Choice, Limits, ValueError, fold, parse_number, parse_switch};
use figure::Span;

use super::Listed;

const MAX_PANELS: usize = 12;
const MAX_TEXT_LENGTH: usize = 500;

/// The place of one value.
pub(crate) enum Slot<'a> {
    Number(&'a mut f64, Limits),
    /// A small whole number, such as a mesh level or the number of a variant.
    Level(&'a mut u8, Limits),
    /// A number, or `auto`.
    Optional(&'a mut Option<f64>, Limits),
    Count(&'a mut Option<u32>, Limits),
    /// A real quantity, or `none` if the user does not know it.
    Known(&'a mut Option<f64>, Limits),
    Switch(&'a mut bool),
    Word(&'a mut dyn Word),

    List(&'a mut dyn Typed),
    /// Any other value, such as a path or points.
    Other(&'a mut dyn Typed),
    Text(&'a mut String),
    Range(&'a mut Option<Span>),
    /// A range for each panel.
    Ranges(&'a mut Vec<Option<Span>>),
}

/// A [`Choice`] of any type.
pub(crate) trait Word {
    fn current(&self) -> &'static str;
    fn all(&self) -> Vec<&'static str>;
    fn set(&mut self, text: &str) -> Result<(), ValueError>;
}

impl<T: Choice> Word for T {
    fn current(&self) -> &'static str {
        self.word()
    }

    fn all(&self) -> Vec<&'static str> {
        T::ALL.iter().map(|choice| choice.word()).collect()
    }

    fn set(&mut self, text: &str) -> Result<(), ValueError> {
        *self = T::parse(text)?;
        Ok(())
    }
}

/// A value that reads and writes itself.
pub(crate) trait Typed {
    fn text(&self) -> String;
    fn allowed(&self) -> String;
    fn set(&mut self, text: &str) -> Result<(), ValueError>;

    /// The words that a shell offers for it.
    fn words(&self) -> Vec<&'static str> {
        Vec::new()
    }
}

impl<T: Listed> Typed for Vec<T> {
    fn text(&self) -> String {
        let items: Vec<_> = self.iter().map(T::written).collect();
        if items.is_empty() { "none".to_owned() } else { items.join("; ") }
    }

    fn allowed(&self) -> String {
        format!("{}; or none", T::allowed())
    }

    fn set(&mut self, text: &str) -> Result<(), ValueError> {
        *self = T::read_all(text)?;
        Ok(())
    }
}

impl Slot<'_> {
    pub fn set(self, text: &str) -> Result<(), ValueError> {
        let optional =
            |limits: Limits| if is_auto(text) { Ok(None) } else { limits.parse(text).map(Some) };
        match self {
            Self::Number(value, limits) => *value = limits.parse(text)?,
            Self::Level(value, limits) => *value = limits.parse(text)? as u8,
            Self::Optional(value, limits) => *value = optional(limits)?,
            Self::Count(value, limits) => *value = optional(limits)?.map(|count| count as u32),
            Self::Known(value, _) if matches!(fold(text).as_str(), "" | "none") => *value = None,
            Self::Known(value, limits) => *value = optional(limits)?,
            Self::Switch(value) => *value = parse_switch(text)?,
            Self::Word(value) => value.set(text)?,

            Self::List(values) | Self::Other(values) => values.set(text)?,
            Self::Text(value) => *value = parse_text(text)?,
            Self::Range(value) => *value = parse_range(text)?,
            Self::Ranges(values) if is_auto(text) => values.clear(),
            Self::Ranges(_) if text.split(';').count() > MAX_PANELS => {
                return Err(ValueError::too_long(text, MAX_PANELS, "ranges"));
            }
            Self::Ranges(values) => {
                *values = text.split(';').map(parse_range).collect::<Result<_, _>>()?;
            }
        }
        Ok(())
    }

    pub fn number(&self) -> Option<f64> {
        match self {
            Self::Number(value, _) => Some(**value),
            Self::Level(value, _) => Some((**value).into()),
            Self::Optional(value, _) | Self::Known(value, _) => **value,
            Self::Count(value, _) => value.map(f64::from),
            _ => None,
        }
    }

    pub fn limits(&self) -> Option<Limits> {
        match self {
            Self::Number(_, limits)
            | Self::Level(_, limits)
            | Self::Optional(_, limits)
            | Self::Known(_, limits)
            | Self::Count(_, limits) => Some(*limits),
            _ => None,
        }
    }

    /// The value as it would be typed. Reading it back gives the very same value.
    pub fn text(&self) -> String {
        let auto = || "auto".to_owned();
        let range = |span: &Option<Span>| {
            span.map_or_else(auto, |Span(from, to)| format!("{from} to {to}"))
        };
        match self {
            Self::Known(value, limits) => {
                value.map_or("none".to_owned(), |value| limits.text(value))
            }
            Self::Number(value, limits) => limits.text(**value),
            Self::Switch(value) => value.to_string(),
            Self::Word(value) => value.current().to_owned(),

            Self::List(values) | Self::Other(values) => values.text(),
            Self::Text(value) => (*value).clone(),
            Self::Range(value) => range(value),
            Self::Ranges(values) if values.is_empty() => auto(),
            Self::Ranges(values) => values.iter().map(range).collect::<Vec<_>>().join("; "),
            Self::Level(..) | Self::Optional(..) | Self::Count(..) => {
                self.number().map_or_else(auto, |number| number.to_string())
            }
        }
    }

    /// The value as TOML.
    pub fn written(&self) -> String {
        let is_bare = self.number().is_some_and(|number| number.to_string() == self.text())
            || matches!(self, Self::Switch(_));
        if is_bare { self.text() } else { quote(&self.text()) }
    }

    /// What may be given, in a few words.
    pub fn allowed(&self) -> String {
        match self {
            Self::Number(_, limits) | Self::Level(_, limits) => {
                format!("{} to {}", limits.text(limits.min), limits.text(limits.max))
            }
            Self::Optional(_, limits) | Self::Count(_, limits) => {
                format!("{} to {}, or auto", limits.min, limits.max)
            }
            Self::Known(_, limits) => {
                let unit = limits.dimension.filter(|unit| !unit.needs_unit);
                let unit = unit.map_or_else(String::new, |unit| format!(" {}", unit.symbol));
                format!("{} to {}{unit}, or none", limits.text(limits.min), limits.text(limits.max))
            }
            Self::Switch(_) => "true, false".to_owned(),
            Self::Word(value) => value.all().join(", "),

            Self::List(values) | Self::Other(values) => values.allowed(),
            Self::Text(_) => "any text".to_owned(),
            Self::Range(_) | Self::Ranges(_) => "A to B, or auto".to_owned(),
        }
    }
}

fn is_auto(text: &str) -> bool {
    matches!(fold(text).as_str(), "auto" | "automatic" | "free")
}

fn parse_text(text: &str) -> Result<String, ValueError> {
    if text.chars().count() > MAX_TEXT_LENGTH {
        return Err(ValueError::too_long(text, MAX_TEXT_LENGTH, "characters"));
    }
    // XML has no way to write these.
    let is_unwritable = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    let lines: Vec<_> = text.lines().map(|line| line.replace(is_unwritable, " ")).collect();
    Ok(lines.join("\n").trim_end_matches('\n').to_owned())
}

/// `text` as a TOML string on one line. Every JSON string is one.
pub(crate) fn quote(text: &str) -> String {
    // JSON leaves these as they are, but TOML forbids the first, and the XML of a figure the others.
    let mut quoted = serde_json::Value::from(text).to_string();
    for letter in ['\u{7f}', '\u{fffe}', '\u{ffff}'] {
        quoted = quoted.replace(letter, &format!("\\u{:04X}", u32::from(letter)));
    }
    quoted
}

fn parse_range(text: &str) -> Result<Option<Span>, ValueError> {
    if is_auto(text) {
        return Ok(None);
    }
    let refuse = |fault| ValueError::new(text, fault, "a range such as “-3 to 12”, or auto");
    let lower = text.to_lowercase();
    let ends = lower.split_once("to").or_else(|| lower.split_once(".."));
    let Some((from, to)) = ends.and_then(|(from, to)| parse_number(from).zip(parse_number(to)))
    else {
        return Err(refuse("is not a range"));
    };
    let is_within_limits = from.abs() <= 1e9 && to.abs() <= 1e9;
    if !is_within_limits {
        return Err(refuse("has an end that is not within ±1e9"));
    }
    if to - from <= 1e-15_f64.max(1e-9 * to.abs()) {
        return Err(refuse("does not rise"));
    }
    Ok(Some(Span(from, to)))
}
