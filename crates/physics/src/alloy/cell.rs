//! Lattice parameters, read as people quote them.

use std::fmt;

use base::notation::{Choice, ValueError, choice, format};
use serde::{Deserialize, Serialize};

use super::quotation::{NAMES, Name, Quotation, Quoted, Unit};
use super::{Mat3, Vec3};

/// The edge of the austenite's cube, in Å.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Edge {
    pub length: f64,
    /// One standard uncertainty, or 0 if none is given.
    pub error: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct UnitCell {
    /// a, b and c in Å, and α, β and γ in degrees.
    pub values: [f64; 6],
    pub errors: [f64; 6],
    /// The cell's centring, if it is known.
    pub centring: Option<Centring>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Stretch(pub Mat3);

choice! {
    pub enum Centring {
        Primitive = ("p", "P"),
        A = ("a", "A"),
        B = ("b", "B"),
        C = ("c", "C"),
        Body = ("i", "I"),
        Faces = ("f", "F"),
        Rhombohedral = ("r", "R"),
    }
}

impl Centring {
    /// The lattice points besides the corners, in shares of the cell's edges. Their multiples are
    /// lattice points too.
    pub(super) fn points(self) -> Vec<Vec3> {
        let [a, b, c] = [[0.0, 0.5, 0.5], [0.5, 0.0, 0.5], [0.5, 0.5, 0.0]].map(Vec3::from);
        match self {
            Self::Primitive => Vec::new(),
            Self::A => vec![a],
            Self::B => vec![b],
            Self::C => vec![c],
            Self::Body => vec![Vec3::repeat(0.5)],
            Self::Faces => vec![a, b, c],
            Self::Rhombohedral => vec![Vec3::new(2.0, 1.0, 1.0) / 3.0],
        }
    }
}

/// Why some numbers make no cell, as the end of a sentence about them.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
pub enum CellError {
    #[error("lacks {}", UnitCell::letter(*place))]
    Lacks { place: usize },
    #[error("gives {} twice", UnitCell::letter(*place))]
    Repeats { place: usize },
    #[error("has {0} numbers")]
    WrongCount(usize),
}

impl Edge {
    pub const ALLOWED: &str = "one length, in Å unless it says nm or pm";

    pub fn exact(length: f64) -> Self {
        Self { length, error: 0.0 }
    }

    pub fn parse(text: &str) -> Result<Self, ValueError> {
        let edge = Self::of(&Quotation::read(text, Self::ALLOWED)?.numbers);
        edge.ok_or_else(|| ValueError::new(text, "is not one positive length", Self::ALLOWED))
    }

    pub(super) fn of(numbers: &[Quoted]) -> Option<Self> {
        let first = numbers.first().filter(|edge| edge.value > 0.0 && !edge.is_angle())?;
        let [length, error] = first.length(1.0);
        numbers.iter().all(|edge| edge.value == first.value).then_some(Self { length, error })
    }
}

impl UnitCell {
    pub const ALLOWED: &str =
        "a, or a c, or a b c, or a b c β, or a b c α β γ, in Å unless it says nm or pm";

    pub fn exact(values: [f64; 6]) -> Self {
        Self { values, errors: [0.0; 6], centring: None }
    }

    pub fn parse(text: &str) -> Result<Self, ValueError> {
        Self::parse_in(text, None)
    }

    /// Reads a cell whose edges are in `unit`, unless the text names one.
    pub(super) fn parse_in(text: &str, unit: Option<Unit>) -> Result<Self, ValueError> {
        let mut read = Quotation::read(text, Self::ALLOWED)?;
        let has_unit = read.numbers.iter().any(|number| number.length_unit().is_some());
        if !has_unit && let Some(first) = read.numbers.first_mut() {
            first.unit = first.unit.or(unit);
        }
        Self::of(read).map_err(|error| ValueError::new(text, &error.to_string(), Self::ALLOWED))
    }

    pub(super) fn of(quotation: Quotation) -> Result<Self, CellError> {
        let Quotation { mut numbers, centring, is_hexagonal } = quotation;
        name_the_rest(&mut numbers)?;
        let usual = numbers.iter().find_map(|number| number.length_unit()).unwrap_or(1.0);
        let a = numbers.iter().find(|number| number.name == Some(Name::Place(0)));
        let a @ [a_length, a_error] = a.ok_or(CellError::Lacks { place: 0 })?.length(usual);
        let mut cell = [None; 6];
        for number in &numbers {
            let (place, parts) = match number.name {
                Some(Name::Place(place)) if is_edge(place) => (place, number.length(usual)),
                Some(Name::Place(place)) => (place, number.angle()),
                Some(Name::Ratio(place)) => {
                    let parts = [
                        number.value * a_length,
                        (number.error * a_length).hypot(number.value * a_error),
                    ];
                    (place, parts.map(|part| format::rounded(part, 12)))
                }
                None => continue,
            };
            if cell[place].replace(parts).is_some() {
                return Err(CellError::Repeats { place });
            }
        }
        let right = [90.0, 0.0];
        let usual_gamma = if is_hexagonal { [120.0, 0.0] } else { right };
        let whole = match cell {
            [_, None, None, Some(angle), None, None] => [a, a, a, angle, angle, angle],
            [_, None, None, None, None, None] if !is_hexagonal => [a, a, a, right, right, right],
            [_, b, Some(c), alpha, beta, gamma] => {
                let [alpha, beta] = [alpha, beta].map(|angle| angle.unwrap_or(right));
                [a, b.unwrap_or(a), c, alpha, beta, gamma.unwrap_or(usual_gamma)]
            }
            _ => return Err(CellError::Lacks { place: 2 }),
        };
        let values = whole.map(|[value, _]| value);
        let errors = whole.map(|[_, error]| error);
        Ok(Self { values, errors, centring })
    }

    /// The dot products of its edges.
    pub(super) fn metric(&self) -> Mat3 {
        let cosine = |angle: f64| (90.0 - angle).to_radians().sin();
        let values = self.values;
        Mat3::from_fn(|i, j| {
            values[i] * values[j] * if i == j { 1.0 } else { cosine(values[6 - i - j]) }
        })
    }

    /// The cell whose edges have these dot products, with this one's uncertainties and centring.
    pub(super) fn with_metric(&self, metric: &Mat3) -> Self {
        let length = |edge: usize| metric[(edge, edge)].sqrt();
        let angle =
            |a: usize, b: usize| (metric[(a, b)] / length(a) / length(b)).acos().to_degrees();
        let values = [length(0), length(1), length(2), angle(1, 2), angle(0, 2), angle(0, 1)];
        Self { values: values.map(|value| format::rounded(value, 11)), ..*self }
    }

    /// The places of the numbers that can change without breaking its symmetry. Equal edges or angles
    /// form one group, which moves together. Angles of 90° and 120° stay.
    pub fn free_groups(&self) -> Vec<Vec<usize>> {
        let free =
            (0..6).filter(|&place| is_edge(place) || ![90.0, 120.0].contains(&self.values[place]));
        let group_led_by = |place: usize| {
            let kind = if is_edge(place) { 0..3 } else { 3..6 };
            let group: Vec<_> =
                kind.filter(|&other| self.values[other] == self.values[place]).collect();
            (group.first() == Some(&place)).then_some(group)
        };
        free.filter_map(group_led_by).collect()
    }

    /// The letter of the number at this place, such as “β”.
    pub fn letter(place: usize) -> &'static str {
        NAMES[place][0]
    }

    /// The same cell, with its β taken as γ.
    pub fn with_beta_as_gamma(mut self) -> Self {
        self.values.swap(4, 5);
        self.errors.swap(4, 5);
        self
    }

    /// A phrase such as “a = 2.889 Å” for each edge and each oblique angle.
    pub fn in_words(&self) -> Vec<String> {
        let places = (0..6).filter(|&place| is_edge(place) || self.values[place] != 90.0);
        let part = |place: usize| {
            let value = format::rounded(self.values[place], 7);
            let unit = if is_edge(place) { " Å" } else { "°" };
            format!("{} = {}{unit}", Self::letter(place), with_error(value, self.errors[place]))
        };
        let mut words: Vec<_> = places.map(part).collect();
        if self.centring != Some(Centring::Primitive) {
            words.extend(self.centring_in_words());
        }
        words
    }

    fn centring_in_words(&self) -> Option<String> {
        self.centring.map(|centring| format!("{}-centred", centring.label()))
    }
}

/// Whether a place among a cell's six numbers is that of an edge. The angles follow the edges.
pub(super) fn is_edge(place: usize) -> bool {
    place < 3
}

/// Gives each number that has no name the one that its position implies.
fn name_the_rest(numbers: &mut [Quoted]) -> Result<(), CellError> {
    let wrong_count = CellError::WrongCount(numbers.len());
    let place =
        |number: &Quoted| number.name.map(|(Name::Place(place) | Name::Ratio(place))| place);
    let taken: Vec<_> = numbers.iter().filter_map(place).collect();
    let first = numbers.first().ok_or(wrong_count)?.value;
    let (mut edges, mut angles) = (Vec::new(), Vec::new());
    let count = numbers.len();
    let named_edges = taken.iter().filter(|&&place| is_edge(place)).count();
    for number in numbers.iter_mut().filter(|number| number.name.is_none()) {
        // No second edge is that long, but the third of a long-period cell can be.
        let is_long = number.length_unit().is_none()
            && number.value > 8.0 * first
            && (count == 2 || number.value == 120.0);
        let is_angle = number.is_angle() || is_long || named_edges + edges.len() == 3;
        if is_angle {
            angles.push(number);
        } else {
            edges.push(number);
        }
    }
    let edge_count = named_edges + edges.len();
    let edge_places: &[usize] = if edge_count == 2 { &[0, 2] } else { &[0, 1, 2] };
    let angle_places: &[usize] = match (&angles[..], taken.len() - named_edges) {
        ([], _) => &[],
        ([_], 0) if edge_count == 1 => &[3],
        ([only], 0) if only.value == 120.0 && edge_count == 2 => &[5],
        ([_], 0) => &[4],
        (unnamed, named) if unnamed.len() + named == 3 => &[3, 4, 5],
        _ => return Err(wrong_count),
    };
    for (numbers, places) in [(edges, edge_places), (angles, angle_places)] {
        let free = places.iter().filter(|place| !taken.contains(place));
        for (number, &place) in numbers.into_iter().zip(free) {
            number.name = Some(Name::Place(place));
        }
    }
    Ok(())
}

impl Stretch {
    pub const ALLOWED: &str =
        "three stretches along the cube's edges, or U₁₁ U₂₂ U₃₃ U₂₃ U₁₃ U₁₂, or all nine entries";

    pub fn parse(text: &str) -> Result<Self, ValueError> {
        let read = Quotation::read(text, Self::ALLOWED)?;
        let numbers: Vec<_> = read.numbers.iter().map(|number| number.value).collect();
        Ok(Self(match numbers[..] {
            [x, y, z] => Mat3::from_diagonal(&[x, y, z].into()),
            [x, y, z, yz, xz, xy] => Mat3::new(x, xy, xz, xy, y, yz, xz, yz, z),
            _ if numbers.len() == 9 => Mat3::from_row_slice(&numbers),
            _ => {
                let fault = CellError::WrongCount(numbers.len()).to_string();
                return Err(ValueError::new(text, &fault, Self::ALLOWED));
            }
        }))
    }
}

fn with_error(value: f64, error: f64) -> String {
    if error == 0.0 { value.to_string() } else { format!("{value}±{error}") }
}

impl fmt::Display for Edge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&with_error(self.length, self.error))
    }
}

impl fmt::Display for UnitCell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_right = |place: usize| self.values[place] == 90.0 && self.errors[place] == 0.0;
        let places: &[usize] = match [3, 4, 5].map(is_right) {
            [true, true, true] => &[0, 1, 2],
            [true, false, true] => &[0, 1, 2, 4],
            _ => &[0, 1, 2, 3, 4, 5],
        };
        let parts = places.iter().map(|&place| with_error(self.values[place], self.errors[place]));
        let words: Vec<_> = parts.chain(self.centring_in_words()).collect();
        f.write_str(&words.join(" "))
    }
}

impl fmt::Display for Stretch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entries: Vec<_> = self.0.transpose().iter().map(f64::to_string).collect();
        f.write_str(&entries.join(" "))
    }
}
