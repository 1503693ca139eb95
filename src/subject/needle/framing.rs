//! Which needles a picture shows, which part of the crystal, and how far it is stretched upward.

use base::notation::format;
use figure::{Ink, Pen, Span};
use physics::model::{Parameters, taper_ends};

use crate::subject::needle::{NeedleResults, SampledNeedle};
use crate::subject::{FrameRule, Scene};

/// The periods that a picture must be high to hold a needle that swings, from tip to laminate.
const SWING_HEIGHT: f64 = 2.8;

/// The width, in periods, at which such a picture has the stretch that the user set. Swinging
/// needles are from ten to thousands of periods long, so the stretch goes with the width.
const SWING_WIDTH: f64 = 46.0;

/// The x range on screen, in periods, for the paper's standard case and for any shorter needle.
const USUAL_VIEW: Span = Span(-2.6, 16.5);
/// The view widens as this power of the needle's length. At 1 every needle would look equally long.
/// This is the least power at which the paper's needle still fits at δ = 0.01.
const WIDENING: f64 = 0.63;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Framing {
    pub x: Span,
    /// Whether the needle swings through several periods as the crystal deforms.
    pub swings: bool,
    /// Whether the block and the laminate are drawn on past the cell, to the picture's edges.
    pub runs_on: bool,
    /// How much wider the view is than usual. The stretch grows with it, so that the layers keep
    /// their thickness on screen.
    pub widening: f64,
}

impl Framing {
    /// The whole cell.
    pub fn of_cell(parameters: &Parameters) -> Self {
        let cell = Span(-parameters.left(), parameters.right_end());
        let swings = parameters.blueprint().swings();
        Self { x: cell.scaled(1.05, cell.at(0.5)), swings, runs_on: false, widening: 1.0 }
    }

    /// A view in which the tip stays put, and a longer needle is always drawn longer. It shows the
    /// crystal at least up to x = `reach`.
    pub fn of_needle(parameters: &Parameters, reach: Option<f64>) -> Self {
        let cell = Self::of_cell(parameters);
        // Whoever sets the size of the cell wants to see its ends.
        if parameters.cell_length.is_some() || parameters.left_length.is_some() {
            return cell;
        }
        let standard = Parameters::default().with_needle(parameters.kind());
        let usual = USUAL_VIEW.map(|end| end * (standard.right_end() / USUAL_VIEW.1).max(1.0));
        let growth = parameters.nominal_length() / standard.nominal_length();
        let needed = reach.map_or(1.0, |reach| 1.04 * reach / usual.1);
        let widening = growth.powf(WIDENING).max(needed).max(1.0);
        Self { x: usual.map(|end| widening * end), runs_on: true, widening, ..cell }
    }

    pub fn union(self, other: Self) -> Self {
        Self { x: self.x.union(other.x), swings: self.swings || other.swings, ..self }
    }

    /// The y range around one needle.
    pub(crate) fn y(&self, theta: f64) -> Span {
        let half = if self.swings { SWING_HEIGHT / 2.0 } else { 0.55 + 0.15 * theta };
        Span(-half, half)
    }

    /// The stretch that stands for the user's `vertical_scale`. True scale stays true.
    pub fn stretch(&self, vertical_scale: f64) -> f64 {
        if vertical_scale == 1.0 {
            return 1.0;
        }
        let fitting = format::rounded(vertical_scale * self.x.length() / SWING_WIDTH, 2);
        if self.swings { fitting.round().max(1.0) } else { vertical_scale * self.widening }
    }
}

/// Another needle, which is drawn as an outline for comparison.
#[derive(Clone, Copy)]
pub(crate) struct PinnedOrGhost<'a> {
    pub needle: &'a SampledNeedle,
    /// Whether it shows how things were before, and was not pinned by the user.
    pub is_ghost: bool,
    /// The user's name for it, which may be empty.
    pub name: &'a str,
    pub pen: Pen,
}

impl Scene<'_> {
    /// The needle of the settings, as far as it has been solved.
    pub(crate) fn optimum(&self) -> Option<&SampledNeedle> {
        self.results.needle.optimum.as_deref()
    }

    /// The problem of the needle that is drawn. Its kind is never `best`, once there is one.
    pub(crate) fn drawn_parameters(&self) -> &Parameters {
        self.optimum().map_or(self.parameters, |needle| &needle.deformation.parameters)
    }

    /// The pinned needles, or else the one from before a drag. A ghost does not show until something
    /// has changed.
    pub(crate) fn compared(&self) -> Vec<PinnedOrGhost<'_>> {
        let NeedleResults { pinned, before_drag, .. } = &self.results.needle;
        // Each stands out from both variants, and from a glow.
        let pens = [
            Pen::dashed(Ink::Highlight, 1.5),
            Pen::dashed(Ink::Text, 1.5),
            Pen::new(Ink::Highlight, 1.2),
        ];
        let mut compared = Vec::new();
        for (pin, pen) in self.options.pinned_needles().zip(pens) {
            if let Some(needle) = pinned.iter().find(|needle| needle.answers(&pin.parameters)) {
                let is_ghost = self.options.staging.has_ghost;
                compared.push(PinnedOrGhost { needle, is_ghost, name: &pin.name, pen });
            }
        }
        if let Some(needle) = before_drag.as_deref().filter(|_| compared.is_empty()) {
            compared.push(PinnedOrGhost { needle, is_ghost: true, name: "", pen: pens[0] });
        }
        compared.retain(|other| !(other.is_ghost && other.needle.answers(self.parameters)));
        compared
    }

    pub(crate) fn framing(&self) -> Framing {
        let reach = |needle: &SampledNeedle| {
            let cell = needle.cell();
            if cell.blueprint.tapers() && !cell.blueprint.has_needle_length() {
                // Such a needle goes on widening a little past its taper.
                let [_, taper_end] = taper_ends(cell);
                Some(1.15 * taper_end)
            } else {
                needle.converged()?.shape.length()
            }
        };
        self.framing_to(self.optimum().and_then(reach))
    }

    /// The framing, for a needle that must be in view up to x = `reach`.
    pub(crate) fn framing_to(&self, reach: Option<f64>) -> Framing {
        match self.format.framed {
            FrameRule::Cell => Framing::of_cell(self.drawn_parameters()),
            FrameRule::Needle => Framing::of_needle(self.drawn_parameters(), reach),
            FrameRule::Fixed(framing) => framing,
        }
    }
}
