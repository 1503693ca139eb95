//! Elastic energy per volume, as a function of the distortion Z = F U⁻¹ − Id.

use nalgebra::{Matrix3, Matrix3x4, Matrix4, SMatrix, Vector3};

use super::{Mat2, rotation_angle};
use crate::alloy::Material;

/// Which second derivative to use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tangent {
    Exact,
    /// The stiffness of the unstrained lattice, turned with it. It is never indefinite, so it
    /// leads downhill where the exact one does not.
    Convex,
}

/// The gradient of D displacements over the plane, or a stress that does work on it.
pub type Gradient<const D: usize> = SMatrix<f64, D, 2>;

/// ∂²W/∂Z². The block `[p][q]` belongs to the columns p and q of Z.
pub type Moduli<const D: usize> = [[SMatrix<f64, D, D>; 2]; 2];

/// The energy of a phase with D displacements.
pub trait Density<const D: usize>: Copy {
    /// W and ∂W/∂Z, or `None` if the lattice is turned inside out.
    fn energy_and_stress(&self, z: &Gradient<D>) -> Option<(f64, Gradient<D>)>;

    fn tangent(&self, z: &Gradient<D>, tangent: Tangent) -> Moduli<D>;

    /// The von Mises measure of the true (Cauchy) stress that belongs to `stress` = ∂W/∂Z.
    fn von_mises(&self, z: &Gradient<D>, stress: &Gradient<D>) -> f64;

    /// The angle by which the lattice has turned in the plane, against its well, in radians.
    fn rotation(&self, z: &Gradient<D>) -> f64;
}

fn plane_von_mises(s: &Mat2) -> f64 {
    (s.m11 * s.m11 - s.m11 * s.m22 + s.m22 * s.m22 + 3.0 * s.m12 * s.m12).sqrt()
}

/// The moduli, from a matrix on the entries of Z, taken column by column.
#[inline(always)]
fn in_blocks(c: &Matrix4<f64>) -> Moduli<2> {
    [
        [Mat2::new(c.m11, c.m12, c.m21, c.m22), Mat2::new(c.m13, c.m14, c.m23, c.m24)],
        [Mat2::new(c.m31, c.m32, c.m41, c.m42), Mat2::new(c.m33, c.m34, c.m43, c.m44)],
    ]
}

/// The paper's density less its value on the wells, with the true stiffness of a sheet.
///
/// With G = Z + Zᵀ + ZᵀZ, t = tr G and q = t + det G,
///
/// ```text
/// W = a₁t² + a₄(G₁₁² + G₂₂²) + (a₂ − a₃) det G + a₃(q − ln(1 + q))
/// ```
///
/// Every term is of second order in G, so no digits cancel when the strain is tiny.
#[derive(Clone, Copy, Debug)]
pub struct FiniteDensity {
    a1: f64,
    a2: f64,
    a3: f64,
    a4: f64,
}

impl FiniteDensity {
    pub fn new(material: &Material) -> Self {
        let (d11, d12, d44) = material.plane_stress();
        let a1 = d44 / 4.0 - (d11 - d12) / 16.0;
        let a4 = (d11 - d12) / 16.0 - a1;
        let a2 = d12 / 4.0 - 2.0 * a1;
        Self { a1, a2, a3: 4.0 * a1 + a2 + 2.0 * a4, a4 }
    }

    /// ∂W/∂G.
    #[inline(always)]
    fn strain_derivative(&self, g: &Mat2) -> Mat2 {
        let Self { a1, a2, a3, a4 } = *self;
        let q = trace(g) + determinant(g);
        let volume = a3 * q / (1.0 + q);
        let both = 2.0 * a1 * trace(g) + volume;
        let cofactor = a2 - a3 + volume;
        let diagonal = |own, other| both + 2.0 * a4 * own + cofactor * other;
        let off = -cofactor * g.m12;
        Mat2::new(diagonal(g.m11, g.m22), off, off, diagonal(g.m22, g.m11))
    }

    /// ∂²W/∂(G₁₁, G₂₂, G₁₂)².
    #[inline(always)]
    fn moduli(&self, g: &Mat2) -> Matrix3<f64> {
        let Self { a1, a2, a3, a4 } = *self;
        let q = trace(g) + determinant(g);
        let cofactor = a2 - a3 + a3 * q / (1.0 + q);
        let dq = Vector3::new(1.0 + g.m22, 1.0 + g.m11, -2.0 * g.m12);
        let (same, other) = (2.0 * (a1 + a4), 2.0 * a1 + cofactor);
        Matrix3::new(same, other, 0.0, other, same, 0.0, 0.0, 0.0, -2.0 * cofactor)
            + dq * (a3 / (1.0 + q).powi(2)) * dq.transpose()
    }
}

impl Density<2> for FiniteDensity {
    #[inline(always)]
    fn energy_and_stress(&self, z: &Mat2) -> Option<(f64, Mat2)> {
        let Self { a1, a2, a3, a4 } = *self;
        let f = Mat2::identity() + z;
        let g = strain(z);
        let (t, det) = (trace(&g), determinant(&g));
        let energy = a1 * t * t
            + a4 * (g.m11 * g.m11 + g.m22 * g.m22)
            + (a2 - a3) * det
            + a3 * excess_over_log(t + det);
        // W depends on FᵀF alone, so it cannot see a reflection.
        (determinant(&f) > 0.0).then(|| (energy, 2.0 * f * self.strain_derivative(&g)))
    }

    #[inline(always)]
    fn tangent(&self, z: &Mat2, tangent: Tangent) -> Moduli<2> {
        let f = Mat2::identity() + z;
        let g = if tangent == Tangent::Exact { strain(z) } else { Mat2::zeros() };
        let s = 2.0 * self.strain_derivative(&g);
        #[rustfmt::skip]
        let dg = Matrix3x4::new(
            2.0 * f.m11, 2.0 * f.m21, 0.0,         0.0,
            0.0,         0.0,         2.0 * f.m12, 2.0 * f.m22,
            f.m12,       f.m22,       f.m11,       f.m21,
        );
        #[rustfmt::skip]
        let prestress = Matrix4::new(
            s.m11, 0.0,   s.m12, 0.0,
            0.0,   s.m11, 0.0,   s.m12,
            s.m12, 0.0,   s.m22, 0.0,
            0.0,   s.m12, 0.0,   s.m22,
        );
        in_blocks(&(dg.transpose() * self.moduli(&g) * dg + prestress))
    }

    fn von_mises(&self, z: &Mat2, stress: &Mat2) -> f64 {
        let f = Mat2::identity() + z;
        plane_von_mises(&(stress * f.transpose() / determinant(&f)))
    }

    fn rotation(&self, z: &Mat2) -> f64 {
        rotation_angle(&(Mat2::identity() + z))
    }
}

#[inline(always)]
fn trace(m: &Mat2) -> f64 {
    m.m11 + m.m22
}

#[inline(always)]
fn determinant(m: &Mat2) -> f64 {
    m.m11 * m.m22 - m.m12 * m.m21
}

/// G = Z + Zᵀ + ZᵀZ.
#[inline(always)]
fn strain(z: &Mat2) -> Mat2 {
    z + z.transpose() + z.transpose() * z
}

/// q − ln(1 + q), by its series where the difference would lose digits.
#[inline(always)]
fn excess_over_log(q: f64) -> f64 {
    if q.abs() > 0.01 {
        return q - q.ln_1p();
    }
    let series = (2..=9).rev().fold(0.0, |tail, power| 1.0 / f64::from(power) - q * tail);
    q * q * series
}

/// Linearised plane stress. With ε = (Z + Zᵀ)/2,
///
/// ```text
/// W = ½d₁₁(ε₁₁² + ε₂₂²) + d₁₂ε₁₁ε₂₂ + 2d₄₄ε₁₂²
/// ```
#[derive(Clone, Copy, Debug)]
pub struct LinearDensity {
    d11: f64,
    d12: f64,
    d44: f64,
}

impl LinearDensity {
    pub fn new(material: &Material) -> Self {
        let (d11, d12, d44) = material.plane_stress();
        Self { d11, d12, d44 }
    }
}

impl Density<2> for LinearDensity {
    #[inline(always)]
    fn energy_and_stress(&self, z: &Mat2) -> Option<(f64, Mat2)> {
        let Self { d11, d12, d44 } = *self;
        let shear = d44 * (z.m12 + z.m21);
        let stress = Mat2::new(d11 * z.m11 + d12 * z.m22, shear, shear, d12 * z.m11 + d11 * z.m22);
        Some((stress.dot(z) / 2.0, stress))
    }

    #[inline(always)]
    fn tangent(&self, _: &Mat2, _: Tangent) -> Moduli<2> {
        let Self { d11, d12, d44 } = *self;
        let mixed = Mat2::new(0.0, d12, d44, 0.0);
        [[Mat2::new(d11, 0.0, 0.0, d44), mixed], [mixed.transpose(), Mat2::new(d44, 0.0, 0.0, d11)]]
    }

    fn von_mises(&self, _: &Mat2, stress: &Mat2) -> f64 {
        plane_von_mises(stress)
    }

    fn rotation(&self, z: &Mat2) -> f64 {
        (z.m21 - z.m12) / 2.0
    }
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;
    use crate::model::{Twinning, Variant, rotation};

    const Z: Mat2 = Mat2::new(0.03, -0.11, 0.07, -0.05);

    fn finite() -> FiniteDensity {
        FiniteDensity::new(&Material::default())
    }

    fn energy(f: Mat2) -> f64 {
        let (energy, _) = finite().energy_and_stress(&(f - Mat2::identity())).unwrap();
        energy
    }

    pub fn check_derivatives<const D: usize>(density: impl Density<D>, z: Gradient<D>) {
        let h = 1e-6;
        let (_, stress) = density.energy_and_stress(&z).unwrap();
        let tangent = density.tangent(&z, Tangent::Exact);
        for entry in 0..2 * D {
            let [(energy_ahead, stress_ahead), (energy_behind, stress_behind)] =
                [h, -h].map(|step| {
                    let mut z = z;
                    z[entry] += step;
                    density.energy_and_stress(&z).unwrap()
                });
            assert!(((energy_ahead - energy_behind) / (2.0 * h) - stress[entry]).abs() < 1e-8);
            for other in 0..2 * D {
                let difference = (stress_ahead[other] - stress_behind[other]) / (2.0 * h);
                let exact = tangent[other / D][entry / D][(other % D, entry % D)];
                assert!((difference - exact).abs() < 1e-6);
            }
        }
    }

    #[test]
    fn stress_and_tangent_match_finite_differences() {
        check_derivatives(finite(), Z);
        check_derivatives(finite(), Z * 0.02);
        check_derivatives(LinearDensity::new(&Material::default()), Z);
    }

    #[test]
    fn it_is_the_papers_density_less_a3_with_twice_its_coefficients() {
        let FiniteDensity { a1, a2, a3, a4 } = finite();
        assert_eq!([a1, a2, a3, a4], [11.5625, -17.4375, 10.0625, -9.375].map(|a| 2.0 * a));
        for f in [Mat2::identity() + Z, Mat2::identity() + 0.1 * Z] {
            let c = f.transpose() * f;
            let paper = a1 * c.trace().powi(2) + a2 * c.determinant() - a3 * c.determinant().ln()
                + a4 * (c.m11 * c.m11 + c.m22 * c.m22);
            assert!((energy(f) - (paper - a3)).abs() < 1e-13);
        }
    }

    #[test]
    fn rotations_cost_nothing_and_both_wells_are_zero() {
        let f = Mat2::identity() + Z;
        assert!((energy(rotation(0.8) * f) - energy(f)).abs() < 1e-13);
        let twinning = Twinning { delta: 0.2, theta: 0.3 };
        let [one, two] = [Variant::One, Variant::Two].map(|variant| twinning.stretch(variant));
        for (well, other) in [(one, two), (two, one)] {
            let inverse = well.try_inverse().unwrap();
            assert!(energy(rotation(-1.3) * well * inverse).abs() < 1e-28);
            assert!(energy(other * inverse) > 1.0);
        }
    }

    #[test]
    fn a_reflection_is_rejected() {
        assert!(finite().energy_and_stress(&Mat2::new(-2.0, 0.0, 0.0, 0.0)).is_none());
    }

    #[test]
    fn the_finite_moduli_are_the_linear_ones() {
        let linear = LinearDensity::new(&Material::default()).tangent(&Z, Tangent::Exact);
        let finite = finite().tangent(&Mat2::zeros(), Tangent::Exact);
        for (finite, linear) in finite.as_flattened().iter().zip(linear.as_flattened()) {
            assert!((finite - linear).norm() < 1e-12);
        }
    }
}
