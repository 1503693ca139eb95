//! A specimen in one state, which can be stepped.

use std::sync::Arc;

use super::grid::{Body, Fields, Orientation};
use super::lanes::{Parts, Vector};
use super::prepare::{Prepared, nearest, prepare};
use super::step::Drive;
use super::team::Team;
use super::{Conditions, Leg, Segment, Setup, TransformError, limits, wide};

/// The steps between two checks that the crystal is still sound.
pub(super) const BATCH: u32 = 100;

/// A node that is faster than this has blown up. Sound travels at about a tenth of this speed.
const UNSOUND_SPEED: f32 = 20.0;

/// A crystal of austenite and two variants of martensite, which forms its own microstructure.
///
/// It is a two-dimensional phase field in model units. The same setup and legs give the same bits on
/// every machine, and with any number of threads.
///
/// ```
/// use needles_physics::{Crystal, Leg, Setup, Specimen};
///
/// let mut crystal = Crystal::new(&Setup::new(Specimen::Bar))?;
/// crystal.advance(Leg { temperature: -1.0, load: 0.0, steps: 6000 })?;
/// assert!(crystal.readings().martensite > 0.95);
/// # Ok::<(), needles_physics::TransformError>(())
/// ```
#[derive(Clone)]
pub struct Crystal {
    pub(super) setup: Setup,
    /// The δ by which its strains are scaled.
    pub(super) delta: f64,
    pub(super) body: Arc<Body>,
    pub(super) grains: Vec<[f64; 2]>,
    pub(super) state: State,
    /// The fields before the last batch of steps.
    earlier: Fields,
    /// The number of steps in that batch.
    last_batch: u32,
    team: Team,
}

/// All that a crystal needs to go on from one step.
#[derive(Clone)]
pub(super) struct State {
    pub fields: Fields,
    pub conditions: Conditions,
    pub step: u32,
}

impl Crystal {
    /// A specimen in its first state. The interface and the macrotwin start as layers at the
    /// temperature −1, and the others as austenite at 1.
    pub fn new(setup: &Setup) -> Result<Self, TransformError> {
        setup.check()?;
        Ok(Self::of(setup, prepare(setup)))
    }

    pub(super) fn of(setup: &Setup, Prepared { body, fields, grains }: Prepared) -> Self {
        let earlier = fields.clone();
        let state = State { fields, conditions: Conditions::first(setup.specimen), step: 0 };
        Self {
            setup: *setup,
            delta: setup.strain_scale(),
            body: Arc::new(body),
            grains,
            state,
            earlier,
            last_batch: 0,
            team: Team::new(1),
        }
    }

    /// Sets the most threads that take the steps. A crystal starts with one, and uses only one
    /// while the machine is busy.
    pub fn set_threads(&mut self, threads: usize) {
        self.team = Team::new(limits::THREADS.clamp(threads as f64) as usize);
    }

    /// Goes through one leg, from the current temperature and load.
    pub fn advance(&mut self, leg: Leg) -> Result<(), TransformError> {
        self.go_through(leg.into())
    }

    /// Moves the bar's grip as a testing machine does, while [`Readings::load`](super::Readings::load) reads
    /// the load. The grip goes linearly to the strain `grip` × ε, where ε is the strain of variant 1
    /// alone, and `grip` is from 0 to 1.6. The temperature changes as in a [`Leg`].
    pub fn move_grip(
        &mut self,
        temperature: f64,
        grip: f64,
        steps: u32,
    ) -> Result<(), TransformError> {
        self.go_through(Conditions::gripped(temperature, grip).within(steps))
    }

    fn go_through(&mut self, leg: Segment) -> Result<(), TransformError> {
        if let Some(fault) = leg.fault(self.setup.specimen) {
            return Err(TransformError::Leg(fault));
        }
        let start = self.state.conditions;
        for done in (0..leg.steps).step_by(BATCH as usize) {
            self.take_steps(&leg, start, done..leg.steps.min(done.saturating_add(BATCH)))?;
        }
        Ok(())
    }

    /// Takes some of the steps of a leg that began under the conditions `start`.
    pub(super) fn take_steps(
        &mut self,
        leg: &Segment,
        start: Conditions,
        steps: std::ops::Range<u32>,
    ) -> Result<(), TransformError> {
        let conditions = self.conditions_in(leg, start, steps);
        let drive = |now: &Conditions| Drive {
            temperature: now.temperature as f32,
            load: now.load,
            grip: now.grip.map(|grip| (grip * self.full_travel()) as f32),
        };
        let drives: Vec<_> = conditions.iter().map(drive).collect();
        let State { fields, step, .. } = &mut self.state;
        self.earlier.copy_from(fields);
        let read = wide::advance(&self.body, fields, &drives, &mut self.team);
        if fields.top_speed() > UNSOUND_SPEED {
            fields.copy_from(&self.earlier);
            return Err(TransformError::Unstable(*step));
        }
        self.last_batch = conditions.len() as u32;
        *step = step.saturating_add(self.last_batch);
        let last = conditions.last().copied().unwrap_or(start);
        self.state.conditions =
            if last.grip.is_some() { Conditions { load: read, ..last } } else { last };
        Ok(())
    }

    fn conditions_in(
        &self,
        leg: &Segment,
        start: Conditions,
        steps: std::ops::Range<u32>,
    ) -> Vec<Conditions> {
        if !leg.switches(start) {
            return steps.map(|step| leg.at(start, step + 1)).collect();
        }
        // Each step goes an equal part of the way that is left, wherever the batches of steps are cut.
        let [columns, _] = self.size();
        let [travel, ..] = self.state.fields.displacement(columns, 0);
        let mut grip = self.state.conditions.grip.unwrap_or(travel / self.full_travel());
        let mut load = self.state.conditions.load;
        let next = |step: u32| {
            let planned = leg.at(start, step + 1);
            let left = f64::from(leg.steps - step);
            load += (planned.load - load) / left;
            grip += (planned.grip.unwrap_or(grip) - grip) / left;
            if left > 1.0 {
                Conditions { load, grip: planned.grip.and(Some(grip)), ..planned }
            } else {
                planned
            }
        };
        steps.map(next).collect()
    }

    /// The displacement of the grip when the bar is all variant 1, and has no load.
    fn full_travel(&self) -> f64 {
        let [columns, _] = self.size();
        self.setup.full_strain() * columns as f64 / self.setup.delta
    }

    pub(super) fn restore(&mut self, state: &State) {
        self.state.fields.copy_from(&state.fields);
        self.state.conditions = state.conditions;
        self.state.step = state.step;
        self.last_batch = 0;
    }

    /// Whether its last steps changed too little to be seen.
    pub fn is_at_rest(&self) -> bool {
        // At these rates, a thousand steps move a node by one cell and transform one cell in 4,000.
        const SPEED: f32 = 3e-3;
        const CHANGE: f64 = 2.5e-7;
        let fields = &self.state.fields;
        let mut change = 0.0;
        for (&Parts([eta, _]), &Parts([earlier_eta, _])) in
            fields.phase_vectors().zip(self.earlier.phase_vectors())
        {
            let of_eta: f32 = (eta - earlier_eta).abs().0.iter().sum();
            change += f64::from(of_eta);
        }
        let is_slow = fields.top_speed() * self.body.constants.delta < SPEED;
        let mean_change = change / fields.grid.cell_count() as f64;
        self.last_batch > 0 && is_slow && mean_change < CHANGE * f64::from(self.last_batch)
    }

    /// The number of steps that it has taken.
    pub fn steps(&self) -> u32 {
        self.state.step
    }

    /// The number of cells across and up.
    pub fn size(&self) -> [usize; 2] {
        [self.state.fields.grid.columns, self.state.fields.grid.rows]
    }

    /// The shares of variant 1 and of variant 2 in one cell. The rest is austenite.
    ///
    /// # Panics
    /// If the cell is not within [`Self::size`].
    pub fn variants(&self, column: usize, row: usize) -> [f64; 2] {
        let [columns, rows] = self.size();
        assert!(column < columns && row < rows, "there is no such cell");
        let [eta, m] = self.state.fields.phase(column, row).map(f64::from);
        [(m + eta) / 2.0, (m - eta) / 2.0]
    }

    /// Where the lower left corner of a cell now lies, in cells.
    ///
    /// # Panics
    /// If the column or the row is greater than [`Self::size`].
    pub fn position(&self, column: usize, row: usize) -> [f64; 2] {
        let [columns, rows] = self.size();
        assert!(column <= columns && row <= rows, "there is no such corner");
        let [x, y] = self.reference(column, row);
        let [u, v, _] = self.state.fields.displacement(column, row);
        [x + self.delta * u, y + self.delta * v]
    }

    /// How far the lower left corner of a cell has moved out of the plane, in cells.
    pub fn lift(&self, column: usize, row: usize) -> f64 {
        let [_, _, w] = self.state.fields.displacement(column, row);
        self.delta * w
    }

    /// The grain that a cell belongs to, counted from 1, and the angle α of its cube axes in degrees.
    pub fn grain(&self, column: usize, row: usize) -> (usize, f64) {
        let [cos, sin] = self.axes(column, row);
        let degrees = libm::atan2(sin, cos).to_degrees().rem_euclid(360.0) / 2.0;
        (1 + nearest(&self.grains, column, row), degrees)
    }

    /// cos 2α and sin 2α of one cell. The plate has no such angle, and gives that of its layers.
    pub(super) fn axes(&self, column: usize, row: usize) -> [f64; 2] {
        match &self.body.orientation {
            Orientation::Square | Orientation::Section(_) => [1.0, 0.0],
            Orientation::Diagonal => [0.0, 1.0],
            Orientation::Grains(axes) => {
                let (vector, lane) = self.state.fields.grid.place(column, row);
                axes[vector].lane(lane).map(f64::from)
            }
        }
    }

    /// Where the lower left corner of a cell lies in undeformed austenite.
    pub fn reference(&self, column: usize, row: usize) -> [f64; 2] {
        [column as f64 + f64::from(self.body.constants.skew) * row as f64, row as f64]
    }

    pub fn setup(&self) -> &Setup {
        &self.setup
    }

    pub fn grains(&self) -> &[[f64; 2]] {
        &self.grains
    }
}

impl std::fmt::Debug for Crystal {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Crystal")
            .field("setup", &self.setup)
            .field("steps", &self.steps())
            .finish_non_exhaustive()
    }
}
