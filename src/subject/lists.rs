//! The lists of all views, tables and facts.

use std::fmt;

use base::notation::Choice;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Fact, Subject, Table, View, alloy, micrograph, needle, transform};
use crate::subject::needle::views::{look, method, reasons, studies, twins};

/// In the order of the menus. A screen opens on the first of its views.
const ALL: &[View] = &[
    look::close_up::VIEW,
    look::pattern::VIEW,
    look::profile::VIEW,
    look::plots::VIEW,
    twins::lattice::VIEW,
    twins::laminate::VIEW,
    twins::matrix::VIEW,
    reasons::narrowing::VIEW,
    reasons::shape::VIEW,
    reasons::strip::VIEW,
    reasons::costs::VIEW,
    reasons::variants::VIEW,
    reasons::branching::VIEW,
    studies::delta::VIEW,
    studies::theta::VIEW,
    studies::map::VIEW,
    studies::length::VIEW,
    studies::rivals::VIEW,
    studies::fork::VIEW,
    method::ladder::VIEW,
    method::convergence::VIEW,
    method::history::VIEW,
    method::psi::VIEW,
    transform::views::crystal::VIEW,
    transform::views::experiment::VIEW,
    alloy::views::habit::VIEW,
    alloy::views::cells::VIEW,
    alloy::views::twins::VIEW,
    alloy::views::traces::VIEW,
    alloy::views::hysteresis::VIEW,
    alloy::front::views::close_up::VIEW,
    alloy::front::views::spacing::VIEW,
    alloy::front::views::planes::VIEW,
    alloy::loading::views::strain::VIEW,
    alloy::loading::views::diagram::VIEW,
    alloy::loading::views::loops::VIEW,
    alloy::loading::views::path::VIEW,
    alloy::loading::views::cycle::VIEW,
    micrograph::views::trace::VIEW,
    micrograph::views::overlay::VIEW,
];

impl View {
    /// The few views that most people want. They come first in the gallery.
    pub const FAVOURITES: &[Self] = &[
        look::close_up::VIEW,
        look::pattern::VIEW,
        reasons::costs::VIEW,
        transform::views::crystal::VIEW,
        alloy::views::habit::VIEW,
        micrograph::views::trace::VIEW,
    ];

    /// Whether each word of the `query` starts one of the words that describe the view. A plural
    /// finds the singular too.
    pub fn matches(&self, query: &str) -> bool {
        let texts =
            [self.name, self.title, self.summary, self.search_words, self.subject().label()];
        let own = texts.join(" ").to_lowercase();
        words(&query.to_lowercase()).all(|wanted| {
            words(&own)
                .any(|word| word.starts_with(wanted) || wanted.strip_suffix('s') == Some(word))
        })
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty())
}

impl Subject {
    pub fn views(self) -> impl Iterator<Item = View> {
        ALL.iter().copied().filter(move |view| view.subject() == self)
    }
}

impl Default for View {
    fn default() -> Self {
        ALL[0]
    }
}

impl Choice for View {
    const ALL: &'static [Self] = ALL;

    fn word(self) -> &'static str {
        self.name
    }

    fn label(self) -> &'static str {
        self.title
    }
}

impl Fact {
    pub fn all() -> impl Iterator<Item = Self> {
        let lists = [
            needle::facts::FACTS,
            transform::facts::FACTS,
            alloy::facts::FACTS,
            micrograph::facts::FACTS,
        ];
        lists.concat().into_iter()
    }
}

/// These types hold functions, so each is compared, printed and sent to a worker by its name.
macro_rules! known_by_name {
    ($($name:ty: $all:expr,)+) => {$(
        impl PartialEq for $name {
            fn eq(&self, other: &Self) -> bool {
                self.name == other.name
            }
        }

        impl fmt::Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(self.name)
            }
        }

        impl Serialize for $name {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                self.name.serialize(serializer)
            }
        }

        impl<'de> Deserialize<'de> for $name {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let name = String::deserialize(deserializer)?;
                $all.find(|known| known.name == name).ok_or_else(|| serde::de::Error::custom(name))
            }
        }
    )+};
}

known_by_name! {
    View: ALL.iter().copied(),
    Table: ALL.iter().flat_map(|view| view.tables).copied(),
    Fact: Fact::all(),
}
