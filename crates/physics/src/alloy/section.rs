//! A twinned plate against austenite, cut across the line that its twin plane and its habit plane share.

use serde::{Deserialize, Serialize};

use super::{HabitPlane, Mat3, Twin, Vec3};

/// Below this sine of the angle between the two planes, they count as parallel. It is about 1°.
const MIN_SINE: f64 = 0.02;

/// The cut has y along the twin's normal, and x along the layers, away from the austenite. Nothing
/// varies along z, and all three phases leave that direction as it is.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct HabitSection {
    /// θ*, the share of the minor variant.
    pub fraction: f64,
    /// κ: the habit plane's trace is x = κy.
    pub lean: f64,
    /// The twinning shear.
    pub shear: f64,
    /// The laminate's average gradient is Id + `shape_strain` ⊗ (1, −κ, 0).
    pub shape_strain: Vec3,
    /// a′: the minor variant's gradient is the major one's plus a′⊗e_y.
    pub twin_jump: Vec3,
    /// A matrix each for the minor variant, the major one and austenite. It takes the cube's axes,
    /// after that phase's stretch, back to the axes of the cut.
    pub relaxed_axes: [Mat3; 3],
}

impl HabitSection {
    /// The cut of one plate, or `None` if the twin has no habit plane, or if its layers are
    /// parallel to this one.
    pub fn new(twin: &Twin, plane: &HabitPlane) -> Option<Self> {
        let fraction = twin.fraction()?;
        let average = Mat3::identity() + plane.b * plane.m.transpose();
        let jump = average * twin.average(fraction).try_inverse()? * twin.a;
        // The signs of the axes change no energy. These make equivalent habit planes look the same.
        let sign = if twin.n.dot(&plane.m) < 0.0 { -1.0 } else { 1.0 };
        let (y, jump) = (sign * twin.n, sign * jump);
        let x = (plane.m - y.dot(&plane.m) * y).try_normalize(MIN_SINE)?;
        let z = x.cross(&y) * x.cross(&y).dot(&jump).signum();
        let frame = Mat3::from_columns(&[x, y, z]).transpose();
        let major = twin.stretch.try_inverse()?;
        let minor = twin.turn * major * twin.turn.transpose();
        Some(Self {
            fraction,
            lean: -y.dot(&plane.m) / x.dot(&plane.m),
            shear: twin.shear(),
            shape_strain: x.dot(&plane.m) * frame * plane.b,
            twin_jump: frame * jump,
            relaxed_axes: [frame * minor, frame * major, frame],
        })
    }

    /// The gradients at which the minor variant, the major one and austenite are unstrained.
    pub fn wells(&self) -> [Mat3; 3] {
        let normal = Vec3::new(1.0, -self.lean, 0.0);
        let average = Mat3::identity() + self.shape_strain * normal.transpose();
        let jump = self.twin_jump * Vec3::y().transpose();
        [average + (1.0 - self.fraction) * jump, average - self.fraction * jump, Mat3::identity()]
    }

    /// The length of the habit plane's trace for each twin period, which is √(1 + κ²).
    pub fn trace_length(&self) -> f64 {
        self.lean.hypot(1.0)
    }

    /// The acute angle between the habit plane and the layers.
    pub fn angle_degrees(&self) -> f64 {
        1_f64.atan2(self.lean.abs()).to_degrees()
    }
}
