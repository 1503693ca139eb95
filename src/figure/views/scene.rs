//! Everything that a view is drawn from.

use crate::figure::content::results::Content;
use crate::figure::content::specimen::Specimen;
use crate::figure::description::framing::Framing;
use crate::figure::description::view::View;
use crate::model::Parameters;

/// What a view needs to know of the place where it will be drawn.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Format {
    /// Whether panels must stand one above the other.
    pub is_narrow: bool,
    /// The part of the crystal to show, if it is not to be fitted afresh.
    pub window: Option<Framing>,
    /// Whether to leave out what only serves for pointing: markers, cursors and handles.
    pub hides_markers: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Scene<'a> {
    pub view: &'a View,
    pub parameters: &'a Parameters,
    pub content: &'a Content,
    pub format: Format,
}

impl Scene<'_> {
    /// The problem of the needle that is drawn. Its kind is never `best`, once there is one.
    pub fn drawn(&self) -> &Parameters {
        self.content
            .needle
            .as_ref()
            .map_or(self.parameters, |needle| &needle.deformation.parameters)
    }

    /// The pinned needle. A ghost does not show until something has changed.
    pub fn pinned(&self) -> Option<&Specimen> {
        let is_idle_ghost =
            |pinned: &Specimen| self.view.staging.has_ghost && pinned.answers(self.parameters);
        self.content.pinned.as_deref().filter(|pinned| !is_idle_ghost(pinned))
    }

    pub fn framing(&self) -> Framing {
        self.format.window.unwrap_or_else(|| Framing::of(self.drawn()))
    }
}
