//! The second derivatives of one element's energy. [`super::integrand`] has the formulas.
//!
//! Each point only stores its coefficients. They are summed over the points afterwards, one column at
//! a time, so that the sums stay in vector registers.

use super::arithmetic::{Arithmetic, BATCH, Lanes};
use super::element::{Basis, Blocks};
use super::integrand::QuadraturePoint;
use crate::model::{Density, MAX_MODES_IN_PATCH, Moduli, Tangent};

/// Enough batches for all modes that move one element.
const MAX_BATCHES: usize = MAX_MODES_IN_PATCH.div_ceil(BATCH);

/// A value for each mode.
type ByMode = [Lanes; MAX_BATCHES];

/// The D parts of a load on each node.
pub(super) type Load<const N: usize, const D: usize> = [[f64; N]; D];

/// How the modes that touch one element move its nodes.
pub(super) struct Motion<const N: usize> {
    pub count: usize,
    /// The two components of dₖ, in the lattice's frame.
    pub directions: [[f64; MAX_BATCHES * BATCH]; 2],
    /// wₖ, node by node.
    pub speeds: [[f64; MAX_BATCHES * BATCH]; N],
}

impl<const N: usize> Motion<N> {
    pub fn none() -> Self {
        let zeros = [0.0; MAX_BATCHES * BATCH];
        Self { count: 0, directions: [zeros; 2], speeds: [zeros; N] }
    }
}

/// What one point adds. All but the slopes include the volume that it stands for.
#[derive(Clone, Copy)]
struct Coefficients<const N: usize, const D: usize> {
    /// ∇ of each shape function.
    slopes: [[f64; N]; 2],
    /// ℂ.
    moduli: Moduli<D>,
    /// Tₖ, by its row and its column.
    responses: [[ByMode; 2]; D],
    /// Aₖ, by its row and its column.
    distortions: [[ByMode; 2]; 2],
    /// The flux that does work on Aₗ in ∂²E/∂zₖ∂zₗ, by its row and its column.
    fluxes: [[ByMode; 2]; 2],
}

/// An element's second derivatives, in the modes of its [`Motion`].
pub(super) struct SecondOrder<const N: usize, const D: usize> {
    arithmetic: Arithmetic,
    points: Vec<Coefficients<N, D>>,
    /// For one block of the stiffness, each point's flux of each shape function.
    block_fluxes: Vec<[[f64; N]; 2]>,
    stiffness: Blocks<N, D>,
}

impl<const N: usize, const D: usize> SecondOrder<N, D> {
    pub fn new(arithmetic: Arithmetic, points: usize) -> Self {
        let zeros = [[Lanes::default(); MAX_BATCHES]; 2];
        let point = Coefficients {
            slopes: [[0.0; N]; 2],
            moduli: [[nalgebra::SMatrix::zeros(); 2]; 2],
            responses: [zeros; D],
            distortions: [zeros; 2],
            fluxes: [zeros; 2],
        };
        Self {
            arithmetic,
            points: vec![point; points],
            block_fluxes: vec![[[0.0; N]; 2]; points],
            stiffness: [[[[0.0; N]; N]; D]; D],
        }
    }

    #[inline(always)]
    pub fn set_point(
        &mut self,
        index: usize,
        point: &QuadraturePoint<D>,
        basis: &Basis<N>,
        motion: &Motion<N>,
        density: &impl Density<D>,
        tangent: Tangent,
    ) {
        let own = &mut self.points[index];
        own.slopes = point.slopes(basis);
        own.moduli = density.tangent(&point.z, tangent);
        for block in own.moduli.as_flattened_mut() {
            *block *= point.volume;
        }
        for batch in 0..motion.count.div_ceil(BATCH) {
            own.set_modes(self.arithmetic, point, motion, batch);
        }
    }

    /// ∂²E/∂u².
    #[inline(always)]
    pub fn stiffness(&mut self) -> &Blocks<N, D> {
        let arithmetic = self.arithmetic;
        for i in 0..D {
            for j in 0..i + 1 {
                for (fluxes, point) in self.block_fluxes.iter_mut().zip(&self.points) {
                    let [[xx, xy], [yx, yy]] = &point.moduli;
                    *fluxes = [
                        arithmetic.combine(xx[(i, j)], yx[(i, j)], &point.slopes),
                        arithmetic.combine(xy[(i, j)], yy[(i, j)], &point.slopes),
                    ];
                }
                // Two columns at once use each flux twice.
                for first in (0..N).step_by(2) {
                    let columns = [first, (first + 1).min(N - 1)];
                    let mut sums = [[0.0; N]; 2];
                    for (fluxes, point) in self.block_fluxes.iter().zip(&self.points) {
                        let [x, y] = &point.slopes;
                        for (sum, b) in sums.iter_mut().zip(columns) {
                            arithmetic.add_combined(sum, x[b], y[b], fluxes);
                        }
                    }
                    for (sum, b) in sums.into_iter().zip(columns) {
                        self.stiffness[i][j][b] = sum;
                    }
                }
            }
        }
        &self.stiffness
    }

    /// ∂²E/∂u∂zₖ.
    #[inline(always)]
    pub fn coupling(&self, k: usize) -> Load<N, D> {
        let (batch, lane) = (k / BATCH, k % BATCH);
        let mut load = [[0.0; N]; D];
        for point in &self.points {
            for (part, [x, y]) in load.iter_mut().zip(&point.responses) {
                let (x, y) = (x[batch].0[lane], y[batch].0[lane]);
                self.arithmetic.add_combined(part, x, y, &point.slopes);
            }
        }
        load
    }

    /// ∂²E/∂zₖ∂zₗ, for each k of one batch and each l of another.
    #[inline(always)]
    pub fn design(&self, batch: usize, other: usize) -> [[f64; BATCH]; BATCH] {
        let mut sums = [[0.0; BATCH]; BATCH];
        for point in &self.points {
            let entries = point.fluxes.as_flattened().iter().zip(point.distortions.as_flattened());
            for (flux, distortion) in entries {
                for (sum, flux) in sums.iter_mut().zip(flux[batch].0) {
                    self.arithmetic.add_scaled(sum, flux, &distortion[other].0);
                }
            }
        }
        sums
    }
}

impl<const N: usize, const D: usize> Coefficients<N, D> {
    /// Sets the coefficients of one batch of modes, with Aₖ = d⊗w.
    #[inline(always)]
    fn set_modes(
        &mut self,
        arithmetic: Arithmetic,
        point: &QuadraturePoint<D>,
        motion: &Motion<N>,
        batch: usize,
    ) {
        let mut w = [Lanes::default(); 2];
        for (n, speeds) in motion.speeds.iter().enumerate() {
            for (sum, slopes) in w.iter_mut().zip(&self.slopes) {
                arithmetic.add_scaled(&mut sum.0, slopes[n], &speeds.as_chunks().0[batch]);
            }
        }
        let d = motion.directions.each_ref().map(|part| Lanes(part.as_chunks().0[batch]));
        let h = &point.h;
        let stress = point.volume * point.stress;
        let trace = d[0] * w[0] + d[1] * w[1];
        let mut ha = [[Lanes::default(); 2]; D];
        for (i, row) in ha.iter_mut().enumerate() {
            let hd = d[0] * h[(i, 0)] + d[1] * h[(i, 1)];
            *row = [hd * w[0], hd * w[1]];
        }

        let eshelby = point.volume * point.eshelby();
        let pull = [0, 1].map(|column| d[0] * eshelby[(0, column)] + d[1] * eshelby[(1, column)]);
        let work = pull[0] * w[0] + pull[1] * w[1];
        for (column, [with_x, with_y]) in self.moduli.iter().enumerate() {
            let mut fluxes = [w[0] * pull[column] * -1.0, w[1] * pull[column] * -1.0];
            fluxes[column] = fluxes[column] + work;
            for i in 0..D {
                let traction = w[0] * stress[(i, 0)] + w[1] * stress[(i, 1)];
                let mut response = trace * stress[(i, column)] - traction * d[column];
                for (j, [x, y]) in ha.into_iter().enumerate() {
                    response = response - (x * with_x[(i, j)] + y * with_y[(i, j)]);
                }
                self.responses[i][column][batch] = response;
                fluxes = [fluxes[0] - response * h[(i, 0)], fluxes[1] - response * h[(i, 1)]];
            }
            for row in 0..2 {
                self.fluxes[row][column][batch] = fluxes[row];
                self.distortions[row][column][batch] = d[row] * w[column];
            }
        }
    }
}
