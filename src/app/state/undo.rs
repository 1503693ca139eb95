//! Undo and redo of the parameters, and of all that is set for the micrograph.

use std::collections::VecDeque;

use crate::figure::MicrographView;
use crate::model::Parameters;
use crate::settings::Settings;

const MOST_STEPS: usize = 500;

type State = (Parameters, MicrographView);

pub struct Undo {
    past: VecDeque<State>,
    present: State,
    future: Vec<State>,
}

fn state(settings: &Settings) -> State {
    (settings.parameters, settings.view.micrograph.clone())
}

impl Undo {
    pub fn new(settings: &Settings) -> Self {
        Self { past: VecDeque::new(), present: state(settings), future: Vec::new() }
    }

    /// Called only between drags, so that a whole drag is one step.
    pub fn note(&mut self, settings: &Settings) {
        let state = state(settings);
        if state != self.present {
            if self.past.len() == MOST_STEPS {
                self.past.pop_front();
            }
            self.past.push_back(std::mem::replace(&mut self.present, state));
            self.future.clear();
        }
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    pub fn undo(&mut self, settings: &mut Settings) {
        self.note(settings);
        if let Some(earlier) = self.past.pop_back() {
            self.future.push(std::mem::replace(&mut self.present, earlier));
            (settings.parameters, settings.view.micrograph) = self.present.clone();
        }
    }

    pub fn redo(&mut self, settings: &mut Settings) {
        self.note(settings);
        if let Some(later) = self.future.pop() {
            self.past.push_back(std::mem::replace(&mut self.present, later));
            (settings.parameters, settings.view.micrograph) = self.present.clone();
        }
    }
}
