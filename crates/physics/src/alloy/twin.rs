//! A twin between two variants, and the planes on which its laminate fits austenite.

use base::notation::choice;
use serde::{Deserialize, Serialize};

use super::geometry::{Connection, SAME, Spectrum, sorted_sizes};
use super::{Mat3, Vec3, turns};

choice! {
    /// How the two lattices of a twin are related.
    #[derive(PartialOrd, Ord)]
    pub enum TwinType {
        /// Both the plane and the direction are rational.
        Compound = ("compound", "compound"),
        /// Type I: the twin plane is a mirror plane of the cube.
        One = ("I", "type I"),
        /// Type II: the shear is along an axis of a half turn of the cube.
        Two = ("II", "type II"),
        /// No half turn of the cube takes one variant to the other.
        Other = ("other", "other"),
    }
}

/// For which shares θ a laminate of one twin fits austenite.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum AusteniteFit {
    /// It fits for this θ and for 1 − θ. It is 0 if one variant fits alone.
    At(f64),
    /// The cofactor conditions hold.
    Always,
    /// It never fits, since its middle stretch stays above 1.
    TooLong,
    /// It never fits, since its middle stretch stays below 1.
    TooShort,
}

/// One kind of twin, which stands for all its images under the cube's symmetry.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Twin {
    pub(super) kind: TwinType,
    pub(super) shear: f64,
    /// U, a and a unit n, so that the other variant, turned, is U + a⊗n.
    pub stretch: Mat3,
    /// The rotation of the cube that makes the other variant from U.
    pub(super) turn: Mat3,
    pub a: Vec3,
    pub n: Vec3,
    pub fit: AusteniteFit,
    habit_planes: Vec<HabitPlane>,
}

/// A plane on which a laminate fits austenite. The laminate's average, turned, is 1 + b⊗m.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct HabitPlane {
    pub b: Vec3,
    pub m: Vec3,
}

/// The axes of the austenite's cube in both variants of a twin, as the twin's needle sees them.
///
/// Get them from [`Twin::cube_axes`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct CubeAxes(
    /// For variant 1 and variant 2, a rotation whose columns are the axes.
    pub(crate) [Mat3; 2],
);

impl HabitPlane {
    /// The sizes of the components of its unit normal in the austenite, from the greatest.
    pub fn normal_family(&self) -> [f64; 3] {
        sorted_sizes(&self.m)
    }

    /// |b|: how far the plate moves the crystal, for a unit of its thickness.
    pub fn shape_strain(&self) -> f64 {
        self.b.norm()
    }
}

impl Twin {
    /// The two twins between the variant `own` and the one that `turn` makes of it, or none.
    pub(super) fn between(own: &Mat3, turn: &Mat3) -> Vec<Self> {
        let other = &(turn * own * turn.transpose());
        let relative = own.try_inverse().map(|inverse| Spectrum::of_gradient(&(other * inverse)));
        let Some(relative) = relative.filter(Spectrum::has_connection) else { return Vec::new() };
        let is_half_turn =
            |&turn: &&Mat3| turn.trace() == -1.0 && (turn * own * turn - other).amax() < SAME;
        let half_turns: Vec<_> = turns().iter().filter(is_half_turn).collect();
        let twin = |Connection { b, m }| {
            let normal = own * m;
            let (a, n) = (b * normal.norm(), normal.normalize());
            let kind = match half_turns[..] {
                [] => TwinType::Other,
                [turn] if (turn * n - n).norm() < 1e-5 => TwinType::One,
                [_] => TwinType::Two,
                [_, _, ..] => TwinType::Compound,
            };
            let (stretch, turn) = (*own, *turn);
            // `with_habit` finds these two.
            let fit = AusteniteFit::TooLong;
            let habit_planes = Vec::new();
            Self { kind, shear: b.norm(), stretch, turn, a, n, fit, habit_planes }.with_habit()
        };
        relative.connections().map(twin).to_vec()
    }

    /// The same twin in an alloy with a slightly different stretch.
    pub fn with_stretch(&self, stretch: &Mat3) -> Option<Self> {
        let nearness = |twin: &Self| twin.n.dot(&self.n).abs();
        let twins = Self::between(stretch, &self.turn);
        twins.into_iter().max_by(|a, b| nearness(a).total_cmp(&nearness(b)))
    }

    /// What tells one kind from another. Two compound twins can share their shear and their plane,
    /// and still differ in θ*. A twin that has no θ* gets 1, which no other has.
    pub(super) fn signature(&self) -> [f64; 4] {
        [self.shear, self.plane()[0], self.plane()[1], self.fraction().unwrap_or(1.0)]
    }

    pub(super) fn is_kind_of(&self, other: &Self) -> bool {
        self.kind == other.kind
            && self
                .signature()
                .into_iter()
                .zip(other.signature())
                .all(|(a, b)| (a - b).abs() < 1e-7)
    }

    /// V = U + θ a⊗n.
    pub fn average(&self, theta: f64) -> Mat3 {
        self.stretch + theta * self.a * self.n.transpose()
    }

    fn spectrum(&self, theta: f64) -> Spectrum {
        Spectrum::of_gradient(&self.average(theta))
    }

    /// The twin with its fit and its habit planes found. g(θ) = det(VᵀV − 1) is a parabola about ½,
    /// and a laminate can fit only at its zeros.
    fn with_habit(mut self) -> Self {
        let [alone, even] = [0.0, 0.5].map(|theta| self.spectrum(theta));
        let [ends, middle] = [alone, even]
            .map(|square| square.values.iter().map(|value| value - 1.0).product::<f64>());
        let root = (1.0 - (middle / (middle - ends)).sqrt()) / 2.0;
        // Where g is all rounding its sign means nothing, so those cases are told by the eigenvalues.
        self.fit = match (alone.has_connection(), even.has_connection()) {
            (true, true) => AusteniteFit::Always,
            (true, false) => AusteniteFit::At(0.0),
            (false, true) => AusteniteFit::At(0.5),
            _ if ends * middle < 0.0 && self.spectrum(root).has_connection() => {
                AusteniteFit::At(root)
            }
            _ if alone.values[1] > 1.0 => AusteniteFit::TooLong,
            (false, false) => AusteniteFit::TooShort,
        };
        if let Some(theta) = self.fraction() {
            self.habit_planes = self
                .spectrum(theta)
                .connections()
                .map(|Connection { b, m }| HabitPlane { b, m })
                .to_vec();
            self.habit_planes.sort_by(|a, b| b.normal_family()[0].total_cmp(&a.normal_family()[0]));
            // If two stretches are 1, the two planes are the same.
            self.habit_planes.dedup_by(|a, b| a.m.cross(&b.m).norm() < 1e-4);
        }
        self
    }

    /// A rank by the twin's type and axis. Sorting by this first keeps a twin's place in the table
    /// while a lattice parameter is dragged.
    pub(super) fn axis_rank(&self) -> u8 {
        let rank = |axis: Vec3| if axis.normalize().amax() > 0.9 { 1 } else { 2 };
        match self.kind {
            TwinType::Compound => 0,
            TwinType::One => rank(self.n),
            TwinType::Two => rank(self.direction()),
            TwinType::Other => 3,
        }
    }

    /// Its type.
    pub fn kind(&self) -> TwinType {
        self.kind
    }

    /// The twinning shear s.
    pub fn shear(&self) -> f64 {
        self.shear
    }

    /// The δ of its needle, which is s/2.
    pub fn delta(&self) -> f64 {
        self.shear / 2.0
    }

    /// The sizes of the components of its plane's unit normal in the austenite, from the greatest.
    pub fn plane(&self) -> [f64; 3] {
        sorted_sizes(&self.n)
    }

    /// θ*: the least share of one variant with which its laminate fits austenite, if there is one.
    pub fn fraction(&self) -> Option<f64> {
        match self.fit {
            AusteniteFit::At(theta) => Some(theta),
            AusteniteFit::Always => Some(0.0),
            AusteniteFit::TooLong | AusteniteFit::TooShort => None,
        }
    }

    /// Whether its laminate fits austenite with any share, because the cofactor conditions hold.
    pub fn fits_at_every_fraction(&self) -> bool {
        self.fit == AusteniteFit::Always
    }

    /// θ*, or else the share with which its laminate comes nearest to fitting.
    pub fn best_fraction(&self) -> f64 {
        let misfit = |theta| (self.middle_stretch(theta) - 1.0).abs();
        self.fraction().unwrap_or(if misfit(0.0) < misfit(0.5) - SAME { 0.0 } else { 0.5 })
    }

    /// The planes on which its laminate fits austenite, with that share.
    pub fn habit_planes(&self) -> &[HabitPlane] {
        &self.habit_planes
    }

    /// The line of the austenite that becomes the direction of its shear.
    pub fn direction(&self) -> Vec3 {
        self.stretch.try_inverse().unwrap_or_default() * self.a
    }

    /// The principal stretches of its laminate, from the least.
    pub fn stretches(&self, theta: f64) -> [f64; 3] {
        self.spectrum(theta).values.map(f64::sqrt)
    }

    pub fn middle_stretch(&self, theta: f64) -> f64 {
        self.spectrum(theta).values[1].sqrt()
    }

    /// The direction that has the middle stretch. It lies in both planes of the laminate.
    pub fn middle_axis(&self, theta: f64) -> Vec3 {
        let axis = self.spectrum(theta).vectors[1];
        (axis.dot(&self.n) + 1e-9).signum() * axis
    }

    /// The plane on which a laminate with any θ lies against austenite as well as it goes. Of the two,
    /// it is the one that is nearer to the habit plane with the index `habit`.
    pub fn nearest_plane(&self, theta: f64, habit: usize) -> HabitPlane {
        let wanted = match self.habit_planes.get(habit).or(self.habit_planes.first()) {
            Some(plane) => plane.m,
            None => self.spectrum(0.25).connections()[habit.min(1)].m,
        };
        let [first, second] = self.spectrum(theta).connections();
        let Connection { b, m } =
            if first.m.dot(&wanted).abs() >= second.m.dot(&wanted).abs() { first } else { second };
        let sign = m.dot(&wanted).signum();
        HabitPlane { b: sign * b, m: sign * m }
    }

    /// The second and the third cofactor condition: a·U cof(U² − 1) n, which must be 0, and
    /// tr U² − det U² − |a|²/4 − 2, which must not be negative. The first is λ₂ = 1.
    pub fn cofactor_conditions(&self) -> [f64; 2] {
        let square = self.stretch * self.stretch;
        let less = square - Mat3::identity();
        let column = |k: usize| less.column((k + 1) % 3).cross(&less.column((k + 2) % 3));
        let cofactor = Mat3::from_columns(&[0, 1, 2].map(column));
        [
            self.a.dot(&(self.stretch * cofactor * self.n)),
            square.trace() - square.determinant() - self.a.norm_squared() / 4.0 - 2.0,
        ]
    }

    /// The directions along which each variant has the austenite's elastic constants.
    ///
    /// Variant 1 has the well F₁ = U + a⊗n, and variant 2 has F₂ = U. A needle has e₁ along a, and e₂
    /// along U⁻¹n, which is the twin plane's normal in the martensite. The axes of a variant are the
    /// rotation in the polar decomposition of its well, written in that frame.
    pub fn cube_axes(&self) -> CubeAxes {
        let inverse =
            |stretch: Mat3| stretch.try_inverse().expect("a stretch is positive definite");
        let along = self.a.normalize();
        let normal = (inverse(self.stretch) * self.n).normalize();
        let frame = Mat3::from_columns(&[along, normal, along.cross(&normal)]).transpose();
        let wells = [self.average(1.0), self.stretch];
        CubeAxes(wells.map(|well| frame * well * inverse(Spectrum::of_gradient(&well).root())))
    }
}

#[cfg(test)]
mod tests {
    use crate::alloy::{Alloy, Mat3, Vec3};

    #[test]
    fn a_tetragonal_twin_has_two_axes_near_45_degrees_and_one_across_the_plane() {
        let twin = Alloy::preset("fe7pd3").unwrap().twins()[0].clone();
        // The twin plane is a face diagonal of the cell, whose edges are 3.822 and 3.630 Å.
        let diagonal = 3.822_f64.hypot(3.630);
        let expected = Vec3::new(0.0, 3.630 / diagonal, 3.822 / diagonal);
        for axes in twin.cube_axes().0 {
            assert!((axes.tr_mul(&axes) - Mat3::identity()).norm() < 1e-12);
            let mut along_shear: [f64; 3] = axes.row(0).abs().transpose().into();
            along_shear.sort_by(f64::total_cmp);
            assert!((Vec3::from(along_shear) - expected).norm() < 1e-12, "{axes}");
        }
    }
}
