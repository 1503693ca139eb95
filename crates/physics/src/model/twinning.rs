//! The two variants, and the directions along which they fit.

use serde::{Deserialize, Serialize};

use super::{Mat2, Vec2};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Variant {
    One,
    Two,
}

impl Variant {
    /// Its share of a laminate in which variant 1 has the share θ.
    pub fn share(self, theta: f64) -> f64 {
        match self {
            Self::One => theta,
            Self::Two => 1.0 - theta,
        }
    }

    /// 1 or 2, as figures and files count the variants.
    pub fn number(self) -> u8 {
        match self {
            Self::One => 1,
            Self::Two => 2,
        }
    }

    pub fn other(self) -> Self {
        match self {
            Self::One => Self::Two,
            Self::Two => Self::One,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Phase {
    Variant(Variant),
    Austenite,
}

impl Phase {
    pub fn variant(self) -> Option<Variant> {
        if let Self::Variant(variant) = self { Some(variant) } else { None }
    }

    /// Its place in a table of wells.
    pub fn index(self) -> usize {
        match self {
            Self::Variant(Variant::One) => 0,
            Self::Variant(Variant::Two) => 1,
            Self::Austenite => 2,
        }
    }
}

/// A laminate of two variants sheared by ±δ, with the fraction θ of variant 1.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Twinning {
    pub delta: f64,
    pub theta: f64,
}

impl Twinning {
    /// U¹ = Id + δ e₁⊗e₂ and U² = Id − δ e₁⊗e₂.
    pub fn stretch(self, variant: Variant) -> Mat2 {
        shear(match variant {
            Variant::One => self.delta,
            Variant::Two => -self.delta,
        })
    }

    /// The share of the laminate that a variant has.
    pub fn share_of(self, variant: Variant) -> f64 {
        variant.share(self.theta)
    }

    /// V = θU¹ + (1 − θ)U².
    pub fn average(self) -> Mat2 {
        shear((2.0 * self.theta - 1.0) * self.delta)
    }

    /// The unit vector e ∥ (−δθ, 1) of the macro-interface, along which QU¹e = Ve.
    pub fn interface(self) -> Vec2 {
        Vec2::new(-self.delta * self.theta, 1.0).normalize()
    }

    /// The angle between the macro-interface and e₂.
    pub fn tilt(self) -> f64 {
        (self.delta * self.theta).atan()
    }

    /// The angle of Q, by which the left block turns: 2 atan(δ(1 − θ)).
    pub fn left_rotation(self) -> f64 {
        2.0 * (self.delta * (1.0 - self.theta)).atan()
    }

    /// The simple law of bending: where variant 1 has the share t, the lattice turns by 2δ(t − θ).
    pub fn bending(self, share: f64) -> f64 {
        2.0 * self.delta * (share - self.theta)
    }
}

/// A strip with the wrong share of variant 1, beside the laminate.
#[derive(Clone, Copy, Debug)]
pub struct Strip {
    /// The angle by which it must turn for its edge to run along the laminate's.
    pub turn: f64,
    /// The share by which its edge is then too long, which no turn can mend.
    pub excess: f64,
}

impl Strip {
    pub fn new(twinning: Twinning, share: f64) -> Self {
        let edge = |theta| Twinning { theta, ..twinning }.average() * twinning.interface();
        let (own, wanted) = (edge(share), edge(twinning.theta));
        Self {
            turn: own.perp(&wanted).atan2(own.dot(&wanted)),
            excess: own.norm() / wanted.norm() - 1.0,
        }
    }
}

/// The two variants laid against each other along one direction, as well as they go.
#[derive(Clone, Copy, Debug)]
pub struct TwinInterface {
    /// The interface's direction τ in the austenite.
    pub tangent: Vec2,
    /// U¹, and U² turned so that both take τ to the same direction.
    pub gradients: [Mat2; 2],
    /// ln(|U¹τ|/|U²τ|). No rotation can mend it, and it vanishes only along e₁ and e₂.
    pub mismatch: f64,
}

impl TwinInterface {
    pub fn new(twinning: Twinning, angle: f64) -> Self {
        let tangent = rotation(angle) * Vec2::x();
        let (one, two) = (twinning.stretch(Variant::One), twinning.stretch(Variant::Two));
        let (a, b) = (one * tangent, two * tangent);
        let turn = rotation(b.perp(&a).atan2(b.dot(&a)));
        Self { tangent, gradients: [one, turn * two], mismatch: (a.norm() / b.norm()).ln() }
    }
}

fn shear(amount: f64) -> Mat2 {
    Mat2::new(1.0, amount, 0.0, 1.0)
}

pub fn rotation(angle: f64) -> Mat2 {
    let (sin, cos) = angle.sin_cos();
    Mat2::new(cos, -sin, sin, cos)
}

/// The angle of the rotation in the polar decomposition of `f`.
pub fn rotation_angle(f: &Mat2) -> f64 {
    (f.m21 - f.m12).atan2(f.trace())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_turned_variant_fits_the_laminate_along_the_interface() {
        for (delta, theta) in [(0.1, 0.25), (0.3, 0.9), (0.01, 0.05)] {
            let twinning = Twinning { delta, theta };
            let left = rotation(twinning.left_rotation()) * twinning.stretch(Variant::One);
            assert!(((left - twinning.average()) * twinning.interface()).norm() < 1e-15);
            let block = Strip::new(twinning, 1.0);
            assert!((block.turn - twinning.left_rotation()).abs() + block.excess.abs() < 1e-14);
        }
    }
}
