//! The alloys that ship with the program. They stand in `assets/alloys.toml`.

use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

use super::record::{AlloyRecord, LatticeParameters};
use super::{Elasticity, Material};
use crate::notation::either;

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
static WITH_LATTICE: LazyLock<Vec<(&AlloyRecord, &LatticeParameters)>> = LazyLock::new(|| {
    records().iter().filter_map(|record| Some((record, record.lattice.as_ref()?))).collect()
});

/// A preset whose lattice is known. The default is the first in the file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct AlloyPreset(usize);

impl AlloyPreset {
    pub fn all() -> impl Iterator<Item = Self> {
        (0..WITH_LATTICE.len()).map(Self)
    }

    /// Only the letters count, so `NiTi` and `Ni–Ti` are both `ni-ti`.
    pub fn named(name: &str) -> Option<Self> {
        let letters = |name: &str| name.to_lowercase().replace(|c: char| !c.is_alphabetic(), "");
        Self::all().find(|preset| {
            let AlloyRecord { id, aliases, .. } = preset.record();
            aliases.iter().chain([id]).any(|known| letters(known) == letters(name))
        })
    }

    /// Every id, as in "a, b or c".
    pub fn ids() -> String {
        either(Self::all().map(|preset| preset.record().id.as_str()))
    }

    pub fn record(self) -> &'static AlloyRecord {
        WITH_LATTICE[self.0].0
    }

    pub fn lattice(self) -> &'static LatticeParameters {
        WITH_LATTICE[self.0].1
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
            assert_eq!(AlloyPreset::named(&preset.record().id), Some(preset));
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
            assert!(temperatures.iter().all(|known| {
                known.martensite[0] > known.martensite[1] && known.austenite[0] < known.austenite[1]
            }));
        }
    }
}
