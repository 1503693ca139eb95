//! The alloys that ship with the program. They stand in `assets/alloys.toml`.

use std::sync::LazyLock;

use base::notation::{ValueError, either, fold};
use serde::{Deserialize, Serialize};

use super::record::{AlloyRecord, LatticeParameters};
use super::{AlloyError, Elasticity, Material, library};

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
    /// Without the library.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..WITH_LATTICE.len()).map(Self)
    }

    /// From the index of a row of the library.
    pub fn measured(row: usize) -> Self {
        Self(WITH_LATTICE.len() + row)
    }

    /// The alloys of the library that have these elements, from the nearest in composition.
    pub fn search(query: &str) -> Vec<Self> {
        library::search(query).into_iter().map(|(row, _)| Self::measured(row)).collect()
    }

    /// In a preset's name only the letters count, so `NiTi` and `Ni–Ti` are both `ni-ti`. An alloy of
    /// the library is named by its id, or by a composition that no other has.
    pub fn named(name: &str) -> Result<Self, ValueError> {
        let letters = |name: &str| name.to_lowercase().replace(|c: char| !c.is_alphabetic(), "");
        let is_called = |preset: &Self| {
            let AlloyRecord { id, aliases, name: own, .. } = preset.record();
            aliases.iter().chain([id, own]).any(|known| letters(known) == letters(name))
        };
        let by_id = || {
            library::RECORDS.iter().position(|record| record.id == fold(name)).map(Self::measured)
        };
        if let Some(found) = Self::all().find(is_called).or_else(by_id) {
            return Ok(found);
        }
        let exact = library::search(name).into_iter().filter(|(_, distance)| *distance == 0.0);
        match &Vec::from_iter(exact.map(|(row, _)| Self::measured(row)))[..] {
            [] => Err(ValueError::new(name, "is not a known alloy", Self::ids())),
            [only] => Ok(*only),
            several => Err(ValueError::new(
                name,
                "fits several alloys of the library",
                either(several.iter().map(|preset| preset.record().id.as_str())),
            )),
        }
    }

    /// Every id, as in "a, b or c".
    pub fn ids() -> String {
        either(
            Self::all()
                .map(|preset| preset.record().id.as_str())
                .chain(["a library alloy such as measured-12"]),
        )
    }

    /// The index of its row, if it is an alloy of the library.
    pub fn library_row(self) -> Option<usize> {
        self.0.checked_sub(WITH_LATTICE.len())
    }

    pub fn record(self) -> &'static AlloyRecord {
        self.library_row().map_or_else(|| WITH_LATTICE[self.0], |row| &library::RECORDS[row])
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
    /// Those of every preset that has them.
    pub fn presets() -> impl Iterator<Item = &'static Self> {
        records().iter().filter_map(|record| record.elasticity.as_ref())
    }

    /// The preset that has these very constants.
    pub fn preset_with(constants: &Material) -> Option<&'static Self> {
        Self::presets().find(|preset| preset.constants == *constants)
    }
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
            assert!(temperatures.iter().all(|known| { known.celsius.check().is_ok() }));
        }
    }
}
