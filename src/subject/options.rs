//! All that the user can set for the views, besides the needle's problem.

use base::notation::choice;
use figure::RangeLocks;
use physics::alloy::Material;
use physics::model::{Inputs, Units};
use serde::{Deserialize, Serialize};

use super::{Pin, Staging};
use crate::subject::alloy::{AlloyOptions, SelectionError};
use crate::subject::micrograph::MicrographOptions;
use crate::subject::needle::{MaterialOptions, NeedleMaterial, NeedleOptions};
use crate::subject::transform::Experiment;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Options {
    pub material: MaterialOptions,
    pub needle: NeedleOptions,
    pub experiment: Experiment,
    pub alloy: AlloyOptions,
    pub micrograph: MicrographOptions,

    pub colouring: Colouring,
    pub units: Units,
    pub locks: RangeLocks,
    pub staging: Staging,
    /// The kept states that are drawn over this one. They follow from the tray, and have no key.
    pub pins: Vec<Pin>,
    /// Warnings about these options, for the files of numbers that a command writes. They have no key.
    pub doubts: Vec<String>,
}

impl Options {
    pub fn has_alloy_needle(&self) -> bool {
        self.material.kind == NeedleMaterial::Alloy
    }

    /// `inputs` with the constants and the axes of the chosen material, or why the alloy has no needle.
    pub fn with_material(&self, inputs: Inputs) -> Result<Inputs, SelectionError> {
        Ok(match self.material.kind {
            NeedleMaterial::Paper => {
                let material = Material::default().overridden(self.material.constants);
                Inputs { material, axes: None, ..inputs }
            }
            NeedleMaterial::Alloy => {
                let (_, twin) = self.alloy.chosen_twin()?;
                Inputs { material: self.alloy.material(), axes: Some(twin.cube_axes()), ..inputs }
            }
        })
    }

    /// A warning, if the needle's energies and stresses rest on constants that are only an example.
    pub fn example_warning(&self) -> Option<String> {
        if self.has_alloy_needle() { self.alloy.example_warning() } else { None }
    }

    pub fn has_example_needle(&self) -> bool {
        self.has_alloy_needle() && self.alloy.has_example_constants()
    }

    /// What follows a value of the needle's field, if that is only an example.
    pub fn example_mark(&self, field: Colouring) -> &'static str {
        if field.rests_on_constants() && self.has_example_needle() { " (example)" } else { "" }
    }
}

choice! {
    #[derive(Default)]
    pub(crate) enum Colouring {
        #[default]
        Variant = ("variant", "Variant"),
        Energy = ("energy", "Energy density"),
        Rotation = ("rotation", "Lattice rotation"),
        Stress = ("stress", "Stress"),
        Outline = ("outline", "Outline only"),
        OutOfPlane = ("out-of-plane", "Out of the plane"),
        Microscope = ("microscope", "Microscope (sketch)"),
    }
}

impl Colouring {
    /// Whether it shows an energy or a stress, which is only as good as the elastic constants.
    pub fn rests_on_constants(self) -> bool {
        matches!(self, Self::Energy | Self::Stress)
    }

    /// The colourings that a crystal with three displacements can show.
    pub const IN_SPACE: &[Self] = &[
        Self::Variant,
        Self::Energy,
        Self::Rotation,
        Self::Stress,
        Self::Outline,
        Self::OutOfPlane,
    ];

    /// The colourings that a crystal with only two displacements can show.
    pub const IN_PLANE: &[Self] =
        &[Self::Variant, Self::Energy, Self::Rotation, Self::Stress, Self::Outline];
}
