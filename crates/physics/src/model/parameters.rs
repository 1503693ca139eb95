//! The one description of a problem, shared by the window, the command line and the files.

use std::ops::Deref;

use base::notation::{Limits, format};
use serde::{Deserialize, Deserializer, Serialize};

use super::slender::{SlenderModuli, Taper};
use super::{Blueprint, Inputs, MAX_BLOCKS, Model, Needle, PaperOnly, Phases, Twinning, limits};
use crate::alloy::{Material, StabilityCondition, Twin};

/// Why some [`Inputs`] describe no problem.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum ParameterError {
    /// A number lies outside its range.
    #[error("{name} is {value}; expected a number from {min} to {max}")]
    OutOfRange {
        /// The parameter, spelled as its flag is.
        name: &'static str,
        /// Its value.
        value: f64,
        /// The least value allowed.
        min: f64,
        /// The greatest value allowed.
        max: f64,
    },
    /// The elastic constants describe no stable crystal.
    #[error("{material} is not elastically stable: {condition} must hold")]
    Unstable {
        /// The constants.
        material: Material,
        /// The condition that they fail.
        condition: StabilityCondition,
    },
    /// The left block fills the cell.
    #[error("cell-length must be at least {}, to leave room beside the left block", format::short(*least))]
    NoRoom {
        /// The shortest cell that the left block allows.
        least: f64,
    },
    /// A choice that only the paper's needle can take is made for another kind.
    #[error("{} cannot be solved with {}: {}", needle.phrase(), choice.name(), choice.reason())]
    PaperOnly {
        /// The kind.
        needle: Needle,
        /// What was chosen.
        choice: PaperOnly,
    },
    /// A choice that only the paper's material can take is made for an alloy.
    #[error(
        "an alloy's needle cannot be solved with {}: {}",
        choice.name(),
        choice.reason_against_alloy().unwrap_or_default()
    )]
    PapersMaterialOnly {
        /// What was chosen.
        choice: PaperOnly,
    },
}

/// A checked problem. The default is the paper's standard case.
///
/// It dereferences to its [`Inputs`], and changes only through [`Parameters::with`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[serde(transparent)]
pub struct Parameters(Inputs);

impl<'de> Deserialize<'de> for Parameters {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::new(Inputs::deserialize(deserializer)?).map_err(serde::de::Error::custom)
    }
}

impl Deref for Parameters {
    type Target = Inputs;

    fn deref(&self) -> &Inputs {
        &self.0
    }
}

impl Parameters {
    /// The paper's Lˡ.
    const LEFT_LENGTH: f64 = 2.5;
    /// The paper's L − Lˡ.
    const RIGHT_LENGTH: f64 = 12.0;
    /// The least that a cell must have beside its left block.
    const MIN_RIGHT_LENGTH: f64 = 1.5;
    /// The needle's length in the paper's computational domain.
    const LINEAR_NEEDLE_LENGTH: f64 = 6.0;
    /// The periods of flat laminate that must follow free faces, so that their stress has died away
    /// before the cell ends. The references in `tests/data` have the same.
    pub(crate) const MIN_LAMINATE: f64 = 4.0;

    /// Checks `inputs`.
    ///
    /// # Errors
    /// If a number is out of range, the material is unstable, the left block fills the cell, or a
    /// choice does not apply to the kind of needle or to an alloy.
    pub fn new(inputs: Inputs) -> Result<Self, ParameterError> {
        let numbers: [(_, _, Limits); 10] = [
            ("delta", Some(inputs.delta), limits::DELTA),
            ("theta", Some(inputs.theta), limits::THETA),
            ("level", Some(inputs.level.into()), limits::LEVEL),
            ("c11", Some(inputs.material.c11), limits::MODULUS),
            ("c12", Some(inputs.material.c12), limits::MODULUS),
            ("c44", Some(inputs.material.c44), limits::MODULUS),
            ("cell-length", inputs.cell_length, limits::CELL_LENGTH),
            ("left-length", inputs.left_length, limits::LEFT_LENGTH),
            ("needle-length", inputs.needle_length, limits::NEEDLE_LENGTH),
            ("fork-length", inputs.fork_length, limits::FORK_LENGTH),
        ];
        for (name, value, limits @ Limits { min, max, .. }) in numbers {
            if let Some(value) = value.filter(|&value| !limits.contains(value)) {
                return Err(ParameterError::OutOfRange { name, value, min, max });
            }
        }
        if let Some(condition) = inputs.material.failed_stability_condition() {
            return Err(ParameterError::Unstable { material: inputs.material, condition });
        }
        for choice in PaperOnly::among(inputs) {
            if inputs.needle != Needle::Paper {
                return Err(ParameterError::PaperOnly { needle: inputs.needle, choice });
            }
            if inputs.axes.is_some() && choice.reason_against_alloy().is_some() {
                return Err(ParameterError::PapersMaterialOnly { choice });
            }
        }
        let parameters = Self(inputs);
        let least = parameters.left() + Self::MIN_RIGHT_LENGTH;
        if parameters.length() < least {
            return Err(ParameterError::NoRoom { least });
        }
        Ok(parameters)
    }

    /// The needle of a real alloy's twin, whose austenite has these elastic constants.
    ///
    /// δ is the twin's. θ is the share at which the twin fits austenite, if it has one of 0.05 or
    /// more, and else 0.25. Change either with [`Parameters::with`].
    ///
    /// ```
    /// use needles_physics::{Alloy, Material, Needle, Parameters, solve};
    ///
    /// let twin = Alloy::preset("ni-ti")?.twins()[3].clone();
    /// let parameters = Parameters::of_twin(&twin, Material::preset("ni-ti")?)?;
    /// let free = parameters.with_needle(Needle::Free);
    /// let solution = solve(&free.with(|inputs| inputs.theta = 0.25)?);
    /// assert!((solution.energy / 5.576e-3 - 1.0).abs() < 0.002);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the twin's δ is out of range, or the constants are unstable.
    pub fn of_twin(twin: &Twin, material: Material) -> Result<Self, ParameterError> {
        let usual = Inputs::default();
        let fitting = twin.fraction().filter(|&theta| limits::THETA.contains(theta));
        Self::new(Inputs {
            delta: twin.delta(),
            theta: fitting.unwrap_or(usual.theta),
            material,
            axes: Some(twin.cube_axes()),
            ..usual
        })
    }

    /// A copy with some inputs changed.
    ///
    /// # Errors
    /// As for [`Parameters::new`].
    pub fn with(&self, change: impl FnOnce(&mut Inputs)) -> Result<Self, ParameterError> {
        let mut inputs = self.0;
        change(&mut inputs);
        Self::new(inputs)
    }

    /// The same problem on another mesh level, which is kept in range.
    pub fn at_level(&self, level: u8) -> Self {
        Self(Inputs { level: limits::LEVEL.clamp(level.into()) as u8, ..self.0 })
    }

    /// The same crystal with the element, optimiser and theory that every kind can take.
    pub fn for_every_kind(&self) -> Self {
        let mut inputs = self.0;
        for choice in PaperOnly::among(self.0) {
            choice.withdraw(&mut inputs);
        }
        Self(inputs)
    }

    /// The same crystal with another kind of needle, and no choice that this kind cannot take.
    pub fn with_needle(&self, needle: Needle) -> Self {
        let base = if needle == Needle::Paper { *self } else { self.for_every_kind() };
        Self(Inputs { needle, ..base.0 })
    }

    /// The kind of needle. For `Best`, it is the kind that the slender law prefers.
    pub fn kind(&self) -> Needle {
        match self.needle {
            Needle::Best => Needle::tapering(Taper::best(self.twinning()).variant),
            kind => kind,
        }
    }

    pub fn blueprint(&self) -> &'static Blueprint {
        if self.has_open_tip { Needle::open_tipped() } else { self.kind().blueprint() }
    }

    pub fn phases(&self) -> Phases {
        match &self.axes {
            None => Phases::of_sheet(self.twinning(), self.model, &self.material),
            Some(axes) => Phases::of_crystal(self.twinning(), axes, &self.material),
        }
    }

    /// Whether the material is a real alloy's twin, and not the paper's sheet.
    pub fn is_alloy(&self) -> bool {
        self.axes.is_some()
    }

    pub fn can_take_triangles(&self) -> bool {
        self.needle == Needle::Paper && !self.is_alloy()
    }

    /// The number of displacements at each node.
    pub fn displacements(&self) -> usize {
        if self.is_alloy() { 3 } else { 2 }
    }

    /// A true energy as the paper would print it, if the paper has this material and theory. The
    /// paper's finite density has half the stiffness that its constants say.
    pub fn paper_energy(&self, energy: f64) -> Option<f64> {
        (!self.is_alloy() && self.model == Model::Finite).then_some(energy / 2.0)
    }

    pub fn slender_moduli(&self) -> SlenderModuli {
        match &self.axes {
            None => SlenderModuli::of_sheet(&self.material),
            Some(axes) => SlenderModuli::of_crystal(axes, &self.material),
        }
    }

    pub fn twinning(&self) -> Twinning {
        Twinning { delta: self.delta, theta: self.theta }
    }

    /// Lˡ, as set or by default.
    pub fn left(&self) -> f64 {
        self.left_length.unwrap_or(Self::LEFT_LENGTH)
    }

    /// Lᶠ, as set or by default.
    pub(super) fn fork(&self) -> f64 {
        self.fork_length.unwrap_or(1.0 / self.delta)
    }

    /// The room that the automatic cell leaves for the paper's needle, which is nearly twice the
    /// usual needle's length.
    pub(crate) fn usual_room(&self) -> f64 {
        1.2 / self.delta
    }

    /// L, as set or else max(14.5, 2.5 + 1.2/δ), grown for a long left block or a long held needle.
    /// Behind free faces the laminate is at least a quarter as long as they are, so that it shows
    /// in pictures.
    pub fn length(&self) -> f64 {
        self.cell_length.unwrap_or_else(|| {
            let needed = match self.held_faces_length() {
                Some(shaped) => shaped + Self::MIN_LAMINATE.max(shaped / 4.0),
                None => self.held_length().map_or(0.0, |held| held + 2.0).max(self.usual_room()),
            };
            self.left().max(Self::LEFT_LENGTH) + needed.max(Self::RIGHT_LENGTH)
        })
    }

    /// The x of the cell's right end.
    pub fn right_end(&self) -> f64 {
        self.length() - self.left()
    }

    /// The longest needle that the cell holds. Without some laminate behind it, the needle would
    /// end in the free face, and its length would say nothing about the crystal.
    pub fn longest_needle(&self) -> f64 {
        self.right_end() - 0.5
    }

    /// Lⁿ, if it is not optimised.
    pub fn held_length(&self) -> Option<f64> {
        self.needle_length.or((self.model == Model::Linear).then_some(Self::LINEAR_NEEDLE_LENGTH))
    }

    /// The length of all shaped blocks, for a kind that always holds it.
    pub(crate) fn held_faces_length(&self) -> Option<f64> {
        let blueprint = self.blueprint();
        (!blueprint.has_needle_length()).then(|| (blueprint.lengths)(self).iter().sum())
    }

    /// The length of each shaped block, cut down to fit the cell. For the paper's needle it is a
    /// first guess. Meshes are graded for that, not for the optimiser's current length, so that
    /// the discrete problem depends on the parameters alone.
    pub fn shaped_lengths(&self) -> [f64; MAX_BLOCKS - 2] {
        let mut lengths = (self.blueprint().lengths)(self);
        lengths[0] = self.held_length().unwrap_or(lengths[0]);
        let wanted: f64 = lengths.iter().sum();
        let room = self.longest_needle();
        lengths.map(|length| if wanted > room { room * (length / wanted) } else { length })
    }

    /// All shaped blocks together.
    pub fn nominal_length(&self) -> f64 {
        self.shaped_lengths().iter().sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Element;
    use crate::testing::case;

    #[test]
    fn the_automatic_cell_grows_with_the_needle() {
        assert_eq!(Parameters::default().length(), 14.5);
        assert_eq!(case(|p| p.delta = 0.01).length(), 122.5);
        assert_eq!(case(|p| p.needle_length = Some(10.0)).length(), 14.5);
        assert_eq!(case(|p| p.needle_length = Some(30.0)).length(), 34.5);
    }

    #[test]
    fn bad_inputs_are_refused_with_their_cause() {
        let message =
            |change: fn(&mut Inputs)| Parameters::default().with(change).unwrap_err().to_string();
        assert!(message(|p| p.delta = f64::NAN).starts_with("delta is NaN"));
        assert!(message(|p| p.level = 8).ends_with("from 2 to 7"));
        assert!(message(|p| p.material.c12 = 210.0).contains("c11 > c12"));
        assert!(message(|p| p.material.c12 = -110.0).contains("c11 + 2 c12 > 0"));
        assert!(message(|p| p.material.c44 = 0.0).contains("c44 > 0"));
        assert!(message(|p| p.cell_length = Some(3.0)).contains("at least 4"));
        let triangles = message(|p| {
            p.needle = Needle::Free;
            p.element = Element::Triangles;
        });
        assert!(triangles.starts_with("a free needle cannot be solved with triangles: "));
    }
}
