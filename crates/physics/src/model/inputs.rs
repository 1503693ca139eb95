//! The values that describe a problem, before they are checked.

use base::notation::choice;
use serde::{Deserialize, Serialize};

use super::Needle;
use crate::alloy::{CubeAxes, Material};

/// The range of each number.
pub mod limits {
    use base::notation::{Limits, dimension};

    pub const DELTA: Limits = Limits::new(0.01, 0.3);
    pub const THETA: Limits = Limits::new(0.05, 0.95);
    pub(crate) const COARSEST_LEVEL: u8 = 2;
    pub const LEVEL: Limits = Limits::whole(COARSEST_LEVEL as u32, 7);
    pub const MODULUS: Limits = Limits::new(-10_000.0, 10_000.0).measured_in(&dimension::MODULUS);
    pub const CELL_LENGTH: Limits = Limits::new(2.0, 1000.0);
    pub const LEFT_LENGTH: Limits = Limits::new(0.5, 100.0);
    pub const NEEDLE_LENGTH: Limits = Limits::new(0.5, 200.0);
    pub const FORK_LENGTH: Limits = Limits::new(0.5, 200.0);
    pub const PERIOD: Limits = Limits::new(0.5, 1e6).measured_in(&dimension::LENGTH);
    pub const LAYER_LENGTH: Limits = Limits::new(10.0, 1e7).measured_in(&dimension::LENGTH);
    pub const TWIN_ENERGY: Limits =
        Limits::new(0.001, 10_000.0).measured_in(&dimension::SURFACE_ENERGY);
}

choice! {
    /// The theory of elasticity.
    pub enum Model {
        /// Geometrically nonlinear elasticity, which has an optimal needle length.
        Finite = ("finite", "Finite"),
        /// Its linearisation, which has none, so the length is held fixed.
        Linear = ("linear", "Linearised"),
    }
}

choice! {
    /// The finite element.
    pub enum Element {
        /// Cubic quadrilaterals, graded toward the tip and the interfaces.
        Cubic = ("cubic", "Cubics"),
        /// The paper's piecewise affine triangles, of size 2<sup>−level</sup>.
        Triangles = ("triangles", "Triangles"),
    }
}

choice! {
    /// The diagonal that cuts each square of the grid into two triangles.
    pub enum Diagonal {
        /// Along (1, −1).
        Down = ("down", "Down"),
        /// Along (1, 1).
        Up = ("up", "Up"),
    }
}

choice! {
    /// The method that optimises the shape.
    pub enum Optimizer {
        /// Newton's method with the exact reduced Hessian.
        Newton = ("newton", "Newton"),
        /// The paper's nonlinear conjugate gradients.
        ConjugateGradients = ("cg", "CG"),
    }
}

/// The values that make up [`Parameters`](super::Parameters), as a user gives them. Lengths are in periods H.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Inputs {
    /// The shear δ of each variant, from 0.01 to 0.3.
    pub delta: f64,
    /// The volume fraction θ of variant 1 in the laminate, from 0.05 to 0.95.
    pub theta: f64,
    /// The finite element.
    pub element: Element,
    /// The mesh level, from 2 to 7.
    pub level: u8,
    /// The diagonal of the triangles. Cubics ignore it.
    pub diagonal: Diagonal,
    /// The theory of elasticity.
    pub model: Model,
    /// The method that optimises the shape.
    pub optimizer: Optimizer,
    /// The elastic constants.
    pub material: Material,
    /// The directions in which the crystal has those constants. `None` is the paper's material: a
    /// thin sheet whose cube axes lie along its layers. A twin's axes make it a thick crystal with
    /// three displacements, which needs cubics and finite elasticity.
    pub axes: Option<CubeAxes>,
    /// The cell's length L, or `None` for one that fits the needle.
    pub cell_length: Option<f64>,
    /// The left block's length Lˡ, or `None` for 2.5.
    pub left_length: Option<f64>,
    /// A needle length Lⁿ to hold. `None` optimises it, or holds 6 in the linear model.
    pub needle_length: Option<f64>,
    /// The kind of needle. All but the paper's need cubics, Newton's method, finite elasticity
    /// and no held length.
    pub needle: Needle,
    /// The length Lᶠ of a fork's prongs, or `None` for 1/δ. Other kinds ignore it.
    pub fork_length: Option<f64>,
    /// Whether a free needle meets the block with some thickness. Only a lesson's picture has that.
    pub has_open_tip: bool,
}

impl Default for Inputs {
    fn default() -> Self {
        Self {
            delta: 0.1,
            theta: 0.25,
            element: Element::Cubic,
            level: 4,
            diagonal: Diagonal::Down,
            model: Model::Finite,
            optimizer: Optimizer::Newton,
            material: Material::default(),
            axes: None,
            cell_length: None,
            left_length: None,
            needle_length: None,
            needle: Needle::Paper,
            fork_length: None,
            has_open_tip: false,
        }
    }
}

/// A choice that only the paper's needle can take. Some also need the paper's material.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PaperOnly {
    Triangles,
    ConjugateGradients,
    Linear,
    HeldLength,
}

impl PaperOnly {
    const ALL: [Self; 4] =
        [Self::Triangles, Self::ConjugateGradients, Self::Linear, Self::HeldLength];

    /// The choices that `inputs` make.
    pub fn among(inputs: Inputs) -> impl Iterator<Item = Self> {
        Self::ALL.into_iter().filter(move |choice| {
            let mut without = inputs;
            choice.withdraw(&mut without);
            without != inputs
        })
    }

    /// Why an alloy cannot take it, if it cannot.
    pub fn reason_against_alloy(self) -> Option<&'static str> {
        match self {
            Self::Triangles => {
                Some("the triangles are the paper's mesh, made for its material alone")
            }
            Self::Linear => Some("the paper linearises only its own material"),
            Self::ConjugateGradients | Self::HeldLength => None,
        }
    }

    /// Puts back what every kind can take.
    pub fn withdraw(self, inputs: &mut Inputs) {
        match self {
            Self::Triangles => inputs.element = Element::Cubic,
            Self::ConjugateGradients => inputs.optimizer = Optimizer::Newton,
            Self::Linear => inputs.model = Model::Finite,
            Self::HeldLength => inputs.needle_length = None,
        }
    }

    /// The key of its setting, as the flag spells it.
    pub fn key(self) -> &'static str {
        match self {
            Self::Triangles => "element",
            Self::ConjugateGradients => "optimizer",
            Self::Linear => "model",
            Self::HeldLength => "needle-length",
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Triangles => "triangles",
            Self::ConjugateGradients => "conjugate gradients",
            Self::Linear => "linearised elasticity",
            Self::HeldLength => "a held length",
        }
    }

    /// Why the other kinds of needle cannot take this choice.
    pub fn reason(self) -> &'static str {
        match self {
            Self::Triangles => "the triangles are the paper's mesh, made for its needle alone",
            Self::ConjugateGradients => {
                "the paper's optimiser handles only the four shape parameters of the paper's needle"
            }
            Self::Linear => "in that theory a free taper would grow longer for ever",
            Self::HeldLength => "only the paper's needle has a length Lⁿ to hold",
        }
    }
}
