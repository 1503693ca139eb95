//! What the user can set for the needle, besides the problem: its material, and what its views show.

use base::notation::choice;
use physics::alloy::TypedConstants;
use physics::model::{Cell, Parabolas, Parameters, Place};
use physics::study::Sweep;
use serde::{Deserialize, Serialize};

use super::Slider;

/// How far the cursor and the handles of the user's own needle may go.
pub(crate) mod view_limits {
    use base::notation::Limits;

    pub const CURSOR_ALONG: Limits = Limits::new(-1.0, 2.0);
    pub const CURSOR_ACROSS: Limits = Limits::new(-1.0, 1.0);
    pub const LENGTH: Limits = Limits::new(0.2, 1.7);
    pub const OFFSET: Limits = Limits::new(0.0, 1.0);
    pub const BULGE: Limits = Limits::new(-0.5, 1.2);
}

choice! {
    pub(crate) enum MapQuantity {
        Length = ("length", "Length × δ"),
        Energy = ("energy", "Energy"),
        Bending = ("bending", "Bending"),
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct NeedleOptions {
    pub vertical_scale: f64,
    pub shows_mesh: bool,
    pub shows_labels: bool,
    pub shows_lattice: bool,
    pub shows_turns: bool,
    /// Whether the history shows both optimisers.
    pub compares_optimizers: bool,
    /// The slider whose range the live plots cover. It is the one that the user moved last.
    pub plotted: Slider,
    pub map_quantity: MapQuantity,

    /// The direction of the interface between two lattices, in degrees from e₁.
    pub interface_angle: f64,
    /// The stage of the map ψ, from 0, the computational domain, to 4, the deformed cell.
    pub psi_stage: f64,
    pub cursor: Place,
    pub own_shape: OwnShape,
    /// A length to compare with that of `own_shape`, in the same unit.
    pub earlier_length: Option<f64>,
    /// The share of variant 1 in the strip.
    pub strip_share: f64,
    /// The strip's turn, as a share of the turn that fits the laminate.
    pub strip_turn: f64,
    /// The width of the layers at the block, as a share of θ.
    pub tip_width: f64,
    /// The range of the study that is in view.
    pub sweep: Sweep,
}

impl Default for NeedleOptions {
    fn default() -> Self {
        Self {
            vertical_scale: 4.0,
            shows_mesh: false,
            shows_labels: true,
            shows_lattice: false,
            shows_turns: false,
            compares_optimizers: false,
            plotted: Slider::Delta,
            map_quantity: MapQuantity::Length,

            interface_angle: 30.0,
            psi_stage: 3.0,
            cursor: Place { along: 0.3, across: -0.5 },
            own_shape: OwnShape { length: 0.5, offset: 0.5, bulge_bottom: 0.0, bulge_top: 0.0 },
            earlier_length: None,
            strip_share: 0.0,
            strip_turn: 0.0,
            tip_width: 1.0,
            sweep: Sweep::default(),
        }
    }
}

choice! {
    #[derive(Default)]
    pub(crate) enum NeedleMaterial {
        /// A thin sheet whose cube axes lie along its layers.
        #[default]
        Paper = ("paper", "The paper's"),
        /// The current alloy and twin.
        Alloy = ("alloy", "Alloy"),
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct MaterialOptions {
    pub kind: NeedleMaterial,
    /// The elastic constants that the user has typed in place of the material's own. For an alloy
    /// they repeat those that are set for it.
    pub constants: TypedConstants,
}

/// The shape of a needle of the user's making, in terms that suit every δ and θ.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct OwnShape {
    /// Lⁿ as a multiple of the nominal length.
    pub length: f64,
    /// Δ/θ.
    pub offset: f64,
    /// How far each face bows outward: 0 is straight, ½ meets the laminate tangentially.
    pub bulge_bottom: f64,
    pub bulge_top: f64,
}

impl OwnShape {
    /// The share of its thickness that each variant must keep, so that no element is crushed.
    const MARGIN: f64 = 0.3;

    pub fn of(parabolas: &Parabolas, parameters: &Parameters) -> Self {
        Self {
            length: view_limits::LENGTH.clamp(parabolas.length / parameters.nominal_length()),
            offset: view_limits::OFFSET.clamp(parabolas.offset),
            bulge_bottom: view_limits::BULGE.clamp(parabolas.bulge_bottom),
            bulge_top: view_limits::BULGE.clamp(parabolas.bulge_top),
        }
    }

    /// The shape's faces, drawn back toward a straight wedge if they are not valid for these parameters.
    pub fn parabolas(&self, parameters: &Parameters) -> Parabolas {
        let straight = Self { bulge_bottom: 0.0, bulge_top: 0.0, ..*self };
        straight.toward(self, parameters).unchecked(parameters)
    }

    pub fn cell(&self, parameters: &Parameters) -> Cell {
        Cell::new(parameters, &self.parabolas(parameters).design())
    }

    /// The shape that lies as far toward `wanted` as it stays valid.
    pub fn toward(&self, wanted: &Self, parameters: &Parameters) -> Self {
        let at = |t: f64| Self {
            bulge_bottom: wanted.bulge_bottom + t * (self.bulge_bottom - wanted.bulge_bottom),
            bulge_top: wanted.bulge_top + t * (self.bulge_top - wanted.bulge_top),
            ..*wanted
        };
        let is_valid =
            |shape: &Self| shape.unchecked(parameters).keep_margin(Self::MARGIN, parameters.theta);
        (0..200).map(|step| at(f64::from(step) / 200.0)).find(is_valid).unwrap_or(at(1.0))
    }

    fn unchecked(&self, parameters: &Parameters) -> Parabolas {
        let wanted = parameters.held_length().unwrap_or(self.length * parameters.nominal_length());
        let length = wanted.min(parameters.longest_needle());
        let Self { offset, bulge_bottom, bulge_top, .. } = *self;
        Parabolas { offset, length, bulge_bottom, bulge_top }
    }
}
