//! Every habit plane of an alloy, with the signed vectors and the rotations that belong to it.

use super::geometry::{SAME, rows};
use super::{Alloy, Mat3, Twin};

/// One habit plane: QUⱼ = Uᵢ + a⊗n and R(Uᵢ + θ a⊗n) = 1 + b⊗m. All is in the cube's axes, and each
/// matrix is a list of its rows.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
pub struct HabitSolution {
    /// The kind of twin, counted from 1 in [`Alloy::twins`].
    pub twin: usize,
    /// Which of that twin's habit planes it is an image of, counted from 1.
    pub habit: usize,
    /// i and j, counted from 1 in [`Alloy::variant_stretches`].
    pub variants: [usize; 2],
    /// θ, the share of variant j.
    pub fraction: f64,
    /// The twin's shear vector.
    pub a: [f64; 3],
    /// The unit normal of the twin plane in the austenite.
    pub n: [f64; 3],
    /// Q.
    pub twin_rotation: [[f64; 3]; 3],
    /// The shape strain.
    pub b: [f64; 3],
    /// The unit normal of the habit plane.
    pub m: [f64; 3],
    /// R.
    pub rotation: [[f64; 3]; 3],
    /// Whether this twin also fits with any other θ, on other planes.
    pub fits_at_every_fraction: bool,
}

impl Alloy {
    /// One solution for each habit plane, in the order of their twins. If λ₂ = 1, each plane is
    /// that of one variant alone, and is listed with only one of that variant's twins.
    pub fn solutions(&self) -> Vec<HabitSolution> {
        let mut twins = self.twins_of_first_variant();
        twins.retain(|(_, twin)| twin.fraction().is_some());
        if twins.iter().any(|(_, twin)| twin.fraction() == Some(0.0)) {
            twins.sort_by_key(|(_, twin)| {
                (twin.fraction() != Some(0.0), !twin.fits_at_every_fraction())
            });
            twins.truncate(1);
        }
        self.solutions_with(&twins)
    }

    /// The solutions of one kind of twin, by its number. If λ₂ = 1, they repeat the planes of the
    /// other kinds.
    pub fn solutions_of(&self, number: usize) -> Vec<HabitSolution> {
        let mut twins = self.twins_of_first_variant();
        twins.retain(|(kind, _)| *kind == number);
        self.solutions_with(&twins)
    }

    /// The twins that the first variant forms, each with the number of its kind.
    fn twins_of_first_variant(&self) -> Vec<(usize, Twin)> {
        let twins = self.variants[1..].iter().flat_map(|turn| Twin::between(&self.stretch, turn));
        let index = |twin: &Twin| self.twins().iter().position(|kind| kind.is_kind_of(twin));
        twins.filter_map(|twin| Some((1 + index(&twin)?, twin))).collect()
    }

    /// The images of these twins in every variant.
    fn solutions_with(&self, twins: &[(usize, Twin)]) -> Vec<HabitSolution> {
        let stretches: Vec<_> = self.variant_stretches().into_iter().map(Mat3::from).collect();
        let mut solutions = Vec::new();
        let variants = self.variants.iter().enumerate();
        let pairs = variants.flat_map(|variant| twins.iter().map(move |twin| (variant, twin)));
        for ((i, turn), (kind, twin)) in pairs {
            let partner = turn * twin.turn * self.stretch * (turn * twin.turn).transpose();
            let j = stretches.iter().position(|stretch| (stretch - partner).amax() < 2.0 * SAME);
            let (Some(j), Some(fraction)) = (j, twin.fraction()) else { continue };
            // With equal shares, the pair j and i gives the same planes again.
            if fraction == 0.5 && i >= j {
                continue;
            }
            let (a, n) = (turn * twin.a, turn * twin.n);
            let laminate = |theta: f64| stretches[i] + theta * a * n.transpose();
            let over =
                |above: Mat3, below: Mat3| rows(&(above * below.try_inverse().unwrap_or_default()));
            for (habit, plane) in (1..).zip(twin.habit_planes()) {
                let (b, m) = (turn * plane.b, turn * plane.m);
                let [a_parts, n_parts, b_parts, m_parts] =
                    [a, n, b, m].map(|vector| vector.add_scalar(0.0).into());
                solutions.push(HabitSolution {
                    twin: *kind,
                    habit,
                    variants: [i + 1, j + 1],
                    fraction,
                    a: a_parts,
                    n: n_parts,
                    twin_rotation: over(laminate(1.0), stretches[j]),
                    b: b_parts,
                    m: m_parts,
                    rotation: over(Mat3::identity() + b * m.transpose(), laminate(fraction)),
                    fits_at_every_fraction: twin.fits_at_every_fraction(),
                });
            }
        }
        // This sort moves each solution only once, and they are large.
        solutions.sort_by_cached_key(|solution| (solution.twin, solution.habit));
        solutions
    }
}
