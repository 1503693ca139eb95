//! The records of the alloys that ship with the program: the presets in `assets/alloys.toml`, and a
//! library of measured alloys that is searched by composition.

use std::sync::LazyLock;

use base::notation::{ValueError, either, fold, parse_number};
use serde::{Deserialize, Serialize};

use super::{AlloyError, Material, Sheet, SheetRow, Temperatures};

/// All that is known of one alloy, with the source of each number. Whatever is `None` is not known.
#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct AlloyRecord {
    /// The name that flags and files use.
    pub id: String,
    pub name: String,
    /// Further names that are understood.
    #[serde(default)]
    pub aliases: Vec<String>,
    pub lattice: Option<LatticeParameters>,
    pub elasticity: Option<Elasticity>,
    pub temperatures: Option<MeasuredTemperatures>,
    pub latent_heat: Option<MeasuredHeat>,
}

impl AlloyRecord {
    /// Whether it has all four temperatures and a latent heat.
    pub fn has_whole_law(&self) -> bool {
        self.latent_heat.is_some()
            && self.temperatures.as_ref().is_some_and(|known| !known.celsius.all().contains(&None))
    }

    /// Where its temperatures and its latent heat come from, with no source twice.
    pub fn thermal_sources(&self) -> Vec<&str> {
        let of_temperatures = self.temperatures.iter().map(|known| known.source.as_str());
        let of_heat = self.latent_heat.iter().map(|known| known.source.as_str());
        let mut sources: Vec<_> = of_temperatures.chain(of_heat).collect();
        sources.dedup();
        sources
    }
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LatticeParameters {
    /// The edge of the austenite's cube, in Å.
    pub parent: f64,
    /// The martensite's a, b and c in Å, and its α, β and γ in degrees.
    pub cell: [f64; 6],
    pub source: String,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Elasticity {
    /// The name of the specimen, which need not be the one whose lattice was measured.
    pub specimen: String,
    pub constants: Material,
    pub source: String,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MeasuredTemperatures {
    pub celsius: Temperatures<Option<f64>>,
    pub source: String,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MeasuredHeat {
    pub joules_per_cm3: f64,
    pub source: String,
}

fn records() -> &'static [AlloyRecord] {
    #[derive(Deserialize)]
    struct File {
        alloy: Vec<AlloyRecord>,
    }
    static FILE: LazyLock<File> = LazyLock::new(|| {
        toml::from_str(include_str!("../../assets/alloys.toml")).expect("the presets are valid")
    });
    &FILE.alloy
}

/// The presets whose lattice is known.
static WITH_LATTICE: LazyLock<Vec<&AlloyRecord>> =
    LazyLock::new(|| records().iter().filter(|record| record.lattice.is_some()).collect());

/// A preset whose lattice is known, or an alloy of the library, which come after those. The default
/// is the first in the file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct AlloyPreset(usize);

impl AlloyPreset {
    /// The presets, without the alloys of the library.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..WITH_LATTICE.len()).map(Self)
    }

    /// The alloy in this row of the library.
    pub fn measured(row: usize) -> Self {
        Self(WITH_LATTICE.len() + row)
    }

    /// The alloys of the library that have these elements, from the nearest in composition.
    pub fn search(query: &str) -> Vec<Self> {
        search_library(query).into_iter().map(|(row, _)| Self::measured(row)).collect()
    }

    /// The alloy of this name. In a preset's name only the letters count, so `NiTi` and `Ni–Ti` are
    /// both `ni-ti`. An alloy of the library is named by its id, or by a composition that no other
    /// has.
    pub fn named(name: &str) -> Result<Self, ValueError> {
        let letters = |name: &str| name.to_lowercase().replace(|c: char| !c.is_alphabetic(), "");
        let is_called = |preset: &Self| {
            let AlloyRecord { id, aliases, name: own, .. } = preset.record();
            aliases.iter().chain([id, own]).any(|known| letters(known) == letters(name))
        };
        let by_id = || {
            LIBRARY_RECORDS.iter().position(|record| record.id == fold(name)).map(Self::measured)
        };
        if let Some(found) = Self::all().find(is_called).or_else(by_id) {
            return Ok(found);
        }
        let exact = search_library(name).into_iter().filter(|(_, distance)| *distance == 0.0);
        let exact: Vec<_> = exact.map(|(row, _)| Self::measured(row)).collect();
        match &exact[..] {
            [] => Err(ValueError::new(name, "is not a known alloy", Self::ids())),
            [only] => Ok(*only),
            several => {
                let ids = either(several.iter().map(|preset| preset.record().id.as_str()));
                Err(ValueError::new(name, "fits several alloys of the library", ids))
            }
        }
    }

    /// Every id, as in "a, b or c".
    pub fn ids() -> String {
        let ids = Self::all().map(|preset| preset.record().id.as_str());
        either(ids.chain(["a library alloy such as measured-12"]))
    }

    /// The index of its row, if it is an alloy of the library.
    pub fn library_row(self) -> Option<usize> {
        self.0.checked_sub(WITH_LATTICE.len())
    }

    pub fn record(self) -> &'static AlloyRecord {
        self.library_row().map_or_else(|| WITH_LATTICE[self.0], |row| &LIBRARY_RECORDS[row])
    }

    /// An alloy of the library, such as “Ni50Ti50  (3)”. Several rows may have one composition.
    pub fn name_with_row(self) -> String {
        let name = &self.record().name;
        self.library_row().map_or_else(|| name.clone(), |row| format!("{name}  ({})", row + 1))
    }

    pub fn lattice(self) -> &'static LatticeParameters {
        self.record().lattice.as_ref().expect("a preset has a lattice")
    }
}

impl Material {
    /// The constants of a preset that has them, such as `ni-ti`. `assets/alloys.toml` gives their sources.
    pub fn preset(name: &str) -> Result<Self, AlloyError> {
        let preset = AlloyPreset::named(name).map_err(AlloyError::UnknownPreset)?;
        let known = preset.record().elasticity.as_ref().ok_or(AlloyError::NoConstants(preset))?;
        Ok(known.constants)
    }
}

impl Elasticity {
    /// The elastic constants of every preset that has them.
    pub fn presets() -> impl Iterator<Item = &'static Self> {
        records().iter().filter_map(|record| record.elasticity.as_ref())
    }

    /// The preset that has these very constants.
    pub fn preset_with(constants: &Material) -> Option<&'static Self> {
        Self::presets().find(|preset| preset.constants == *constants)
    }
}

pub const LIBRARY_CREDIT: &str =
    "the data set of Hossein Zadeh et al., Mater. Des. 244 (2024) 113096";

pub static LIBRARY: LazyLock<Sheet> = LazyLock::new(|| {
    Sheet::from_text(include_str!("../../assets/measured/alloys.csv"), &Default::default())
        .expect("the library is valid")
});

/// The library's alloys, in the order of its rows.
static LIBRARY_RECORDS: LazyLock<Vec<AlloyRecord>> =
    LazyLock::new(|| LIBRARY.rows.iter().enumerate().map(library_record).collect());

fn library_record((index, row): (usize, &SheetRow)) -> AlloyRecord {
    let source = || format!("{}, as collected in {LIBRARY_CREDIT}.", row.reference);
    let celsius = row.temperatures;
    let has_temperatures = celsius.all().iter().any(Option::is_some);
    AlloyRecord {
        id: format!("measured-{}", index + 1),
        name: row.name.clone(),
        lattice: row.lattice.as_ref().ok().map(|(parent, cell)| LatticeParameters {
            parent: parent.length,
            cell: cell.values,
            source: source(),
        }),
        temperatures: has_temperatures.then(|| MeasuredTemperatures { celsius, source: source() }),
        latent_heat: row
            .latent_heat
            .map(|joules_per_cm3| MeasuredHeat { joules_per_cm3, source: source() }),
        ..Default::default()
    }
}

/// Elements in lower case, each with its atomic per cent if that is given.
type Composition = Vec<(String, Option<f64>)>;

/// Reads “Ni50Ti30Hf20”, “ni ti hf” or “Ti₅₀Ni₄₀Cu₁₀”. Every element of the library has two letters.
fn composition(text: &str) -> Composition {
    let lowered = |c: char| match c {
        '₀'..='₉' => char::from(b'0' + (c as u32 - '₀' as u32) as u8),
        _ => c.to_ascii_lowercase(),
    };
    let text: String = text.chars().map(lowered).collect();
    let mut parts = Composition::new();
    let mut rest = text.as_str();
    while let Some(start) = rest.find(|c: char| c.is_ascii_lowercase()) {
        let letters = rest[start..].bytes().take(2).take_while(u8::is_ascii_lowercase).count();
        let (element, after) = rest[start..].split_at(letters);
        let digits = after.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(after.len());
        parts.push((element.to_owned(), parse_number(&after[..digits])));
        rest = &after[digits..];
    }
    parts
}

/// The rows that have every element of the query, each with how far it is from that. The nearest
/// comes first, and a row that is just what was asked for has the distance 0.
fn search_library(query: &str) -> Vec<(usize, f64)> {
    let wanted = composition(query);
    let distance = |name: &str| {
        let own = composition(name);
        let miss = |(element, share): &(String, Option<f64>)| {
            let (_, found) = own.iter().find(|(own, _)| own.starts_with(element))?;
            Some(share.zip(*found).map_or(0.0, |(share, found)| (share - found).abs()))
        };
        let of_shares = wanted.iter().map(miss).sum::<Option<f64>>()?;
        // A further element counts for more than any difference in the shares.
        Some(of_shares + 100.0 * own.len().abs_diff(wanted.len()) as f64)
    };
    let rows = LIBRARY.rows.iter().enumerate();
    let mut found: Vec<_> =
        rows.filter_map(|(index, row)| Some((index, distance(&row.name)?))).collect();
    found.sort_by(|(_, a), (_, b)| a.total_cmp(b));
    found
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::alloy::Alloy;

    #[test]
    fn every_preset_is_stable() {
        assert_eq!(Elasticity::presets().next().unwrap().constants, Material::default());
        for preset in Elasticity::presets() {
            assert_eq!(preset.constants.failed_stability_condition(), None);
        }
    }

    #[test]
    fn every_preset_has_its_own_name_a_sound_lattice_and_a_source_for_each_number() {
        for preset in AlloyPreset::all() {
            assert_eq!(AlloyPreset::named(&preset.record().id), Ok(preset));
            assert_eq!(Alloy::preset(&preset.record().id).unwrap().warnings(), [""; 0]);
        }
        for AlloyRecord { lattice, elasticity, temperatures, latent_heat, .. } in records() {
            let sources = [
                lattice.as_ref().map(|known| &known.source),
                elasticity.as_ref().map(|known| &known.source),
                temperatures.as_ref().map(|known| &known.source),
                latent_heat.as_ref().map(|known| &known.source),
            ];
            assert!(sources.into_iter().flatten().all(|source| source.ends_with('.')));
            assert!(latent_heat.iter().all(|heat| heat.joules_per_cm3 > 0.0));
            assert!(temperatures.iter().all(|known| known.celsius.check().is_ok()));
        }
    }
}
