//! What a solve ends in.

use std::sync::Arc;

use base::notation::{choice, format};
use serde::{Deserialize, Serialize};

use crate::fem::{Deformation, Topology};
use crate::model::{Element, Measures, Needle, Parameters, Shape};

choice! {
    /// How a solve ended. Only [`Status::Converged`] comes with an optimal needle.
    pub enum Status {
        /// The shape is a local minimum of the energy.
        Converged = ("converged", "Converged"),
        /// There is no slender needle: the energy falls all the way to a blunt end.
        Collapsed = ("collapsed", "Collapsed"),
        /// The needle would be longer than the cell allows.
        CellTooShort = ("cell-too-short", "Cell too short"),
        /// The optimiser got stuck.
        Stalled = ("stalled", "Stalled"),
        /// The energy falls until two faces touch, so this kind of needle has no optimum here.
        FacesMeet = ("faces-meet", "Faces meet"),
    }
}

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

    /// Whether it deserves a warning. The limit of 2 % is a convention.
    pub(crate) fn is_large(&self) -> bool {
        self.largest() > 0.02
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
    /// The elastic energy of one cell, in GPa·H².
    pub energy: f64,
    /// The von Mises stress in GPa, averaged over the square of one period in which that mean is
    /// greatest. Unlike the stress at the tip itself, it settles as the mesh is refined.
    pub stress: f64,
    /// The lattice rotation at the tip, averaged across the period, in degrees anticlockwise.
    pub bending_degrees: f64,
    /// The error that the mesh leaves, where the neighbouring levels allow an estimate.
    pub error: Option<ErrorEstimate>,
    /// With [`Status::CellTooShort`], a cell length L that would do, if one can be set.
    pub sufficient_cell_length: Option<f64>,
    /// The number of unknown displacements.
    pub unknowns: usize,
    /// The time for meshing and the whole solve.
    pub seconds: f64,
    /// Whether it converged although a neighbouring level did not.
    pub is_unconfirmed: bool,
    /// Whether the solve ended with the check for a minimum. If not, it is a preview.
    pub is_checked: bool,
    /// Whether an internal error ended the solve.
    pub has_panicked: bool,
    /// With [`Status::FacesMeet`], the layer between them.
    pub squeezed_layer: usize,
}

/// A solution together with the deformation behind it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Solved {
    pub solution: Solution,
    pub deformation: Arc<Deformation>,
}

impl Solved {
    pub(super) fn new(status: Status, energy: f64, deformation: Deformation) -> Self {
        let (parameters, cell) = (deformation.parameters, &deformation.cell);
        let solution = Solution {
            status,
            shape: Shape::of(cell),
            measures: Measures::of(cell),
            squeezed_layer: cell.narrowest().0,
            energy,
            bending_degrees: deformation.section_mean(0.0).rotation.to_degrees(),
            ..Solution::failed(&parameters)
        };
        Self { solution, deformation: Arc::new(deformation) }
    }
}

impl Solution {
    /// E as the paper prints it, which is half of [`Self::energy`]. It is `None` for an alloy, which
    /// the paper does not have, and for linearised elasticity, whose energy the paper prints in full.
    pub fn paper_energy(&self) -> Option<f64> {
        self.parameters.paper_energy(self.energy)
    }

    /// A solve that ended with no numbers at all.
    pub fn failed(parameters: &Parameters) -> Self {
        Self {
            parameters: *parameters,
            status: Status::Stalled,
            needle: parameters.kind(),
            shape: Shape::UNKNOWN,
            measures: Measures::default(),
            energy: f64::NAN,
            stress: f64::NAN,
            bending_degrees: f64::NAN,
            error: None,
            sufficient_cell_length: None,
            unknowns: Topology::unknowns_for(parameters),
            seconds: 0.0,
            is_unconfirmed: false,
            is_checked: false,
            has_panicked: false,
            squeezed_layer: 0,
        }
    }

    pub fn panicked(parameters: &Parameters) -> Self {
        Self { has_panicked: true, ..Self::failed(parameters) }
    }

    pub fn is_converged(&self) -> bool {
        self.status == Status::Converged
    }

    /// The parameters with the kind that was solved in place of [`Needle::Best`].
    pub fn solved_parameters(&self) -> Parameters {
        self.parameters.with_needle(self.needle)
    }

    /// Lⁿ if the kind has it, or else the taper length, or else NaN.
    pub fn length(&self) -> f64 {
        match self.needle.blueprint().has_needle_length() {
            true => self.shape.needle_length,
            false => self.measures.taper_length.unwrap_or(f64::NAN),
        }
    }

    /// The estimated relative error of [`Self::length`].
    pub fn length_error(&self) -> Option<f64> {
        let of = |error: ErrorEstimate| match self.needle.blueprint().has_needle_length() {
            true => error.needle_length,
            false => error.taper_length,
        };
        self.error.map(of)
    }

    /// Whether it converged on a mesh that is too coarse to trust.
    pub fn is_doubtful(&self) -> bool {
        self.is_converged() && (self.is_unconfirmed || self.error.is_some_and(|e| e.is_large()))
    }

    /// What a reader must know before trusting the numbers, if anything.
    pub fn caveat(&self) -> Option<String> {
        let of_kind = (self.needle.blueprint().caveat)(self.parameters.case()).map(str::to_owned);
        let sentences: Vec<_> = self.trouble().into_iter().chain(of_kind).collect();
        (!sentences.is_empty()).then(|| sentences.join(" "))
    }

    /// What went wrong in the solve itself.
    fn trouble(&self) -> Option<String> {
        let has_length = self.needle.blueprint().has_needle_length();
        Some(match self.status {
            Status::Converged if self.is_unconfirmed => "A neighbouring mesh level finds no \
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
            Status::CellTooShort => format!(
                "The needle does not fit into this cell. Use {}.",
                self.sufficient_cell_length
                    .map_or("the automatic cell length".to_owned(), |length| {
                        format!("a cell length of {}", format::short(length))
                    })
            ),
            Status::FacesMeet => format!(
                "This kind has no optimum here: the energy keeps falling until {}.",
                self.solved_parameters().blueprint().layers[self.squeezed_layer].when_squeezed
            ),
            Status::Stalled if self.has_panicked => {
                "An internal error stopped this solve.".to_owned()
            }
            Status::Stalled => format!(
                "The optimiser got stuck before it reached the best shape. Another mesh level{} \
                may help.",
                if has_length { " or needle length" } else { "" }
            ),
        })
    }
}
