//! What can move in an animated figure, and its frames.

use std::f64::consts::TAU;
use std::sync::Arc;

use base::notation::choice;
use base::watch::Watch;
use physics::model::Parameters;
use physics::study::Study;

use super::{Control, Need, Options, Results, View, Wanted, WorkError};
use crate::subject::needle::{SampledNeedle, replay_frames, sweep_frames};
use crate::subject::transform::{Snapshot, run_frames};

choice! {
    pub(crate) enum Animation {
        Replay = ("replay", "Replay as GIF"),
        Delta = ("delta", "Sweep of δ as GIF"),
        Theta = ("theta", "Sweep of θ as GIF"),
        Run = ("run", "The run as GIF"),
        Turn = ("turn", "Turning as GIF"),
        Transform = ("transform", "Transforming as GIF"),
        Cycle = ("cycle", "The cycle as GIF"),
    }
}

impl Animation {
    /// The study whose range it sweeps.
    pub fn study(self) -> Option<Study> {
        match self {
            Self::Replay | Self::Run | Self::Turn | Self::Transform | Self::Cycle => None,
            Self::Delta => Some(Study::Delta),
            Self::Theta => Some(Study::Theta),
        }
    }

    /// The animations in which a view changes from frame to frame, with the usual one first.
    pub fn of(view: View) -> &'static [Self] {
        if view.needs(Need::Crystal) {
            &[Self::Run]
        } else if view.shows_crystal() && !view.needs(Need::OwnNeedle) {
            &[Self::Replay, Self::Delta, Self::Theta]
        } else if view.controls.contains(&Control::TRANSFORMED) {
            &[Self::Transform, Self::Turn]
        } else if view.controls.contains(&Control::CYCLE_PROGRESS) {
            &[Self::Cycle]
        } else if view.controls.contains(&Control::PLATE_THETA) {
            &[Self::Turn]
        } else {
            &[]
        }
    }

    /// Computes at most `count` frames.
    pub fn frames(
        self,
        count: u32,
        wanted: &Wanted<'_>,
        watch: &dyn Watch,
    ) -> Result<Vec<AnimationFrame>, WorkError> {
        let Wanted { options, parameters, .. } = *wanted;
        // All that the frames share is there from a run's first step.
        let mut start = options.clone();
        start.experiment.step = Some(0);
        let shared =
            Results::compute(&Wanted { options: &start, ..*wanted }, Results::default(), watch)?;
        let heading = String::new();
        let still = AnimationFrame {
            options: options.clone(),
            parameters: *parameters,
            results: shared,
            heading,
        };
        let frames = match self {
            Self::Turn | Self::Transform | Self::Cycle => {
                // The last frame leads back to the first.
                let shares = (0..count).map(|index| f64::from(index) / f64::from(count));
                shares.map(|share| still.at_share(self, share)).collect()
            }
            Self::Run => {
                let snapshots = run_frames(count, wanted, watch)?.into_iter();
                snapshots
                    .map(|(heading, snapshot)| still.with_snapshot(heading, snapshot))
                    .collect()
            }
            Self::Replay | Self::Delta | Self::Theta => {
                let needles = match self.study() {
                    None => replay_frames(count, wanted, watch)?,
                    Some(study) => sweep_frames(study, count, wanted, watch)?,
                };
                needles
                    .into_iter()
                    .map(|(heading, needle)| still.with_needle(heading, needle))
                    .collect()
            }
        };
        Ok(frames)
    }
}

#[derive(Clone)]
pub(crate) struct AnimationFrame {
    pub options: Options,
    pub parameters: Parameters,
    pub results: Results,
    pub heading: String,
}

impl AnimationFrame {
    /// This frame, a share of the way through an animation of the alloy.
    fn at_share(&self, animation: Animation, share: f64) -> Self {
        let mut frame = self.clone();
        let options = &mut frame.options.alloy;
        match animation {
            Animation::Turn => options.azimuth += 360.0 * share,
            Animation::Cycle => options.load.cycle_progress = Some(share),
            _ => options.transformed = (0.5 - 0.6 * (TAU * share).cos()).clamp(0.0, 1.0),
        }
        frame
    }

    fn with_snapshot(&self, heading: String, snapshot: Arc<Snapshot>) -> Self {
        let mut frame = Self { heading, ..self.clone() };
        frame.options.experiment.step = Some(snapshot.request.step);
        frame.results.transform.snapshot = Some(snapshot);
        frame
    }

    fn with_needle(&self, heading: String, needle: Arc<SampledNeedle>) -> Self {
        let mut frame = Self { heading, parameters: needle.deformation.parameters, ..self.clone() };
        if let Some(failed) = needle.failure() {
            frame.heading += &format!(" ({})", failed.status.label().to_lowercase());
        }
        frame.results.needle.optimum = Some(needle);
        frame
    }
}
