//! Lattice parameters, read as people quote them.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::Mat3;
use crate::notation::{ValueError, format, parse_number};

/// The edge of the austenite's cube, in Å.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Edge(pub f64);

/// a, b and c in Å, and α, β and γ in degrees.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct UnitCell(pub [f64; 6]);

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Stretch(pub Mat3);

#[derive(Clone, Copy, PartialEq)]
enum Unit {
    /// With its size in Å.
    Length(f64),
    Degree,
}

/// One number, with the place in a cell that its name gives it, and its unit.
#[derive(Clone, Copy)]
struct Quoted {
    value: f64,
    place: Option<usize>,
    unit: Option<Unit>,
}

const NAMES: [[&str; 2]; 6] =
    [["a", "a"], ["b", "b"], ["c", "c"], ["α", "alpha"], ["β", "beta"], ["γ", "gamma"]];

/// Runs of letters and runs of digits, without brackets, separators and uncertainties such as `(3)`.
fn words(text: &str) -> Vec<String> {
    let text = text.to_lowercase().replace("+/-", "±").replace("+-", "±");
    let text = text.replace('−', "-").replace("a0", "a").replace("a\u{30a}", "å");
    let (mut words, mut rest) = (Vec::new(), text.as_str());
    let is_in_number = |c: char| c.is_ascii_digit() || ".,-".contains(c);
    while let Some(first) = rest.chars().next() {
        let end_of = |text: &str, is_in: &dyn Fn(char) -> bool| {
            text.find(|c| !is_in(c)).unwrap_or(text.len())
        };
        let mut length = first.len_utf8();
        if first != ',' && is_in_number(first) {
            length = end_of(rest, &is_in_number);
            if let Some(power) =
                rest[length..].strip_prefix('e').filter(|power| power.starts_with(is_in_number))
            {
                length += 1 + end_of(power, &|c| c.is_ascii_digit() || c == '-');
            }
            // A lone comma in a number with no point is a decimal comma.
            let number = rest[..length].trim_end_matches(',');
            let is_list = number.contains('.') || number.matches(',').count() > 1;
            words.extend(number.split(|c| is_list && c == ',').map(str::to_owned));
            if let Some((digits, _)) = rest[length..]
                .strip_prefix('(')
                .and_then(|inside| inside.split_once(')'))
                .filter(|(digits, _)| digits.parse::<u32>().is_ok())
            {
                length += digits.len() + 2;
            }
        } else if first.is_alphabetic() {
            length = end_of(rest, &char::is_alphabetic);
            words.push(rest[..length].to_owned());
        } else if !(first.is_whitespace() || ",;:=()[]×₀".contains(first)) {
            words.push(first.to_string());
        }
        rest = &rest[length..];
    }
    words
}

fn quoted(text: &str, expected: &str) -> Result<Vec<Quoted>, ValueError> {
    let (mut numbers, mut places) = (Vec::<Quoted>::new(), Vec::new());
    let mut words = words(text).into_iter();
    while let Some(word) = words.next() {
        let unit = match word.as_str() {
            "å" | "angstrom" | "ångström" | "ang" => Some(Unit::Length(1.0)),
            "nm" => Some(Unit::Length(10.0)),
            "pm" => Some(Unit::Length(0.01)),
            "°" | "º" | "deg" | "degrees" => Some(Unit::Degree),
            _ => None,
        };
        if let Some(last) = numbers.last_mut().filter(|_| unit.is_some()) {
            last.unit = unit;
        } else if let Some(place) = NAMES.iter().position(|names| names.contains(&word.as_str())) {
            places.push(Some(place));
        } else if word == "±" {
            words.next();
        } else if let Some(value) = parse_number(&word).filter(|value| value.is_finite()) {
            // As in “a = b = 3.822”, one number may have several names.
            places.extend(places.is_empty().then_some(None));
            numbers.extend(places.drain(..).map(|place| Quoted { value, place, unit: None }));
        } else {
            let fault = "is not a number, a unit or the name of a lattice parameter";
            return Err(ValueError::new(&word, fault, expected));
        }
    }
    // A last “A” is the ångström, typed without its ring.
    if let (Some(last), [Some(0)]) = (numbers.last_mut(), &places[..]) {
        last.unit.get_or_insert(Unit::Length(1.0));
    }
    Ok(numbers)
}

impl Quoted {
    /// In Å. Without a unit of its own it takes `usual`.
    fn length(self, usual: f64) -> f64 {
        format::rounded(self.value * self.size().unwrap_or(usual), 12)
    }

    fn size(self) -> Option<f64> {
        if let Some(Unit::Length(size)) = self.unit { Some(size) } else { None }
    }
}

impl Edge {
    pub const ALLOWED: &str = "one length, in Å unless it says nm or pm";

    pub fn parse(text: &str) -> Result<Self, ValueError> {
        match quoted(text, Self::ALLOWED)?[..] {
            [edge] if edge.value > 0.0 && edge.unit != Some(Unit::Degree) => {
                Ok(Self(edge.length(1.0)))
            }
            _ => Err(ValueError::new(text, "is not one positive length", Self::ALLOWED)),
        }
    }
}

impl UnitCell {
    pub const ALLOWED: &str =
        "a c, or a b c, or a b c β, or a b c α β γ, in Å unless it says nm or pm";

    pub fn parse(text: &str) -> Result<Self, ValueError> {
        // “2.889 A 4.120 A” has ångströms, and not two more names.
        let plain = if text.contains('=') { text.to_owned() } else { text.replace('A', "Å") };
        let numbers = quoted(&plain, Self::ALLOWED)?;
        let usual = numbers.iter().find_map(|number| number.size()).unwrap_or(1.0);
        // The second of two numbers is the angle of a rhombohedron if no edge could be that long.
        let is_angle = |a: &Quoted, second: &Quoted| {
            second.unit == Some(Unit::Degree)
                || second.place == Some(3)
                || (second.size().is_none() && second.value > 8.0 * a.value)
        };
        let places: &[usize] = match &numbers[..] {
            [a, second] if is_angle(a, second) => {
                let (a, angle) = (a.length(usual), second.value);
                return Ok(Self([a, a, a, angle, angle, angle]));
            }
            [_] => {
                let fault = "gives only one edge, so the cell would be a cube and not a martensite";
                return Err(ValueError::new(text, fault, Self::ALLOWED));
            }
            [_, _] => &[0, 2],
            [_, _, _, _] => &[0, 1, 2, 4],
            [_, _, _] | [_, _, _, _, _, _] => &[0, 1, 2, 3, 4, 5],
            _ => {
                let fault = format!("has {} numbers", numbers.len());
                return Err(ValueError::new(text, &fault, Self::ALLOWED));
            }
        };
        let mut cell = [None; 6];
        for (number, &place) in numbers.iter().zip(places) {
            let place = number.place.unwrap_or(place);
            if cell[place]
                .replace(if place < 3 { number.length(usual) } else { number.value })
                .is_some()
            {
                let fault = format!("gives {} twice", NAMES[place][0]);
                return Err(ValueError::new(text, &fault, Self::ALLOWED));
            }
        }
        let [Some(a), b, Some(c), alpha, beta, gamma] = cell else {
            return Err(ValueError::new(text, "lacks a or c", Self::ALLOWED));
        };
        let [alpha, beta, gamma] = [alpha, beta, gamma].map(|angle| angle.unwrap_or(90.0));
        Ok(Self([a, b.unwrap_or(a), c, alpha, beta, gamma]))
    }

    /// The dot products of its edges.
    pub(super) fn metric(&self) -> Mat3 {
        let cosine = |angle: f64| (90.0 - angle).to_radians().sin();
        Mat3::from_fn(|i, j| {
            self.0[i] * self.0[j] * if i == j { 1.0 } else { cosine(self.0[6 - i - j]) }
        })
    }
}

impl Stretch {
    pub const ALLOWED: &str =
        "three principal stretches, or U₁₁ U₂₂ U₃₃ U₂₃ U₁₃ U₁₂, or all nine entries";

    pub fn parse(text: &str) -> Result<Self, ValueError> {
        let numbers =
            Vec::from_iter(quoted(text, Self::ALLOWED)?.iter().map(|number| number.value));
        Ok(Self(match numbers[..] {
            [x, y, z] => Mat3::from_diagonal(&[x, y, z].into()),
            [x, y, z, yz, xz, xy] => Mat3::new(x, xy, xz, xy, y, yz, xz, yz, z),
            _ if numbers.len() == 9 => Mat3::from_row_slice(&numbers),
            _ => {
                let fault = format!("has {} numbers", numbers.len());
                return Err(ValueError::new(text, &fault, Self::ALLOWED));
            }
        }))
    }
}

fn spaced<'a>(
    f: &mut fmt::Formatter<'_>,
    numbers: impl IntoIterator<Item = &'a f64>,
) -> fmt::Result {
    f.write_str(&Vec::from_iter(numbers.into_iter().map(f64::to_string)).join(" "))
}

impl fmt::Display for Edge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Display for UnitCell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            [a, b, c, 90.0, 90.0, 90.0] => spaced(f, [a, b, c]),
            [a, b, c, 90.0, beta, 90.0] => spaced(f, [a, b, c, beta]),
            all => spaced(f, all),
        }
    }
}

impl fmt::Display for Stretch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        spaced(f, &self.0.transpose())
    }
}
