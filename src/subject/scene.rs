//! Everything that a view is drawn from.

use physics::model::Parameters;

use super::{Options, Part, Results};
use crate::subject::needle::Framing;

/// What a view needs to know of the place where it will be drawn.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Format {
    /// Whether panels must stand one above the other.
    pub is_narrow: bool,
    /// In the window, a picture keeps room for whatever a slider may bring, so that it holds still.
    pub is_on_screen: bool,
    pub framed: FrameRule,
    /// What to leave out, besides what the staging hides.
    pub hidden: &'static [Part],
}

/// How the part of the crystal to show is chosen.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum FrameRule {
    /// The computed cell.
    #[default]
    Cell,
    /// So that the needle is seen to grow as δ falls.
    Needle,
    Fixed(Framing),
}

#[derive(Clone, Copy)]
pub(crate) struct Scene<'a> {
    pub options: &'a Options,
    pub parameters: &'a Parameters,
    pub results: &'a Results,
    pub format: Format,
}

impl Scene<'_> {
    pub(crate) fn hides(&self, part: Part) -> bool {
        self.format.hidden.contains(&part) || self.options.staging.hidden.contains(&part)
    }
}
