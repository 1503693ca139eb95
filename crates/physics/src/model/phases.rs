//! The phases as data: a patch of a cell names its phase, and a table gives each phase its well.

use super::density::Gradient;
use super::{CubicDensity, FiniteDensity, LinearDensity, Mat2, Model, Twinning, Variant};
use crate::alloy::{CubeAxes, HabitSection, Mat3, Material};

/// What a phase brings to its elements. They have D displacements, and the density W.
#[derive(Clone, Copy, Debug)]
pub struct Well<const D: usize, W> {
    /// The frame in which gradients are taken.
    pub lattice: Mat2,
    /// The distortion where the displacement is zero.
    pub misfit: Gradient<D>,
    pub density: W,
}

/// The well of each phase of a problem, by [`Phase::index`](super::Phase::index).
#[derive(Clone, Debug)]
pub enum Phases {
    Finite([Well<2, FiniteDensity>; 2]),
    Linear([Well<2, LinearDensity>; 2]),
    Cubic(Vec<Well<3, CubicDensity>>),
}

impl Phases {
    /// The paper's two variants. The displacement is φ − Vx, with the laminate's average V.
    pub fn of_sheet(twinning: Twinning, model: Model, material: &Material) -> Self {
        let stretches = [Variant::One, Variant::Two].map(|variant| twinning.stretch(variant));
        // The distortion is (V − U)U⁻¹. For shears along one line, that equals V − U.
        let misfit = |stretch: Mat2| twinning.average() - stretch;
        match model {
            Model::Finite => Self::Finite(stretches.map(|stretch| Well {
                lattice: stretch,
                misfit: misfit(stretch),
                density: FiniteDensity::new(material),
            })),
            Model::Linear => Self::Linear(stretches.map(|stretch| Well {
                lattice: Mat2::identity(),
                misfit: misfit(stretch),
                density: LinearDensity::new(material),
            })),
        }
    }

    /// The two variants of a real twin. They have the paper's wells, and a third displacement.
    pub fn of_crystal(twinning: Twinning, axes: &CubeAxes, material: &Material) -> Self {
        let well = |(variant, axes)| {
            let stretch = twinning.stretch(variant);
            Well {
                lattice: stretch,
                misfit: (twinning.average() - stretch).insert_row(2, 0.0),
                density: CubicDensity::new(material, Mat3::identity(), axes),
            }
        };
        Self::Cubic([Variant::One, Variant::Two].into_iter().zip(axes.0).map(well).collect())
    }

    /// Two variants and austenite, all with the same elastic constants. The displacement is φ − x.
    pub fn of_front(section: &HabitSection, material: &Material) -> Self {
        let wells = section.wells();
        let well = |(well, relaxed_axes): (Mat3, Mat3)| Well {
            lattice: Mat2::identity(),
            misfit: (Mat3::identity() - well).fixed_columns::<2>(0).into(),
            density: CubicDensity::new(material, well, relaxed_axes),
        };
        Self::Cubic(wells.into_iter().zip(section.relaxed_axes).map(well).collect())
    }
}
