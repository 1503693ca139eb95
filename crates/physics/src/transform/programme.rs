//! What is done to a crystal: a list of legs, each with a temperature and a load to reach.

use std::fmt;

use base::notation::{Limits, ValueError};
use serde::{Deserialize, Serialize};

use super::{LegError, Specimen, TransformError, limits};

/// The sliders are followed in strides of this many steps.
const STRIDE: u32 = 200;

// The most by which one stride changes the temperature, the load and the grip.
const TEMPERATURE_STRIDE: f64 = 0.04;
const LOAD_STRIDE: f64 = 0.01;
const GRIP_STRIDE: f64 = 0.007;

/// A stretch of a run, over which the temperature and the load go linearly to these values.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Leg {
    /// The temperature at its end, from −1 to 1. Austenite and martensite are in balance at 0.
    pub temperature: f64,
    /// The load at its end, from 0 to 1. Only the bar takes one.
    pub load: f64,
    /// How many steps it takes.
    pub steps: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Conditions {
    pub temperature: f64,
    /// The load. While the grip is moved, a programme has 0 here, and a crystal has the load that
    /// it reads.
    pub load: f64,
    /// If the grip is moved, as in a testing machine: the bar's strain, in units of that of variant 1 alone.
    pub grip: Option<f64>,
}

/// A leg of a programme, which either sets the load or moves the grip.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Segment {
    pub end: Conditions,
    pub steps: u32,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Programme(pub Vec<Segment>);

/// `value` to nine decimals, which absorb the rounding of `f64`. So a leg that is cut in two, or
/// two that are joined, give the very same conditions in each step.
fn tidy(value: f64) -> f64 {
    (value * 1e9).round() / 1e9 + 0.0
}

impl Conditions {
    pub const HOT: Self = Self::loaded(1.0, 0.0);

    pub const fn loaded(temperature: f64, load: f64) -> Self {
        Self { temperature, load, grip: None }
    }

    pub const fn gripped(temperature: f64, grip: f64) -> Self {
        Self { temperature, load: 0.0, grip: Some(grip) }
    }

    pub fn first(specimen: Specimen) -> Self {
        if specimen.takes_temperature() { Self::HOT } else { Self::loaded(-1.0, 0.0) }
    }

    pub const fn within(self, steps: u32) -> Segment {
        Segment { end: self, steps }
    }
}

impl From<Leg> for Segment {
    fn from(Leg { temperature, load, steps }: Leg) -> Self {
        Conditions::loaded(temperature, load).within(steps)
    }
}

impl Segment {
    /// Whether it changes from setting the load to moving the grip, or back. It then starts from what
    /// the crystal reads, which a programme does not know.
    pub fn switches(&self, start: Conditions) -> bool {
        start.grip.is_some() != self.end.grip.is_some()
    }

    /// The conditions after some of its steps. If it [switches](Self::switches), they have its last
    /// load or grip.
    pub(super) fn at(&self, start: Conditions, step: u32) -> Conditions {
        let share = f64::from(step) / f64::from(self.steps);
        let between = |from: f64, to: f64| tidy(from + share * (to - from));
        let temperature = between(start.temperature, self.end.temperature);
        match (start.grip, self.end.grip) {
            (None, None) => Conditions::loaded(temperature, between(start.load, self.end.load)),
            (Some(from), Some(to)) => Conditions::gripped(temperature, between(from, to)),
            _ => Conditions { temperature, ..self.end },
        }
    }

    /// What is wrong with it for this specimen.
    pub(super) fn fault(&self, specimen: Specimen) -> Option<LegError> {
        let Conditions { temperature, load, grip } = self.end;
        if !limits::TEMPERATURE.contains(temperature) {
            Some(LegError::Temperature(temperature))
        } else if !limits::LOAD.contains(load) {
            Some(LegError::Load(load))
        } else if let Some(grip) = grip.filter(|grip| !limits::GRIP.contains(*grip)) {
            Some(LegError::Grip(grip))
        } else if load != 0.0 && !specimen.takes_load() {
            Some(LegError::TakesNoLoad)
        } else if grip.is_some() && !specimen.takes_load() {
            Some(LegError::HasNoGrip)
        } else if temperature != -1.0 && !specimen.takes_temperature() {
            Some(LegError::StaysCold)
        } else {
            None
        }
    }
}

impl Programme {
    pub const ALLOWED: &str = "legs of a temperature, a load and a number of steps, such as “-1 0 12000; -1 0.3 12000”, in which grip=1.2 may stand for a load";

    pub fn parse(text: &str) -> Result<Self, ValueError> {
        let texts = text.split([';', '\n']).map(str::trim).filter(|leg| !leg.is_empty());
        let legs =
            texts.take(limits::MAX_LEGS + 1).zip(1..).map(|(leg, number)| parse_leg(leg, number));
        let programme = Self(legs.collect::<Result<_, _>>()?);
        programme.check_size().map_err(|fault| {
            ValueError::new(text, &format!("is too long: {fault}"), "a shorter programme")
        })?;
        Ok(programme)
    }

    fn check_size(&self) -> Result<(), TransformError> {
        let mut total = 0;
        for (leg, number) in self.0.iter().zip(1..) {
            total += u64::from(leg.steps);
            if total > limits::MAX_STEPS.into() {
                return Err(TransformError::Programme { number, fault: LegError::TooManySteps });
            } else if number > limits::MAX_LEGS {
                return Err(TransformError::Programme { number, fault: LegError::TooManyLegs });
            }
        }
        Ok(())
    }

    pub fn check(&self, specimen: Specimen) -> Result<(), TransformError> {
        for (leg, number) in self.0.iter().zip(1..) {
            if let Some(fault) = leg.fault(specimen) {
                return Err(TransformError::Programme { number, fault });
            }
        }
        self.check_size()
    }

    pub fn steps(&self) -> u32 {
        self.0.iter().map(|leg| leg.steps).sum()
    }

    /// Each leg, with the step and the conditions that it starts from.
    pub fn timed(&self, first: Conditions) -> impl Iterator<Item = (u32, Conditions, Segment)> {
        self.0.iter().scan((0, first), |(step, conditions), &leg| {
            let timed = (*step, *conditions, leg);
            *step += leg.steps;
            *conditions = leg.end;
            Some(timed)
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
        let is_same = own.at(from, shared) == theirs.at(from, shared) && !own.switches(from);
        start + if is_same { shared } else { 0 }
    }

    /// Drops all that comes after the stride in which `step` lies. A leg that switches stays whole.
    pub fn cut_after(&mut self, first: Conditions, step: u32) {
        let begun: Vec<_> = self.timed(first).take_while(|&(start, ..)| start < step).collect();
        self.0.truncate(begun.len());
        if let Some(((start, from, leg), last)) = begun.last().zip(self.0.last_mut())
            && !leg.switches(*from)
        {
            let kept = (step - start).next_multiple_of(STRIDE).min(leg.steps);
            *last = leg.at(*from, kept).within(kept);
        }
    }

    /// Adds a leg, or lengthens the last one if the new one only goes on with it.
    fn extend(&mut self, first: Conditions, leg: Segment) {
        let from = self.0.iter().rev().nth(1).map_or(first, |before| before.end);
        if let Some(last) = self.0.last_mut() {
            let joined = Segment { steps: leg.steps + last.steps, ..leg };
            if joined.at(from, last.steps) == last.end && !joined.switches(from) {
                *last = joined;
                return;
            }
        }
        self.0.push(leg);
    }

    /// The conditions at its end.
    pub fn end(&self, first: Conditions) -> Conditions {
        self.0.last().map_or(first, |last| last.end)
    }

    /// Goes on to `target` at the pace at which the sliders are followed.
    pub fn approach(&mut self, first: Conditions, target: Conditions) {
        let toward = |from: f64, to: f64, most: f64| tidy(from + (to - from).clamp(-most, most));
        let now = self.end(first);
        if target.within(1).switches(now) {
            // Where the grip or the load starts from is not known, so the leg has time for a long way.
            let strides = target.grip.map_or(1.0 / LOAD_STRIDE, |grip| grip.max(0.5) / GRIP_STRIDE);
            let end = Conditions { temperature: now.temperature, ..target };
            self.0.push(end.within(STRIDE * strides.ceil() as u32));
        }
        loop {
            let now = self.end(first);
            let next = Conditions {
                temperature: toward(now.temperature, target.temperature, TEMPERATURE_STRIDE),
                load: toward(now.load, target.load, LOAD_STRIDE),
                grip: now.grip.zip(target.grip).map(|(from, to)| toward(from, to, GRIP_STRIDE)),
            };
            if next == now {
                return;
            }
            self.extend(first, next.within(STRIDE));
        }
    }

    /// Takes over the load or the grip where the crystal has it, unless the programme sets that already.
    pub fn take_over(&mut self, first: Conditions, read: Conditions) {
        let leg = Conditions { temperature: self.end(first).temperature, ..read }.within(STRIDE);
        if leg.switches(self.end(first)) {
            self.0.push(leg);
        }
    }

    /// Stays at its last conditions for some more steps.
    pub fn wait(&mut self, first: Conditions, steps: u32) {
        self.extend(first, self.end(first).within(steps));
    }
}

fn parse_leg(text: &str, number: usize) -> Result<Segment, ValueError> {
    let joined = text.split('=').map(str::trim).collect::<Vec<_>>().join("=");
    // A comma before a space separates two numbers. Any other is a decimal comma.
    let words = joined.split_whitespace().map(|word| word.trim_end_matches(','));
    let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
    let [temperature, load, steps] = words[..] else {
        let fault = format!("is leg {number}, and is not three numbers with spaces between them");
        return Err(ValueError::new(text, &fault, Programme::ALLOWED));
    };
    let read = |name: &str, word: &str, range: Limits| {
        range.parse(word).map_err(|error| error.within(format_args!("the {name} of leg {number}")))
    };
    let temperature = read("temperature", temperature, limits::TEMPERATURE)?;
    let end = match load.split_once('=').filter(|(name, _)| name.eq_ignore_ascii_case("grip")) {
        // A reader would take “7%” for a strain, and the program would take it for 0.07 of the full strain.
        Some((_, grip)) if grip.ends_with('%') => {
            let fault = format!("is the grip of leg {number}, and is in per cent");
            let expected = "a multiple of the strain of variant 1 alone, such as 1.2";
            return Err(ValueError::new(grip, &fault, expected));
        }
        Some((_, grip)) => Conditions::gripped(temperature, read("grip", grip, limits::GRIP)?),
        None => Conditions::loaded(temperature, read("load", load, limits::LOAD)?),
    };
    Ok(end.within(read("steps", steps, Limits::whole(1, limits::MAX_STEPS))? as u32))
}

impl fmt::Display for Programme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let legs = self.0.iter().map(|Segment { end, steps }| match end.grip {
            Some(grip) => format!("{} grip={grip} {steps}", end.temperature),
            None => format!("{} {} {steps}", end.temperature, end.load),
        });
        f.write_str(&legs.collect::<Vec<_>>().join("; "))
    }
}
