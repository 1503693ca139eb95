//! What a solve ends in.

use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

use base::notation::format;
use serde::{Deserialize, Serialize};

use crate::fem::{Deformation, Topology};
use crate::model::{Element, Measures, Needle, Parameters, Place, Shape};

/// How a solve ended. Only one that [has converged](Solution::is_converged) has an optimal needle.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Status {
    /// The shape is a local minimum of the energy.
    Converged,
    /// It converged, but a neighbouring mesh level did not. So it may be an artefact of its mesh.
    Unconfirmed,
    /// There is no slender needle: the energy falls all the way to a blunt end.
    Collapsed,
    /// The needle would be longer than the cell allows.
    CellTooShort {
        /// A cell length L that would do, if one can be set.
        sufficient_length: Option<f64>,
    },
    /// The energy falls until two faces touch, so this kind of needle has no optimum here.
    FacesMeet {
        /// The layer between them, counted from the needle's lowest.
        layer: usize,
    },
    /// The optimiser got stuck.
    Stalled,
    /// An internal error ended the solve of this point of a study. It has no numbers.
    Panicked,
}

impl Status {
    /// The status as files spell it.
    pub fn word(self) -> &'static str {
        let (word, _) = self.word_and_label();
        word
    }

    /// The status as the window shows it.
    pub fn label(self) -> &'static str {
        let (_, label) = self.word_and_label();
        label
    }

    fn word_and_label(self) -> (&'static str, &'static str) {
        match self {
            Self::Converged | Self::Unconfirmed => ("converged", "Converged"),
            Self::Collapsed => ("collapsed", "Collapsed"),
            Self::CellTooShort { .. } => ("cell-too-short", "Cell too short"),
            Self::FacesMeet { .. } => ("faces-meet", "Faces meet"),
            Self::Stalled => ("stalled", "Stalled"),
            Self::Panicked => ("internal-error", "Internal error"),
        }
    }
}

/// An estimated error above this share deserves a warning. It is a convention.
const LARGE_ERROR: f64 = 0.02;

/// Estimated errors, each relative to the value that it belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct ErrorEstimate {
    /// The error in E.
    pub energy: f64,
    /// The error in Lⁿ. It is zero if the length is held, or the kind has none.
    pub needle_length: f64,
    /// The error in the taper length. It is zero for a blunt end.
    pub taper_length: f64,
}

impl ErrorEstimate {
    pub(crate) fn largest(&self) -> f64 {
        self.energy.max(self.needle_length).max(self.taper_length)
    }

    /// Whether it deserves a warning.
    pub(crate) fn is_large(&self) -> bool {
        self.largest() > LARGE_ERROR
    }
}

/// The result of a solve. Unless it converged, its numbers are those of the last iterate.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Solution {
    /// The problem that was solved.
    pub parameters: Parameters,
    /// How the solve ended.
    pub status: Status,
    /// The kind of needle. For [`Needle::Best`], it is the kind that won.
    pub needle: Needle,
    /// The paper's four numbers, as far as the kind has them.
    pub shape: Shape,
    /// The lengths that kinds have in common.
    pub measures: Measures,
    /// The elastic energy of one cell, in GPa·H². It is undefined, and so NaN, if a failed solve
    /// has left no valid mesh.
    pub energy: f64,
    /// The von Mises stress in GPa, averaged over the square of one period in which that mean is
    /// greatest. Unlike the stress at the tip itself, it settles as the mesh is refined.
    pub stress: Option<f64>,
    /// The lattice rotation at the tip, averaged across the period, in degrees anticlockwise.
    pub bending_degrees: f64,
    /// The error that the mesh leaves, where the neighbouring levels allow an estimate.
    pub error: Option<ErrorEstimate>,
    /// The number of unknown displacements.
    pub unknowns: usize,
    /// The time for meshing and the whole solve.
    pub seconds: f64,
    /// Whether the solve ended with the check for a minimum. If not, it is a preview.
    pub is_checked: bool,
}

/// A solution together with the deformation behind it. It dereferences to its [`Solution`].
#[derive(Clone, Serialize, Deserialize)]
pub struct Solved {
    /// The numbers alone.
    pub solution: Solution,
    #[doc(hidden)]
    pub deformation: Arc<Deformation>,
}

impl Deref for Solved {
    type Target = Solution;

    fn deref(&self) -> &Solution {
        &self.solution
    }
}

impl fmt::Debug for Solved {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solved").field("solution", &self.solution).finish_non_exhaustive()
    }
}

impl Solved {
    pub(super) fn new(status: Status, energy: f64, deformation: Deformation) -> Self {
        let solution = Solution::new(status, energy, &deformation);
        Self { solution, deformation: Arc::new(deformation) }
    }

    /// The needle's faces from the bottom up, each at `points` even steps in x, and at least two.
    /// They run to the cell's right end, but the two inner faces of a fork end where its prongs join.
    ///
    /// ```
    /// use needles_physics::{Needle, Parameters, solve};
    ///
    /// let fork = solve(&Parameters::default().with(|p| p.needle = Needle::Forked)?);
    /// let faces = fork.faces(50);
    /// assert_eq!(faces.len(), 4);
    /// let gap = faces[2].reference[0][1] - faces[1].reference[0][1];
    /// assert!((gap - 0.255).abs() < 0.002);
    /// assert_eq!(fork.measures.fork_length, Some(10.0));
    /// # Ok::<(), needles_physics::ParameterError>(())
    /// ```
    pub fn faces(&self, points: usize) -> Vec<Face> {
        Face::all(&self.deformation, points.max(2) - 1)
    }
}

impl Solution {
    /// The numbers that can be read off a deformation at little cost.
    pub fn new(status: Status, energy: f64, deformation: &Deformation) -> Self {
        Self {
            shape: Shape::of(&deformation.cell),
            measures: Measures::of(&deformation.cell),
            energy,
            bending_degrees: deformation.section_mean(0.0).rotation.to_degrees(),
            ..Self::bare(status, &deformation.parameters)
        }
    }

    /// E as the paper prints it, which is half of [`Self::energy`]. It is `None` for an alloy, which
    /// the paper does not have, and for linearised elasticity, whose energy the paper prints in full.
    pub fn paper_energy(&self) -> Option<f64> {
        self.parameters.paper_energy(self.energy)
    }

    /// A solution that has no numbers.
    pub(crate) fn bare(status: Status, parameters: &Parameters) -> Self {
        Self {
            parameters: *parameters,
            status,
            needle: parameters.kind(),
            shape: Shape::UNKNOWN,
            measures: Measures::default(),
            energy: f64::NAN,
            stress: None,
            bending_degrees: f64::NAN,
            error: None,
            unknowns: Topology::unknowns_for(parameters),
            seconds: 0.0,
            is_checked: false,
        }
    }

    /// Whether the shape is a local minimum on its mesh, confirmed by other meshes or not.
    pub fn is_converged(&self) -> bool {
        matches!(self.status, Status::Converged | Status::Unconfirmed)
    }

    /// A cell length L that would do, if the status is [`Status::CellTooShort`] and one can be set.
    pub fn sufficient_cell_length(&self) -> Option<f64> {
        match self.status {
            Status::CellTooShort { sufficient_length } => sufficient_length,
            _ => None,
        }
    }

    /// The parameters with the kind that was solved in place of [`Needle::Best`].
    pub fn solved_parameters(&self) -> Parameters {
        self.parameters.with_needle(self.needle)
    }

    /// Lⁿ if the kind has it, or else the taper length. A blunt end has neither.
    pub fn length(&self) -> Option<f64> {
        self.shape.length().or(self.measures.taper_length)
    }

    /// The estimated relative error of [`Self::length`].
    pub fn length_error(&self) -> Option<f64> {
        let error = self.error?;
        Some(if self.shape.length().is_some() { error.needle_length } else { error.taper_length })
    }

    /// Whether it converged on a mesh that is too coarse to trust.
    pub fn is_doubtful(&self) -> bool {
        self.status == Status::Unconfirmed || self.error.is_some_and(|error| error.is_large())
    }

    /// What a reader must know before trusting the numbers, if anything.
    pub fn caveat(&self) -> Option<String> {
        let of_kind = (self.needle.blueprint().caveat)(&self.parameters).map(str::to_owned);
        format::paragraph(self.trouble().into_iter().chain(of_kind))
    }

    /// What went wrong in the solve itself.
    fn trouble(&self) -> Option<String> {
        let has_length = self.needle.blueprint().has_needle_length();
        Some(match self.status {
            Status::Unconfirmed => "A neighbouring mesh level finds no \
                needle here, so this one may be an artefact of its mesh. Raise the level."
                .to_owned(),
            Status::Converged => {
                let error = self.error.filter(ErrorEstimate::is_large)?;
                format!(
                    "This mesh is too coarse: the result may be off by {}. Raise the level{}.",
                    format::percent(error.largest()),
                    match self.parameters.element {
                        Element::Triangles => ", or use cubics",
                        Element::Cubic => "",
                    }
                )
            }
            Status::Collapsed => "There is no slender needle here: the energy keeps falling as \
                it shortens to a blunt end. Lower δ or θ to get it back."
                .to_owned(),
            Status::CellTooShort { sufficient_length } => format!(
                "The needle does not fit into this cell. Use {}.",
                sufficient_length.map_or("the automatic cell length".to_owned(), |length| {
                    format!("a cell length of {}", format::short(length))
                })
            ),
            Status::FacesMeet { layer } => format!(
                "This kind has no optimum here: the energy keeps falling until {}.",
                self.solved_parameters().blueprint().layers[layer].when_squeezed
            ),
            Status::Panicked => "An internal error stopped this solve.".to_owned(),
            Status::Stalled => format!(
                "The optimiser got stuck before it reached the best shape. Another mesh level{} \
                may help.",
                if has_length { " or needle length" } else { "" }
            ),
        })
    }
}

/// One interface between the two variants, from the left block rightward. Points are [x, y] in
/// periods H.
#[derive(Clone, Debug, PartialEq)]
pub struct Face {
    /// Its points in the reference configuration.
    pub reference: Vec<[f64; 2]>,
    /// The same points, deformed.
    pub deformed: Vec<[f64; 2]>,
}

impl Face {
    /// The faces of one period, from the bottom, each at so many even steps in x.
    pub fn all(deformation: &Deformation, steps: usize) -> Vec<Self> {
        let cell = &deformation.cell;
        let sampled = cell.blueprint.interfaces().map(|(region, end)| {
            let length = cell.section(end).x;
            let at = |step: usize| {
                let along = cell.along(length * step as f64 / steps as f64);
                let place = Place { along, across: region.across[0] };
                let (reference, deformed) = deformation.positions(place);
                (<[f64; 2]>::from(reference), <[f64; 2]>::from(deformed))
            };
            let (reference, deformed) = (0..=steps).map(at).unzip();
            Self { reference, deformed }
        });
        sampled.collect()
    }
}
