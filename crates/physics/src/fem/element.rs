//! The two reference elements.

/// The N shape functions of an element at one local point.
#[derive(Clone, Copy, Debug)]
pub(super) struct Basis<const N: usize> {
    pub values: [f64; N],
    /// The derivatives along the first and the second local coordinate.
    pub slopes: [[f64; N]; 2],
}

/// An element's matrix. The block `[i][j]` joins the displacements i and j, and is stored by column and
/// row. Only those with j ≤ i are used.
pub(super) type Blocks<const N: usize, const D: usize> = [[[[f64; N]; N]; D]; D];

pub(super) trait Reference<const N: usize> {
    fn basis(local: [f64; 2]) -> Basis<N>;

    /// The weight and the basis at each point of a quadrature rule.
    fn quadrature() -> Vec<(f64, Basis<N>)>;
}

/// The affine triangle with corners (0, 0), (1, 0) and (0, 1).
pub(super) struct Triangle;

impl Reference<3> for Triangle {
    fn basis([a, b]: [f64; 2]) -> Basis<3> {
        Basis { values: [1.0 - a - b, a, b], slopes: [[-1.0, 1.0, 0.0], [-1.0, 0.0, 1.0]] }
    }

    fn quadrature() -> Vec<(f64, Basis<3>)> {
        vec![(0.5, Self::basis([1.0 / 3.0; 2]))]
    }
}

/// The bicubic unit square, with 4 × 4 evenly spaced nodes numbered column by column.
pub(super) struct Cubic;

impl Cubic {
    /// The twelve nodes on its edges, and then the four inner ones.
    pub const EDGES_FIRST: [usize; 16] = [0, 1, 2, 3, 4, 7, 8, 11, 12, 13, 14, 15, 5, 6, 9, 10];
}

impl Reference<16> for Cubic {
    #[inline(always)]
    fn basis([a, b]: [f64; 2]) -> Basis<16> {
        let ((f, df), (g, dg)) = (lagrange(a), lagrange(b));
        let mut basis = Basis { values: [0.0; 16], slopes: [[0.0; 16]; 2] };
        for n in 0..16 {
            let (i, j) = (n / 4, n % 4);
            basis.values[n] = f[i] * g[j];
            basis.slopes[0][n] = df[i] * g[j];
            basis.slopes[1][n] = f[i] * dg[j];
        }
        basis
    }

    fn quadrature() -> Vec<(f64, Basis<16>)> {
        let column = |(a, wa): (f64, f64)| GAUSS.map(|(b, wb)| (wa * wb, Self::basis([a, b])));
        GAUSS.into_iter().flat_map(column).collect()
    }
}

/// The points and weights of Gauss's four-point rule on [0, 1].
pub(super) const GAUSS: [(f64, f64); 4] = [
    (0.069_431_844_202_973_71, 0.173_927_422_568_726_93),
    (0.330_009_478_207_571_87, 0.326_072_577_431_273_07),
    (0.669_990_521_792_428_1, 0.326_072_577_431_273_07),
    (0.930_568_155_797_026_3, 0.173_927_422_568_726_93),
];

/// The cubics that are one at 0, ⅓, ⅔ and 1 in turn, and their derivatives.
fn lagrange(t: f64) -> ([f64; 4], [f64; 4]) {
    let [a, b, c, d] = [0.0, 1.0, 2.0, 3.0].map(|node| 3.0 * t - node);
    let factors = [(-1.0 / 6.0, b, c, d), (0.5, a, c, d), (-0.5, a, b, d), (1.0 / 6.0, a, b, c)];
    (
        factors.map(|(scale, p, q, r)| scale * p * q * r),
        factors.map(|(scale, p, q, r)| 3.0 * scale * (p * q + q * r + r * p)),
    )
}
