//! The keys of the transforming crystal.

use base::notation::{Choice, Limits, ValueError, fold};
use physics::transform::{Demonstration, Programme, limits};

use super::Experiment;
use crate::subject::{Typed, declare_keys};

declare_keys! {
    TRANSFORM_KEYS: Experiment;
    SPECIMEN = (Transform, "specimen", "The crystal, and how it is held", |d| Slot::Word(&mut d.specimen))
        => Widget::new("Specimen", "The shape of the crystal, and how it is held."),
    LEFT_PERIODS = (Transform, "left-periods", "The periods of the macrotwin's left laminate in its height; the right one has 6", |d| Slot::Level(&mut d.left_periods, limits::LEFT_PERIODS))
        => Widget::new("Periods on the left", "How fine the left laminate is. The right one has six periods in the same height.").wide(3.6).slider(Even(1.0)),
    SEED = (Transform, "seed", "The random seed for the defects and grains", |d| Slot::Number(&mut d.seed, limits::SEED))
        => Widget::new("Seed", "Another seed gives other defects and grains, and so another pattern."),
    FRICTION = (Transform, "friction", "The least driving force that moves a twin or phase boundary", |d| Slot::Optional(&mut d.friction, limits::FRICTION))
        => Widget::new("Friction", "The least driving force that moves a twin or phase boundary."),
    FINENESS = (Transform, "fineness", "Enlarges the specimen, by multiplying its cells along each side", |d| Slot::Number(&mut d.fineness, limits::FINENESS))
        => Widget::new("Fineness", "Multiplies the number of cells along each side. The cells keep their size, so the specimen grows, holds more twins and takes longer."),
    PROGRAMME = (Transform, "programme", "How the crystal is cooled, heated and loaded", |d| Slot::List(&mut d.programme)),
    TEMPERATURE = (Transform, "temperature", "The temperature to go to after the programme ends", |d| Slot::Optional(&mut d.temperature, limits::TEMPERATURE))
        => Widget::new("Temperature", "In model units. Austenite and martensite are in balance at 0.").large().decimals(2).slider(Even(0.01)),
    LOAD = (Transform, "load", "The load to go to after the programme ends", |d| Slot::Optional(&mut d.load, limits::LOAD))
        => Widget::new("Load", "How hard the bar is pulled, in model units.").large().decimals(2).slider(Even(0.01)),
    GRIP = (Transform, "grip", "In place of a load: the strain to which the grip is moved, in units of that of variant 1", |d| Slot::Optional(&mut d.grip, limits::GRIP))
        => Widget::new("Grip: strain / %", "Moves the grip as a testing machine does. The load is then a reading.").wide(3.6).decimals(1).slider(Even(0.02)),
    STEP = (Transform, "at-step", "The step to stop at; auto is the last", |d| Slot::Count(&mut d.step, Limits::whole(0, limits::MAX_STEPS))),
}

impl Typed for Programme {
    fn text(&self) -> String {
        if self.0.is_empty() { "none".to_owned() } else { self.to_string() }
    }

    fn allowed(&self) -> String {
        format!("{}; or {}; or none", Self::ALLOWED, Demonstration::words())
    }

    fn set(&mut self, text: &str) -> Result<(), ValueError> {
        *self = match Demonstration::parse(text) {
            Ok(demonstration) => demonstration.programme(),
            Err(_) if fold(text) == "none" => Self::default(),
            Err(_) => Self::parse(text)?,
        };
        Ok(())
    }
}
