//! What the user can set for a real alloy.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::alloy::{Alloy, AlloyError, AlloyPreset, Edge, Elasticity, Stretch, Twin, UnitCell};
use crate::platform::Watch;
use crate::subject::{Answered, Request, Schedule};

pub(crate) mod alloy_limits {
    use crate::notation::Limits;

    pub const AZIMUTH: Limits = Limits::new(-180.0, 180.0);
    pub const ELEVATION: Limits = Limits::new(-90.0, 90.0);
    pub const VARIANT: Limits = Limits::whole(1, 24);
}

/// A preset, and whatever the user has put in place of its numbers.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Lattice {
    pub preset: AlloyPreset,
    pub parent: Option<Edge>,
    pub cell: Option<UnitCell>,
    pub stretch: Option<Stretch>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct AlloyOptions {
    pub lattice: Lattice,
    /// Both count from 1.
    pub twin: Option<u32>,
    pub variant: f64,
    /// The θ of the plate, if it is not the one that fits.
    pub plate_theta: Option<f64>,
    /// From where the solids are seen, in degrees.
    pub azimuth: f64,
    pub elevation: f64,
}

impl Default for AlloyOptions {
    fn default() -> Self {
        let lattice = Lattice::of(AlloyPreset::default());
        Self {
            lattice,
            twin: None,
            variant: 1.0,
            plate_theta: None,
            azimuth: 25.0,
            elevation: 20.0,
        }
    }
}

impl Lattice {
    pub fn of(preset: AlloyPreset) -> Self {
        Self { preset, parent: None, cell: None, stretch: None }
    }

    pub fn is_preset(&self) -> bool {
        *self == Self::of(self.preset)
    }

    pub fn parameters(&self) -> (Edge, UnitCell) {
        let preset = self.preset.lattice();
        (self.parent.unwrap_or(Edge(preset.parent)), self.cell.unwrap_or(UnitCell(preset.cell)))
    }

    pub fn name(&self) -> &'static str {
        if self.is_preset() { &self.preset.record().name } else { "the given alloy" }
    }

    /// The elastic constants of its record. Once a number is changed, it is no longer that alloy.
    pub fn elasticity(&self) -> Option<&'static Elasticity> {
        self.preset.record().elasticity.as_ref().filter(|_| self.is_preset())
    }

    /// A sentence on any number that is assumed, or that is given and not used.
    fn remark(&self) -> Option<String> {
        let (name, (parent, cell)) = (&self.preset.record().name, self.parameters());
        match (self.parent.is_some(), self.cell.is_some(), self.stretch.is_some()) {
            (false, false, _) | (true, true, false) => None,
            (.., true) => Some(
                "The stretch U was set last, so the lattice parameters are not used.".to_owned(),
            ),
            (false, true, false) => {
                Some(format!("No parent is given, so a₀ = {parent} Å is taken from {name}."))
            }
            (true, false, false) => {
                Some(format!("No cell is given, so {cell} is taken from {name}."))
            }
        }
    }

    /// Its name if it has one, and its numbers, as parts of a caption.
    pub fn in_words(&self) -> Vec<String> {
        if let Some(stretch) = self.stretch {
            return vec![format!("U = ({stretch})")];
        }
        let (parent, cell) = self.parameters();
        let edges = ["a", "b", "c"]
            .into_iter()
            .zip(cell.0)
            .map(|(name, edge)| format!("{name} = {edge} Å"));
        let oblique =
            ["α", "β", "γ"].into_iter().zip(&cell.0[3..]).filter(|(_, angle)| **angle != 90.0);
        let angles = oblique.map(|(name, angle)| format!("{name} = {angle}°"));
        let name = self.is_preset().then(|| self.name().to_owned());
        name.into_iter().chain([format!("a₀ = {parent} Å")]).chain(edges).chain(angles).collect()
    }

    pub fn analyse(&self) -> Result<Alloy, AlloyError> {
        let (parent, cell) = self.parameters();
        let alloy = match self.stretch {
            Some(stretch) => Alloy::from_stretch(stretch.0.into()),
            None => Alloy::from_lattice(parent.0, cell.0),
        };
        Ok(alloy?.with_warning(self.remark()))
    }
}

impl Request for Lattice {
    type Answer = Result<Arc<Alloy>, AlloyError>;
    const NAME: &str = "The alloy's analysis";
    const SCHEDULE: Schedule = Schedule::AtOnce;

    fn answer(self, _: Option<Self::Answer>, _: &dyn Watch) -> Answered<Self> {
        Ok(self.analyse().map(Arc::new))
    }
}

impl AlloyOptions {
    /// The alloy, unless it lacks the twin or the variant that is chosen.
    pub fn analyse(&self) -> Result<Alloy, String> {
        let alloy = self.lattice.analyse().map_err(|error| error.to_string())?;
        for (kind, wanted, count) in [
            ("twin", self.twin.unwrap_or(0) as usize, alloy.twins().len()),
            ("variant", self.variant as usize, alloy.variant_count()),
        ] {
            if wanted > count {
                return Err(format!(
                    "there is no {kind} {wanted}, since {} has {count}",
                    self.lattice.name()
                ));
            }
        }
        Ok(alloy)
    }

    /// The chosen twin and its number. Unless one is chosen, it is the first that fits austenite.
    pub fn twin<'a>(&self, alloy: &'a Alloy) -> Option<(u32, &'a Twin)> {
        let numbered = || (1..).zip(alloy.twins());
        let chosen = numbered().find(|(number, _)| Some(*number) == self.twin);
        chosen
            .or_else(|| numbered().find(|(_, twin)| twin.fraction().is_some()))
            .or_else(|| numbered().next())
    }

    /// Its plate then has the θ that fits.
    pub fn choose_twin(&mut self, number: u32) {
        (self.twin, self.plate_theta) = (Some(number), None);
    }

    pub fn plate_theta(&self, twin: &Twin) -> f64 {
        self.plate_theta.or(twin.fraction()).unwrap_or(0.5)
    }
}
