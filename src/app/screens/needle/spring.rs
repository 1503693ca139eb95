//! Playing the way of a needle that has been let go, back to the optimum.

use std::sync::Arc;

use egui::Context;

use crate::settings::Settings;
use crate::subject::Need;
use crate::subject::needle::views::look::close_up;
use crate::subject::needle::{OwnFaces, OwnNeedle, Spring};

/// How long the way back takes, in seconds.
const DURATION: f64 = 1.3;
/// How long the needle is then shown at rest.
const REST: f64 = 0.5;

pub struct Springing {
    /// The needle as it is now.
    pub own: OwnNeedle,
    pub spring: Spring,
    /// The optimiser's steps that lie behind it.
    pub steps_taken: usize,
    began: Option<f64>,
}

impl Springing {
    pub fn new(own: OwnNeedle, spring: Spring) -> Self {
        Self { own, spring, steps_taken: 0, began: None }
    }

    pub fn has_begun(&self) -> bool {
        self.began.is_some()
    }

    /// Whether it still belongs to what the window shows.
    pub fn suits(&self, settings: &Settings) -> bool {
        let is_in_view = match self.own.faces {
            OwnFaces::Parabolas(_) => settings.view.needs(Need::OwnNeedle),
            OwnFaces::Pulled(_) => settings.view == close_up::VIEW,
        };
        is_in_view && self.own.optimum.answers(&OwnNeedle::quick(&settings.parameters))
    }

    /// Moves on, quickly at first, as a spring does. Returns whether it is over.
    pub fn advance(&mut self, context: &Context) -> bool {
        let now = context.input(|input| input.time);
        let passed = now - *self.began.get_or_insert(now);
        let left = (1.0 - passed / DURATION).max(0.0);
        let last = self.spring.frames.len() - 1;
        let index = ((1.0 - left.powf(1.5)) * last as f64).round() as usize;
        let (steps_taken, sampled) = &self.spring.frames[index];
        self.steps_taken = *steps_taken;
        self.own.sampled = Arc::clone(sampled);
        context.request_repaint();
        passed > DURATION + REST
    }
}
