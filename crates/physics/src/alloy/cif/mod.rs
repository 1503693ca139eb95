//! The cells in a crystallographic information file. Its atoms are not read.

mod syntax;

use base::notation::{Choice, parse_number};
use serde::{Deserialize, Serialize};
use syntax::{Block, Item, Value};

use super::cell::{CellError, Centring, is_edge};
use super::quotation::{Name, Quotation, Quoted};
use super::{Edge, UnitCell, Vec3};

/// The size of the largest file that is read. A refinement's file may hold all its reflections.
pub const MAX_CIF_BYTES: u64 = 20 << 20;
const MAX_CELLS: usize = 50;
/// The most characters of a name or a label that are kept.
const MAX_NAME_LENGTH: usize = 60;

const CELL_TAGS: [&str; 6] = [
    "_cell_length_a",
    "_cell_length_b",
    "_cell_length_c",
    "_cell_angle_alpha",
    "_cell_angle_beta",
    "_cell_angle_gamma",
];
const GROUP_TAGS: [&str; 4] = [
    "_symmetry_space_group_name_h-m",
    "_space_group_name_h-m_alt",
    "_space_group_name_hall",
    "_symmetry_space_group_name_hall",
];
const OPERATION_TAGS: [&str; 2] =
    ["_symmetry_equiv_pos_as_xyz", "_space_group_symop_operation_xyz"];
const NAME_TAGS: [&str; 3] =
    ["_chemical_name_common", "_chemical_formula_structural", "_chemical_formula_sum"];
const PHASE_TAG: &str = "_pd_phase_name";

/// One phase of a file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Structure {
    /// The name of the alloy.
    pub name: Option<String>,
    /// What tells it from the file's other phases.
    pub label: String,
    pub cell: UnitCell,
    /// The edge of its cube, if it is cubic.
    pub cube: Option<Edge>,
}

/// The part that a cell plays.
#[derive(Clone, Copy, PartialEq)]
pub enum Phase {
    Austenite,
    Martensite,
}

/// Why a file gives no cell. Each message is the end of a sentence about the file. A `place` is
/// that of a number in the cell.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
pub enum CifError {
    #[error("has a text field that is never closed")]
    UnclosedText,
    #[error("has more than the limit of {MAX_CELLS} cells")]
    TooManyCells,
    #[error("has no _cell_length_a, so it gives no cell")]
    NoCell,
    #[error("lacks {}", CELL_TAGS[*place])]
    Lacks { place: usize },
    #[error("gives {} twice in one data block", CELL_TAGS[*place])]
    Repeats { place: usize },
    #[error("has too many or too few values for {}", CELL_TAGS[*place])]
    Ragged { place: usize },
    #[error("gives {} as “?”, which means that it is unknown", CELL_TAGS[*place])]
    Unknown { place: usize },
    #[error("has “{text:.20}” for {}, which is not a positive number", CELL_TAGS[*place])]
    NotPositive { place: usize, text: String },
    #[error(transparent)]
    Cell(#[from] CellError),
    #[error("has no phase “{name:.40}”, only {}", numbered(all))]
    NoSuchPhase { name: String, all: Vec<Structure> },
    #[error("has several phases: {}; {hint}", numbered(all))]
    SeveralPhases { all: Vec<Structure>, hint: String },
    #[error("has no cubic cell, and the austenite must be cubic")]
    NoCubicCell,
    #[error("has {0}, but the austenite must be cubic")]
    NotCubic(Box<Structure>),
}

fn numbered(all: &[Structure]) -> String {
    let items: Vec<_> =
        (1..).zip(all).map(|(n, found): (u32, _)| format!("{n}. {found}")).collect();
    items.join("; ")
}

pub fn is_cif(text: &str) -> bool {
    const START: &str = "_cell_length_";
    let is_tag = |word: &str| {
        word.get(..START.len())
            .is_some_and(|start| start.replace('.', "_").eq_ignore_ascii_case(START))
    };
    text.split_whitespace().any(is_tag)
}

impl Structure {
    /// The phases of a file, with each lattice once. There is at least one.
    pub fn all_in(text: &str) -> Result<Vec<Self>, CifError> {
        let is_wanted = |tag: &str| {
            let lists = [&CELL_TAGS[..], &GROUP_TAGS, &OPERATION_TAGS, &NAME_TAGS, &[PHASE_TAG]];
            lists.iter().any(|tags| tags.contains(&tag))
        };
        let blocks = syntax::blocks(text, is_wanted)?;
        if blocks.iter().map(Block::cell_count).sum::<usize>() > MAX_CELLS {
            return Err(CifError::TooManyCells);
        }
        let mut all: Vec<Self> = Vec::new();
        for block in &blocks {
            for row in 0..block.cell_count() {
                let found = block.structure(row)?;
                if !all.iter().any(|known| known.cell.has_lattice_of(&found.cell)) {
                    all.push(found);
                }
            }
        }
        if all.is_empty() { Err(CifError::NoCell) } else { Ok(all) }
    }

    /// The structure of a file that is this phase. Where several can be, the user must name one by
    /// its number or its label, and `hint` says how.
    pub fn of_phase(
        text: &str,
        phase: Phase,
        named: Option<&str>,
        hint: &str,
    ) -> Result<Self, CifError> {
        let all = Self::all_in(text)?;
        let is_meant = |&(number, found): &(u32, &Self)| match named {
            Some(name) => name == number.to_string() || name.eq_ignore_ascii_case(&found.label),
            None if phase == Phase::Austenite => found.cube.is_some(),
            // The martensite of a steel is cubic too.
            None => found.cube.is_none() || all.iter().all(|other| other.cube.is_some()),
        };
        let meant: Vec<_> = (1..).zip(&all).filter(is_meant).map(|(_, found)| found).collect();
        match (&meant[..], named) {
            ([only], _) if phase == Phase::Martensite || only.cube.is_some() => Ok((*only).clone()),
            ([], Some(name)) => Err(CifError::NoSuchPhase { name: name.to_owned(), all }),
            ([], None) => Err(CifError::NoCubicCell),
            ([only], _) => Err(CifError::NotCubic(Box::new((*only).clone()))),
            _ => Err(CifError::SeveralPhases { all, hint: hint.to_owned() }),
        }
    }
}

impl std::fmt::Display for Structure {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.cube {
            Some(edge) => write!(f, "{} (cubic, a = {edge} Å)", self.label),
            None => write!(f, "{} ({})", self.label, self.cell.in_words().join(", ")),
        }
    }
}

impl<'a> Block<'a> {
    fn item(&self, tag: &str) -> Option<&Item<'a>> {
        self.items.iter().find(|item| item.tag == tag)
    }

    /// The number of cells in the block. A loop has one cell in each row.
    fn cell_count(&self) -> usize {
        let count = |item: &Item| if item.is_ragged { 1 } else { item.values.len().max(1) };
        CELL_TAGS.iter().filter_map(|tag| self.item(tag)).map(count).max().unwrap_or(0)
    }

    /// The text of the first of these tags that has one.
    fn text(&self, tags: &[&str]) -> Option<String> {
        let text = |tag: &&str| {
            let texts = self.item(tag)?.texts();
            let words: Vec<_> =
                texts.flat_map(str::split_whitespace).take(MAX_NAME_LENGTH).collect();
            (!words.is_empty()).then(|| one_short_line(&words.join(" ")))
        };
        tags.iter().find_map(text)
    }

    fn number(&self, place: usize, row: usize) -> Result<Quoted, CifError> {
        let mut items = self.items.iter().filter(|item| item.tag == CELL_TAGS[place]);
        let item = items.next();
        if items.any(|other| Some(&other.values) != item.map(|first| &first.values)) {
            return Err(CifError::Repeats { place });
        }
        let value = match item {
            None => Value::Default,
            Some(Item { is_ragged: true, .. }) => return Err(CifError::Ragged { place }),
            Some(Item { values, .. }) => {
                *values.get(row).or(values.first()).unwrap_or(&Value::Unknown)
            }
        };
        let text = match value {
            Value::Text(text) => text,
            // The dictionary's default for an angle.
            Value::Default if !is_edge(place) => "90",
            Value::Default => return Err(CifError::Lacks { place }),
            Value::Unknown => return Err(CifError::Unknown { place }),
        };
        match Quotation::read(text, "").map(|read| read.numbers).as_deref() {
            Ok(&[number]) if number.value > 0.0 => {
                Ok(Quoted { name: Some(Name::Place(place)), ..number })
            }
            _ => Err(CifError::NotPositive { place, text: text.to_owned() }),
        }
    }

    fn structure(&self, row: usize) -> Result<Structure, CifError> {
        let numbers = (0..6).map(|place| self.number(place, row)).collect::<Result<_, _>>()?;
        let mut cell = UnitCell::of(Quotation { numbers, ..Default::default() })?;
        // In rhombohedral axes, an R lattice is primitive.
        let has_hexagonal_axes = (cell.values[5] - 120.0).abs() < 0.1;
        let suits_axes = |&found: &Centring| found != Centring::Rhombohedral || has_hexagonal_axes;
        cell.centring = self.centring().filter(suits_axes);
        let name = self.text(&NAME_TAGS);
        let of_block = (!self.name.is_empty()).then(|| one_short_line(self.name));
        let label = self.text(&[PHASE_TAG]).or(of_block).or(name.clone());
        let label = label.unwrap_or("unnamed".to_owned());
        Ok(Structure { name, label, cell, cube: cell.cube() })
    }

    /// The centring, from the symmetry operations or else the space group. A file in P1 says
    /// nothing of its lattice, since programs write any structure so.
    fn centring(&self) -> Option<Centring> {
        let operations = OPERATION_TAGS.iter().filter_map(|tag| self.item(tag));
        let shifts: Vec<_> = operations.flat_map(Item::texts).filter_map(shift).collect();
        let is_listed = |point: &Vec3| shifts.iter().any(|shift| (shift - point).norm() < 0.01);
        let mut centred =
            Centring::ALL.iter().rev().filter(|&&centring| centring != Centring::Primitive);
        let listed = centred.find(|centring| centring.points().iter().all(is_listed));
        let group = self.text(&GROUP_TAGS).map(|name| name.replace(' ', ""));
        let named = group
            .filter(|name| name != "P1")
            .and_then(|name| Centring::parse(name.trim_start_matches('-').get(..1)?).ok());
        listed.copied().or(named)
    }
}

fn one_short_line(text: &str) -> String {
    text.chars().filter(|letter| !letter.is_control()).take(MAX_NAME_LENGTH).collect()
}

/// The shift of an operation such as “x+1/2, y+1/2, z”, if it does nothing else.
fn shift(operation: &str) -> Option<Vec3> {
    if !operation.contains(',') {
        return None;
    }
    let operation = operation.replace(' ', "").to_lowercase();
    let parts: Vec<_> = operation.split(',').collect();
    let [x, y, z] = parts[..] else { return None };
    let along = |part: &str, axis: char| {
        let (before, after) = part.split_once(axis).filter(|(before, _)| !before.ends_with('-'))?;
        let amount = format!("{}{after}", before.trim_end_matches('+'));
        let share = if amount.is_empty() { 0.0 } else { parse_number(&amount)? };
        Some(share.rem_euclid(1.0))
    };
    Some(Vec3::new(along(x, 'x')?, along(y, 'y')?, along(z, 'z')?))
}
