//! What the live plots show: the needle over a slider's whole range, and the last iterates.

use base::notation::{Limits, choice};
use physics::model::{Element, Inputs, Optimizer, Parameters, limits};
use physics::solve::Solution;
use serde::{Deserialize, Serialize};

use crate::subject::Control;
use crate::subject::needle::History;

/// The mesh level of the curve. The curve is a guide for the eye, and cubics at this level are
/// within a line's width.
const CURVE_LEVEL: u8 = 3;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct LivePlots {
    pub curve: Curve,
    /// The last finished solve. It stays while the iterates of the next one are shown.
    pub latest: Option<Solution>,
    pub histories: Vec<History>,
    /// During a replay, the iterate that is on the canvas.
    pub replayed: Option<usize>,
    /// While a needle springs back, the steps of the history that it has taken so far.
    pub steps_taken: Option<usize>,
    /// How many plots there is room for, if not for all.
    pub room: Option<usize>,
}

/// The needle at even steps along one slider.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Curve {
    pub slider: Slider,
    pub points: Vec<Solution>,
}

choice! {
    #[derive(Default)]
    pub(crate) enum Slider {
        #[default]
        Delta = ("delta", "δ"),
        Theta = ("theta", "θ"),
        HeldLength = ("needle-length", "Lⁿ"),
        ForkLength = ("fork-length", "Lᶠ"),
    }
}

impl Slider {
    /// This slider if the problem has it, and else δ.
    pub fn or_delta(self, parameters: &Parameters) -> Self {
        let is_there = match self {
            Self::Delta | Self::Theta => true,
            Self::HeldLength => parameters.held_length().is_some(),
            Self::ForkLength => parameters.blueprint().crotch().is_some(),
        };
        if is_there { self } else { Self::Delta }
    }

    pub fn control(self) -> Control {
        match self {
            Self::Delta => Control::DELTA,
            Self::Theta => Control::THETA,
            Self::HeldLength => Control::NEEDLE_LENGTH,
            Self::ForkLength => Control::FORK_LENGTH,
        }
    }

    pub fn value(self, parameters: &Parameters) -> f64 {
        match self {
            Self::Delta => parameters.delta,
            Self::Theta => parameters.theta,
            Self::HeldLength | Self::ForkLength => parameters.shaped_lengths()[0],
        }
    }

    /// The values that the slider reaches. For a length these are the useful ones, around 1/δ.
    pub fn travel(self, parameters: &Parameters) -> Limits {
        let usual = parameters.delta.recip();
        match self {
            Self::Delta => limits::DELTA,
            Self::Theta => limits::THETA,
            Self::HeldLength => Limits::new(1.0, (1.5 * usual).max(15.0)),
            Self::ForkLength => Limits::new(0.2 * usual, 2.0 * usual),
        }
    }

    /// The problems of the curve through `parameters`. They do not change while this slider moves.
    pub fn cases(self, parameters: &Parameters) -> Vec<Parameters> {
        const STEPS: u8 = 14;
        let Limits { min, max, .. } = self.travel(parameters);
        let case = |step: u8| {
            let share = f64::from(step) / f64::from(STEPS);
            let value = match self {
                Self::Theta => min + share * (max - min),
                Self::Delta | Self::HeldLength | Self::ForkLength => min * (max / min).powf(share),
            };
            parameters.with(|p| {
                p.element = Element::Cubic;
                p.level = CURVE_LEVEL;
                p.optimizer = Optimizer::Newton;
                self.set(p, value.clamp(min, max));
            })
        };
        (0..=STEPS).flat_map(case).collect()
    }

    fn set(self, inputs: &mut Inputs, value: f64) {
        match self {
            Self::Delta => inputs.delta = value,
            Self::Theta => inputs.theta = value,
            Self::HeldLength => inputs.needle_length = Some(value),
            Self::ForkLength => inputs.fork_length = Some(value),
        }
    }
}
