//! The stress in a cell, from its deformation gradient F = 1 + δ∇u and its phase.
//!
//! With G = (FᵀF − 1)/2δ, c = cos 2α and s = sin 2α, a plane specimen has the elastic energy
//!
//! ```text
//! e₁ = G₁₁ + G₂₂ − m (√(1 + δ²) − 1)/δ
//! e₂ = c (G₁₁ − G₂₂) + 2s G₁₂ − η
//! e₃ = 2c G₁₂ − s (G₁₁ − G₂₂)
//!
//! W = e₁² + e₂²/2 + e₃²
//! ```
//!
//! The plate has a third displacement, and the two wells G = M ± A of a real alloy's twin:
//!
//! ```text
//! e = G − mM − ηA        W = (tr e)²/2 + e : e
//! ```
//!
//! Every function on vectors is inlined, so that it is compiled for the instructions of its caller.

use super::lanes::{Pair, Parts, Vector};
use crate::alloy::{HabitSection, Mat3};

// The next two constants are twice the coefficients of e₁² and e₃² in W.
pub(super) const BULK: f32 = 2.0;
pub(super) const STIFF_SHEAR: f32 = 2.0;

pub(super) trait Elasticity<L, const D: usize>: Copy {
    /// Takes the two columns of F − 1 and (η, m), and returns the two columns of the nominal
    /// stress, and how the stress pulls on η and on m.
    fn respond(self, columns: [Parts<L, D>; 2], phase: Pair<L>) -> ([Parts<L, D>; 2], Pair<L>);
}

#[inline(always)]
fn plus_identity<L: Vector, const D: usize>(
    [mut along, mut up]: [Parts<L, D>; 2],
) -> [Parts<L, D>; 2] {
    along.0[0] = along.0[0] + 1.0;
    up.0[1] = up.0[1] + 1.0;
    [along, up]
}

/// A cell of a plane specimen. Its pull on m is the pressure, which the step multiplies by `volume`.
#[derive(Clone, Copy)]
pub(super) struct Plane<A> {
    pub axes: A,
    pub per_delta: f32,
    /// The e₁ that full martensite has by itself.
    pub volume: f32,
}

impl<L: Vector, const D: usize, A: Axes<L>> Elasticity<L, D> for Plane<A> {
    #[inline(always)]
    fn respond(
        self,
        columns: [Parts<L, D>; 2],
        Parts([eta, m]): Pair<L>,
    ) -> ([Parts<L, D>; 2], Pair<L>) {
        let [f1, f2] = plus_identity(columns);
        let Self { axes, per_delta, volume } = self;
        let c11 = f1.dot(f1);
        let c22 = f2.dot(f2);
        let c12 = f1.dot(f2);
        let pressure = (c11 + c22 - 2.0) * (0.5 * BULK * per_delta) - m * (BULK * volume);
        let (deviator, s12, e2) =
            axes.respond((c11 - c22) * (0.5 * per_delta), c12 * per_delta, eta);
        let along = f1 * (pressure + deviator) + f2 * s12;
        let up = f1 * s12 + f2 * (pressure - deviator);
        ([along, up], Parts([e2, pressure]))
    }
}

/// The cube axes of a cell.
pub(super) trait Axes<L>: Copy {
    /// Takes G₁₁ − G₂₂, 2G₁₂ and η, and returns the derivatives of W by the first two, and e₂.
    fn respond(self, stretch: L, shear: L, eta: L) -> (L, L, L);
}

/// α = 0.
#[derive(Clone, Copy)]
pub(super) struct Square;

/// α = 45°.
#[derive(Clone, Copy)]
pub(super) struct Diagonal;

impl<L: Vector> Axes<L> for Square {
    #[inline(always)]
    fn respond(self, stretch: L, shear: L, eta: L) -> (L, L, L) {
        (stretch - eta, shear * STIFF_SHEAR, stretch - eta)
    }
}

impl<L: Vector> Axes<L> for Diagonal {
    #[inline(always)]
    fn respond(self, stretch: L, shear: L, eta: L) -> (L, L, L) {
        (stretch * STIFF_SHEAR, shear - eta, shear - eta)
    }
}

/// Any α, as cos 2α and sin 2α.
impl<L: Vector> Axes<L> for &Pair<L> {
    #[inline(always)]
    fn respond(self, stretch: L, shear: L, eta: L) -> (L, L, L) {
        let &Parts([c, s]) = self;
        let e2 = c * stretch + s * shear - eta;
        let s3 = (c * shear - s * stretch) * STIFF_SHEAR;
        (c * e2 - s * s3, s * e2 + c * s3, e2)
    }
}

/// The two variants of a real alloy's twin, in the axes of the cut across its habit plane.
#[derive(Clone, Copy, Debug)]
pub(super) struct Wells {
    /// The scale of strain, which is about half the twinning shear.
    pub delta: f64,
    /// M, as its entries 11, 22, 12, 13 and 23.
    pub mean: [f64; 5],
    /// A, as the same entries.
    pub apart: [f64; 5],
}

impl Wells {
    pub fn of(section: &HabitSection) -> Self {
        // Machines may differ in the last digits of the crystallography, and rounding hides that.
        let rounded = |value: f64| (value * 1e6).round() / 1e6;
        let [minor, major, _] =
            section.wells().map(|well| (well.tr_mul(&well) - Mat3::identity()) / 2.0);
        let (sum, difference) = (minor + major, minor - major);
        let delta = rounded(sum.norm().max(difference.norm()) / 2_f64.sqrt());
        let entries = |g: Mat3| {
            [g.m11, g.m22, g.m12, g.m13, g.m23].map(|entry| rounded(entry / (2.0 * delta)))
        };
        Self { delta, mean: entries(sum), apart: entries(difference) }
    }
}

/// A cell of the plate. Its numbers are scaled so that a step takes the fewest operations.
#[derive(Clone, Copy)]
pub(super) struct Twinned<L> {
    /// 2δA and 2δM.
    strains: [[L; 5]; 2],
    /// A and M, with their entries off the diagonal doubled.
    weights: [[L; 5]; 2],
    per_delta: L,
}

impl<L: Vector> Twinned<L> {
    pub fn new(&Wells { delta, mean, apart }: &Wells) -> Self {
        let scaled = |factors: [f64; 5]| {
            [apart, mean].map(|well| {
                std::array::from_fn(|entry| L::all((factors[entry] * well[entry]) as f32))
            })
        };
        let strains = scaled([2.0 * delta; 5]);
        let weights = scaled([1.0, 1.0, 2.0, 2.0, 2.0]);
        Self { strains, weights, per_delta: L::all(delta.recip() as f32) }
    }
}

/// The plate's elasticity needs three displacements.
impl<L: Vector, const D: usize> Elasticity<L, D> for &Twinned<L> {
    #[inline(always)]
    fn respond(
        self,
        [h1, h2]: [Parts<L, D>; 2],
        Parts([eta, m]): Pair<L>,
    ) -> ([Parts<L, D>; 2], Pair<L>) {
        let [f1, f2] = plus_identity([h1, h2]);
        // This is FᵀF − 1. Subtracting the 1 afterwards would round away a small strain.
        let total = Parts([
            h1.dot(f1) + h1.0[0],
            h2.dot(f2) + h2.0[1],
            f1.dot(f2),
            f1.0[D - 1],
            f2.0[D - 1],
        ]);
        let own = Parts(self.strains[0]) * eta + Parts(self.strains[1]) * m;
        // This is 2e, which is the stress but for its part from the trace.
        let Parts([e11, e22, s12, s13, s23]) = (total - own) * self.per_delta;
        let trace = (e11 + e22) * 0.5;
        let (s11, s22) = (e11 + trace, e22 + trace);
        let mut along = f1 * s11 + f2 * s12;
        let mut up = f1 * s12 + f2 * s22;
        along.0[D - 1] = along.0[D - 1] + s13;
        up.0[D - 1] = up.0[D - 1] + s23;
        let stress = Parts([s11, s22, s12, s13, s23]);
        let pull = [stress.dot(Parts(self.weights[0])), stress.dot(Parts(self.weights[1]))];
        ([along, up], Parts(pull))
    }
}
