//! A crystal on its way through a programme, which can be taken to any step of it, and what
//! the curve of that run shows.

use base::notation::format;
use base::watch::Watch;
use serde::{Deserialize, Serialize};

use super::crystal::{BATCH, State};
use super::{Conditions, Crystal, CurvePoint, Programme, Setup, TransformError};
use crate::alloy::{Temperatures, Transition};

/// The memory for states to go back to. When it is full, every second one is dropped.
const MEMORY: usize = 64_000_000;

/// The steps between two such states, until then.
const FIRST_SPACING: u32 = 5 * BATCH;

/// A moment joins the curve once its [`distance`] from the last one is more than this.
const MIN_CURVE_DISTANCE: f64 = 0.002;

pub struct Run {
    crystal: Crystal,
    programme: Programme,
    /// The states to go back to. The list is never empty, since the first state always stays.
    checkpoints: Vec<State>,
    spacing: u32,
    /// The moments so far, without those in which little changed.
    curve: Vec<CurvePoint>,
}

impl Run {
    pub fn new(crystal: Crystal) -> Self {
        let checkpoints = vec![crystal.state.clone()];
        let curve = vec![crystal.curve_point()];
        let programme = Programme::default();
        Self { crystal, programme, checkpoints, spacing: FIRST_SPACING, curve }
    }

    pub fn crystal(&self) -> &Crystal {
        &self.crystal
    }

    /// The moments up to the crystal's own.
    pub fn curve(&self) -> Vec<CurvePoint> {
        let earlier = self.curve.iter().take_while(|moment| moment.step < self.crystal.steps());
        earlier.copied().chain([self.crystal.curve_point()]).collect()
    }

    pub(super) fn checkpoint_bytes(&self) -> usize {
        self.checkpoints.len() * self.crystal.state.fields.bytes()
    }

    /// Goes to a step of a programme, forward or back. What it shares with the last one is not
    /// computed again. `visit` sees the crystal after each batch of steps. If the watch cancels, the
    /// crystal stays where it has got to.
    pub fn seek(
        &mut self,
        programme: &Programme,
        step: u32,
        watch: &dyn Watch,
        mut visit: impl FnMut(&Crystal),
    ) -> Result<(), TransformError> {
        programme.check(self.crystal.setup.specimen)?;
        let first = Conditions::first(self.crystal.setup.specimen);
        let step = step.min(programme.steps());
        let valid = programme.agrees_until(&self.programme, first);
        self.programme.clone_from(programme);
        self.checkpoints.retain(|state| state.step <= valid);
        self.curve.retain(|moment| moment.step <= valid);
        if let Some(nearest) = self.checkpoints.iter().rfind(|state| state.step <= step)
            && !(nearest.step..=step.min(valid)).contains(&self.crystal.steps())
        {
            self.crystal.restore(nearest);
        }
        for (start, from, leg) in programme.timed(first) {
            let end = (start + leg.steps).min(step);
            while self.crystal.steps() < end {
                let now = self.crystal.steps();
                let next = (now + 1).next_multiple_of(BATCH).min(end);
                self.crystal.take_steps(&leg, from, now - start..next - start)?;
                if next.is_multiple_of(BATCH) {
                    self.remember();
                }
                visit(&self.crystal);
                let [done, all] = [next, step].map(|steps| format::count(steps as usize));
                watch.progress(next as f32 / step as f32, format_args!("step {done} of {all}"));
                if watch.is_cancelled() {
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    fn remember(&mut self) {
        let state = &self.crystal.state;
        if let Some(last) = self.curve.last().filter(|last| last.step < state.step) {
            let now = self.crystal.curve_point();
            if distance(last, &now, self.crystal.delta) > MIN_CURVE_DISTANCE {
                self.curve.push(now);
            }
        }
        let is_new = self.checkpoints.last().is_some_and(|last| last.step < state.step);
        if is_new && state.step.is_multiple_of(self.spacing) {
            if self.checkpoint_bytes() + state.fields.bytes() > MEMORY {
                self.spacing *= 2;
                self.checkpoints.retain(|state| state.step.is_multiple_of(self.spacing));
            }
            if state.step.is_multiple_of(self.spacing)
                && self.checkpoint_bytes() + state.fields.bytes() <= MEMORY
            {
                self.checkpoints.push(state.clone());
            }
        }
    }
}

/// The greatest change of any reading, as a share of about its whole range.
fn distance(a: &CurvePoint, b: &CurvePoint, delta: f64) -> f64 {
    let scaled = |m: &CurvePoint| {
        let taper = m.taper_length.unwrap_or(0.0);
        [m.temperature, m.load, m.martensite, m.variant_1, m.strain / delta, taper]
    };
    scaled(a).into_iter().zip(scaled(b)).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max)
}

/// The share of martensite at which a transformation counts as started.
const START: f64 = 0.02;
/// The share at which it counts as finished.
const FINISH: f64 = 0.98;

/// The temperatures of a run's first cooling and its first warming. A run that does not pass one
/// has `None`.
pub type TransformationTemperatures = Temperatures<Option<f64>>;

impl TransformationTemperatures {
    pub fn of(curve: &[CurvePoint]) -> Self {
        // `sign` is 1 where martensite grows while the temperature falls.
        let passing = |share: f64, sign: f64| {
            let passes = |[a, b]: &&[CurvePoint; 2]| {
                sign * (a.martensite - share) < 0.0
                    && sign * (b.martensite - share) >= 0.0
                    && sign * (b.temperature - a.temperature) < 0.0
            };
            let [a, b] = curve.array_windows().find(passes)?;
            let rise = b.temperature - a.temperature;
            Some(a.temperature + rise * (share - a.martensite) / (b.martensite - a.martensite))
        };
        Self {
            ms: passing(START, 1.0),
            mf: passing(FINISH, 1.0),
            r#as: passing(FINISH, -1.0),
            af: passing(START, -1.0),
        }
    }

    /// The share of martensite at which a run passes one of them.
    pub fn martensite_at(transition: Transition) -> f64 {
        match transition {
            Transition::Ms | Transition::Af => START,
            Transition::Mf | Transition::As => FINISH,
        }
    }
}

/// What the crystal could not keep up with. The loop of such a run says more about its speed than about
/// the material.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Lag {
    pub behind_load: bool,
    pub behind_temperature: bool,
}

/// A crystal needs about this many steps for each column of cells to follow a change. In that time,
/// sound crosses it three times.
const RESPONSE_PER_COLUMN: u32 = 5;

/// A change of the temperature that is too fast for one time of response.
const FAST_TEMPERATURE: f64 = 0.2;

/// A change of the strain that is too fast for one time of response, in units of the strain of
/// variant 1. It holds the bar back by a load of about 0.05.
const FAST_STRAIN: f64 = 0.1;

/// Under a smaller load than this, a change of strain is not put down to the load.
const MIN_PULLING_LOAD: f64 = 0.02;

/// A run lags if this much of a whole transformation, or of a whole stretch, happens too fast.
const LAGGING_SHARE: f64 = 0.3;

impl Lag {
    pub fn of(curve: &[CurvePoint], programme: &Programme, setup: &Setup) -> Self {
        let response = RESPONSE_PER_COLUMN * setup.grid().columns as u32;
        let first = Conditions::first(setup.specimen);
        let (mut transformed, mut stretched) = (0.0, 0.0);
        for [a, b] in curve.array_windows() {
            let change = (b.martensite - a.martensite).abs();
            let strain = (b.strain - a.strain).abs() / setup.full_strain();
            let earlier = |times: u32| programme.at(first, b.step.saturating_sub(times * response));
            if change > 0.0 && (b.temperature - earlier(1).temperature).abs() > FAST_TEMPERATURE {
                transformed += change;
            }
            // Under a steady weight, a change of temperature moves the bar, and for a while afterwards.
            let is_heated = || b.load == earlier(1).load && b.temperature != earlier(3).temperature;
            let is_pulled = b.is_gripped || (b.load > MIN_PULLING_LOAD && !is_heated());
            let is_fast =
                || strain * f64::from(response) > FAST_STRAIN * f64::from(b.step - a.step);
            if is_pulled && is_fast() {
                stretched += strain;
            }
        }
        Self {
            behind_load: stretched > LAGGING_SHARE,
            behind_temperature: transformed > LAGGING_SHARE,
        }
    }
}
