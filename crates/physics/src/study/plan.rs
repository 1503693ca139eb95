//! The list of problems that make up a study.

use base::notation::{Choice, Limits, choice, format};
use serde::{Deserialize, Serialize};

use crate::fem::Topology;
use crate::model::{
    Diagonal, Element, Inputs, Model, Needle, Optimizer, ParameterError, Parameters, limits,
};
use crate::solve::CHECK_LEVEL;

/// The most points along one axis.
pub const MAX_POINTS: u32 = 200;

/// A study takes a few seconds at most if its points have no more than this many unknowns in all.
const MAX_CHEAP_UNKNOWNS: usize = 1_000_000;

choice! {
    /// A sweep of one or two parameters.
    pub enum Study {
        /// The optimal needle of the finite model against δ.
        Delta = ("delta", "Length against δ"),
        /// The energy against a held Lⁿ, in both models. It is always of the paper's needle, and an
        /// alloy has only the finite model.
        Length = ("length", "Energy against length"),
        /// Both diagonals of the triangles against the mesh level, and all cubic levels. Only the
        /// paper's needle in the paper's material has the triangles.
        Convergence = ("convergence", "Mesh convergence"),
        /// The needle against θ.
        Theta = ("theta", "Needle against θ"),
        /// The needle over the δ-θ plane.
        Map = ("map", "Map of δ and θ"),
        /// The paper's, the free, the reverse and the forked needle and the blunt end, each against
        /// θ. It always takes cubics, Newton's method and finite elasticity, and holds no length.
        Rivals = ("rivals", "Rival needles"),
        /// The free needle, and then the forked one against Lᶠ, with the same method.
        Fork = ("fork", "When a fork pays"),
    }
}

/// The range of a study. Whatever is `None` takes the study's default.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Sweep {
    /// The first δ, Lⁿ, Lᶠ, level of the triangles or θ. For the map, the first δ.
    pub from: Option<f64>,
    /// The last value of that range.
    pub to: Option<f64>,
    /// The number of points, along each axis of the map. The convergence study takes every level.
    pub points: Option<u32>,
    /// The map's first θ.
    pub theta_from: Option<f64>,
    /// The map's last θ.
    pub theta_to: Option<f64>,
}

choice! {
    /// A field of [`Sweep`].
    pub enum SweepField {
        From = ("from", "From"),
        To = ("to", "To"),
        Points = ("points", "Points"),
        ThetaFrom = ("theta-from", "θ from"),
        ThetaTo = ("theta-to", "θ to"),
    }
}

impl SweepField {
    /// The field that ends its range.
    pub fn end(self) -> Self {
        match self {
            Self::From | Self::To | Self::Points => Self::To,
            Self::ThetaFrom | Self::ThetaTo => Self::ThetaTo,
        }
    }
}

/// Why a [`Sweep`] does not suit its study.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum SweepError {
    /// A field lies outside its limits.
    #[error("{} is {value}; the {} study expects {limits}", field.word(), study.word())]
    OutOfRange { study: Study, field: SweepField, value: f64, limits: Limits },
    /// A range does not start below its end.
    #[error(
        "{} is {from}; the {} study expects less than {}, which is {to}",
        field.word(), study.word(), field.end().word()
    )]
    Backward { study: Study, field: SweepField, from: f64, to: f64 },
    /// One value of the range makes no valid problem.
    #[error("a point is {value}; the {} study expects a valid problem, but {error}", study.word())]
    InvalidPoint { study: Study, value: f64, error: ParameterError },
}

impl Study {
    /// The range of `from` and `to`.
    pub fn limits(self) -> Limits {
        match self {
            Self::Delta | Self::Map => limits::DELTA,
            Self::Length => limits::NEEDLE_LENGTH,
            Self::Convergence => limits::LEVEL,
            Self::Theta | Self::Rivals => limits::THETA,
            Self::Fork => limits::FORK_LENGTH,
        }
    }

    /// The range that it takes by default.
    pub fn usual(self, base: &Parameters) -> UsualSweep {
        let length = |times_delta: f64| format::rounded(times_delta / base.delta, 2);
        match self {
            Self::Delta => UsualSweep { from: 0.05, to: 0.2, points: 13 },
            Self::Length => UsualSweep { from: length(0.2), to: length(1.0), points: 17 },
            Self::Convergence => UsualSweep { from: 2.0, to: 6.0, points: 5 },
            Self::Theta | Self::Rivals => UsualSweep { from: 0.05, to: 0.95, points: 19 },
            // A shorter fork is little more than an opened tip, which saves 1 % however short it is.
            Self::Fork => UsualSweep { from: length(0.2), to: length(2.0), points: 19 },
            Self::Map => UsualSweep { from: 0.01, to: 0.3, points: 20 },
        }
    }
}

/// The defaults for the fields of a [`Sweep`].
pub struct UsualSweep {
    pub from: f64,
    pub to: f64,
    pub points: u32,
}

/// A sweep with its defaults filled in.
pub struct SweepRanges {
    pub main: [f64; 2],
    pub thetas: [f64; 2],
    pub points: u32,
}

impl Sweep {
    pub fn resolve(&self, study: Study, base: &Parameters) -> Result<SweepRanges, SweepError> {
        let UsualSweep { from, to, points } = study.usual(base);
        let points = self.points.unwrap_or(points);
        let within = |field, value, limits: Limits| {
            if limits.contains(value) {
                Ok(value)
            } else {
                Err(SweepError::OutOfRange { study, field, value, limits })
            }
        };
        let range = |field: SweepField, from, to, limits| {
            let from = within(field, from, limits)?;
            let to = within(field.end(), to, limits)?;
            if from < to {
                Ok([from, to])
            } else {
                Err(SweepError::Backward { study, field, from, to })
            }
        };
        within(SweepField::Points, points.into(), Limits::whole(2, MAX_POINTS))?;
        let from = self.from.unwrap_or(from);
        let to = self.to.unwrap_or(to);
        let main = range(SweepField::From, from, to, study.limits())?;
        let theta_from = self.theta_from.unwrap_or(limits::THETA.min);
        let theta_to = self.theta_to.unwrap_or(limits::THETA.max);
        let thetas = range(SweepField::ThetaFrom, theta_from, theta_to, limits::THETA)?;
        Ok(SweepRanges { main, thetas, points })
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plan {
    pub study: Study,
    /// Runs of neighbouring problems, in which each answer starts the next solve.
    pub chains: Vec<Vec<Parameters>>,
    /// Further problems, whose shapes are drawn.
    pub showcase: Vec<Parameters>,
}

impl Plan {
    pub fn new(study: Study, base: &Parameters, sweep: &Sweep) -> Result<Self, SweepError> {
        let SweepRanges { main: [from, to], thetas: [theta_from, theta_to], points } =
            sweep.resolve(study, base)?;
        let base = match study {
            Study::Length => base.with_needle(Needle::Paper),
            Study::Rivals | Study::Fork => base.with_needle(Needle::Free),
            Study::Delta | Study::Theta | Study::Map | Study::Convergence => *base,
        };
        let vary = |values: &[f64], change: &dyn Fn(&mut Inputs, f64)| {
            let case = |&value: &f64| {
                let point = base.with(|p| change(p, value));
                point.map_err(|error| SweepError::InvalidPoint { study, value, error })
            };
            values.iter().map(case).collect::<Result<Vec<_>, _>>()
        };
        let mut showcase = Vec::new();
        let chains = match study {
            Study::Delta => {
                let at = |p: &mut Inputs, delta| {
                    p.delta = delta;
                    p.model = Model::Finite;
                    p.needle_length = None;
                };
                vec![vary(&geometric(from, to, points), &at)]
            }
            Study::Length => {
                let lengths = even(from, to, points);
                let chain = |&model| {
                    if model == Model::Linear && base.is_alloy() {
                        return Ok(Vec::new());
                    }
                    vary(&lengths, &|p, at| {
                        p.model = model;
                        p.needle_length = Some(at);
                    })
                };
                Model::ALL.iter().map(chain).collect()
            }
            Study::Convergence => {
                let chain = |element, diagonal, from: f64, to: f64| {
                    if element == Element::Triangles && !base.can_take_triangles() {
                        return Ok(Vec::new());
                    }
                    vary(&even(from, to, (to - from) as u32 + 1), &|p, level| {
                        p.element = element;
                        p.diagonal = diagonal;
                        p.level = level as u8;
                    })
                };
                vec![
                    chain(Element::Cubic, Diagonal::Down, limits::LEVEL.min, limits::LEVEL.max),
                    chain(Element::Triangles, Diagonal::Down, from, to),
                    chain(Element::Triangles, Diagonal::Up, from, to),
                ]
            }
            Study::Theta => vec![vary(&even(from, to, points), &|p, theta| p.theta = theta)],
            Study::Map => {
                let thetas = even(theta_from, theta_to, points);
                let chain = |delta| {
                    vary(&thetas, &|p, theta| {
                        p.delta = delta;
                        p.theta = theta;
                    })
                };
                geometric(from, to, points).into_iter().map(chain).collect()
            }
            Study::Rivals => {
                showcase = Needle::KINDS.map(|kind| base.with_needle(kind)).to_vec();
                let thetas = even(from, to, points);
                let chain = |kind| {
                    vary(&thetas, &|p, theta| {
                        p.needle = kind;
                        p.theta = theta;
                    })
                };
                Needle::KINDS.map(chain).to_vec()
            }
            Study::Fork => vec![
                // The unforked needle is a single point, whose value is not used.
                vary(&[0.0], &|p, _| p.fork_length = None),
                vary(&even(from, to, points), &|p, length| {
                    p.needle = Needle::Forked;
                    p.fork_length = Some(length);
                }),
            ],
        };
        Ok(Self { study, chains: chains.into_iter().collect::<Result<_, _>>()?, showcase })
    }

    pub fn cases(&self) -> impl Iterator<Item = &Parameters> {
        self.chains.iter().flatten()
    }

    pub fn size(&self) -> usize {
        self.cases().count() + self.showcase.len()
    }

    /// Whether it takes more than a few seconds, and so should wait to be asked for.
    pub fn is_expensive(&self) -> bool {
        let cost = |case: &Parameters| match case.optimizer {
            Optimizer::Newton => unknowns(case),
            Optimizer::ConjugateGradients => 4 * unknowns(case),
        };
        self.cases().chain(&self.showcase).map(cost).sum::<usize>() > MAX_CHEAP_UNKNOWNS
    }
}

/// The unknowns of the finest mesh that a point takes, with its error estimate.
pub(super) fn unknowns(case: &Parameters) -> usize {
    Topology::unknowns_for(&case.at_level(case.level.max(CHECK_LEVEL)))
}

/// The values `at` even steps from 0 to 1. Rounding lets 0.15 be 0.15 in a table, and in the field
/// that a click on the point fills.
fn spaced(from: f64, to: f64, points: u32, at: impl Fn(f64) -> f64) -> Vec<f64> {
    let value = |index| format::rounded(at(f64::from(index) / f64::from(points - 1)), 6);
    (0..points).map(|index| value(index).clamp(from, to)).collect()
}

fn even(from: f64, to: f64, points: u32) -> Vec<f64> {
    spaced(from, to, points, |t| from + t * (to - from))
}

fn geometric(from: f64, to: f64, points: u32) -> Vec<f64> {
    spaced(from, to, points, |t| from * (to / from).powf(t))
}
