//! What is done to a crystal: a list of legs, each with a temperature and a load to reach.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Specimen, TransformError, limits};
use crate::notation::{Limits, ValueError, format};

/// The sliders are followed in strides of this many steps. A stride changes the temperature and the
/// load by at most `STRIDE_CHANGE`, which is slow enough for the bar to keep up.
const STRIDE: u32 = 200;
const STRIDE_CHANGE: Conditions = Conditions { temperature: 0.04, load: 0.01 };

/// A stretch of a run, over which the temperature and the load go linearly to these values.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Leg {
    /// From −1 to 1. Austenite and martensite are in balance at 0.
    pub temperature: f64,
    /// From 0 to 1. Only the bar takes one.
    pub load: f64,
    /// How many steps it takes.
    pub steps: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Conditions {
    pub temperature: f64,
    pub load: f64,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Programme(pub Vec<Leg>);

/// Nine decimals absorb the rounding of `f64`. So a leg that is cut in two, or two that are joined,
/// give the very same conditions in each step.
fn tidy(value: f64) -> f64 {
    (value * 1e9).round() / 1e9 + 0.0
}

impl Conditions {
    pub const COLD: Self = Self { temperature: -1.0, load: 0.0 };
    pub const HOT: Self = Self { temperature: 1.0, load: 0.0 };

    pub fn first(specimen: Specimen) -> Self {
        if specimen.takes_temperature() { Self::HOT } else { Self::COLD }
    }

    fn leg(self, steps: u32) -> Leg {
        Leg { temperature: self.temperature, load: self.load, steps }
    }
}

impl Leg {
    pub(crate) fn end(&self) -> Conditions {
        Conditions { temperature: self.temperature, load: self.load }
    }

    /// The conditions after some of its steps.
    pub(super) fn at(&self, start: Conditions, step: u32) -> Conditions {
        let share = f64::from(step) / f64::from(self.steps);
        let between = |from: f64, to: f64| tidy(from + share * (to - from));
        Conditions {
            temperature: between(start.temperature, self.temperature),
            load: between(start.load, self.load),
        }
    }

    /// What is wrong with it for this specimen, as the end of a sentence about it.
    pub(super) fn fault(&self, specimen: Specimen) -> Option<String> {
        if !limits::TEMPERATURE.contains(self.temperature) {
            let (temperature, allowed) = (self.temperature, limits::TEMPERATURE);
            Some(format!("has the temperature {temperature}; expected {allowed}"))
        } else if !limits::LOAD.contains(self.load) {
            Some(format!("has the load {}; expected {}", self.load, limits::LOAD))
        } else if self.load != 0.0 && !specimen.takes_load() {
            Some("has a load, but only the bar can be loaded".to_owned())
        } else if self.temperature != -1.0 && !specimen.takes_temperature() {
            Some("changes the temperature, but the interface always stays at −1".to_owned())
        } else {
            None
        }
    }
}

impl Programme {
    pub const ALLOWED: &str =
        "legs of a temperature, a load and a number of steps, such as “-1 0 12000; -1 0.3 12000”";

    pub fn parse(text: &str) -> Result<Self, ValueError> {
        let texts = text.split([';', '\n']).map(str::trim).filter(|leg| !leg.is_empty());
        let legs =
            texts.take(limits::MOST_LEGS + 1).zip(1..).map(|(leg, number)| parse_leg(leg, number));
        let programme = Self(legs.collect::<Result<_, _>>()?);
        programme.check_size().map_err(|fault| {
            ValueError::new(text, &format!("is too long: {fault}"), "a shorter programme")
        })?;
        Ok(programme)
    }

    fn check_size(&self) -> Result<(), String> {
        let mut total = 0;
        for (leg, number) in self.0.iter().zip(1..) {
            total += u64::from(leg.steps);
            if total > limits::MOST_STEPS.into() {
                return Err(format!(
                    "leg {number} passes the limit of {} steps in all",
                    format::count(limits::MOST_STEPS as usize)
                ));
            } else if number > limits::MOST_LEGS {
                return Err(format!(
                    "leg {number} passes the limit of {} legs",
                    format::count(limits::MOST_LEGS)
                ));
            }
        }
        Ok(())
    }

    pub fn check(&self, specimen: Specimen) -> Result<(), TransformError> {
        let mut legs = self.0.iter().zip(1..);
        let fault =
            legs.find_map(|(leg, number)| Some(format!("leg {number} {}", leg.fault(specimen)?)));
        fault.map_or_else(|| self.check_size(), Err).map_err(TransformError::Refused)
    }

    pub fn steps(&self) -> u32 {
        self.0.iter().map(|leg| leg.steps).sum()
    }

    /// Each leg, with the step and the conditions that it starts from.
    pub fn timed(&self, first: Conditions) -> impl Iterator<Item = (u32, Conditions, Leg)> {
        self.0.iter().scan((0, first), |start, &leg| {
            let (step, conditions) = std::mem::replace(start, (start.0 + leg.steps, leg.end()));
            Some((step, conditions, leg))
        })
    }

    /// The conditions at a step. Past the end they stay as they are.
    pub fn at(&self, first: Conditions, step: u32) -> Conditions {
        let begun = self.timed(first).take_while(|&(start, ..)| start < step).last();
        begun.map_or(first, |(start, from, leg)| leg.at(from, (step - start).min(leg.steps)))
    }

    /// The step up to which both do the same to a crystal.
    pub fn agrees_until(&self, other: &Self, first: Conditions) -> u32 {
        let Some(((start, from, own), theirs)) =
            self.timed(first).zip(&other.0).find(|((.., own), theirs)| own != *theirs)
        else {
            return self.steps().min(other.steps());
        };
        let shared = own.steps.min(theirs.steps);
        start + if own.at(from, shared) == theirs.at(from, shared) { shared } else { 0 }
    }

    /// Drops all that comes after the stride in which `step` lies.
    pub fn cut_after(&mut self, first: Conditions, step: u32) {
        let begun = Vec::from_iter(self.timed(first).take_while(|&(start, ..)| start < step));
        self.0.truncate(begun.len());
        if let Some(((start, from, leg), last)) = begun.last().zip(self.0.last_mut()) {
            let kept = (step - start).next_multiple_of(STRIDE).min(leg.steps);
            *last = leg.at(*from, kept).leg(kept);
        }
    }

    /// Adds a leg, or lengthens the last one if the new one only goes on with it.
    fn extend(&mut self, first: Conditions, leg: Leg) {
        let last = self.0.last().copied();
        let from = self.0.iter().rev().nth(1).map_or(first, Leg::end);
        let joined = Leg { steps: leg.steps + last.map_or(0, |last| last.steps), ..leg };
        if last.is_some_and(|last| joined.at(from, last.steps) == last.end()) {
            self.0.pop();
            self.0.push(joined);
        } else {
            self.0.push(leg);
        }
    }

    /// Goes on to `target` at the pace at which the sliders are followed.
    pub fn approach(&mut self, first: Conditions, target: Conditions) {
        let toward = |from: f64, to: f64, most: f64| tidy(from + (to - from).clamp(-most, most));
        loop {
            let now = self.0.last().map_or(first, Leg::end);
            let temperature =
                toward(now.temperature, target.temperature, STRIDE_CHANGE.temperature);
            let next =
                Conditions { temperature, load: toward(now.load, target.load, STRIDE_CHANGE.load) };
            if next == now {
                return;
            }
            self.extend(first, next.leg(STRIDE));
        }
    }

    /// Stays at its last conditions for some more steps.
    pub fn wait(&mut self, first: Conditions, steps: u32) {
        self.extend(first, self.0.last().map_or(first, Leg::end).leg(steps));
    }
}

fn parse_leg(text: &str, number: usize) -> Result<Leg, ValueError> {
    // A comma before a space separates two numbers. Any other is a decimal comma.
    let words = text.split_whitespace().map(|word| word.trim_end_matches(','));
    let words = Vec::from_iter(words.filter(|word| !word.is_empty()));
    let [temperature, load, steps] = words[..] else {
        return Err(ValueError::new(
            text,
            &format!("is leg {number}, and is not three numbers with spaces between them"),
            Programme::ALLOWED,
        ));
    };
    let read = |name: &str, word: &str, range: Limits| {
        range.parse(word).map_err(|error| error.within(format_args!("the {name} of leg {number}")))
    };
    Ok(Leg {
        temperature: read("temperature", temperature, limits::TEMPERATURE)?,
        load: read("load", load, limits::LOAD)?,
        steps: read("steps", steps, Limits::whole(1, limits::MOST_STEPS))? as u32,
    })
}

impl fmt::Display for Programme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let legs =
            self.0.iter().map(|leg| format!("{} {} {}", leg.temperature, leg.load, leg.steps));
        f.write_str(&legs.collect::<Vec<_>>().join("; "))
    }
}
