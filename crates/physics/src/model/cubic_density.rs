//! The elastic energy of a cubic crystal that has three displacements, but varies only in a plane.

use nalgebra::Vector3;

use super::density::{Density, Gradient, Moduli, Tangent};
use super::{Mat2, rotation_angle};
use crate::alloy::{Mat3, Material};

/// A phase with the stretch U, whose well is F₀ = RU. The distortion is Z = F − F₀, and both F and F₀
/// have e_z as their third column. Per volume of the reference,
///
/// ```text
/// W = ½ E : C : E        E = ½ U⁻¹(FᵀF − F₀ᵀF₀)U⁻¹
/// ```
///
/// where C is cubic in the cube's axes.
#[derive(Clone, Copy, Debug)]
pub struct CubicDensity {
    well: Mat3,
    /// C, carried to the axes of the cut, so that it acts on [`Self::strain`].
    moduli: Moduli<3>,
    /// U⁻¹, from the cube's axes to those of the cut.
    relaxed_axes: Mat3,
    material: Material,
}

impl CubicDensity {
    pub fn new(material: &Material, well: Mat3, relaxed_axes: Mat3) -> Self {
        let unit_strain = |row: usize, column: usize| {
            (relaxed_axes.row(row).transpose() * relaxed_axes.row(column)).symmetric_part()
        };
        let block = |p, q| {
            Mat3::from_fn(|i, j| material.stress(&unit_strain(i, p)).dot(&unit_strain(j, q)))
        };
        let moduli = [0, 1].map(|p| [0, 1].map(|q| block(p, q)));
        Self { well, moduli, relaxed_axes, material: *material }
    }

    #[inline(always)]
    fn gradient(&self, z: &Gradient<3>) -> Mat3 {
        let w = &self.well;
        #[rustfmt::skip]
        let f = Mat3::new(
            w.m11 + z.m11, w.m12 + z.m12, 0.0,
            w.m21 + z.m21, w.m22 + z.m22, 0.0,
            w.m31 + z.m31, w.m32 + z.m32, 1.0,
        );
        f
    }

    /// The first two columns of ½(FᵀF − F₀ᵀF₀). The last row is doubled, since it also stands for the
    /// third column. Every term has a factor Z, so no digits cancel when the strain is tiny.
    #[inline(always)]
    fn strain(&self, z: &Gradient<3>) -> [Vector3<f64>; 2] {
        let w = &self.well;
        let mean_x = Vector3::new(w.m11 + 0.5 * z.m11, w.m21 + 0.5 * z.m21, w.m31 + 0.5 * z.m31);
        let mean_y = Vector3::new(w.m12 + 0.5 * z.m12, w.m22 + 0.5 * z.m22, w.m32 + 0.5 * z.m32);
        let along_x = Vector3::new(z.m11, z.m21, z.m31);
        let along_y = Vector3::new(z.m12, z.m22, z.m32);
        let shear = 0.5 * (mean_x.dot(&along_y) + mean_y.dot(&along_x));
        [
            Vector3::new(mean_x.dot(&along_x), shear, z.m31),
            Vector3::new(shear, mean_y.dot(&along_y), z.m32),
        ]
    }

    /// The first two columns of the second Piola–Kirchhoff stress.
    #[inline(always)]
    fn second_piola(&self, [x, y]: &[Vector3<f64>; 2]) -> [Vector3<f64>; 2] {
        let [[xx, xy], [yx, yy]] = &self.moduli;
        [times(xx, x) + times(xy, y), times(yx, x) + times(yy, y)]
    }
}

/// The product Mv. It is written out because nalgebra's is not inlined at this size.
#[inline(always)]
fn times(m: &Mat3, v: &Vector3<f64>) -> Vector3<f64> {
    Vector3::new(
        m.m11 * v.x + m.m12 * v.y + m.m13 * v.z,
        m.m21 * v.x + m.m22 * v.y + m.m23 * v.z,
        m.m31 * v.x + m.m32 * v.y + m.m33 * v.z,
    )
}

/// F N Fᵀ + `diagonal` Id, for an F whose third column is e_z.
#[inline(always)]
fn pushed_forward(f: &Mat3, n: &Mat3, diagonal: f64) -> Mat3 {
    let mut half = Mat3::zeros();
    let mut whole = Mat3::from_diagonal_element(diagonal);
    for i in 0..3 {
        for j in 0..3 {
            let last = if i == 2 { n[(2, j)] } else { 0.0 };
            half[(i, j)] = f[(i, 0)] * n[(0, j)] + f[(i, 1)] * n[(1, j)] + last;
        }
    }
    for i in 0..3 {
        for j in 0..3 {
            let last = if j == 2 { half[(i, 2)] } else { 0.0 };
            whole[(i, j)] += half[(i, 0)] * f[(j, 0)] + half[(i, 1)] * f[(j, 1)] + last;
        }
    }
    whole
}

impl Density<3> for CubicDensity {
    #[inline(always)]
    fn energy_and_stress(&self, z: &Gradient<3>) -> Option<(f64, Gradient<3>)> {
        let f = self.gradient(z);
        let strain = self.strain(z);
        let second = self.second_piola(&strain);
        let energy = 0.5 * (second[0].dot(&strain[0]) + second[1].dot(&strain[1]));
        let (x, y) = (times(&f, &second[0]), times(&f, &second[1]));
        // W depends on FᵀF alone, so it cannot see a reflection.
        (f.m11 * f.m22 > f.m12 * f.m21)
            .then_some((energy, Gradient::<3>::new(x.x, y.x, x.y, y.y, x.z, y.z)))
    }

    #[inline(always)]
    fn tangent(&self, z: &Gradient<3>, tangent: Tangent) -> Moduli<3> {
        let [[xx, xy], [_, yy]] = &self.moduli;
        let f = self.gradient(z);
        let [x, y] = match tangent {
            Tangent::Exact => self.second_piola(&self.strain(z)),
            Tangent::Convex => [Vector3::zeros(); 2],
        };
        let mixed = pushed_forward(&f, xy, x.y);
        [[pushed_forward(&f, xx, x.x), mixed], [mixed.transpose(), pushed_forward(&f, yy, y.y)]]
    }

    fn von_mises(&self, z: &Gradient<3>, _: &Gradient<3>) -> f64 {
        // The stress along z does no work, so ∂W/∂Z lacks it.
        let f = self.gradient(z);
        let elastic = f * self.relaxed_axes;
        let strain = (elastic.tr_mul(&elastic) - Mat3::identity()) / 2.0;
        let cauchy =
            elastic * self.material.stress(&strain) * elastic.transpose() / f.determinant();
        let deviator = cauchy - Mat3::from_diagonal_element(cauchy.trace() / 3.0);
        1.5_f64.sqrt() * deviator.norm()
    }

    fn rotation(&self, z: &Gradient<3>) -> f64 {
        let in_plane = |f: &Mat3| Mat2::new(f.m11, f.m12, f.m21, f.m22);
        let back = in_plane(&self.well).try_inverse().unwrap_or_default();
        rotation_angle(&(in_plane(&self.gradient(z)) * back))
    }
}

#[cfg(test)]
mod tests {
    use nalgebra::Rotation3;
    use test_support::assert_close;

    use super::*;
    use crate::model::density::tests::check_derivatives;
    use crate::testing::ni_ti_section;

    fn densities() -> [CubicDensity; 3] {
        let section = ni_ti_section();
        let material = Material::default();
        [0, 1, 2].map(|k| CubicDensity::new(&material, section.wells()[k], section.relaxed_axes[k]))
    }

    fn distortion() -> Gradient<3> {
        Gradient::<3>::new(0.03, -0.11, 0.07, -0.05, 0.04, 0.09)
    }

    #[test]
    fn stress_and_tangent_match_finite_differences() {
        for density in densities() {
            check_derivatives(density, 0.3 * distortion());
        }
    }

    #[test]
    fn it_is_half_of_strain_times_stress_in_the_cubes_axes() {
        for density in densities() {
            let elastic = density.gradient(&distortion()) * density.relaxed_axes;
            let e = (elastic.tr_mul(&elastic) - Mat3::identity()) / 2.0;
            let by_voigt = 100.0 * e.diagonal().norm_squared()
                + 130.0 * (e.m11 * e.m22 + e.m22 * e.m33 + e.m33 * e.m11)
                + 220.0 * (e.m12 * e.m12 + e.m23 * e.m23 + e.m13 * e.m13);
            let (energy, _) = density.energy_and_stress(&distortion()).unwrap();
            assert_close(energy, by_voigt, 1e-12);
        }
    }

    #[test]
    fn a_turned_well_has_no_energy_and_no_stress_but_another_well_has() {
        let wells = ni_ti_section().wells();
        for (phase, density) in densities().into_iter().enumerate() {
            let to = |f: Mat3| Gradient::<3>::from((f - wells[phase]).fixed_columns::<2>(0));
            let turned = to(Rotation3::from_euler_angles(0.0, 0.0, 0.7) * wells[phase]);
            let (energy, stress) = density.energy_and_stress(&turned).unwrap();
            assert!(energy < 1e-28);
            assert!(density.von_mises(&turned, &stress) < 1e-11);
            assert_close(density.rotation(&turned), 0.7, 1e-12);
            let (in_next_well, _) = density.energy_and_stress(&to(wells[(phase + 1) % 3])).unwrap();
            assert!(in_next_well > 0.1);
        }
    }

    #[test]
    fn a_small_shear_of_the_cube_has_root_three_times_its_stress() {
        let cube = CubicDensity::new(&Material::default(), Mat3::identity(), Mat3::identity());
        let shear = Gradient::<3>::new(0.0, 0.0, 0.0, 0.0, 1e-6, 0.0);
        assert_close(cube.von_mises(&shear, &shear), 3_f64.sqrt() * 110e-6, 1e-6);
    }
}
