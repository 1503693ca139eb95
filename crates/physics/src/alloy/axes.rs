//! Where the cube's axes lie in the two variants of a twin.

use serde::{Deserialize, Serialize};

use super::geometry::Spectrum;
use super::{Mat3, Twin};

/// The axes of the austenite's cube in both variants of a twin, as the twin's needle sees them.
///
/// Get them from [`Twin::cube_axes`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct CubeAxes(
    /// For variant 1 and variant 2, a rotation whose columns are the axes.
    pub(crate) [Mat3; 2],
);

impl Twin {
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
