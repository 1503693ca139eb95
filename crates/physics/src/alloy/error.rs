//! Why the numbers of an alloy cannot be used.

use base::notation::{Choice, ValueError, format};
use serde::{Deserialize, Serialize};

use super::{AlloyPreset, Family, LatentHeat, Material, StabilityCondition, Transition};

/// What is wrong with an alloy's lattice, its measured values, or the front that is asked of it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
pub enum AlloyError {
    #[error("the alloy {0}")]
    UnknownPreset(ValueError),
    #[error("the cell is impossible: every edge must be a positive length")]
    ImpossibleEdge,
    #[error("the cell is impossible: no solid has the angles {alpha}°, {beta}° and {gamma}°")]
    ImpossibleAngles { alpha: f64, beta: f64, gamma: f64 },
    #[error("the cell is cubic, so it has one variant and no twins")]
    CubicCell,
    #[error(
        "the cell is about ten times the parent, so the parent seems to be in nm and the cell in Å; give each its unit"
    )]
    ParentInNanometres,
    #[error(
        "the cell is about a tenth of the parent, so the cell seems to be in nm and the parent in Å; give each its unit"
    )]
    CellInNanometres,
    #[error(
        "the cell and the parent differ so much in size that one seems to be in pm; give each its unit"
    )]
    OneInPicometres,
    #[error(
        "the cell is far from every known correspondence with the cube; check it, or give its correspondence or its stretch"
    )]
    NoCorrespondence,
    #[error("the correspondence does not suit this cell: a stretch would lie outside 2/3 to 1.5")]
    UnsuitableEdges,
    #[error("the correspondence “{}” does not suit this cell", .0.word())]
    UnsuitableFamily(Family),
    #[error("the stretch must be a symmetric matrix of finite numbers")]
    MalformedStretch,
    #[error("the principal stretches must lie between 2/3 and 1.5")]
    StretchOutOfRange,
    #[error("no elastic constants are known for {}", .0.record().name)]
    NoConstants(AlloyPreset),
    #[error("a stable crystal needs {condition}, but it has {material}")]
    Unstable { material: Material, condition: StabilityCondition },
    #[error("a stable crystal needs finite constants, but it has {0}")]
    InfiniteConstants(Material),
    /// The first of the pair must not be the warmer.
    #[error("{}", misordered(*pair, *celsius))]
    MisorderedTemperatures { pair: [Transition; 2], celsius: [f64; 2] },
    #[error("the latent heat is {0}, which needs a density as well")]
    NoDensity(LatentHeat),
    #[error("the index of the habit plane is {index}, but the twin has {count}")]
    NoSuchHabitPlane { index: usize, count: usize },
    #[error("the mesh level must be from 2 to 7, and not {0}")]
    LevelOutOfRange(u8),
}

fn misordered(pair: [Transition; 2], celsius: [f64; 2]) -> String {
    use Transition::{Af, As, Mf, Ms};
    let reason = match pair {
        [Mf, Ms] => "martensite finishes below where it starts",
        [As, Af] => "austenite finishes above where it starts",
        [Ms, Af] => "martensite cannot start where austenite is complete",
        [Mf, As] => "austenite cannot start where martensite is complete",
        _ => "martensite is the cold phase",
    };
    let [first, second] =
        [0, 1].map(|k| format!("{} = {} °C", pair[k].symbol(), format::short(celsius[k])));
    format!("{first} lies above {second}, but {reason}")
}
