//! A needle of the user's making.

use physics::model::{Cell, Parabolas, Parameters};
use serde::{Deserialize, Serialize};

pub(crate) mod own_limits {
    use base::notation::Limits;

    pub const LENGTH: Limits = Limits::new(0.2, 1.7);
    pub const OFFSET: Limits = Limits::new(0.0, 1.0);
    pub const BULGE: Limits = Limits::new(-0.5, 1.2);
}

/// Its shape, in terms that suit every δ and θ.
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
            length: own_limits::LENGTH.clamp(parabolas.length / parameters.nominal_length()),
            offset: own_limits::OFFSET.clamp(parabolas.offset),
            bulge_bottom: own_limits::BULGE.clamp(parabolas.bulge_bottom),
            bulge_top: own_limits::BULGE.clamp(parabolas.bulge_top),
        }
    }

    /// Its faces, drawn back toward a straight wedge if they are not valid for these parameters.
    pub fn parabolas(&self, parameters: &Parameters) -> Parabolas {
        let straight = Self { bulge_bottom: 0.0, bulge_top: 0.0, ..*self };
        straight.toward(self, parameters).unchecked(parameters)
    }

    pub fn cell(&self, parameters: &Parameters) -> Cell {
        Cell::new(parameters, &self.parabolas(parameters).design())
    }

    /// As far toward `wanted` as the shape stays valid.
    pub fn toward(&self, wanted: &Self, parameters: &Parameters) -> Self {
        let at = |t: f64| Self {
            bulge_bottom: wanted.bulge_bottom + t * (self.bulge_bottom - wanted.bulge_bottom),
            bulge_top: wanted.bulge_top + t * (self.bulge_top - wanted.bulge_top),
            ..*wanted
        };
        let is_valid =
            |shape: &Self| shape.unchecked(parameters).leave(Self::MARGIN, parameters.theta);
        (0..200).map(|step| at(f64::from(step) / 200.0)).find(is_valid).unwrap_or(at(1.0))
    }

    fn unchecked(&self, parameters: &Parameters) -> Parabolas {
        let wanted = parameters.held_length().unwrap_or(self.length * parameters.nominal_length());
        let length = wanted.min(parameters.longest_needle());
        let Self { offset, bulge_bottom, bulge_top, .. } = *self;
        Parabolas { offset, length, bulge_bottom, bulge_top }
    }
}
