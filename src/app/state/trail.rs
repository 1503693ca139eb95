//! The views that the user has been to, for Back and Forward.

use crate::subject::View;

const MAX_VIEWS: usize = 100;

pub struct Trail {
    views: Vec<View>,
    /// The index of the view on show.
    here: usize,
}

impl Trail {
    pub fn new(first: View) -> Self {
        Self { views: vec![first], here: 0 }
    }

    /// Notes the view on show. A new one replaces all that lay ahead.
    pub fn note(&mut self, view: View) {
        if self.views[self.here] != view {
            self.views.truncate(self.here + 1);
            self.views.drain(..self.views.len().saturating_sub(MAX_VIEWS));
            self.here = self.views.len();
            self.views.push(view);
        }
    }

    /// The index that lies so many steps ahead, if there is a view.
    fn index(&self, steps: isize) -> Option<usize> {
        self.here.checked_add_signed(steps).filter(|&index| index < self.views.len())
    }

    pub fn can_go(&self, steps: isize) -> bool {
        self.index(steps).is_some()
    }

    pub fn go(&mut self, steps: isize) -> Option<View> {
        self.here = self.index(steps)?;
        Some(self.views[self.here])
    }
}
