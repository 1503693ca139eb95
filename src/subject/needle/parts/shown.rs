//! Which needles a picture shows, and which part of the crystal.

use physics::model::{Parameters, taper_ends};

use crate::subject::needle::{Framing, SampledNeedle};
use crate::subject::{FrameRule, Scene};

/// A second needle, which is drawn as an outline for comparison.
#[derive(Clone, Copy)]
pub(crate) struct PinnedOrGhost<'a> {
    pub needle: &'a SampledNeedle,
    /// Whether it shows how things were before, and was not pinned by the user.
    pub is_ghost: bool,
}

impl Scene<'_> {
    /// The needle of the settings, as far as it has been solved.
    pub(crate) fn optimum(&self) -> Option<&SampledNeedle> {
        self.results.needle.optimum.as_deref()
    }

    /// The problem of the needle that is drawn. Its kind is never `best`, once there is one.
    pub(crate) fn drawn(&self) -> &Parameters {
        self.optimum().map_or(self.parameters, |needle| &needle.deformation.parameters)
    }

    /// The pinned needle, or else the one from before a drag. A ghost does not show until something
    /// has changed.
    pub(crate) fn compared(&self) -> Option<PinnedOrGhost<'_>> {
        let (needle, is_ghost) = match &self.results.needle.pinned {
            Some(pinned) => (&**pinned, self.options.staging.has_ghost),
            None => (self.results.needle.before_drag.as_deref()?, true),
        };
        (!(is_ghost && needle.answers(self.parameters)))
            .then_some(PinnedOrGhost { needle, is_ghost })
    }

    pub(crate) fn framing(&self) -> Framing {
        let reach = |needle: &SampledNeedle| match needle.cell() {
            // Such a needle goes on widening a little past its taper.
            cell if cell.blueprint.tapers() && !cell.blueprint.has_needle_length() => {
                Some(1.15 * taper_ends(cell)[1])
            }
            _ => needle.converged()?.shape.length(),
        };
        self.framing_to(self.optimum().and_then(reach))
    }

    /// The framing, for a needle that must be in view up to x = `reach`.
    pub(crate) fn framing_to(&self, reach: Option<f64>) -> Framing {
        match self.format.framed {
            FrameRule::Cell => Framing::of_cell(self.drawn()),
            FrameRule::Needle => Framing::of_needle(self.drawn(), reach),
            FrameRule::Fixed(framing) => framing,
        }
    }
}
