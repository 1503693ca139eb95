//! Settings that take one of a few words.

use super::ValueError;

/// An enum whose variants have a word for files and flags, and a label for the window.
pub trait Choice: Copy + PartialEq + 'static {
    const ALL: &'static [Self];

    fn word(self) -> &'static str;

    fn label(self) -> &'static str;

    /// Every word, as in "`up` or `down`".
    fn words() -> String {
        either(Self::ALL.iter().map(|choice| choice.word()))
    }

    fn parse(text: &str) -> Result<Self, ValueError> {
        let typed = fold(text);
        let found = Self::ALL.iter().find(|choice| choice.word() == typed);
        found.copied().ok_or_else(|| ValueError::new(text, "is not a known choice", Self::words()))
    }
}

/// Declares an enum together with its [`Choice`] words and labels.
#[macro_export]
macro_rules! choice {
    (
        $(#[$meta:meta])*
        $vis:vis enum $name:ident {
            $($(#[$variant_meta:meta])* $variant:ident = ($word:literal, $label:literal),)+
        }
    ) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
        $(#[$meta])*
        $vis enum $name {
            $($(#[$variant_meta])* $variant,)+
        }

        impl $crate::notation::Choice for $name {
            const ALL: &'static [Self] = &[$(Self::$variant),+];

            fn word(self) -> &'static str {
                match self { $(Self::$variant => $word),+ }
            }

            fn label(self) -> &'static str {
                match self { $(Self::$variant => $label),+ }
            }
        }
    };
}

/// The words as alternatives, such as "a, b or c".
pub fn either<'a>(words: impl IntoIterator<Item = &'a str>) -> String {
    joined(words, "or")
}

/// The words as a list, such as "a, b and c".
pub fn listed<'a>(words: impl IntoIterator<Item = &'a str>) -> String {
    joined(words, "and")
}

fn joined<'a>(words: impl IntoIterator<Item = &'a str>, conjunction: &str) -> String {
    let words: Vec<_> = words.into_iter().collect();
    match words.split_last() {
        Some((last, rest)) if !rest.is_empty() => {
            format!("{} {conjunction} {last}", rest.join(", "))
        }
        _ => words.concat(),
    }
}

/// The spelling in which words are compared: `Cell_Length` and `cell length` are `cell-length`.
pub fn fold(text: &str) -> String {
    let parts = text.split(|c: char| c.is_whitespace() || c == '_' || c == '-');
    parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join("-").to_lowercase()
}

/// The known word that `typed` most resembles.
pub fn nearest<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> &'a str {
    // Comparing takes long for a long word, and no known word comes near this length.
    let typed = fold(&format!("{typed:.80}"));
    let likeness = |word: &str| {
        strsim::normalized_damerau_levenshtein(&typed, word) + strsim::jaro_winkler(&typed, word)
    };
    known.into_iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b))).unwrap_or_default()
}

pub fn parse_switch(text: &str) -> Result<bool, ValueError> {
    match fold(text).as_str() {
        "true" | "yes" | "on" | "1" => Ok(true),
        "false" | "no" | "off" | "0" => Ok(false),
        _ => Err(ValueError::new(text, "is not a switch", "true or false")),
    }
}
