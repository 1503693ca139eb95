//! Planes and directions, written and read as Miller indices.

use base::notation::{ValueError, format, parse_number, with_plain_minus};
use serde::{Deserialize, Serialize};

use super::Vec3;

const BARS: [char; 2] = ['\u{304}', '\u{305}'];

/// A plane's normal or a direction, as the user has typed it. It is never zero.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Indices(pub Vec3);

impl Indices {
    pub const ALLOWED: &str = "three indices, such as “1 -1 0” or [112]";

    /// Takes brackets, overbars, a factor such as ½ in front, and digits with no spaces between them.
    pub fn parse(text: &str) -> Result<Self, ValueError> {
        let plain = with_plain_minus(text).replace('½', "1/2").replace('¼', "1/4");
        let (factor, inside) = plain.split_once(['[', '(', '<', '⟨', '{']).unwrap_or(("", &plain));
        let factor = if factor.trim().is_empty() { Some(1.0) } else { parse_number(factor) };
        let (inside, phase) = inside.split_once([']', ')', '>', '⟩', '}']).unwrap_or((inside, ""));
        if !is_of_austenite(phase) {
            let fault = "is not marked as being in the axes of the austenite's cube";
            return Err(ValueError::new(text, fault, Self::ALLOWED));
        }
        let inside = inside.replace(" to ", " ");
        let words = inside.split([' ', '\u{a0}', '\t', ';']).map(|word| word.trim_matches(','));
        let words: Vec<_> = words.filter(|word| !word.is_empty()).map(String::from).collect();
        let words = match &words[..] {
            [only] if only.contains(',') => only.split(',').map(String::from).collect(),
            [only] => digits(only),
            _ => words,
        };
        let number = |word: &String| {
            let sign = if word.contains(BARS) { -1.0 } else { 1.0 };
            let index = sign * factor? * parse_number(&word.replace(BARS, ""))? + 0.0;
            (index.abs() < 1e6).then_some(index)
        };
        match words.iter().map(number).collect::<Option<Vec<_>>>().as_deref() {
            Some(&[x, y, z]) if x.abs() + y.abs() + z.abs() > 1e-6 => Ok(Self(Vec3::new(x, y, z))),
            Some([_, _, _]) => Err(ValueError::new(text, "has no direction", Self::ALLOWED)),
            _ => Err(ValueError::new(text, "is not three indices", Self::ALLOWED)),
        }
    }
}

/// Whether the subscript after some indices, if there is one, names the austenite.
fn is_of_austenite(subscript: &str) -> bool {
    const NAMES: [&str; 17] = [
        "",
        "b2",
        "a",
        "p",
        "c",
        "austenite",
        "parent",
        "cubic",
        "bcc",
        "fcc",
        "β",
        "β1",
        "beta",
        "γ",
        "l21",
        "d03",
        "do3",
    ];
    let plain = subscript.replace('₁', "1").replace('₂', "2").replace('₃', "3").to_lowercase();
    NAMES.contains(&plain.replace(|letter: char| !letter.is_alphanumeric(), "").as_str())
}

/// Each digit of a word such as “1-10”, with its sign or its bar.
fn digits(word: &str) -> Vec<String> {
    let mut digits: Vec<String> = Vec::new();
    for letter in word.chars() {
        match digits.last_mut() {
            Some(last) if last == "-" || BARS.contains(&letter) => last.push(letter),
            _ => digits.push(letter.into()),
        }
    }
    digits
}

impl std::fmt::Display for Indices {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} {} {}", self.0.x, self.0.y, self.0.z)
    }
}

/// A plane's indices, with the sign that makes the greatest index positive.
pub fn plane_indices(normal: &Vec3) -> String {
    format!("({})", indices(&upright(normal)))
}

pub fn direction_indices(direction: &Vec3) -> String {
    format!("[{}]", indices(&upright(direction)))
}

/// A vector of the lattice with its length and its sign, such as “½[1 −1 0]”.
pub fn edge_indices(edge: &Vec3) -> String {
    unscaled_indices(edge, ['[', ']'])
}

/// A surface's outward normal with its length and its sign, in round brackets.
pub fn surface_indices(normal: &Vec3) -> String {
    unscaled_indices(normal, ['(', ')'])
}

fn unscaled_indices(vector: &Vec3, [open, close]: [char; 2]) -> String {
    let is_halved = !vector.iter().all(|&part| is_whole(part))
        && vector.iter().all(|&part| is_whole(2.0 * part));
    let (half, shown) = if is_halved { ("½", 2.0 * vector) } else { ("", *vector) };
    let parts = shown.map(|part| format::short(part + 0.0));
    format!("{half}{open}{}{close}", parts.as_slice().join(" "))
}

/// Text with indices as a figure prints it: with a bar over each negative one, and not broken within brackets.
pub fn barred(text: &str) -> String {
    let mut barred = String::new();
    let mut is_inside = false;
    let mut is_negative = false;
    for letter in text.chars() {
        let is_numeral = letter.is_ascii_digit() || letter == '.';
        is_negative = (is_negative && is_numeral) || (is_inside && letter == '−');
        match letter {
            '−' if is_inside => {}
            ' ' if is_inside => barred.push('\u{a0}'),
            _ if is_negative => barred.extend([letter, BARS[1]]),
            _ => barred.push(letter),
        }
        let stays_inside = is_inside && (is_numeral || " −".contains(letter));
        is_inside = stays_inside || "([".contains(letter);
    }
    barred
}

fn upright(vector: &Vec3) -> Vec3 {
    vector / vector[vector.map(|part| (1e6 * part / vector.amax()).round()).iamax()]
}

fn is_whole(value: f64) -> bool {
    (value - value.round()).abs() < 1e-6
}

/// Small whole numbers if there are such, and else decimals of which the greatest has the size 1.
pub(super) fn indices(vector: &Vec3) -> String {
    let scaled = vector / vector.amax();
    let whole = (1..=20)
        .map(|factor| f64::from(factor) * scaled)
        .find(|multiple| multiple.iter().all(|&part| is_whole(part)));
    let parts =
        whole.unwrap_or(scaled).map(|part| format::fixed(part, if is_whole(part) { 0 } else { 2 }));
    parts.as_slice().join(" ")
}
