//! One solved problem as a row of named values.

use base::notation::Choice;
use physics::alloy::Alloy;
use physics::model::Element;
use physics::solve::Solution;
use physics::study::{Balance, Findings, Study};
use serde::Serialize;

use crate::subject::alloy::tables::Identity;
use crate::subject::needle::NeedleMaterial;
use crate::subject::{Scene, escape_formula};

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
    needle: &'static str,
    taper_length: Option<f64>,
    halfway: Option<f64>,
    fork_length: Option<f64>,
    tip_gap: Option<f64>,
    energy_relative_error: Option<f64>,
    needle_length_relative_error: Option<f64>,
    sufficient_cell_length: Option<f64>,
    pub message: Option<String>,
    taper_length_relative_error: Option<f64>,
    /// The surface energy, in the units of `energy`. Only the fork study has this column and the
    /// next. The outer `None` leaves the column out, and the inner one leaves a cell empty.
    #[serde(skip_serializing_if = "Option::is_none")]
    surface_energy: Option<Option<f64>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    total_energy: Option<Option<f64>>,
    material: &'static str,
    paper_energy: Option<f64>,
    stress: Option<f64>,
}

impl Record {
    /// One record for each point. A point that failed has no numbers, so that it cannot slip into a plot.
    pub fn of_study(scene: &Scene<'_>, findings: &Findings) -> impl Iterator<Item = Self> {
        let is_fork = findings.plan.study == Study::Fork;
        let balance = is_fork.then(|| Balance::new(findings.solutions(), &scene.options.units));
        let record =
            move |point: &Solution| Self::new(point, point.is_converged(), balance.as_ref());
        findings.solutions().map(record)
    }

    pub fn new(solution: &Solution, has_numbers: bool, balance: Option<&Balance>) -> Self {
        let Solution { error, shape, measures, .. } = *solution;
        let p = solution.solved_parameters();
        // A solve that failed leaves NaN in some numbers.
        let number = |value: f64| (has_numbers && value.is_finite()).then_some(value);
        let held_length = if solution.is_converged() { p.held_length() } else { None };
        let is_alloy = solution.parameters.is_alloy();
        let material = if is_alloy { NeedleMaterial::Alloy } else { NeedleMaterial::Paper };
        Self {
            delta: p.delta,
            theta: p.theta,
            status: solution.status.word(),
            energy: number(solution.energy),
            tip_offset: shape.tip_offset.and_then(number),
            needle_length: held_length.or(shape.length()).and_then(number),
            curvature_bottom: shape.curvature_bottom.and_then(number),
            curvature_top: shape.curvature_top.and_then(number),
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
            needle: solution.needle.word(),
            taper_length: measures.taper_length.and_then(number),
            halfway: measures.halfway.and_then(number),
            // It is set and not found, so even a failed point has it.
            fork_length: p.blueprint().crotch().map(|_| p.shaped_lengths()[0]),
            tip_gap: measures.tip_gap.and_then(number),
            energy_relative_error: error.map(|error| error.energy),
            needle_length_relative_error: shape.length().and(error).map(|e| e.needle_length),
            sufficient_cell_length: solution.sufficient_cell_length(),
            message: solution.caveat(),
            taper_length_relative_error: measures.taper_length.and(error).map(|e| e.taper_length),
            surface_energy: balance.map(|balance| number(balance.surface(solution))),
            total_energy: balance.map(|balance| number(balance.total(solution))),
            material: material.word(),
            paper_energy: solution.paper_energy().and_then(number),
            stress: solution.stress.and_then(number),
        }
    }
}

/// The alloy that a needle is made of or has its δ from, and the doubts that come with it.
#[derive(Default)]
pub(crate) struct Origin {
    pub identity: Option<Identity>,
    pub warnings: Vec<String>,
}

/// An [`Origin`] as columns of a CSV file.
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

    /// The alloy's warnings, and then that of one solve.
    pub fn warnings_with(&self, last: Option<String>) -> Vec<String> {
        self.warnings.iter().cloned().chain(last).collect()
    }

    pub fn columns(&self, last_warning: Option<String>) -> OriginColumns {
        let identity = self.identity.as_ref();
        OriginColumns {
            alloy: identity.and_then(|identity| identity.name.as_deref()).map(escape_formula),
            twin: identity.and_then(|identity| identity.chosen_twin),
            warnings: self.warnings_with(last_warning).join(" "),
        }
    }
}
