//! The cells in a crystallographic information file. Its atoms are not read.

use super::centring::Centring;
use super::quotation::{Name, Quotation, Quoted};
use super::{Edge, UnitCell, Vec3};
use crate::notation::{Choice, parse_number};

/// In bytes. A refinement's file may hold all its reflections.
pub(crate) const LARGEST_CIF: u64 = 20 << 20;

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
const NAME_TAGS: [&str; 3] =
    ["_chemical_name_common", "_chemical_formula_structural", "_chemical_formula_sum"];

/// One data block that has a cell.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) struct Structure {
    pub name: Option<String>,
    pub cell: UnitCell,
}

#[derive(Default)]
struct Block<'a> {
    /// Those that stand outside a loop, with their tags in lower case.
    values: Vec<(String, &'a str)>,
    /// The symmetry operations that only shift the crystal.
    shifts: Vec<Vec3>,
}

pub(crate) fn is_cif(text: &str) -> bool {
    let is_tag = |word: &str| {
        word.get(..13)
            .is_some_and(|start| start.replace('.', "_").eq_ignore_ascii_case("_cell_length_"))
    };
    text.split_whitespace().any(is_tag)
}

impl Structure {
    /// There is at least one. An error is the end of a sentence about the file.
    pub fn all_in(text: &str) -> Result<Vec<Self>, String> {
        let blocks = blocks(text);
        let with_cell =
            blocks.iter().filter(|block| CELL_TAGS.iter().any(|tag| block.get(tag).is_some()));
        let mut all: Vec<_> = with_cell.map(Block::structure).collect::<Result<_, _>>()?;
        all.dedup_by(|a, b| a.cell == b.cell);
        if all.is_empty() {
            Err("has no _cell_length_a, so it gives no cell".to_owned())
        } else {
            Ok(all)
        }
    }

    /// The one structure of a file that can be the austenite.
    pub fn parent_in(text: &str) -> Result<Edge, String> {
        match Vec::from_iter(Self::all_in(text)?.iter().filter_map(Self::cube))[..] {
            [edge] => Ok(edge),
            [] => Err("has no cubic cell, and the austenite must be cubic".to_owned()),
            _ => {
                Err("has several cubic cells; save the austenite's in a file of its own".to_owned())
            }
        }
    }

    /// The one structure of a file that can be the martensite. It is cubic only if there is no other.
    pub fn martensite_in(text: &str) -> Result<Self, String> {
        let mut all = Self::all_in(text)?;
        if all.len() > 1 {
            all.retain(|structure| structure.cube().is_none());
        }
        let one = <[Self; 1]>::try_from(all).map(|[only]| only);
        one.map_err(|_| "has several cells; save the martensite's in a file of its own".to_owned())
    }

    /// The edge of its cube, if it is cubic. The primitive cell of a centred cube counts too.
    pub fn cube(&self) -> Option<Edge> {
        let UnitCell { values: [a, b, c, angles @ ..], errors, .. } = self.cell;
        let kinds = [(90.0, 1.0), (60.0, 2.0_f64), (109.471, 4.0 / 3.0)];
        let (_, square) = kinds
            .into_iter()
            .find(|(own, _)| angles.iter().all(|angle| (angle - own).abs() < 0.005))?;
        let [length, error] =
            [a, errors[0]].map(|part| crate::notation::format::rounded(part * square.sqrt(), 12));
        [b, c].iter().all(|edge| (edge / a - 1.0).abs() < 1e-5).then_some(Edge { length, error })
    }
}

impl Block<'_> {
    /// A lone `?` or `.` stands for a value that is not known.
    fn get(&self, wanted: &str) -> Option<&str> {
        let found = self.values.iter().find(|(tag, _)| tag == wanted);
        found.map(|(_, value)| value.trim()).filter(|value| !["", "?", "."].contains(value))
    }

    fn structure(&self) -> Result<Structure, String> {
        let mut numbers = Vec::new();
        for (place, tag) in CELL_TAGS.into_iter().enumerate() {
            // The format's own default for an angle is 90°.
            let Some(text) = self.get(tag).or((place > 2).then_some("90")) else {
                return Err(format!("lacks {tag}"));
            };
            match Quotation::read(text, "").map(|read| read.numbers).as_deref() {
                Ok(&[number]) if number.value > 0.0 => {
                    numbers.push(Quoted { name: Some(Name::Place(place)), ..number })
                }
                _ => {
                    return Err(format!(
                        "has “{text:.20}” for {tag}, which is not a positive number"
                    ));
                }
            }
        }
        let mut cell = UnitCell::of(Quotation { numbers, ..Default::default() })?;
        // In rhombohedral axes, an R lattice is primitive.
        cell.centring = self
            .centring()
            .filter(|&centring| centring != Centring::Rhombohedral || cell.values[5] == 120.0);
        let name = NAME_TAGS.iter().find_map(|tag| self.get(tag));
        Ok(Structure {
            name: name.map(|name| name.chars().filter(|c| !c.is_control()).take(60).collect()),
            cell,
        })
    }

    /// A file in P1 says nothing of its lattice, since programs write any structure so.
    fn centring(&self) -> Option<Centring> {
        let is_listed =
            |point: &Vec3| self.shifts.iter().any(|shift| (shift - point).norm() < 0.01);
        let mut centred =
            Centring::ALL.iter().rev().filter(|&&centring| centring != Centring::Primitive);
        let listed = centred.find(|centring| centring.points().iter().all(is_listed));
        let group =
            GROUP_TAGS.iter().find_map(|tag| self.get(tag)).map(|name| name.replace(' ', ""));
        let named = group
            .filter(|name| name != "P1")
            .and_then(|name| Centring::parse(name.trim_start_matches('-').get(..1)?).ok());
        listed.copied().or(named)
    }
}

fn blocks(text: &str) -> Vec<Block<'_>> {
    let (mut blocks, mut tag, mut is_in_head) = (vec![Block::default()], None, false);
    for (word, is_quoted) in words(text) {
        let keyword = |start: &str| {
            !is_quoted && word.get(..start.len()).is_some_and(|own| own.eq_ignore_ascii_case(start))
        };
        if keyword("data_") {
            blocks.push(Block::default());
        } else if keyword("loop_") {
            (tag, is_in_head) = (None, true);
        } else if keyword("_") {
            tag = (!is_in_head).then(|| word.to_lowercase().replace('.', "_"));
        } else if let Some(block) = blocks.last_mut() {
            is_in_head = false;
            block.shifts.extend(shift(word));
            block.values.extend(tag.take().map(|tag| (tag, word)));
        }
    }
    blocks
}

/// Each with whether it stood in quotes. Comments and long texts are left out.
fn words(text: &str) -> Vec<(&str, bool)> {
    let (mut words, mut is_in_text) = (Vec::new(), false);
    for line in text.lines() {
        if line.starts_with(';') {
            is_in_text = !is_in_text;
            words.extend(is_in_text.then_some(("", true)));
        }
        let mut rest = if is_in_text { "" } else { line.trim_start_matches(';').trim() };
        while let Some(first) = rest.chars().next().filter(|&first| first != '#') {
            let quoted = rest.strip_prefix(['\'', '"']).and_then(|inside| inside.split_once(first));
            let (word, after) =
                quoted.or(rest.split_once(char::is_whitespace)).unwrap_or((rest, ""));
            words.push((word, quoted.is_some()));
            rest = after.trim_start();
        }
    }
    words
}

/// The shift of an operation such as “x+1/2, y+1/2, z”, if it does nothing else.
fn shift(operation: &str) -> Option<Vec3> {
    let operation =
        Some(operation).filter(|text| text.contains(','))?.replace(' ', "").to_lowercase();
    let parts: [&str; 3] = Vec::from_iter(operation.split(',')).try_into().ok()?;
    let along = |part: &str, axis: char| {
        let (before, after) = part.split_once(axis).filter(|(before, _)| !before.ends_with('-'))?;
        let amount = format!("{}{after}", before.trim_end_matches('+'));
        if amount.is_empty() {
            Some(0.0)
        } else {
            parse_number(&amount).map(|share| share.rem_euclid(1.0))
        }
    };
    Some(Vec3::new(along(parts[0], 'x')?, along(parts[1], 'y')?, along(parts[2], 'z')?))
}
