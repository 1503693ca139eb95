//! What the shell, the screens and the widgets all work on.

use super::{Action, Document, Notices};
use crate::subject::{Format, Results, Scene};
use crate::worker::{BackgroundSupply, Wake};

pub struct Shared {
    pub document: Document,
    /// What there is so far of the results that the view needs.
    pub results: Results,
    pub supply: BackgroundSupply,
    pub wake: Wake,
    pub notices: Notices,
    /// What has been asked for in this frame. The shell carries it out once all is drawn.
    pub actions: Vec<Action>,
    pub is_presenting: bool,
    pub is_in_lesson: bool,
    pub has_dialog: bool,
    /// Whether a file is being read.
    pub is_opening: bool,
    /// Whether the settings are in motion: under the pointer, under a key, or in a lesson's glide.
    pub is_dragging: bool,
}

impl Shared {
    /// Runs some widgets. If the user changes anything with them, a lesson counts that as a try.
    pub fn noting_a_try<T>(&mut self, widgets: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.document.edit_count();
        let outcome = widgets(self);
        self.actions.extend(
            (self.is_in_lesson && self.document.edit_count() > before).then_some(Action::Try),
        );
        outcome
    }

    /// The view with its results.
    pub fn scene(&self, format: Format) -> Scene<'_> {
        self.document.scene(&self.results, format)
    }
}
