//! What the user can set in the needle's views, besides the problem.

use base::notation::choice;
use physics::model::Place;
use physics::study::Sweep;
use serde::{Deserialize, Serialize};

use super::{OwnShape, Slider};

/// How far the cursor may go.
pub(crate) mod view_limits {
    use base::notation::Limits;

    pub const CURSOR_ALONG: Limits = Limits::new(-1.0, 2.0);
    pub const CURSOR_ACROSS: Limits = Limits::new(-1.0, 1.0);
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

    /// In degrees from e₁.
    pub interface_angle: f64,
    /// From 0, the computational domain, to 4, the deformed cell.
    pub psi_stage: f64,
    pub cursor: Place,
    pub own_shape: OwnShape,
    /// A length to compare that needle's with, in the same unit.
    pub earlier_length: Option<f64>,
    /// The share of variant 1 in the strip, and its turn as a share of the one that fits.
    pub strip_share: f64,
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
