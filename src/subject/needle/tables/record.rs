//! One solved problem as a row of named values. Programs depend on the names and on their order,
//! so new ones go at the end.

use base::notation::Choice;
use physics::alloy::Alloy;
use physics::model::Element;
use physics::solve::Solution;
use physics::study::Balance;
use serde::Serialize;

use crate::subject::alloy::tables::Identity;
use crate::subject::needle::NeedleMaterial;
use crate::subject::{Scene, inert};

#[derive(Serialize)]
pub(crate) struct Record {
    delta: f64,
    theta: f64,
    status: &'static str,
    energy: Option<f64>,
    tip_offset: Option<f64>,
    needle_length: Option<f64>,
    curvature_bottom: Option<f64>,
    curvature_top: Option<f64>,
    bending_degrees: Option<f64>,
    model: &'static str,
    element: &'static str,
    level: u8,
    diagonal: Option<&'static str>,
    optimizer: &'static str,
    c11: f64,
    c12: f64,
    c44: f64,
    cell_length: f64,
    left_length: f64,
    fixed_length: Option<f64>,
    unknowns: usize,
    seconds: f64,
}

impl Record {
    pub fn new(solution: &Solution, has_numbers: bool) -> Self {
        let (p, shape) = (solution.solved_parameters(), &solution.shape);
        let number = |value| known(value).filter(|_| has_numbers);
        Self {
            delta: p.delta,
            theta: p.theta,
            status: solution.status.word(),
            energy: number(solution.energy),
            tip_offset: number(shape.tip_offset),
            needle_length: number(
                p.held_length().filter(|_| solution.is_converged()).unwrap_or(shape.needle_length),
            ),
            curvature_bottom: number(shape.curvature_bottom),
            curvature_top: number(shape.curvature_top),
            bending_degrees: number(solution.bending_degrees),
            model: p.model.word(),
            element: p.element.word(),
            level: p.level,
            diagonal: (p.element == Element::Triangles).then(|| p.diagonal.word()),
            optimizer: p.optimizer.word(),
            c11: p.material.c11,
            c12: p.material.c12,
            c44: p.material.c44,
            cell_length: p.length(),
            left_length: p.left(),
            fixed_length: p.held_length(),
            unknowns: solution.unknowns,
            seconds: solution.seconds,
        }
    }
}

/// The kind of needle, and the lengths by which kinds compare.
#[derive(Serialize)]
pub(crate) struct Kind {
    needle: &'static str,
    taper_length: Option<f64>,
    halfway: Option<f64>,
    fork_length: Option<f64>,
    tip_gap: Option<f64>,
}

impl Kind {
    pub fn new(solution: &Solution, has_numbers: bool) -> Self {
        let measures = if has_numbers { solution.measures } else { Default::default() };
        let parameters = solution.solved_parameters();
        Self {
            needle: solution.needle.word(),
            taper_length: measures.taper_length,
            halfway: measures.halfway,
            // It is set and not found, so even a failed point has it.
            fork_length: parameters.blueprint().crotch().map(|_| parameters.shaped_lengths()[0]),
            tip_gap: measures.tip_gap,
        }
    }
}

/// How far the numbers can be trusted.
#[derive(Serialize)]
pub(crate) struct Trust {
    energy_relative_error: Option<f64>,
    needle_length_relative_error: Option<f64>,
    sufficient_cell_length: Option<f64>,
    message: Option<String>,
    taper_length_relative_error: Option<f64>,
}

impl Trust {
    pub fn new(solution: &Solution) -> Self {
        let Solution { error, shape, measures, .. } = *solution;
        Self {
            energy_relative_error: error.map(|error| error.energy),
            needle_length_relative_error: known(shape.needle_length)
                .and(error)
                .map(|e| e.needle_length),
            sufficient_cell_length: solution.sufficient_cell_length,
            message: solution.caveat(),
            taper_length_relative_error: measures.taper_length.and(error).map(|e| e.taper_length),
        }
    }
}

/// What the fork study adds to each point, in the units of `energy`.
#[derive(Serialize)]
pub(crate) struct Surface {
    surface_energy: Option<f64>,
    total_energy: Option<f64>,
}

impl Surface {
    pub fn new(point: &Solution, balance: &Balance) -> Self {
        let number = |value| point.is_converged().then_some(value);
        Self {
            surface_energy: number(balance.surface(point)),
            total_energy: number(balance.total(point)),
        }
    }
}

/// What the needle is made of, and the numbers that depend on that in a way of their own.
#[derive(Serialize)]
pub(crate) struct Matter {
    material: &'static str,
    paper_energy: Option<f64>,
    stress: Option<f64>,
}

impl Matter {
    pub fn new(solution: &Solution, has_numbers: bool) -> Self {
        let number = |value| known(value).filter(|_| has_numbers);
        let is_alloy = solution.parameters.is_alloy();
        let material = if is_alloy { NeedleMaterial::Alloy } else { NeedleMaterial::Paper };
        Self {
            material: material.word(),
            paper_energy: solution.paper_energy().and_then(number),
            stress: number(solution.stress),
        }
    }
}

/// The alloy that a needle is made of or has its δ from, and the doubts that come with it.
#[derive(Default)]
pub(crate) struct Origin {
    pub identity: Option<Identity>,
    pub warnings: Vec<String>,
}

/// The same as the last columns of a CSV file.
#[derive(Serialize)]
pub(crate) struct OriginColumns {
    alloy: Option<String>,
    twin: Option<u32>,
    warnings: String,
}

impl Origin {
    pub fn of(scene: &Scene<'_>) -> Self {
        let options = &scene.options.alloy;
        let is_named = |alloy: &&Alloy| options.origin(alloy, scene.parameters).is_some();
        let Some(alloy) = scene.results.alloy().filter(is_named) else { return Self::default() };
        let warnings = alloy.warnings().iter().cloned().chain(scene.options.example_warning());
        Self { identity: Some(Identity::of(options, alloy)), warnings: warnings.collect() }
    }

    /// Its own warnings, and then that of one solve.
    pub fn warnings_with(&self, last: Option<String>) -> Vec<String> {
        self.warnings.iter().cloned().chain(last).collect()
    }

    pub fn columns(&self, last_warning: Option<String>) -> OriginColumns {
        let identity = self.identity.as_ref();
        OriginColumns {
            alloy: identity.and_then(|identity| identity.name.as_deref()).map(inert),
            twin: identity.and_then(|identity| identity.chosen_twin),
            warnings: self.warnings_with(last_warning).join(" "),
        }
    }
}

/// The parts of a study's point. A failed one has no numbers, so that it cannot slip into a plot.
pub(crate) fn point(solution: &Solution) -> (Record, Kind, Trust) {
    let has_numbers = solution.is_converged();
    (Record::new(solution, has_numbers), Kind::new(solution, has_numbers), Trust::new(solution))
}

/// `None` for what a kind of needle lacks.
pub(crate) fn known(value: f64) -> Option<f64> {
    value.is_finite().then_some(value)
}
