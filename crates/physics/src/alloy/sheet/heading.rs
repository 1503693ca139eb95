//! A column's heading, such as “a_B2 (nm)”, taken apart into a name, qualifiers and a unit.

use base::notation::dimension::{TEMPERATURE, TypedUnit, split_unit};
use base::notation::parse_number;

use super::error::UnitError;
use super::role::Role;

/// Words that may stand beside a name, and that do not change what it means.
const NEUTRAL: [&str; 27] = [
    "lattice",
    "parameter",
    "param",
    "constant",
    "length",
    "edge",
    "cell",
    "angle",
    "t",
    "temp",
    "temperature",
    "transformation",
    "thermal",
    "of",
    "avg",
    "average",
    "mean",
    "reported",
    "measured",
    "exp",
    "experimental",
    "value",
    "dsc",
    "xrd",
    "rt",
    "onset",
    "new",
];
/// Words that mark the martensite. “m” does so too, but in a remark it may be a unit.
const MARTENSITE: [&str; 14] = [
    "mart",
    "martensite",
    "martensitic",
    "b19",
    "b19p",
    "b19prime",
    "mono",
    "monoclinic",
    "ortho",
    "orthorhombic",
    "tetragonal",
    "hcp",
    "bct",
    "fct",
];
const AUSTENITE: [&str; 10] =
    ["b2", "l21", "aus", "austenite", "parent", "cubic", "bcc", "fcc", "beta", "β"];
/// Letters that mark the austenite in a name. In a remark they may be units.
const AUSTENITE_LETTERS: [&str; 4] = ["0", "o", "c", "p"];

/// Columns of a composition, which could pass for an edge or a temperature.
const ELEMENTS: [&str; 2] = ["B", "C"];

pub(super) struct Heading {
    /// The words before any bracket, in lower case.
    words: Vec<String>,
    /// Each part that stands in brackets, or after a slash or a comma, or in a row of units.
    remarks: Vec<String>,
    /// Whether it is spelled as a chemical element.
    pub is_element: bool,
}

/// How a heading names a role.
pub(super) struct Match {
    /// The place of the name among those of the role. The lower, the better.
    pub rank: usize,
    /// A unit that is part of the name, as in “MsK” or “a_nm”.
    pub unit: Option<&'static TypedUnit>,
}

impl Heading {
    /// Takes a heading apart. `unit` is its cell in a row of units, and may be empty.
    pub fn read(text: &str, unit: &str) -> Self {
        let spaced = text.replace(char::is_whitespace, " ").replace(" in ", ",");
        let (name, rest) = spaced.split_once(['(', '（', '[', '/', ',']).unwrap_or((&spaced, ""));
        // After a slash, “a” is the edge and “A” is the ångström.
        let follows_slash = spaced[name.len()..].starts_with('/');
        let (name, rest) = match rest.trim_start().strip_prefix('a') {
            Some(after) if follows_slash && !after.starts_with(char::is_alphanumeric) => {
                (format!("{}/a", name.trim()), after.trim_start_matches(" ratio"))
            }
            _ => (name.to_owned(), rest),
        };
        let brackets = ['(', ')', '（', '）', '[', ']', ','];
        let remarks = rest.split(brackets).chain(unit.split(brackets));
        let remarks = remarks.map(|remark| remark.trim().trim_start_matches('/').trim_start());
        let remarks = remarks.filter(|remark| !["", "-", "–"].contains(remark));
        Self {
            words: words(&name),
            remarks: remarks.map(String::from).collect(),
            is_element: ELEMENTS.contains(&name.trim()) && rest.is_empty(),
        }
    }

    /// Whether it holds the share of an element, as “C (wt%)” does.
    fn is_share(&self) -> bool {
        let is_share =
            |word: &String| word.contains('%') || ["wt", "at", "ppm"].contains(&word.as_str());
        self.words.iter().chain(&self.remarks).any(is_share)
    }

    pub fn has_word(&self, known: &[&str]) -> bool {
        self.words.iter().any(|word| known.contains(&word.as_str()))
    }

    pub fn names(&self, role: Role) -> Option<Match> {
        // With no unit, a heat is the number of a melt.
        let is_melt = self.words == ["heat"] && self.remarks.is_empty();
        if self.is_share() || is_melt {
            return None;
        }
        // “a_m” is the martensite's edge, and “a_A” may be the austenite's. So a whole name comes first.
        (1..=self.words.len()).rev().find_map(|count| {
            let (name, tail) = self.words.split_at(count);
            let unit = role.unit(&tail.join(" "));
            if !tail.is_empty() && unit.is_none() {
                return None;
            }
            self.match_of(role, name).map(|found| Match { unit: unit.or(found.unit), ..found })
        })
    }

    fn match_of(&self, role: Role, words: &[String]) -> Option<Match> {
        let is_phase = |word: &str| match role {
            Role::Parent => AUSTENITE.contains(&word) || AUSTENITE_LETTERS.contains(&word),
            _ => role.is_of_lattice() && (MARTENSITE.contains(&word) || word == "m"),
        };
        let says_austenite = self.remarks.iter().any(|remark| is_among(remark, &AUSTENITE));
        if says_austenite && role.is_of_lattice() && role != Role::Parent {
            return None;
        }
        let is_qualifier = |word: &&str| NEUTRAL.contains(word) || is_phase(word);
        let all = || words.iter().map(String::as_str);
        let whole: String = all().collect();
        let core: String = all().filter(|word| !is_qualifier(word)).collect();
        let is_marked = says_austenite || all().any(is_phase);
        let rank_of = |name: &str| role.names().iter().position(|known| *known == name);
        let rank = match role {
            Role::Parent if core == "a" && is_marked => Some(1),
            Role::Beta if core.is_empty() && all().any(|word| word == "angle") => rank_of("angle"),
            Role::Parent => rank_of(&whole)
                .or(rank_of(&all().filter(|word| !NEUTRAL.contains(word)).collect::<String>())),
            _ => rank_of(&whole).or(rank_of(&core)),
        };
        rank.map(|rank| Match { rank, unit: None }).or_else(|| glued(role, &core))
    }

    /// Its unit as the column of a role, or else a remark that may be a unit and is not known.
    pub fn unit(&self, role: Role) -> Result<Option<&'static TypedUnit>, UnitError> {
        if role.dimensions().is_empty() {
            return Ok(None);
        }
        let last_word = self.words.iter().skip(1).last().filter(|word| word.chars().count() > 1);
        let in_name =
            self.names(role).and_then(|found| found.unit).or_else(|| role.unit(last_word?));
        let remarks: Vec<_> = self.remarks.iter().filter(|remark| !is_note(remark)).collect();
        let in_remarks = remarks.iter().filter_map(|remark| role.unit(remark));
        let mut units: Vec<_> = in_name.into_iter().chain(in_remarks).collect();
        units.dedup();
        match (&units[..], remarks.first()) {
            ([first, second, ..], _) => {
                Err(UnitError::Both(first.symbol.into(), second.symbol.into()))
            }
            ([], Some(unknown)) => Err(UnitError::Unknown(unknown.to_string())),
            _ => Ok(units.first().copied()),
        }
    }

    /// Whether a reader might take it for this role, although it has none of its names.
    pub fn resembles(&self, role: Role) -> bool {
        let is_stem = |word: &String| {
            let is_start = |name: &str| name == word || (name.len() > 3 && word.starts_with(name));
            role.names().iter().copied().any(is_start)
        };
        let is_like = match role {
            Role::Parent | Role::Cell | Role::Name | Role::Reference => false,
            Role::A | Role::B | Role::C => self.words.first().is_some_and(is_stem),
            Role::Beta => {
                let is_degrees = |text: &String| text != "o" && role.unit(text).is_some();
                self.words.iter().any(is_stem)
                    || self.words.iter().chain(&self.remarks).any(is_degrees)
            }
            _ => self.words.iter().any(is_stem),
        };
        is_like && !self.is_element && !self.is_share()
    }
}

/// A name with its unit right after it, such as “msk”. For an edge that would be “cm” or “ba”.
fn glued(role: Role, text: &str) -> Option<Match> {
    role.names().iter().enumerate().find_map(|(rank, name)| {
        let unit =
            text.strip_prefix(name).filter(|unit| !role.is_edge() || ["nm", "å"].contains(unit))?;
        Some(Match { rank, unit: Some(role.unit(unit)?) })
    })
}

fn is_among(remark: &str, known: &[&str]) -> bool {
    words(remark).iter().any(|word| known.contains(&word.as_str()))
}

/// Whether a remark is known to be no unit, as “B2”, “XRD” and “at 300 K” are.
fn is_note(remark: &str) -> bool {
    let (number, unit) = split_unit(remark.trim_start_matches("at "));
    let lists = [&NEUTRAL[..], &MARTENSITE, &AUSTENITE];
    let is_known = |word: &String| lists.iter().any(|list| list.contains(&word.as_str()));
    let words = words(remark);
    let is_temperature = parse_number(number).is_some() && TEMPERATURE.unit(unit).is_some();
    let has_known_words = !words.is_empty() && words.iter().all(is_known);
    remark == "M" || is_temperature || (remark.chars().count() > 1 && has_known_words)
}

fn words(text: &str) -> Vec<String> {
    let plain = |letter| match letter {
        '₀' => '0',
        'ₛ' => 's',
        'ₘ' => 'm',
        '∆' => 'δ',
        other => other,
    };
    let lower: String = text.to_lowercase().chars().map(plain).collect();
    let parts = lower.split(|letter: char| !letter.is_alphanumeric() && !"°˚%/℃".contains(letter));
    parts.filter(|word| !word.is_empty()).map(String::from).collect()
}
