//! Symmetric matrices, the cube's symmetry, and rank-one connections.

use std::sync::LazyLock;

pub type Vec3 = nalgebra::Vector3<f64>;
pub type Mat3 = nalgebra::Matrix3<f64>;

/// Two stretches that differ by less than this are the same. It is far above rounding, and far below
/// what any lattice parameter is known to.
pub(super) const SAME: f64 = 1e-9;

/// The rounding of a quoted cell may change a stretch by this much.
pub(super) const ROUNDING: f64 = 5e-4;

pub(super) const ORDERS: [[usize; 3]; 6] =
    [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];

/// The ways to reverse three edges, apart from reversing them all.
pub(super) const SIGNS: [[f64; 3]; 4] = [[1., 1., 1.], [-1., 1., 1.], [1., -1., 1.], [1., 1., -1.]];

/// The 24 rotations of a cube, with the identity first.
pub fn turns() -> &'static [Mat3] {
    static TURNS: LazyLock<Vec<Mat3>> = LazyLock::new(|| {
        let sign = |signs: u8, row: usize| if signs >> row & 1 == 0 { 1.0 } else { -1.0 };
        let signed = |order: [usize; 3]| {
            let entry =
                move |signs, row, column| if order[row] == column { sign(signs, row) } else { 0.0 };
            (0..8).map(move |signs| Mat3::from_fn(|row, column| entry(signs, row, column)))
        };
        ORDERS.into_iter().flat_map(signed).filter(|turn| turn.determinant() > 0.0).collect()
    });
    &TURNS
}

/// The rank-one matrix b⊗m, with a unit m.
#[derive(Clone, Copy, Debug)]
pub(super) struct Connection {
    pub b: Vec3,
    pub m: Vec3,
}

/// The eigenvalues of a symmetric matrix from the least, and their unit vectors.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spectrum {
    pub values: [f64; 3],
    pub vectors: [Vec3; 3],
}

impl Spectrum {
    /// The spectrum by Jacobi's method, which keeps full accuracy when two values nearly agree, as
    /// they often do here.
    pub fn of(mut matrix: Mat3) -> Self {
        let mut axes = Mat3::identity();
        for (p, q) in [(0, 1), (0, 2), (1, 2)].into_iter().cycle().take(24) {
            if matrix[(p, q)].abs() > 1e-17 {
                let cotangent = (matrix[(q, q)] - matrix[(p, p)]) / (2.0 * matrix[(p, q)]);
                let tangent =
                    cotangent.signum() / (cotangent.abs() + (1.0 + cotangent * cotangent).sqrt());
                let cos = 1.0 / (1.0 + tangent * tangent).sqrt();
                let mut turn = Mat3::identity();
                turn[(p, p)] = cos;
                turn[(q, q)] = cos;
                turn[(p, q)] = tangent * cos;
                turn[(q, p)] = -tangent * cos;
                matrix = turn.transpose() * matrix * turn;
                matrix[(p, q)] = 0.0;
                matrix[(q, p)] = 0.0;
                axes *= turn;
            }
        }
        let mut order = [0, 1, 2];
        order.sort_by(|&a, &b| matrix[(a, a)].total_cmp(&matrix[(b, b)]));
        Self {
            values: order.map(|k| matrix[(k, k)]),
            vectors: order.map(|k| axes.column(k).into()),
        }
    }

    /// The spectrum of FᵀF.
    pub fn of_gradient(gradient: &Mat3) -> Self {
        Self::of(gradient.transpose() * gradient)
    }

    pub fn root(&self) -> Mat3 {
        let axes = self.values.iter().zip(&self.vectors);
        axes.map(|(value, axis)| value.sqrt() * axis * axis.transpose()).sum()
    }

    /// Whether some QF is 1 + b⊗m, for the F whose FᵀF this is.
    pub fn has_connection(&self) -> bool {
        (self.values[1] - 1.0).abs() < SAME && self.values[2] - self.values[0] > SAME
    }

    /// The two rank-one connections b⊗m, each with a unit m. The middle eigenvalue is taken as 1,
    /// whatever it is:
    ///
    /// m ∝ −√(1 − λ₁) e₁ ± √(λ₃ − 1) e₃,  b ∝ √(λ₃(1 − λ₁)) e₁ ± √(λ₁(λ₃ − 1)) e₃,  |b| = √λ₃ − √λ₁.
    pub fn connections(&self) -> [Connection; 2] {
        // The root of a rounding error would be far larger than that error.
        let [low, high] = [self.values[0].min(1.0), self.values[2].max(1.0)]
            .map(|value| if (value - 1.0).abs() < 1e-14 { 1.0 } else { value });
        let [e1, _, e3] = self.vectors;
        let (below, above) = ((1.0 - low).sqrt(), (high - 1.0).sqrt());
        [1.0, -1.0].map(|sign| {
            let unit = |vector: Vec3| vector.try_normalize(0.0).unwrap_or(e3);
            let b = unit(high.sqrt() * below * e1 + sign * low.sqrt() * above * e3);
            Connection {
                b: (high.sqrt() - low.sqrt()) * b,
                m: unit(-below * e1 + sign * above * e3),
            }
        })
    }
}

/// The sizes of a vector's components, from the greatest. All its images under the cube's symmetry share them.
pub(super) fn sorted_sizes(vector: &Vec3) -> [f64; 3] {
    let mut sizes: [f64; 3] = vector.abs().into();
    sizes.sort_by(|a, b| b.total_cmp(a));
    sizes.map(|size| if size < 1e-12 { 0.0 } else { size })
}

pub fn rows(matrix: &Mat3) -> [[f64; 3]; 3] {
    matrix.transpose().add_scalar(0.0).into()
}

/// The stretch that goes `power` times as far along the same axes.
pub fn raised(stretch: &Mat3, power: f64) -> Mat3 {
    let Spectrum { values, vectors } = Spectrum::of(*stretch);
    Spectrum { values: values.map(|value| value.powf(2.0 * power)), vectors }.root()
}
