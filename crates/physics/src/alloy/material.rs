//! The elastic constants of a cubic crystal.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{AlloyError, Mat3, Vec3};

/// The elastic constants of the cubic austenite, in GPa. The default is the paper's Ni₆₅Al₃₅.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Material {
    /// The stiffness along a cube axis.
    pub c11: f64,
    /// The coupling between two cube axes.
    pub c12: f64,
    /// The stiffness against shear.
    pub c44: f64,
}

impl Default for Material {
    fn default() -> Self {
        Self { c11: 200.0, c12: 130.0, c44: 110.0 }
    }
}

/// One of Born's conditions, which the constants of a stable crystal meet.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
pub enum StabilityCondition {
    #[error("c44 > 0")]
    Shear,
    #[error("c11 > c12")]
    TetragonalShear,
    #[error("c11 + 2 c12 > 0")]
    Bulk,
}

/// c₁₁, c₁₂ and c₄₄, as far as the user has set them.
pub type TypedConstants = [Option<f64>; 3];

impl Material {
    pub const SYMBOLS: [&str; 3] = ["c₁₁", "c₁₂", "c₄₄"];

    pub fn values(&self) -> [f64; 3] {
        [self.c11, self.c12, self.c44]
    }

    /// These constants, with those that the user has set in their place.
    pub fn overridden(self, [c11, c12, c44]: TypedConstants) -> Self {
        Self {
            c11: c11.unwrap_or(self.c11),
            c12: c12.unwrap_or(self.c12),
            c44: c44.unwrap_or(self.c44),
        }
    }

    /// The constants, unless no stable crystal can have them.
    pub fn checked(self) -> Result<Self, AlloyError> {
        if let Some(condition) = self.failed_stability_condition() {
            return Err(AlloyError::Unstable { material: self, condition });
        }
        let is_finite = (self.c11 + self.c12 + self.c44).is_finite();
        if is_finite { Ok(self) } else { Err(AlloyError::InfiniteConstants(self)) }
    }

    /// The first of Born's conditions that fails.
    pub(crate) fn failed_stability_condition(&self) -> Option<StabilityCondition> {
        let Self { c11, c12, c44 } = *self;
        let conditions = [
            (c44 > 0.0, StabilityCondition::Shear),
            (c11 > c12, StabilityCondition::TetragonalShear),
            (c11 + 2.0 * c12 > 0.0, StabilityCondition::Bulk),
        ];
        conditions.into_iter().find(|(holds, _)| !holds).map(|(_, condition)| condition)
    }

    /// The stress C : ε, for a symmetric strain in the cube's axes.
    pub fn stress(&self, strain: &Mat3) -> Mat3 {
        let anisotropy = self.c11 - self.c12 - 2.0 * self.c44;
        let diagonal = (anisotropy * strain.diagonal()).add_scalar(self.c12 * strain.trace());
        2.0 * self.c44 * strain + Mat3::from_diagonal(&diagonal)
    }

    /// The plane-stress moduli (d₁₁, d₁₂, d₄₄), where d₁ⱼ = c₁ⱼ − c₁₂²/c₁₁ and d₄₄ = c₄₄.
    pub(crate) fn plane_stress(&self) -> (f64, f64, f64) {
        let relaxation = self.c12 * self.c12 / self.c11;
        (self.c11 - relaxation, self.c12 - relaxation, self.c44)
    }

    /// Young's modulus along any direction of the cube.
    pub fn young_along(&self, direction: &Vec3) -> f64 {
        let Self { c11, c12, c44 } = *self;
        let [x, y, z] = direction.normalize().map(|part| part * part).into();
        let anisotropy = 2.0 / (c11 - c12) - 1.0 / c44;
        (self.young().recip() - anisotropy * (x * y + y * z + z * x)).recip()
    }

    /// Young's modulus along a cube axis, Y = d₁₁ − d₁₂²/d₁₁.
    pub(crate) fn young(&self) -> f64 {
        let (d11, d12, _) = self.plane_stress();
        d11 - d12 * d12 / d11
    }
}

impl fmt::Display for Material {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "c11 = {}, c12 = {}, c44 = {} GPa", self.c11, self.c12, self.c44)
    }
}
