//! Whether a free or a reverse needle has much less energy than a given one.

use base::notation::format;
use base::watch::{Cancelled, Watch};
use serde::{Deserialize, Serialize};

use super::{Solution, Solver};
use crate::model::slender::Taper;
use crate::model::{Element, Model, Needle, Parameters, Variant};

/// The share of the energy that a rival must save to be reported. It is a convention. It lies well
/// above the 3 % that free faces save over the paper's parabolas in the standard case.
const WORTH_TELLING: f64 = 0.1;

/// Needles are compared on cubics of this level at least, so that no mesh error counts as a saving.
/// The error in E is about 0.1 % there at most, far below [`WORTH_TELLING`].
const FAIR_LEVEL: u8 = 4;

/// A kind of needle that has much less energy than the one that is shown.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Rival {
    pub needle: Needle,
    pub energy: f64,
    /// The share of the other needle's energy that it saves.
    pub saving: f64,
    /// Whether its energy is only the slender law's.
    is_estimate: bool,
}

impl Rival {
    /// Solves for the rival, unless the slender law rules one out.
    pub fn of(shown: &Solution, watch: &dyn Watch) -> Result<Option<Self>, Cancelled> {
        let p = &shown.parameters;
        let least = least_energy(p);
        if Self::beating(shown, shown.energy, Needle::Best, least).is_none() {
            return Ok(None);
        }
        let to_beat = if p.element == Element::Cubic && p.level >= FAIR_LEVEL {
            shown.energy
        } else {
            solve_on_fair_mesh(p, p.needle, watch)?.energy
        };
        let best = solve_on_fair_mesh(p, Needle::Best, watch)?;
        Ok(Self::beating(shown, to_beat, best.needle, best.energy))
    }

    /// The rival by the slender law alone, with no solve.
    pub fn estimate(shown: &Solution) -> Option<Self> {
        let p = &shown.parameters;
        let twinning = p.twinning();
        let moduli = p.slender_moduli();
        let best = Taper::best(twinning);
        let to_beat = match p.element {
            Element::Cubic => shown.energy,
            // Coarse triangles are far too stiff to be compared with anything.
            Element::Triangles => Taper { twinning, variant: Variant::One }.energy(&moduli),
        };
        let needle = Needle::tapering(best.variant);
        let rival = Self::beating(shown, to_beat, needle, best.energy(&moduli))?;
        Some(Self { is_estimate: true, ..rival })
    }

    /// `needle` as a rival, if its `energy` is enough below `to_beat` to be reported.
    fn beating(shown: &Solution, to_beat: f64, needle: Needle, energy: f64) -> Option<Self> {
        // The linear model has an energy of its own, and no free needle.
        let can_lose = shown.parameters.model == Model::Finite
            && shown.parameters.needle != Needle::Best
            && shown.needle != needle;
        let saving = 1.0 - energy / to_beat;
        let rival = Self { needle, energy, saving, is_estimate: false };
        (can_lose && saving > WORTH_TELLING).then_some(rival)
    }

    /// The saving in words, such as "A reverse needle stores 14 times less energy."
    pub fn sentence(&self) -> String {
        let factor = format::rounded(1.0 / (1.0 - self.saving), 2);
        let amount = match factor {
            10.0.. => format!("{} times", format::count(factor as usize)),
            2.0.. => format!("{factor} times"),
            _ => format::percent(self.saving),
        };
        let about = if self.is_estimate { "about " } else { "" };
        format!("{} stores {about}{amount} less energy.", format::capitalised(self.needle.phrase()))
    }
}

/// Solves for one kind of needle on cubics of [`FAIR_LEVEL`]. Another kind than that of `parameters`
/// gets the automatic cell.
fn solve_on_fair_mesh(
    parameters: &Parameters,
    needle: Needle,
    watch: &dyn Watch,
) -> Result<Solution, Cancelled> {
    let fair = parameters.with(|p| {
        p.element = Element::Cubic;
        p.level = FAIR_LEVEL;
        if p.needle != needle {
            p.cell_length = None;
        }
    });
    let fair = fair.expect("every problem can take cubics and the automatic cell");
    Ok(Solver::default().solve_quickly(&fair.with_needle(needle), watch)?.solution)
}

/// A lower bound on the energy of the better of the free and the reverse needle.
///
/// The slender law can overstate that energy, the more so for a large δ and a crystal that is soft in
/// shear. The formula for the slack is empirical, and the tests check it over the range of the sliders.
pub(super) fn least_energy(p: &Parameters) -> f64 {
    let moduli = p.slender_moduli();
    let softness = moduli.along.max(moduli.across) / moduli.shear;
    let slack = 1.02 + 3.0 * p.delta.powi(2) * softness.max(1.0);
    Taper::best(p.twinning()).energy(&moduli) / slack
}
