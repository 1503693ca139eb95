//! Numbers as papers print them: with names, units and uncertainties.

use base::notation::dimension::{ANGLE, LATTICE_LENGTH};
use base::notation::{Choice, ValueError, format, parse_number, with_plain_minus};

use super::cell::Centring;

const MAX_TEXT_LENGTH: usize = 2000;

/// The names of a cell's six numbers.
pub(super) const NAMES: [[&str; 2]; 6] =
    [["a", "a"], ["b", "b"], ["c", "c"], ["α", "alpha"], ["β", "beta"], ["γ", "gamma"]];
/// Words that may stand between the numbers, and that the numbers make redundant.
const FILLERS: [&str; 9] = [
    "and",
    "with",
    "centred",
    "centered",
    "cubic",
    "tetragonal",
    "orthorhombic",
    "monoclinic",
    "triclinic",
];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Unit {
    /// A unit of length, with its size in Å.
    Length(f64),
    /// A unit of angle, with its size in degrees.
    Angle(f64),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Name {
    /// One of a cell's six numbers, by its index in [`NAMES`].
    Place(usize),
    /// The ratio of that edge to a.
    Ratio(usize),
}

#[derive(Clone, Copy)]
pub(super) struct Quoted {
    pub value: f64,
    /// One standard uncertainty, or 0.
    pub error: f64,
    pub name: Option<Name>,
    pub unit: Option<Unit>,
}

#[derive(Default)]
pub(super) struct Quotation {
    pub numbers: Vec<Quoted>,
    pub centring: Option<Centring>,
    pub is_hexagonal: bool,
}

#[derive(PartialEq)]
enum Token {
    Number(String),
    /// What stands in brackets after a number.
    Uncertainty(String),
    Word(String),
    Sign(char),
}

impl Unit {
    pub fn named(word: &str) -> Option<Self> {
        let length = LATTICE_LENGTH.unit(word).map(|unit| LATTICE_LENGTH.convert(1.0, unit));
        let angle = ANGLE.unit(word).map(|unit| ANGLE.convert(1.0, unit));
        length.map(Self::Length).or(angle.map(Self::Angle))
    }
}

impl Quoted {
    /// The size of its unit in Å, if it has a unit of length.
    pub fn length_unit(self) -> Option<f64> {
        if let Some(Unit::Length(size)) = self.unit { Some(size) } else { None }
    }

    pub fn is_angle(self) -> bool {
        matches!(self.unit, Some(Unit::Angle(_)))
    }

    /// Its value and its uncertainty in degrees.
    pub fn angle(self) -> [f64; 2] {
        let size = if let Some(Unit::Angle(size)) = self.unit { size } else { 1.0 };
        [self.value * size, self.error * size]
    }

    /// Its value and its uncertainty in Å. Without a unit of its own it takes `usual`.
    pub fn length(self, usual: f64) -> [f64; 2] {
        [self.value, self.error]
            .map(|part| format::rounded(part * self.length_unit().unwrap_or(usual), 12))
    }
}

impl Quotation {
    pub fn read(text: &str, expected: &str) -> Result<Self, ValueError> {
        if text.chars().count() > MAX_TEXT_LENGTH {
            return Err(ValueError::too_long(text, MAX_TEXT_LENGTH, "characters"));
        }
        let fault = "is not a number, a unit or the name of a lattice parameter";
        let refuse = |word: &str| ValueError::new(word, fault, expected);
        let number = |digits: &str| {
            parse_number(digits).filter(|value| value.abs() < 1e12).ok_or_else(|| refuse(digits))
        };
        let tokens = tokens(text);
        let mut rest = &tokens[..];
        let mut read = Self::default();
        // The names that wait for their number.
        let mut names = Vec::new();
        // The last number as it was typed, and the index of the first entry that it has made.
        let mut last_digits = "";
        let mut last_start = 0;
        while let [token, after @ ..] = rest {
            let is_name = |word: &str| {
                place(word).is_some() && (!word.eq_ignore_ascii_case("a") || is_edge_a(word, after))
            };
            let recent = &mut read.numbers[last_start..];
            rest = after;
            match (token, after) {
                (Token::Number(digits), _) => {
                    // As in “a = b = 3.822”, one number may have several names.
                    if names.is_empty() {
                        names.push(None);
                    }
                    last_digits = digits;
                    last_start = read.numbers.len();
                    let value = number(digits)?;
                    let quoted = |name| Quoted { value, error: 0.0, name, unit: None };
                    read.numbers.extend(names.drain(..).map(quoted));
                }
                (Token::Uncertainty(digits), _) => {
                    let unit =
                        if digits.contains(['.', ',']) { 1.0 } else { last_digit(last_digits) };
                    let error = format::rounded(number(digits)? * unit, 12);
                    for number in recent {
                        number.error = error;
                    }
                }
                (Token::Sign('±'), [Token::Number(digits), after @ ..]) if !recent.is_empty() => {
                    let error = number(digits)?.abs();
                    for number in recent {
                        number.error = error;
                    }
                    rest = after;
                }
                (Token::Word(edge), [Token::Sign('/'), Token::Word(a), after @ ..])
                    if place(a) == Some(0) && matches!(place(edge), Some(1 | 2)) =>
                {
                    names.push(place(edge).map(Name::Ratio));
                    rest = after;
                }
                (Token::Word(letter), [Token::Word(word), ..])
                    if word.to_lowercase().starts_with("cent") =>
                {
                    read.centring = Some(Centring::parse(letter)?);
                }
                (Token::Word(word), _)
                    if is_name(word) || (recent.is_empty() && place(word).is_some()) =>
                {
                    names.push(place(word).map(Name::Place));
                }
                (Token::Word(word), _) if Unit::named(word).is_some() && !recent.is_empty() => {
                    for number in recent {
                        number.unit = Unit::named(word);
                    }
                }
                (Token::Word(word), _) if ["hexagonal", "hcp"].contains(&&*word.to_lowercase()) => {
                    read.is_hexagonal = true;
                }
                (Token::Word(word), _) if FILLERS.contains(&&*word.to_lowercase()) => {}
                (Token::Word(word), _) => return Err(refuse(word)),
                (Token::Sign('='), _) => {}
                (Token::Sign(sign), _) => return Err(refuse(&sign.to_string())),
            }
        }
        if !names.is_empty() {
            return Err(ValueError::new(text, "ends with a name that has no number", expected));
        }
        Ok(read)
    }
}

fn place(word: &str) -> Option<usize> {
    NAMES.iter().position(|names| names.contains(&word.to_lowercase().as_str()))
}

/// Whether `word` names the edge a. After a number, “A” may be the ångström without its ring.
/// `after` is what follows it.
fn is_edge_a(word: &str, after: &[Token]) -> bool {
    matches!(after, [Token::Sign('='), ..])
        || (word == "a" && matches!(after, [Token::Number(_), ..]))
}

/// What a one in the last digit of a typed number is worth.
fn last_digit(digits: &str) -> f64 {
    let (mantissa, power) = digits.split_once(['e', 'E']).unwrap_or((digits, "0"));
    let decimals = mantissa.split_once(['.', ',']).map_or(0, |(_, decimals)| decimals.len());
    10_f64.powf(power.parse().unwrap_or(0.0) - decimals as f64)
}

fn tokens(text: &str) -> Vec<Token> {
    let text = with_plain_minus(text).replace("+/-", "±").replace("+-", "±");
    let text = text.replace("A\u{30a}", "Å").replace("a\u{30a}", "Å");
    let mut tokens = Vec::new();
    let mut rest = text.as_str();
    let is_letter = |c: char| c.is_alphabetic() && c != 'ₘ';
    while let Some(first) = rest.chars().next() {
        let follows_number = matches!(tokens.last(), Some(Token::Number(_)));
        let bracketed = rest.strip_prefix('(').and_then(|inside| inside.split_once(')'));
        let unsigned = rest.strip_prefix(['-', '+']).unwrap_or(rest);
        let length = if follows_number
            && let Some((inside, _)) = bracketed
            && parse_number(inside).is_some_and(|error| error >= 0.0)
        {
            tokens.push(Token::Uncertainty(inside.trim().to_owned()));
            inside.len() + 2
        } else if unsigned.trim_start_matches('.').starts_with(|c: char| c.is_ascii_digit()) {
            let digits = &rest[..number_length(rest)];
            // A lone comma in a number with no point is a decimal comma.
            let is_list = digits.contains('.') || digits.matches(',').count() > 1;
            let numbers = digits.split(|c| is_list && c == ',');
            tokens.extend(numbers.map(|digits| Token::Number(digits.to_owned())));
            digits.len()
        } else if is_letter(first) {
            let (word, after) = rest.split_at(length_of(rest, is_letter));
            let (word, index) = without_index(word, after);
            tokens.push(Token::Word(word.to_owned()));
            word.len() + index
        } else {
            let is_skipped = first.is_whitespace() || ",;:.()[]×₀ₘ′'\"".contains(first);
            if "°˚".contains(first) {
                tokens.push(Token::Word(first.to_string()));
            } else if !is_skipped && !rest.to_lowercase().starts_with("-cent") {
                tokens.push(Token::Sign(if first == '≈' { '=' } else { first }));
            }
            first.len_utf8()
        };
        rest = &rest[length..];
    }
    tokens
}

fn length_of(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|c| !belongs(c)).unwrap_or(text.len())
}

/// The length in bytes of the number, or of the list of numbers with only commas between them, that
/// starts `text`.
fn number_length(text: &str) -> usize {
    let run = 1 + length_of(&text[1..], |c| c.is_ascii_digit() || ".,-".contains(c));
    let length = text[..run].trim_end_matches(['.', ',']).len();
    let Some(power) = text[length..].strip_prefix(['e', 'E']) else { return length };
    let power = power.strip_prefix(['+', '-']).unwrap_or(power);
    let digits = length_of(power, |c| c.is_ascii_digit());
    if digits > 0 { text.len() - power.len() + digits } else { length }
}

/// A name such as a0, a_M or aM, as its letter and the length of the index after that.
fn without_index<'a>(word: &'a str, after: &str) -> (&'a str, usize) {
    let is_digit = |c: char| c.is_ascii_digit() || c == '.' || c == ',';
    match word.split_at_checked(1) {
        Some((edge @ ("a" | "b" | "c"), "M" | "m" | "o")) => (edge, 1),
        _ if place(word).is_none() => (word, 0),
        _ if after.starts_with('_') => {
            (word, length_of(after, |c| c == '_' || c.is_alphanumeric()))
        }
        _ if after.strip_prefix('0').is_some_and(|rest| !rest.starts_with(is_digit)) => (word, 1),
        _ => (word, 0),
    }
}
