//! Undo and redo of the parameters.

use std::collections::VecDeque;

use crate::model::Parameters;

const MOST_STEPS: usize = 500;

pub struct Undo {
    past: VecDeque<Parameters>,
    present: Parameters,
    future: Vec<Parameters>,
}

impl Undo {
    pub fn new(present: Parameters) -> Self {
        Self { past: VecDeque::new(), present, future: Vec::new() }
    }

    /// Called only between drags, so that a whole drag is one step.
    pub fn note(&mut self, parameters: Parameters) {
        if parameters != self.present {
            if self.past.len() == MOST_STEPS {
                self.past.pop_front();
            }
            self.past.push_back(std::mem::replace(&mut self.present, parameters));
            self.future.clear();
        }
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    pub fn undo(&mut self, parameters: &mut Parameters) {
        self.note(*parameters);
        if let Some(earlier) = self.past.pop_back() {
            self.future.push(std::mem::replace(&mut self.present, earlier));
            *parameters = earlier;
        }
    }

    pub fn redo(&mut self, parameters: &mut Parameters) {
        self.note(*parameters);
        if let Some(later) = self.future.pop() {
            self.past.push_back(std::mem::replace(&mut self.present, later));
            *parameters = later;
        }
    }
}
