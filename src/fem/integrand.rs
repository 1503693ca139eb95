//! The energy of one element, and its derivatives in the displacement u and in the design z.
//!
//! Gradients ∇ are taken in the variant's own frame, so that Z = (V − U) + H with H = ∇u.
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

use nalgebra::{Matrix4, Vector4};

use super::arithmetic::Arithmetic;
use super::element::Basis;
use super::stiffness::Blocks;
use crate::model::{Cell, Density, MOST_MODES_IN_PATCH, Mat2, Tangent, Variant, Vec2};

/// What is interpolated from each node: its position and its displacement.
pub(super) type Nodal = [f64; 4];

/// Modes are handled in batches that fill one 256-bit vector register.
const BATCH: usize = 4;

/// Room for all modes that move one element, in whole batches.
const MOST_MODES: usize = MOST_MODES_IN_PATCH.next_multiple_of(BATCH);

/// The x and the y part of a load on each node.
pub(super) type Load<const N: usize> = [[f64; N]; 2];

/// What a variant brings to its elements.
#[derive(Clone, Copy)]
pub(super) struct VariantFrame {
    pub lattice: Mat2,
    misfit: Mat2,
}

impl VariantFrame {
    pub fn new(cell: &Cell, variant: Variant) -> Self {
        Self { lattice: cell.lattice(variant), misfit: cell.misfit(variant) }
    }
}

/// How the modes that touch one element move its nodes.
pub(super) struct Motion<const N: usize> {
    pub count: usize,
    /// dₖ, in the lattice's frame.
    pub directions: [Vec2; MOST_MODES],
    /// wₖ, node by node.
    pub speeds: [[f64; MOST_MODES]; N],
}

impl<const N: usize> Motion<N> {
    pub fn none() -> Self {
        Self { count: 0, directions: [Vec2::zeros(); MOST_MODES], speeds: [[0.0; MOST_MODES]; N] }
    }
}

/// The state at one point of an element.
pub(super) struct QuadraturePoint<const N: usize> {
    arithmetic: Arithmetic,
    /// The volume that the point stands for.
    volume: f64,
    /// ∇ of each shape function.
    slopes: [[f64; N]; 2],
    h: Mat2,
    pub z: Mat2,
    pub energy: f64,
    pub stress: Mat2,
}

impl<const N: usize> QuadraturePoint<N> {
    /// `None` if ψ or φ turns the element inside out here.
    #[inline(always)]
    pub fn new(
        arithmetic: Arithmetic,
        density: &impl Density,
        frame: &VariantFrame,
        nodes: &[Nodal; N],
        weight: f64,
        basis: &Basis<N>,
    ) -> Option<Self> {
        let (mut da, mut db) = ([0.0; 4], [0.0; 4]);
        for (n, node) in nodes.iter().enumerate() {
            arithmetic.add_scaled(&mut da, basis.slopes[0][n], node);
            arithmetic.add_scaled(&mut db, basis.slopes[1][n], node);
        }
        let j = frame.lattice * Mat2::new(da[0], db[0], da[1], db[1]);
        let det = j.m11 * j.m22 - j.m12 * j.m21;
        if det <= 0.0 {
            return None;
        }
        let inverse = Mat2::new(j.m22, -j.m12, -j.m21, j.m11) * det.recip();
        let dx = arithmetic.combine(inverse.m11, inverse.m21, &[da, db]);
        let dy = arithmetic.combine(inverse.m12, inverse.m22, &[da, db]);
        let h = Mat2::new(dx[2], dy[2], dx[3], dy[3]);
        let z = frame.misfit + h;
        let (energy, stress) = density.energy_and_stress(&z)?;
        let slope = |a, b| arithmetic.combine(a, b, &basis.slopes);
        let slopes = [slope(inverse.m11, inverse.m21), slope(inverse.m12, inverse.m22)];
        Some(Self { arithmetic, volume: weight * det, slopes, h, z, energy, stress })
    }

    pub fn volume(&self) -> f64 {
        self.volume
    }

    /// Σ.
    #[inline(always)]
    fn eshelby(&self) -> Mat2 {
        self.energy * Mat2::identity() - self.h.transpose() * self.stress
    }

    /// Adds the load ∫ `flux` : ∇v.
    #[inline(always)]
    fn load(&self, flux: &Mat2, [x, y]: &mut Load<N>) {
        let flux = self.volume * flux;
        self.arithmetic.add_combined(x, flux.m11, flux.m12, &self.slopes);
        self.arithmetic.add_combined(y, flux.m21, flux.m22, &self.slopes);
    }
}

/// An element's energy and first derivatives.
pub(super) struct FirstOrder<const N: usize> {
    pub energy: f64,
    pub force: Load<N>,
    /// ∂E/∂(each node's reference position), from which any mode's ∂E/∂zₖ is a sum.
    pub shape_force: Load<N>,
}

impl<const N: usize> FirstOrder<N> {
    #[inline(always)]
    pub fn zero() -> Self {
        Self { energy: 0.0, force: [[0.0; N]; 2], shape_force: [[0.0; N]; 2] }
    }

    #[inline(always)]
    pub fn add(&mut self, p: &QuadraturePoint<N>, frame: &VariantFrame) {
        self.energy += p.volume * p.energy;
        p.load(&p.stress, &mut self.force);
        p.load(&(frame.lattice.transpose() * p.eshelby()), &mut self.shape_force);
    }
}

/// An element's second derivatives, in the modes of its [`Motion`].
pub(super) struct SecondOrder<const N: usize> {
    pub stiffness: Blocks<N>,
    pub coupling: [Load<N>; MOST_MODES],
    /// Only the lower triangle is complete.
    pub design: [[f64; MOST_MODES]; MOST_MODES],
    /// The entries of each Aₖ at the current point.
    distortions: [[f64; MOST_MODES]; 4],
}

impl<const N: usize> SecondOrder<N> {
    pub fn zero() -> Self {
        Self {
            stiffness: [[[0.0; N]; N]; 3],
            coupling: [[[0.0; N]; 2]; MOST_MODES],
            design: [[0.0; MOST_MODES]; MOST_MODES],
            distortions: [[0.0; MOST_MODES]; 4],
        }
    }

    #[inline(always)]
    pub fn add(
        &mut self,
        p: &QuadraturePoint<N>,
        motion: &Motion<N>,
        density: &impl Density,
        tangent: Tangent,
    ) {
        let c = density.tangent(&p.z, tangent);
        self.add_stiffness(p, &(p.volume * c));
        for batch in 0..motion.count.div_ceil(BATCH) {
            self.add_modes(p, motion, batch, &c);
        }
    }

    #[inline(always)]
    fn add_stiffness(&mut self, p: &QuadraturePoint<N>, c: &Matrix4<f64>) {
        let [sx, sy] = &p.slopes;
        for (block, (i, j)) in self.stiffness.iter_mut().zip([(0, 0), (1, 0), (1, 1)]) {
            let fluxes = [
                p.arithmetic.combine(c[(i, j)], c[(i + 2, j)], &p.slopes),
                p.arithmetic.combine(c[(i, j + 2)], c[(i + 2, j + 2)], &p.slopes),
            ];
            for (b, column) in block.iter_mut().enumerate() {
                p.arithmetic.add_combined(column, sx[b], sy[b], &fluxes);
            }
        }
    }

    /// Adds the rows of one batch of modes. Those of the batches before it must be in.
    #[inline(always)]
    fn add_modes(
        &mut self,
        p: &QuadraturePoint<N>,
        motion: &Motion<N>,
        batch: usize,
        c: &Matrix4<f64>,
    ) {
        let (mut wx, mut wy) = ([0.0; BATCH], [0.0; BATCH]);
        for (n, speeds) in motion.speeds.iter().enumerate() {
            p.arithmetic.add_scaled(&mut wx, p.slopes[0][n], &speeds.as_chunks().0[batch]);
            p.arithmetic.add_scaled(&mut wy, p.slopes[1][n], &speeds.as_chunks().0[batch]);
        }
        let first = BATCH * batch;
        for lane in 0..BATCH {
            let a = motion.directions[first + lane] * Vec2::new(wx[lane], wy[lane]).transpose();
            for (entry, distortions) in self.distortions.iter_mut().enumerate() {
                distortions[first + lane] = a[entry];
            }
        }
        let eshelby = p.eshelby();
        for lane in 0..BATCH.min(motion.count - first) {
            let (k, w) = (first + lane, Vec2::new(wx[lane], wy[lane]));
            let d = motion.directions[k];
            let (hd, pull) = (p.h * d, eshelby.transpose() * d);
            let cha = c * Vector4::new(hd.x * w.x, hd.y * w.x, hd.x * w.y, hd.y * w.y);
            let t = d.dot(&w) * p.stress
                - p.stress * w * d.transpose()
                - Mat2::new(cha[0], cha[2], cha[1], cha[3]);
            p.load(&t, &mut self.coupling[k]);
            let flux = pull.dot(&w) * Mat2::identity() - w * pull.transpose() - p.h.transpose() * t;
            let flux = p.volume * flux;
            let row = self.design[k].as_chunks_mut::<BATCH>().0;
            for (other, sum) in row.iter_mut().enumerate().take(batch + 1) {
                for (entry, distortions) in self.distortions.iter().enumerate() {
                    p.arithmetic.add_scaled(sum, flux[entry], &distortions.as_chunks().0[other]);
                }
            }
        }
    }
}
