//! The front between austenite and a laminate: its cell, and the ways in which it may move.
//!
//! Austenite fills the left block. Layer 0 is the minor variant, and layer 1 the major one.

use nalgebra::DVector;
use serde::{Deserialize, Serialize};

use super::modes::{AUSTENITE, ONE, TWO, bulge, joined, layer, lift_tips, push_front, station};
use super::{Blueprint, Cell, Design, Feature, Phases, Variant, Vec2};
use crate::alloy::{HabitSection, Material};

/// The length over which the faces of the minor layer may curve, in periods.
pub const SHAPED_LENGTH: f64 = 2.0;

static FLAT: Blueprint = Blueprint {
    variant: Variant::One,
    stations: &[
        station(0.0, Feature::Corner, &[-0.5, 0.5]),
        station(1.0, Feature::Joint, &[-0.5, 0.5]),
    ],
    layers: &[
        layer(-1.0, &[AUSTENITE, ONE, ONE], "the thin layers would pinch off"),
        layer(0.0, &[AUSTENITE, TWO, TWO], "the thin layers would grow into each other"),
    ],
    modes: &[],
    usual: &[],
    lengths: |_| [SHAPED_LENGTH, 0.0],
    degrees: &[1, 4, 1],
    caveat: |_| None,
}
.checked();

/// The front that may move. The end of each layer is a cubic, and each face of the minor layer is a
/// quartic. The speeds make every part of an optimal design of order one.
static SHAPED: Blueprint = Blueprint {
    modes: &joined::<13>(&[
        // The minor layer's width and height at the front.
        &[lift_tips(&[-0.5, 0.5], 0.0), lift_tips(&[1.0, 1.0], 0.0)],
        // The tooth, and the two bulges of each layer's end.
        &[push_front(&[(0, &[-0.5, 0.5]), (1, &[0.5, -0.5])])],
        &[push_front(&[(2, &[0.6, 0.0])]), push_front(&[(3, &[0.6, 0.0])])],
        &[push_front(&[(2, &[0.0, 2.0])]), push_front(&[(3, &[0.0, 2.0])])],
        &[bulge(1, &[2.0, 0.0], 0), bulge(1, &[2.0, 0.0], 1), bulge(1, &[2.0, 0.0], 2)],
        &[bulge(1, &[0.0, 2.0], 0), bulge(1, &[0.0, 2.0], 1), bulge(1, &[0.0, 2.0], 2)],
    ]),
    ..FLAT
}
.checked();

/// One front on one mesh. Its lengths are in twin periods.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct FrontCase {
    pub section: HabitSection,
    pub material: Material,
    pub level: u8,
    /// Whether it has no modes, and so keeps the shape of the habit plane.
    pub is_flat: bool,
}

impl FrontCase {
    pub fn blueprint(&self) -> &'static Blueprint {
        if self.is_flat { &FLAT } else { &SHAPED }
    }

    /// The design in which the front is flat.
    pub fn flat_design(&self) -> Design {
        Design(DVector::zeros(self.blueprint().modes.len()))
    }

    /// The length of the austenite, and of the laminate behind the shaped block. The strain reaches
    /// as far from the habit plane as one period is long on it, and these lengths are twice that.
    pub fn outer_length(&self) -> f64 {
        2.0 * self.section.trace_length().powi(2)
    }

    pub fn cell(&self, design: &Design) -> Cell {
        let outer = self.outer_length();
        let period = Vec2::new(self.section.lean, 1.0);
        let edges = [-outer, 0.0, SHAPED_LENGTH, SHAPED_LENGTH, SHAPED_LENGTH + outer];
        Cell::shaped(self.blueprint(), self.section.fraction, period, edges, design)
    }

    pub fn phases(&self) -> Phases {
        Phases::of_front(&self.section, &self.material)
    }

    /// Γ in MJ/m³, from the energy of the cell in GPa·H².
    pub fn per_area(&self, energy: f64) -> f64 {
        1e3 * energy / self.section.trace_length()
    }
}

impl Cell {
    /// The minor layer's width at the front, as a share of its full thickness.
    pub fn opening(&self) -> f64 {
        self.section(0.0).layer_thickness(0) / self.thickness()
    }

    /// The depth of the front's zigzag, along the layers.
    pub fn tooth(&self) -> f64 {
        (self.front_at(0.0) - self.front_at(-1.0)).abs()
    }
}
