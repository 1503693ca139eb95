//! The energy of one element, and its derivatives in the displacement u and in the design z.
//!
//! There are D displacements, so H = ∇u has D rows and two columns. Gradients ∇ are taken in the frame
//! of the phase's well, and the distortion Z is that well's misfit plus H.
//! Mode k moves the nodes with a speed wₖ along a fixed direction dₖ. With Aₖ = dₖ⊗∇wₖ, that
//! changes H by −HAₖ and the volume by tr Aₖ. So, with P = W′, ℂ = W″, Eshelby's Σ = W Id − HᵀP
//! and Tₖ = P tr Aₖ − PAₖᵀ − ℂ HAₖ,
//!
//! ```text
//! ∂E/∂u [v]      = ∫ P : ∇v
//! ∂E/∂zₖ         = ∫ Σ : Aₖ
//! ∂²E/∂u∂zₖ [v]  = ∫ Tₖ : ∇v
//! ∂²E/∂zₖ∂zₗ     = ∫ ((Σ : Aₖ) Id − AₖᵀΣ − HᵀTₖ) : Aₗ
//! ```
//!
//! Everything here is inlined, so that it is compiled for the vector instructions that the
//! assembler finds at run time.

use super::arithmetic::Arithmetic;
use super::element::Basis;
use crate::alloy::Vec3;
use crate::model::{Density, Gradient, Mat2, Vec2, Well};

/// The positions and displacements of one element's nodes. The loads on those nodes have the same layout.
pub(super) struct Nodes<const N: usize> {
    /// Each node's position and its displacement in the plane, which together fill one vector register.
    pub in_plane: [[f64; 4]; N],
    /// The third displacement, if there is one.
    pub out_of_plane: [f64; N],
}

impl<const N: usize> Nodes<N> {
    /// The position and the displacement, from the weights of the nodes.
    pub fn blend(&self, weights: &[f64; N]) -> (Vec2, Vec3) {
        let sum =
            |part: usize| self.in_plane.iter().zip(weights).map(|(node, w)| w * node[part]).sum();
        let out_of_plane = Arithmetic::Plain.dot(&self.out_of_plane, weights);
        (Vec2::new(sum(0), sum(1)), Vec3::new(sum(2), sum(3), out_of_plane))
    }

    #[inline(always)]
    pub fn zero() -> Self {
        Self { in_plane: [[0.0; 4]; N], out_of_plane: [0.0; N] }
    }

    /// The derivatives of position and displacement at one point.
    #[inline(always)]
    pub fn slopes<const D: usize>(&self, arithmetic: Arithmetic, basis: &Basis<N>) -> Local {
        let mut local = Local::default();
        for (n, node) in self.in_plane.iter().enumerate() {
            arithmetic.add_scaled(&mut local.in_plane[0], basis.slopes[0][n], node);
            arithmetic.add_scaled(&mut local.in_plane[1], basis.slopes[1][n], node);
        }
        if D > 2 {
            local.out_of_plane = [
                arithmetic.dot(&basis.slopes[0], &self.out_of_plane),
                arithmetic.dot(&basis.slopes[1], &self.out_of_plane),
            ];
        }
        local
    }

    /// The transpose of [`Self::slopes`]: it adds the loads of a flux at one point.
    #[inline(always)]
    pub fn add_loads<const D: usize>(
        &mut self,
        arithmetic: Arithmetic,
        basis: &Basis<N>,
        flux: &Local,
    ) {
        for (n, node) in self.in_plane.iter_mut().enumerate() {
            arithmetic.add_combined(node, basis.slopes[0][n], basis.slopes[1][n], &flux.in_plane);
        }
        if D > 2 {
            let [a, b] = flux.out_of_plane;
            arithmetic.add_combined(&mut self.out_of_plane, a, b, &basis.slopes);
        }
    }
}

/// The slopes of position and displacement along an element's two local coordinates, at one point.
/// A flux, which is the derivative of the energy by those slopes, has the same layout.
#[derive(Clone, Copy, Default)]
pub(super) struct Local {
    in_plane: [[f64; 4]; 2],
    out_of_plane: [f64; 2],
}

/// The state at one point of an element.
pub(super) struct QuadraturePoint<const D: usize> {
    arithmetic: Arithmetic,
    /// The volume that the point stands for.
    pub volume: f64,
    /// ∇ of the two local coordinates, as its rows.
    inverse: Mat2,
    pub h: Gradient<D>,
    pub z: Gradient<D>,
    energy: f64,
    pub stress: Gradient<D>,
}

impl<const D: usize> QuadraturePoint<D> {
    /// The state at one point, or `None` if ψ or φ turns the element inside out here.
    #[inline(always)]
    pub fn new(
        arithmetic: Arithmetic,
        well: &Well<D, impl Density<D>>,
        &Local { in_plane: [da, db], out_of_plane: [wa, wb] }: &Local,
        weight: f64,
    ) -> Option<Self> {
        let j = well.lattice * Mat2::new(da[0], db[0], da[1], db[1]);
        let det = j.m11 * j.m22 - j.m12 * j.m21;
        if det <= 0.0 {
            return None;
        }
        let inverse = Mat2::new(j.m22, -j.m12, -j.m21, j.m11) * det.recip();
        let dx = arithmetic.combine(inverse.m11, inverse.m21, &[da, db]);
        let dy = arithmetic.combine(inverse.m12, inverse.m22, &[da, db]);
        let mut h = Gradient::<D>::zeros();
        h[(0, 0)] = dx[2];
        h[(0, 1)] = dy[2];
        h[(1, 0)] = dx[3];
        h[(1, 1)] = dy[3];
        if D > 2 {
            h[(2, 0)] = inverse.m11 * wa + inverse.m21 * wb;
            h[(2, 1)] = inverse.m12 * wa + inverse.m22 * wb;
        }
        let z = well.misfit + h;
        let (energy, stress) = well.density.energy_and_stress(&z)?;
        Some(Self { arithmetic, volume: weight * det, inverse, h, z, energy, stress })
    }

    /// ∇ of each shape function.
    #[inline(always)]
    pub fn slopes<const N: usize>(&self, basis: &Basis<N>) -> [[f64; N]; 2] {
        let Self { arithmetic, inverse, .. } = self;
        [
            arithmetic.combine(inverse.m11, inverse.m21, &basis.slopes),
            arithmetic.combine(inverse.m12, inverse.m22, &basis.slopes),
        ]
    }

    /// Hᵀ times a matrix of its own shape.
    #[inline(always)]
    fn pulled_back(&self, flux: &Gradient<D>) -> Mat2 {
        let mut product = Mat2::zeros();
        for i in 0..D {
            let (h, flux) = ([self.h[(i, 0)], self.h[(i, 1)]], [flux[(i, 0)], flux[(i, 1)]]);
            product += Mat2::new(h[0] * flux[0], h[0] * flux[1], h[1] * flux[0], h[1] * flux[1]);
        }
        product
    }

    /// Eshelby's stress Σ.
    #[inline(always)]
    pub fn eshelby(&self) -> Mat2 {
        self.energy * Mat2::identity() - self.pulled_back(&self.stress)
    }

    pub fn energy(&self) -> f64 {
        self.volume * self.energy
    }

    #[inline(always)]
    pub fn flux(&self, lattice: &Mat2) -> Local {
        let on_shape = lattice.transpose() * self.eshelby();
        let stress = &self.stress;
        let columns = [
            [on_shape.m11, on_shape.m21, stress[(0, 0)], stress[(1, 0)]],
            [on_shape.m12, on_shape.m22, stress[(0, 1)], stress[(1, 1)]],
        ];
        let mut flux = Local::default();
        for way in 0..2 {
            let x = self.volume * self.inverse[(way, 0)];
            let y = self.volume * self.inverse[(way, 1)];
            flux.in_plane[way] = self.arithmetic.combine(x, y, &columns);
            if D > 2 {
                flux.out_of_plane[way] = x * stress[(2, 0)] + y * stress[(2, 1)];
            }
        }
        flux
    }
}

/// What a picture shows of one point.
pub(super) struct Strained<const D: usize> {
    /// The volume of the reference for each unit of the element's own.
    pub jacobian: f64,
    pub z: Gradient<D>,
    pub energy_density: f64,
    pub rotation: f64,
    /// The von Mises measure of the true stress.
    pub stress: f64,
}

impl<const D: usize> Strained<D> {
    /// The state at one point. All is NaN where an element is folded over, which only a failed
    /// solve has.
    pub fn at<const N: usize>(
        well: &Well<D, impl Density<D>>,
        nodes: &Nodes<N>,
        basis: &Basis<N>,
    ) -> Self {
        let local = nodes.slopes::<D>(Arithmetic::Plain, basis);
        let unknown = Gradient::<D>::repeat(f64::NAN);
        let point = QuadraturePoint::new(Arithmetic::Plain, well, &local, 1.0);
        let point = point.as_ref();
        let z = point.map_or(unknown, |point| point.z);
        let stress = point.map_or(unknown, |point| point.stress);
        Self {
            jacobian: point.map_or(f64::NAN, |point| point.volume),
            z,
            energy_density: point.map_or(f64::NAN, |point| point.energy),
            rotation: well.density.rotation(&z),
            stress: well.density.von_mises(&z, &stress),
        }
    }
}
