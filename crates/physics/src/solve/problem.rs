//! The discrete energy E(u, z) on one mesh, and the Newton step that it suggests.
//!
//! With K = E_uu and B = E_uz, the equilibrium follows a change of shape by S = −K⁻¹B. The
//! energy J(z) of the equilibrium then has J′ = E_z + SᵀE_u and J″ = E_zz + BᵀS. The term SᵀE_u
//! vanishes at the equilibrium, and near it corrects J′ to second order.

use std::sync::Arc;

use base::watch::{Cancelled, Watch};
use nalgebra::{DMatrix, DVector};

use super::{Iterate, IterateSummary, Observer};
use crate::fem::{
    Assembler, Deformation, Evaluation, JointVector, Mesh, Meshed, Stiffness, Topology,
};
use crate::model::{
    Blueprint, Cell, Design, Direction, Measures, Parameters, Phases, Shape, Tangent,
};

/// Why an iteration ended without an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Halt {
    Cancelled,
    /// No way downhill was found from here.
    Stuck,
}

impl From<Cancelled> for Halt {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

/// Turns getting stuck into `None`, for callers that have something else to try.
pub(super) fn attempt<T>(outcome: Result<T, Halt>) -> Result<Option<T>, Cancelled> {
    match outcome {
        Ok(value) => Ok(Some(value)),
        Err(Halt::Stuck) => Ok(None),
        Err(Halt::Cancelled) => Err(Cancelled),
    }
}

#[derive(Clone, Debug)]
pub(super) struct State {
    pub displacement: DVector<f64>,
    pub design: Design,
}

impl State {
    pub fn moved(&self, scale: f64, step: &JointVector) -> Self {
        let mut displacement = self.displacement.clone();
        displacement.axpy(scale, &step.displacement, 1.0);
        Self { displacement, design: Design(&self.design.0 + scale * &step.design) }
    }
}

/// The parts of the design that may move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FreeModes {
    Nothing,
    AllButLength,
    All,
}

/// The second derivatives at the state where K was last factorised.
struct Linearisation {
    tangent: Tangent,
    /// S, the displacement's response to a change of shape.
    response: DMatrix<f64>,
    /// J″.
    hessian: DMatrix<f64>,
}

/// What the optimiser must know of a needle, or of a front.
pub(super) trait Optimised: Meshed + Copy {
    /// The stopping rule of an answer: the Newton decrement, which is twice the energy still to be
    /// gained, is below this share of the energy.
    const TOLERANCE: f64;

    fn cell(&self, design: &Design) -> Cell;

    fn phases(&self) -> Phases;

    /// The share of the period that variant 1 has in the laminate.
    fn theta(&self) -> f64;

    fn free(&self) -> FreeModes;

    /// The most that a mode may make of the shaped length.
    fn longest_needle(&self) -> f64 {
        f64::INFINITY
    }

    /// Shows an iterate, whose |J′| is `gradient_norm`, to the observer.
    fn report(
        _: &Problem<Self>,
        _: &State,
        _energy: f64,
        _gradient_norm: f64,
        _: &mut Observer<'_>,
    ) {
    }
}

impl Optimised for Parameters {
    /// The design is then right to about 1e-6.
    const TOLERANCE: f64 = 1e-13;

    fn cell(&self, design: &Design) -> Cell {
        Cell::new(self, design)
    }

    fn phases(&self) -> Phases {
        self.phases()
    }

    fn theta(&self) -> f64 {
        self.theta
    }

    fn free(&self) -> FreeModes {
        if self.held_length().is_some() { FreeModes::AllButLength } else { FreeModes::All }
    }

    fn longest_needle(&self) -> f64 {
        self.longest_needle()
    }

    fn report(
        problem: &Problem,
        state: &State,
        energy: f64,
        gradient_norm: f64,
        observer: &mut Observer<'_>,
    ) {
        let level = problem.parameters.level;
        let cell = problem.parameters.cell(&state.design);
        let shape = Shape::of(&cell);
        let measures = Measures::of(&cell);
        let step =
            IterateSummary { level, shape, measures, energy, gradient: gradient_norm / energy };
        observer.show(&Iterate { step, snapshot: &|| problem.deformation(state) });
    }
}

pub(super) struct Problem<P = Parameters> {
    pub parameters: P,
    pub mesh: Arc<Mesh>,
    pub stiffness: Stiffness,
    /// [`Optimised::TOLERANCE`], unless the answer only serves as a start.
    pub tolerance: f64,
    phases: Phases,
    linearisation: Option<Linearisation>,
}

impl<P: Optimised> Problem<P> {
    pub fn new(parameters: &P) -> Self {
        Self::with_pattern(parameters, None)
    }

    /// A problem that reuses the analysis of `pattern`, which must belong to a mesh with the same
    /// nodes and elements.
    pub fn with_pattern(parameters: &P, pattern: Option<&Stiffness>) -> Self {
        let topology = Arc::new(Topology::new(parameters));
        let stiffness = match pattern {
            Some(pattern) => pattern.for_modes_of(&topology),
            None => Stiffness::new(&topology),
        };
        let mesh = Arc::new(Mesh::new(topology, parameters));
        let phases = parameters.phases();
        let tolerance = P::TOLERANCE;
        Self { parameters: *parameters, stiffness, mesh, tolerance, phases, linearisation: None }
    }

    pub fn blueprint(&self) -> &'static Blueprint {
        self.mesh.topology.grid.blueprint
    }

    /// Changes to other parameters on the same topology. The factor stays, as a preconditioner.
    pub fn retune(&mut self, parameters: &P) {
        // The design is in units of the needle's thickness, so S scales with the thickness and J″
        // with its square. Free faces have modes so soft that the kept S and J″ must be rescaled.
        let thickness = |p: &P| self.blueprint().variant.share(p.theta());
        let growth = thickness(parameters) / thickness(&self.parameters);
        let has_free_faces = self.blueprint().has_free_faces();
        if has_free_faces
            && growth != 1.0
            && let Some(kept) = &mut self.linearisation
        {
            kept.response *= growth;
            kept.hessian *= growth * growth;
        }
        self.parameters = *parameters;
        self.phases = parameters.phases();
        self.mesh = Arc::new(Mesh::new(Arc::clone(&self.mesh.topology), parameters));
    }

    pub fn drop_factor(&mut self) {
        self.linearisation = None;
    }

    /// The tangent that the kept factor was made from.
    pub fn factor(&self) -> Option<Tangent> {
        self.linearisation.as_ref().map(|linearisation| linearisation.tangent)
    }

    /// One for each part of the design that may move, and zero for the others.
    fn mask(&self, free: FreeModes) -> DVector<f64> {
        let modes = self.blueprint().modes;
        DVector::from_fn(modes.len(), |part, _| match (free, modes[part].direction) {
            (FreeModes::Nothing, _) | (FreeModes::AllButLength, Direction::Along) => 0.0,
            (FreeModes::All | FreeModes::AllButLength, _) => 1.0,
        })
    }

    /// The least thickness of any layer, as a share of that in a straight wedge.
    pub fn opening(&self, design: &Design) -> f64 {
        self.parameters.cell(design).narrowest().opening
    }

    /// The energy and its gradient, or `None` if the shape crosses itself or an element is
    /// inverted.
    pub fn value(&self, state: &State) -> Option<Evaluation> {
        let cell = self.parameters.cell(&state.design);
        if cell.narrowest().opening <= 0.0 {
            return None;
        }
        let Self { mesh, phases, .. } = self;
        Assembler { mesh, cell: &cell, phases, displacement: &state.displacement }
            .energy_and_gradient()
    }

    /// Factorises K at `state`, or its convex stand-in where K is indefinite.
    pub fn linearise(&mut self, state: &State, watch: &dyn Watch) -> Result<(), Halt> {
        self.linearisation = None;
        let cell = self.parameters.cell(&state.design);
        let Self { mesh, phases, .. } = self;
        let assembler = Assembler { mesh, cell: &cell, phases, displacement: &state.displacement };
        for tangent in [Tangent::Exact, Tangent::Convex] {
            watch.stop_if_cancelled()?;
            let blocks = assembler.hessian(tangent, &mut self.stiffness).ok_or(Halt::Stuck)?;
            watch.stop_if_cancelled()?;
            if self.stiffness.factorise() {
                watch.stop_if_cancelled()?;
                let mut response = -&blocks.coupling;
                self.stiffness.solve(response.as_mut_slice());
                let hessian = blocks.design + blocks.coupling.transpose() * &response;
                let hessian = hessian.symmetric_part();
                self.linearisation = Some(Linearisation { tangent, response, hessian });
                return Ok(());
            }
        }
        Err(Halt::Stuck)
    }

    fn linearisation(&self) -> Result<&Linearisation, Halt> {
        self.linearisation.as_ref().ok_or(Halt::Stuck)
    }

    /// J′ in the free parts.
    pub fn shape_gradient(
        &self,
        gradient: &JointVector,
        free: FreeModes,
    ) -> Result<DVector<f64>, Halt> {
        let correction = self.linearisation()?.response.tr_mul(&gradient.displacement);
        Ok((correction + &gradient.design).component_mul(&self.mask(free)))
    }

    /// J″ in the free parts. The held parts get a positive diagonal, so that it can be inverted.
    pub fn shape_hessian(&self, free: FreeModes) -> Result<DMatrix<f64>, Halt> {
        let hessian = &self.linearisation()?.hessian;
        let mask = self.mask(free);
        let held = mask.map(|is_free| (1.0 - is_free) * hessian.amax());
        Ok(hessian.component_mul(&(&mask * mask.transpose())) + DMatrix::from_diagonal(&held))
    }

    /// A change of shape, with the change of displacement that keeps the equilibrium.
    pub fn joint_step(&self, design: DVector<f64>) -> Result<JointVector, Halt> {
        Ok(JointVector { displacement: &self.linearisation()?.response * &design, design })
    }

    /// The Newton step in u and the free parts of z together. It needs a positive definite J″.
    pub fn newton_step(
        &mut self,
        gradient: &JointVector,
        free: FreeModes,
    ) -> Result<JointVector, Halt> {
        let mut step =
            JointVector { displacement: -&gradient.displacement, design: 0.0 * &gradient.design };
        self.stiffness.solve(step.displacement.as_mut_slice());
        if free != FreeModes::Nothing {
            let hessian = self.shape_hessian(free)?.cholesky().ok_or(Halt::Stuck)?;
            step.design = -hessian.solve(&self.shape_gradient(gradient, free)?);
            step.displacement.gemv(1.0, &self.linearisation()?.response, &step.design, 1.0);
        }
        Ok(step)
    }
}

impl Problem {
    pub fn deformation(&self, state: &State) -> Deformation {
        let mesh = Arc::clone(&self.mesh);
        let displacement = state.displacement.clone();
        Deformation::new(self.parameters, mesh, state.design.clone(), displacement)
    }
}
